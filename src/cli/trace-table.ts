import type { TraceRow } from "../macro/interface.js";
import { countOf, formatNumber } from "../source/wording.js";

/** The rows are printed as they come, so the widths are fixed beforehand. The result has the last line to itself. */
export function* traceTable(
  rows: Generator<TraceRow, number>,
  stop: number,
  maxRows = Infinity,
): Generator<string, number | undefined> {
  const counterWidth = Math.max(6, String(Math.trunc(stop)).length);
  const widths = [Math.max(9, counterWidth), counterWidth, counterWidth, 4, 22, 22];
  const format = (cells: readonly string[]): string =>
    cells.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  ");

  yield format(["iteration", "@0", "%0", "line", "value", "state"]);
  let step = rows.next();
  for (let shown = 0; !step.done; step = rows.next()) {
    if (shown++ === maxRows) {
      yield `... cut off after ${countOf(maxRows, "row")}; \`mexec call --trace\` prints all`;
      return undefined;
    }
    const { iteration, up, down, line, value, state } = step.value;
    yield format(
      [iteration, up, down, line, value, state].map((cell) => (cell === undefined ? "-" : formatNumber(cell))),
    );
  }
  yield formatNumber(step.value);
  return step.value;
}
