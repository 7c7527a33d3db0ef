// What the commands that run a model have in common.
import { analyse } from "../../model/analyse.js";
import { compileVariant, type OpenModel, openModel, openWith } from "../../model/open.js";
import { compileProbed } from "../../model/probes/compile.js";
import type { DeclaredFile } from "../../model/runtime/run/definition.js";
import { SettingError } from "../../model/runtime/run/errors.js";
import type { RunPlan } from "../../model/runtime/study/settings.js";
import { CompileError, formatDiagnostic } from "../../source/diagnostic.js";
import type { SourceFile } from "../../source/source-file.js";
import { quote } from "../../source/wording.js";
import { Failure, usageError } from "../failure.js";
import { readSource } from "../input.js";
import { checkOutputName, checkPaths, fileReader } from "./files.js";
import { tables } from "./table-files.js";

export interface ModelFlags {
  seed?: number;
  set?: string[];
  run?: string;
  confidence?: number;
  json?: boolean;
  report?: string;
  threads?: number;
  queue?: string;
  trace?: boolean;
  externals?: string;
  allowOutside?: boolean;
  maxEntities?: number;
  maxSteps?: number;
  maxEvents?: number;
}

export interface Session {
  readonly source: SourceFile;
  readonly interrupt: AbortSignal;
  /** Reads the model's tables, but first checks the paths of these plans, which a scenario or --set may have changed. */
  open(plansOf: (unread: OpenModel) => readonly RunPlan[]): OpenModel;
}

/** A model whose replications have been run, so that neither it nor its tables are read. `paths` have their outcomes. */
export interface Stored {
  readonly source: SourceFile;
  readonly paths: readonly string[];
}

/** Reads and checks the model and every path, and then acts. `outputs` are those beside the report and the model's own. */
export async function withModel(
  path: string,
  flags: ModelFlags,
  outputs: readonly string[],
  act: (session: Session) => Promise<void>,
  stored?: Stored,
): Promise<void> {
  if (/\.hmd$/i.test(path)) throw usageError(`${path} is a macro file; run it with \`mexec run\``);
  const { report, externals, allowOutside = false } = flags;
  checkOutputName("--report", report);
  noteIfTimeOfDay("--run", flags.run);
  const source = stored?.source ?? (await readSource(path));
  try {
    const { model, diagnostics } = analyse(source);
    if (!model) throw new CompileError(diagnostics);
    for (const warning of diagnostics) console.error(formatDiagnostic(warning));
    const inputs = externals === undefined ? (stored?.paths ?? []) : [externals];
    const checkFiles = (files: readonly DeclaredFile[]): void =>
      checkPaths(path, files, { inputs, report, outputs, allowOutside, isStored: stored !== undefined });
    checkFiles(model.header.files);
    const open: Session["open"] = (plansOf) => {
      const files = plansOf(openModel(source, {})).flatMap(({ definition }) => definition.files);
      checkFiles([...new Map(files.map((file) => [`${file.mode} ${file.path}`, file])).values()]);
      if (stored) return openModel(source, { tables });
      return openWith(flags.trace ? compileProbed : compileVariant, source, { readFile: fileReader(path), tables });
    };
    await act({ source, open, interrupt: onInterrupt() });
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw error.code === "invalid-option" ? usageError(error.message) : new Failure(`error: ${error.message}`);
  }
}

/** `11:00` is minutes and seconds, as in logic, but whoever types it is likely to mean hours. */
export function noteIfTimeOfDay(flag: string, time = ""): void {
  if (!/^\d\d?:\d\d$/.test(time)) return;
  console.error(
    `note: ${flag} ${time} is read as minutes and seconds; ${time}:00 would be hours, counted from the start`,
  );
}

/** The options of `run` that these flags stand for. */
export function runOptions({ seed, set = [], run, confidence, maxEntities, maxSteps, maxEvents }: ModelFlags) {
  const texts = Object.fromEntries(set.map(splitAssignment));
  return { seed, set: texts, runLength: run, confidence, maxEntities, maxSteps, maxEvents };
}

function splitAssignment(assignment: string): [name: string, text: string] {
  const equals = assignment.indexOf("=");
  if (equals < 1) throw usageError(`--set takes NAME=TEXT, not ${quote(assignment)}`);
  return [assignment.slice(0, equals).trim(), assignment.slice(equals + 1)];
}

/** `npx` and `npm run` pass on a Ctrl-C that has already come from the terminal, so only a later one ends the process. */
function onInterrupt(): AbortSignal {
  const controller = new AbortController();
  process.on("SIGINT", function interrupt() {
    controller.abort();
    setTimeout(() => process.off("SIGINT", interrupt), 500).unref();
  });
  return controller.signal;
}
