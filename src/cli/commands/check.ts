import { check as checkMacros } from "../../macro/analyse.js";
import { type Explanation, explain, formatExplanations } from "../../macro/explain.js";
import type { MathLibrary } from "../../macro/options.js";
import { holdsModel } from "../../model/listing/detect.js";
import type { NativeSupport } from "../../native/index.js";
import { type Diagnostic, formatDiagnostic } from "../../source/diagnostic.js";
import { countOf } from "../../source/wording.js";
import { exitStatus, reportingFaults } from "../failure.js";
import { readSource } from "../input.js";
import { toJson, writeOut } from "../output.js";
import { demandSources, examineInput } from "../sources.js";

interface Findings {
  readonly filename: string;
  readonly diagnostics: readonly Diagnostic[];
  /** With `--explain`, for a macro file without errors. */
  readonly explanations?: readonly Explanation[];
}

interface CheckFlags {
  strict?: boolean;
  math?: MathLibrary;
  json?: boolean;
  explain?: boolean;
  allowOutside?: boolean;
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<void> {
  const findings: Findings[] = [];
  for (const path of paths) {
    await carryingOn(async () => {
      for (const file of filesAt(path)) await carryingOn(async () => void findings.push(await examine(file, flags)));
    });
  }

  const diagnostics = findings.flatMap((each) => each.diagnostics);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 0) process.exitCode = exitStatus.fault;
  const hasKernels = findings.some(({ explanations = [] }) => explanations.some(runsOnVectors));
  const native = hasKernels ? (await import("../../native/index.js")).nativeSupport() : undefined;
  if (flags.json) {
    const macros = findings.flatMap(({ filename, explanations = [] }) =>
      explanations.map((each) => ({ filename, ...each })),
    );
    return writeOut(toJson(flags.explain ? { diagnostics, macros, native } : diagnostics));
  }
  const texts = findings.map(({ filename, explanations = [] }) => formatExplanations(explanations, filename));
  if (flags.explain) await writeOut([...texts, native && describeNative(native)].filter(Boolean).join("\n"));
  if (diagnostics.length === 0) return;
  const summary = `${countOf(errors, "error")}, ${countOf(diagnostics.length - errors, "warning")}`;
  console.error([...diagnostics.map(formatDiagnostic), summary].join("\n\n"));
}

function runsOnVectors({ paths }: Explanation): boolean {
  return paths.some(({ use, path }) => path === "vectors" && use !== "one long call");
}

function describeNative(native: NativeSupport): string {
  return native.available
    ? `With --native or mexec/native, ${native.compiler} builds those of map for vectors of ${native.lanes} doubles.\n`
    : `With --native or mexec/native, WebAssembly runs all the same: ${native.reason}\n`;
}

/** A file that cannot be read does not keep the others from being checked. */
async function carryingOn(work: () => Promise<void>): Promise<void> {
  if (!(await reportingFaults(work))) process.exitCode = exitStatus.fault;
}

function filesAt(path: string): string[] {
  return path === "-" ? [path] : demandSources([examineInput(path)]).map((source) => source.path);
}

async function examine(path: string, flags: CheckFlags): Promise<Findings> {
  const { text, filename } = await readSource(path);
  if (holdsModel(path, text)) {
    const [{ checkModel }, { confinedReader }, { tables }] = await Promise.all([
      import("../../model/index.js"),
      import("../simulate/files.js"),
      import("../simulate/table-files.js"),
    ]);
    const readFile = confinedReader(path, flags.allowOutside ?? false);
    return { filename, diagnostics: checkModel(text, { filename, readFile, tables }) };
  }
  const options = { filename, strict: flags.strict, math: flags.math };
  const diagnostics = checkMacros(text, options);
  const canExplain = flags.explain && diagnostics.every(({ severity }) => severity !== "error");
  return { filename, diagnostics, explanations: canExplain ? explain(text, options) : [] };
}
