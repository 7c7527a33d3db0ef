// One variable against another, through the iterations of the call.
import { extentOf, linearScale, type Scale } from "../../../plot/scale.js";
import type { Cloud } from "../../../plot/scatter.js";
import { countOf } from "../../../source/wording.js";
import { byId, element } from "../../dom.js";
import type { Path } from "../../protocol.js";
import type { JobWorker } from "../../workers.js";
import type { Choice, Fields } from "../fields.js";
import { Chart } from "./chart.js";
import { describeUndrawn, paintDots, paintLine } from "./dots.js";
import { describeExtent, labelOf, type Picture, type Subject, variableChoices } from "./picture.js";

export class PhasePlot implements Picture {
  readonly chart: Chart;
  readonly #fields: Fields;
  readonly #x = element("select", { ariaLabel: "Across: variable" });
  readonly #y = element("select", { ariaLabel: "Up: variable" });

  constructor(fields: Fields, onResize: () => void) {
    this.#fields = fields;
    this.chart = new Chart(byId("phase"), [element("span", {}, this.#y, "against", this.#x)], onResize);
  }

  prepare({ call, outline }: Subject): (worker: JobWorker) => void {
    const { name, variables } = outline;
    const choices: Choice[] = [["@0", "iteration"], ["&0", "previous state"], ...variableChoices(outline)];
    const x = this.#fields.choose(this.#x, `${name}.phase.x`, choices, ["&0", "@0"][variables.length] ?? variables[0]);
    const y = this.#fields.choose(this.#y, `${name}.phase.y`, choices, variables.at(-1) ?? "$0");
    return (worker) =>
      worker.start(
        "phase",
        { ...call, x, y },
        { onUpdate: (path) => this.#show(path), onEnd: (fault) => fault && this.chart.clear(fault.message) },
      );
  }

  #show(path: Path): void {
    const fit = (values: Float64Array): Scale =>
      linearScale(extentOf(values), { margin: 0.04, isWhole: values.every(Number.isInteger) });
    const cloud = { ...path, xScale: fit(path.x), yScale: fit(path.y) };
    const [xLabel, yLabel] = [labelOf(this.#x), labelOf(this.#y)];
    const { length } = path.x;
    const isLine = isFlow(cloud);
    const ranges = `${describeExtent(yLabel, extentOf(path.y))} against ${describeExtent(xLabel, extentOf(path.x))}`;
    this.chart.markStale(false);
    this.chart.show({
      x: { label: xLabel, scale: cloud.xScale },
      y: { label: yLabel, scale: cloud.yScale },
      description: `A plot of ${ranges}, as ${isLine ? "a line through " : ""}${countOf(length, "point")}.`,
      paint: (context, area, ink) => (isLine ? paintLine : paintDots)(context, area, ink, cloud),
    });
    const cut =
      length < path.total ? `The first ${length.toLocaleString("en-US")} of ${countOf(path.total, "point")}.` : "";
    this.chart.caption(describeUndrawn(path) + cut);
  }
}

/** The small steps of a flow are joined. Lines between the jumps of a map would hide its shape. */
function isFlow({ x, y, xScale, yScale }: Cloud): boolean {
  const step = (values: ArrayLike<number>, scale: Scale, index: number): number =>
    scale.place(values[index] as number) - scale.place(values[index - 1] as number);
  let distance = 0;
  for (let index = 1; index < x.length; index++)
    distance += Math.hypot(step(x, xScale, index), step(y, yScale, index)) || 0;
  return x.length > 50 && distance > 0 && distance / x.length < 0.08;
}
