// The result over two arguments.
import { type Key, oddityKeys } from "../../../plot/colours.js";
import { type Extent, linearScale } from "../../../plot/scale.js";
import { formatNumber } from "../../../source/wording.js";
import { byId } from "../../dom.js";
import { type HeatBand, limits } from "../../protocol.js";
import type { JobWorker } from "../../workers.js";
import { numericParameters } from "../controls.js";
import type { Fields } from "../fields.js";
import { Chart } from "./chart.js";
import { followGestures, type Move, moved } from "./gestures.js";
import { HeatLayers } from "./heat-layers.js";
import { describeExtent, describeProgress, type Picture, type Subject, SweptField, zoomButtons } from "./picture.js";

export class HeatMap implements Picture {
  readonly chart: Chart;
  readonly #fields: Fields;
  readonly #x: SweptField;
  readonly #y: SweptField;
  readonly #layers = new HeatLayers();
  #rangePrefix = "";
  #view: { readonly x: Extent; readonly y: Extent } | undefined;
  /** All that decides the values on show, besides their place. */
  #meaning = "";
  #pointer: PointerEvent | undefined;
  #note: [text: string, keys: Key[]] = ["", []];

  constructor(fields: Fields, onResize: () => void) {
    this.#fields = fields;
    this.#x = new SweptField(fields, "Across");
    this.#y = new SweptField(fields, "Up");
    const onMove = (move: Move): void => this.#move(move);
    const buttons = zoomButtons(onMove, () => fields.forget(this.#rangePrefix));
    this.chart = new Chart(byId("heat"), [this.#x.element, this.#y.element, buttons], onResize);
    followGestures(this.chart, onMove);
    this.chart.surface.addEventListener("pointermove", (event) => this.#point(event));
    this.chart.surface.addEventListener("pointerleave", () => this.#point(undefined));
  }

  prepare({ call, outline }: Subject): ((worker: JobWorker) => void) | string {
    const choices = numericParameters(outline);
    if (choices.length < 2) return "A heat map needs a macro with two arguments that are numbers";
    const key = `${outline.name}.heat`;
    this.#rangePrefix = `${key}.range.`;
    const x = this.#x.show(outline, choices, `${key}.x`, this.#rangePrefix);
    const others = choices.filter(([symbol]) => symbol !== `$${x.position}`);
    const y = this.#y.show(outline, others, `${key}.y`, this.#rangePrefix);
    const meaning = JSON.stringify([call, x.position, y.position]);

    return (worker) => {
      const { clientWidth, clientHeight } = this.chart.surface;
      const density = Math.min(devicePixelRatio, Math.sqrt(limits.heatCells / (clientWidth * clientHeight)));
      const [columns, rows] = [Math.ceil(clientWidth * density), Math.ceil(clientHeight * density)];
      let isFirst = true;
      worker.start(
        "heat",
        { ...call, x, y, columns, rows },
        {
          onUpdate: (band) => {
            if (isFirst) this.#layers.restart(meaning === this.#meaning ? "view" : "values");
            [isFirst, this.#meaning] = [false, meaning];
            this.#add(band);
          },
          onEnd: (fault) => fault && this.chart.clear(fault.message),
        },
      );
    };
  }

  #add(band: HeatBand): void {
    this.#layers.add(band);
    this.#view = band.grid;
    const { known = new Float64Array(), share = 0 } = this.#layers.latest ?? {};
    const note = describeProgress(band.isFinest ? share : 0, band, "point");
    this.#note = [note || "Drag to move. Scroll or pinch to zoom.", oddityKeys(known)];
    this.chart.markStale(false);
    this.#draw();
    this.#readOut();
  }

  #move(move: Move): void {
    const x = this.#view && moved(this.#view.x, move, 0);
    const y = this.#view && moved(this.#view.y, move, 1);
    if (!x || !y || this.chart.isEmpty) return;
    this.#view = { x, y };
    this.#draw();
    this.#fields.set({ ...this.#x.settingsFor(x), ...this.#y.settingsFor(y) });
  }

  #draw(): void {
    if (!this.#view) return;
    const x = { label: this.#x.label, scale: linearScale(this.#view.x) };
    const y = { label: this.#y.label, scale: linearScale(this.#view.y) };
    const { scale } = this.#layers;
    const ranges = `${describeExtent(x.label, this.#view.x)} and ${describeExtent(y.label, this.#view.y)}`;
    const results = scale ? `, with ${describeExtent("results", [scale.low, scale.high])}` : "";
    this.chart.show({
      x,
      y,
      colours: scale && { label: "result", scale },
      description: `A heat map over ${ranges}${results}.`,
      paint: (context, area) => this.#layers.paint(context, area, x.scale, y.scale),
    });
  }

  #point(pointer: PointerEvent | undefined): void {
    this.#pointer = pointer;
    this.#readOut();
  }

  #readOut(): void {
    if (!this.#view || this.chart.isEmpty) return;
    const pointer = this.#pointer;
    const [across, up] = pointer ? this.chart.placeOf(pointer) : [Number.NaN, Number.NaN];
    const [x, y] = [coordinate(this.#view.x, across), coordinate(this.#view.y, up)];
    const value = this.#layers.valueAt(x, y);
    if (value === undefined) this.chart.caption(...this.#note);
    else this.chart.caption(`Near ${this.#x.label} = ${x}, ${this.#y.label} = ${y}: ${formatNumber(value)}`);
  }
}

/** To about the size of a pixel. */
function coordinate([low, high]: Extent, place: number): number {
  const digits = 4 + Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low)));
  return Number((low + place * (high - low)).toPrecision(digits));
}
