import { formatNumber } from "../../source/wording.js";
import { parseCall, readLists } from "../arguments.js";
import { usageError, withCodeFrames } from "../failure.js";
import { findMacro, loadMacroFile, type MacroFlags } from "../macro-file.js";
import { toJson, writeLines, writeOut } from "../output.js";
import { openPlot } from "../plot-file.js";
import { printSequence, sequenceFigure } from "../sequence.js";
import { isRangeText } from "../sweep/inputs.js";
import { traceTable } from "../trace-table.js";
import { noteIfInexact } from "../values.js";

interface CallFlags extends MacroFlags {
  trace?: boolean;
  sequence?: boolean;
  plot?: string;
  json?: boolean;
}

export async function call(
  path: string,
  name: string,
  stopText: string,
  argumentTexts: readonly string[],
  flags: CallFlags,
): Promise<void> {
  if (isRangeText(stopText)) {
    if (flags.trace || flags.sequence) throw usageError("--trace and --sequence show one run, so they need one stop");
    return (await import("./sweep.js")).sweep(path, name, stopText, argumentTexts, flags);
  }
  const { given, paths } = await readLists(argumentTexts);
  const { stop, args } = parseCall(stopText, given, flags.math);
  const savePlot = flags.plot === undefined ? undefined : openPlot(flags.plot, [path, ...paths]);
  const { file, program } = await loadMacroFile(path, flags);
  const macro = findMacro(program, name, file);
  await withCodeFrames(file, async () => {
    if (savePlot || flags.sequence) {
      if (flags.json || !savePlot) await printSequence({ macro, stop, args }, flags.json ? "json" : "csv");
      return savePlot?.(sequenceFigure({ macro, stop, args }));
    }
    if (flags.trace) return printTrace(traceTable(macro.trace(stop, ...args), stop));
    const result = macro(stop, ...args);
    await writeOut(flags.json ? toJson({ result }) : `${formatNumber(result)}\n`);
    noteIfInexact([result]);
  });
}

async function printTrace(table: ReturnType<typeof traceTable>): Promise<void> {
  let result: number | undefined;
  function* lines(): Generator<string> {
    result = yield* table;
  }
  await writeLines(lines());
  noteIfInexact([result ?? 0]);
}
