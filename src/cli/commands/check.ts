import { check as checkMacros } from "../../macro/analyse.js";
import { holdsModel } from "../../model/listing/detect.js";
import { type Diagnostic, formatDiagnostic } from "../../source/diagnostic.js";
import { countOf } from "../../source/wording.js";
import { exitStatus, Failure } from "../failure.js";
import { readSource } from "../input.js";
import { toJson, writeOut } from "../output.js";

interface CheckFlags {
  strict?: boolean;
  json?: boolean;
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<void> {
  const diagnostics: Diagnostic[] = [];
  for (const path of paths) {
    try {
      diagnostics.push(...(await diagnose(path, flags)));
    } catch (error) {
      // A file that cannot be read does not keep the others from being checked.
      if (!(error instanceof Failure)) throw error;
      console.error(error.message);
      process.exitCode = exitStatus.fault;
    }
  }

  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 0) process.exitCode = exitStatus.fault;
  if (flags.json) return writeOut(toJson(diagnostics));
  if (diagnostics.length === 0) return;
  const summary = `${countOf(errors, "error")}, ${countOf(diagnostics.length - errors, "warning")}`;
  console.error([...diagnostics.map(formatDiagnostic), summary].join("\n\n"));
}

async function diagnose(path: string, { strict }: CheckFlags): Promise<Diagnostic[]> {
  const { text, filename } = await readSource(path);
  const isModel = holdsModel(path, text);
  if (isModel) return (await import("../../model/index.js")).checkModel(text, { filename });
  return checkMacros(text, { filename, strict });
}
