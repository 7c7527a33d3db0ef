// The whole run of one call, as a table or a figure.

import type { CompiledMacro } from "../macro/interface.js";
import { streamOf } from "../macro/live-macro.js";
import { takeHugeDividend } from "../macro/runtime/functions.js";
import type { Figure } from "../plot/figure.js";
import type { Argument } from "./arguments.js";
import { distinctHeadings, printTable } from "./number-table.js";
import { checkPlotSize, plotTitle } from "./plot-file.js";
import { RowEncoder, type TableLayout } from "./row-encoder.js";
import { looksExactButIsNot, noteHugeDividend, noteInexact } from "./values.js";

export interface MacroCall {
  readonly macro: CompiledMacro;
  readonly stop: number;
  readonly args: readonly Argument[];
}

const rowsPerWrite = 2048;
const millisecondsPerWrite = 50;

/** Rows come as they are computed, in bounded memory. If the run fails, those before are still printed. */
export async function printSequence({ macro, stop, args }: MacroCall, format: TableLayout["format"]): Promise<void> {
  const layout = { format, headings: distinctHeadings(["iteration", "state"], macro.variables, []) };
  const rows = streamOf(macro)(stop, ...args);
  const encoder = new RowEncoder(layout);
  const iterations = new Float64Array(rowsPerWrite);
  const columns = layout.headings.slice(1).map(() => new Float64Array(rowsPerWrite));
  let length = 0;
  let isInexact = false;
  function takeRows(): Uint8Array {
    isInexact ||= columns.some((column) => column.subarray(0, length).some(looksExactButIsNot));
    const text = encoder.encode([iterations, ...columns], length);
    length = 0;
    return text;
  }
  await printTable(layout, async (print) => {
    let iteration = 0;
    let due = 0;
    try {
      for (const row of rows) {
        iterations[length] = ++iteration;
        for (const [index, column] of columns.entries()) column[length] = row[index] as number;
        if (++length < rowsPerWrite && Date.now() < due) continue;
        await print(takeRows());
        due = Date.now() + millisecondsPerWrite;
      }
    } finally {
      await print(takeRows());
    }
  });
  if (isInexact) noteInexact();
  if (takeHugeDividend()) noteHugeDividend();
}

/** A curve for the state and for each variable. A macro that works with variables alone leaves its state at 0. */
export function sequenceFigure({ macro, stop, args }: MacroCall): Figure {
  const { state, variables } = macro.table(stop, ...args);
  const series = Object.entries(variables).map(([label, y]) => ({ label, y }));
  if (series.length === 0 || state.some((value) => value !== 0)) series.unshift({ label: "state", y: state });
  checkPlotSize(state.length * series.length);
  const shared = args.flatMap((value, index) =>
    typeof value === "number" ? [[macro.parameters[index]?.name ?? `x${index + 1}`, value] as const] : [],
  );
  return {
    kind: "curve",
    title: plotTitle(macro.name, stop, shared),
    xLabel: "iteration",
    yLabel: series.length === 1 ? (series[0]?.label ?? "") : "value",
    x: state.map((_, index) => index + 1),
    series,
  };
}
