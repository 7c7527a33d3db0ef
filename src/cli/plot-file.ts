import { isPrecision } from "../macro/runtime/stops.js";
import { type Figure, maxPlotValues, plotFormat } from "../plot/figure.js";
import { countOf, quote } from "../source/wording.js";
import { usageError } from "./failure.js";
import { outlastReader } from "./streams.js";
import { checkDestinations, writeFiles } from "./writer.js";

/** Refuses now, before any long work, a path that could not be written. `inputs` are the files that the command reads. */
export function openPlot(path: string, inputs: readonly string[]): (figure: Figure) => Promise<void> {
  const format = plotFormat(path);
  if (!format) throw usageError(`--plot needs a file name that ends in .svg or .png, but it is ${quote(path)}`);
  checkDestinations([{ path }], inputs);
  outlastReader();
  return async (figure) => {
    const { renderPlot } = await import("../plot/index.js");
    writeFiles([{ path, content: await renderPlot(figure, format) }], inputs);
  };
}

export function checkPlotSize(values: number): void {
  if (values <= maxPlotValues) return;
  const limit = maxPlotValues.toLocaleString("en-US");
  throw usageError(`the plot would have ${countOf(values, "value")}, and the limit is ${limit}`);
}

/** The call, with what all of its runs share: `Orbit, 200 iterations, x = 0.5`. */
export function plotTitle(
  name: string,
  stop: number | undefined,
  shared: readonly (readonly [string, number])[],
): string {
  const stops =
    stop === undefined ? [] : [isPrecision(stop) ? `precision ${stop}` : countOf(Math.trunc(stop), "iteration")];
  return [name, ...stops, ...shared.map(([label, value]) => `${label} = ${Number(value.toPrecision(7))}`)].join(", ");
}
