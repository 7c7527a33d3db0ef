import { countOf } from "../../source/wording.js";
import { emit } from "../build/emit.js";
import { type BuildFlags, outputsOf, planTargets } from "../build/targets.js";
import { type OutputFile, writeOutputs } from "../build/write.js";
import { Failure, reportingFaults, usageError } from "../failure.js";
import { readSource } from "../input.js";
import { demandSources, examineInput } from "../sources.js";

export async function build(paths: readonly string[], flags: BuildFlags): Promise<void> {
  if (paths.includes("-")) throw usageError("build names its output after its input, so it cannot read standard input");
  const inputs = paths.map(examineInput);
  if (flags.watch) return (await import("../build/watch.js")).watch(inputs, flags);

  const targets = planTargets(demandSources(inputs), flags);
  const files: OutputFile[] = [];
  let failures = 0;
  for (const target of targets) {
    const succeeded = await reportingFaults(async () => {
      files.push(...(await emit(target, (await readSource(target.source.path)).text, flags)));
    });
    if (!succeeded) failures++;
  }
  if (failures > 0) throw new Failure(`${countOf(failures, "file")} failed, so nothing was written.`);

  writeOutputs(files);
  for (const target of targets) console.error(`${target.source.path} -> ${outputsOf(target)[0]}`);
}
