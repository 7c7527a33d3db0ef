import { formatValue } from "../../source/wording.js";
import { withCodeFrames } from "../failure.js";
import { loadMacroFile, type MacroFlags } from "../macro-file.js";
import { inert, toJson, writeOut } from "../output.js";
import { noteIfInexact } from "../values.js";

export async function run(path: string, flags: MacroFlags & { json?: boolean }): Promise<void> {
  const { file, program } = await loadMacroFile(path, flags);
  if (flags.json) {
    const variables = await withCodeFrames(file, program.run);
    await writeOut(toJson(variables));
    return noteIfInexact(Object.values(variables));
  }

  const printed: (number | readonly number[])[] = [];
  const onResult = (label: string, value: number | readonly number[]): void => {
    printed.push(value);
    process.stdout.write(`${inert(label)} = ${formatValue(value)}\n`);
  };
  try {
    await withCodeFrames(file, () => program.run({ onResult, onList: onResult }));
  } finally {
    noteIfInexact(printed.flat());
  }
  if (printed.length > 0) return;
  console.error(`${file.filename} has no statements. Run a macro with \`mexec call FILE MACRO STOP\`.`);
}
