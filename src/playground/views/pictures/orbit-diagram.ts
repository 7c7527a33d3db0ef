// Where the states end up, over a range of one argument.
import { joined } from "../../../plot/figure.js";
import { type Extent, extentOf, linearScale } from "../../../plot/scale.js";
import { countOf } from "../../../source/wording.js";
import { byId, element } from "../../dom.js";
import { limits, type OrbitPart } from "../../protocol.js";
import type { JobWorker } from "../../workers.js";
import { numericParameters } from "../controls.js";
import type { Fields } from "../fields.js";
import { Chart } from "./chart.js";
import { describeUndrawn, paintDots } from "./dots.js";
import { followGestures, type Move, moved } from "./gestures.js";
import {
  describeExtent,
  describeProgress,
  labelOf,
  type Picture,
  type Subject,
  SweptField,
  textField,
  variableChoices,
  zoomButtons,
} from "./picture.js";

export class OrbitDiagram implements Picture {
  readonly chart: Chart;
  readonly #fields: Fields;
  readonly #swept: SweptField;
  readonly #quantity = element("select", { ariaLabel: "What to draw" });
  readonly #last = textField("States to draw");
  readonly #iterations = textField("Iterations to run");
  #rangePrefix = "";
  #view: Extent = [0, 1];
  #points: Pick<OrbitPart, "x" | "y"> = { x: new Float64Array(), y: new Float64Array() };

  constructor(fields: Fields, onResize: () => void) {
    this.#fields = fields;
    this.#swept = new SweptField(fields, "Across");
    const onMove = (move: Move): void => this.#move(move);
    const states = element("span", {}, this.#quantity, "in the last", this.#last, "of", this.#iterations);
    const buttons = zoomButtons(onMove, () => fields.forget(this.#rangePrefix));
    this.chart = new Chart(byId("orbit"), [this.#swept.element, states, buttons], onResize);
    followGestures(this.chart, onMove);
  }

  prepare({ call, outline }: Subject): ((worker: JobWorker) => void) | string {
    const choices = numericParameters(outline);
    if (choices.length === 0) return "An orbit diagram needs a macro with an argument that is a number";
    const key = `${outline.name}.orbit`;
    this.#rangePrefix = `${key}.range.`;
    const request = {
      ...call,
      swept: this.#swept.show(outline, choices, `${key}.x`, this.#rangePrefix),
      quantity: this.#fields.choose(this.#quantity, `${key}.y`, variableChoices(outline), outline.variables[0]),
      last: this.#fields.bind(this.#last, `${key}.last`, "200"),
      iterations: this.#fields.bind(this.#iterations, `${key}.iterations`, "1000"),
    };
    return (worker) => {
      const columns = Math.min(limits.orbitColumns, Math.ceil(this.chart.surface.clientWidth * devicePixelRatio));
      const parts: OrbitPart[] = [];
      worker.start(
        "orbit",
        { ...request, columns },
        {
          onUpdate: (part) => {
            parts.push(part);
            this.#showParts(parts, part);
          },
          onEnd: (fault) => fault && this.chart.clear(fault.message),
        },
      );
    };
  }

  #showParts(parts: readonly OrbitPart[], latest: OrbitPart): void {
    this.#points = { x: joined(parts.map(({ x }) => x)), y: joined(parts.map(({ y }) => y)) };
    this.#view = latest.extent;
    this.chart.markStale(false);
    this.chart.caption(describeUndrawn(this.#points) + describeProgress(latest.share, latest, "run"));
    this.#draw();
  }

  /** The other axis fits the states. */
  #move(move: Move): void {
    const view = moved(this.#view, move, 0);
    if (!view || this.chart.isEmpty) return;
    this.#view = view;
    this.#draw();
    this.#fields.set(this.#swept.settingsFor(view));
  }

  #draw(): void {
    const points = this.#points;
    const extent = extentOf(points.y);
    const x = { label: this.#swept.label, scale: linearScale(this.#view) };
    const y = { label: labelOf(this.#quantity), scale: linearScale(extent, { margin: 0.04 }) };
    const ranges = `${describeExtent(x.label, this.#view)}, with ${describeExtent(y.label, extent)}`;
    this.chart.show({
      x,
      y,
      description: `An orbit diagram of ${countOf(points.x.length, "point")} over ${ranges}.`,
      paint: (context, area, ink) => paintDots(context, area, ink, { ...points, xScale: x.scale, yScale: y.scale }),
    });
  }
}
