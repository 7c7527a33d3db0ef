import { withCodeFrames } from "../failure.js";
import { formatValue } from "../format-value.js";
import { loadMacroFile, type MacroFlags } from "../macro-file.js";
import { inert, toJson, writeOut } from "../output.js";

export async function run(path: string, flags: MacroFlags & { json?: boolean }): Promise<void> {
  const { file, program } = await loadMacroFile(path, flags);
  if (flags.json) return writeOut(toJson(await withCodeFrames(file, program.run)));

  let printed = false;
  const onResult = (label: string, value: number | readonly number[]): void => {
    printed = true;
    process.stdout.write(`${inert(label)} = ${formatValue(value)}\n`);
  };
  await withCodeFrames(file, () => program.run({ onResult, onList: onResult }));
  if (!printed) console.error(`${file.filename} has no statements. Run a macro with \`mexec call FILE MACRO STOP\`.`);
}
