import { formatNumber } from "../../source/wording.js";
import { parseCall } from "../arguments.js";
import { withCodeFrames } from "../failure.js";
import { findMacro, loadMacroFile, type MacroFlags } from "../macro-file.js";
import { writeLines } from "../output.js";
import { traceTable } from "../trace-table.js";

export async function call(
  path: string,
  name: string,
  stopText: string,
  argumentTexts: readonly string[],
  flags: MacroFlags & { trace?: boolean },
): Promise<void> {
  const { stop, args } = parseCall(stopText, argumentTexts);
  const { file, program } = await loadMacroFile(path, flags);
  const macro = findMacro(program, name, file);
  await withCodeFrames(file, () =>
    writeLines(flags.trace ? traceTable(macro.trace(stop, ...args), stop) : [formatNumber(macro(stop, ...args))]),
  );
}
