import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { isatty } from "node:tty";
import { analyse } from "../../model/analyse.js";
import { type Comparison, compileModel, type RunResult, renderReport, SettingError } from "../../model/index.js";
import { plural } from "../../model/report/format.js";
import { distinctWarnings } from "../../model/report/warnings.js";
import { baselineName, isBaseline } from "../../model/runtime/study/settings.js";
import type { Study } from "../../model/runtime/study/study.js";
import { formatDiagnostic } from "../../source/diagnostic.js";
import type { SourceFile } from "../../source/source-file.js";
import { quote } from "../../source/wording.js";
import { exitStatus, Failure, usageError } from "../failure.js";
import { readSource } from "../input.js";
import { toJson, writeLines, writeOut } from "../output.js";
import { checkPaths, fileWriter, writeWhole } from "../simulate/files.js";
import { openStudy, type StudyRequest } from "../simulate/protocol.js";
import { comparisonTables, runTables } from "../simulate/tables.js";
import { runOnThreads } from "../simulate/threads.js";

interface SimulateFlags {
  seed?: number;
  replications?: number;
  scenario?: string[];
  compare?: boolean;
  set?: string[];
  run?: string;
  json?: boolean;
  report?: string;
  threads?: number;
  externals?: string;
  allowOutside?: boolean;
  maxEntities?: number;
  maxSteps?: number;
  maxEvents?: number;
}

export async function simulate(path: string, flags: SimulateFlags): Promise<void> {
  if (/\.hmd$/i.test(path)) throw usageError(`${path} is a macro file; run it with \`mexec run\``);
  const { report, externals, allowOutside = false } = flags;
  if (report !== undefined && /^(-|$)/.test(report)) throw usageError("--report takes the name of a file to write");
  const source = await readSource(path);
  const request = describeStudy(path, source, flags);
  const { files } = compileModel(request.text, { filename: request.filename });
  for (const warning of analyse(source).diagnostics) console.error(formatDiagnostic(warning));
  checkPaths(path, files, { inputs: externals === undefined ? [] : [externals], report, allowOutside });
  try {
    const study = openStudy(request);
    await runOnThreads(study, request, threadCount(study, flags), onInterrupt());
    await present(study, request, report);
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw error.code === "invalid-option" ? usageError(error.message) : new Failure(`error: ${error.message}`);
  }
}

function describeStudy(path: string, { filename, text }: SourceFile, flags: SimulateFlags): StudyRequest {
  const { seed, replications, run: runLength, maxEntities, maxSteps, maxEvents, externals } = flags;
  const set = Object.fromEntries((flags.set ?? []).map(splitAssignment));
  const named = flags.scenario ?? [];
  const withBaseline = named.length > 0 ? [baselineName, ...named.filter((name) => !isBaseline(name))] : undefined;
  const comparison = flags.compare ? { scenarios: withBaseline } : named.length > 1 ? { scenarios: named } : undefined;
  const timeline = flags.report !== undefined;
  return {
    ...{ path, filename, text, comparison, externals },
    options: { seed, replications, scenario: named[0], set, runLength, timeline, maxEntities, maxSteps, maxEvents },
    canPrompt: isatty(0) && isatty(2),
    isJson: flags.json ?? false,
  };
}

function splitAssignment(assignment: string): [name: string, text: string] {
  const equals = assignment.indexOf("=");
  if (equals < 1) throw usageError(`--set takes NAME=TEXT, not ${quote(assignment)}`);
  return [assignment.slice(0, equals).trim(), assignment.slice(equals + 1)];
}

function threadCount({ jobCount }: Study, { threads, externals }: SimulateFlags): number {
  if (externals === undefined) return Math.min(threads ?? availableParallelism(), jobCount);
  if (threads !== undefined && threads > 1) {
    console.error("note: one thread is used, since --externals may keep state from one replication to the next");
  }
  return 1;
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

async function present(study: Study, request: StudyRequest, report: string | undefined): Promise<void> {
  const [finished, planned] = [study.finishedRounds.length, request.options.replications ?? 1];
  const isCutShort = finished < planned;
  const notice = isCutShort ? `Interrupted: ${finished} of ${plural(planned, "replication")} finished.` : undefined;
  if (finished === 0) throw new Failure(`\n${notice}`, exitStatus.interrupted);

  // A model's files are replaced only by those of a whole run.
  const withheld: string[] = [];
  const writeFile = isCutShort ? (path: string) => withheld.push(path) : fileWriter(request.path);
  const result = request.comparison ? study.toComparison(writeFile) : study.toRunResult(writeFile);
  const results = "scenarios" in result ? result.scenarios : [result];
  try {
    // First, since a reader of the output that has seen enough ends the process.
    if (report !== undefined) writeWhole(report, renderReport(result, { title: basename(request.filename), notice }));
  } finally {
    // The timeline is there for the report alone.
    for (const scenario of results) delete scenario.timeline;
    await (request.isJson ? writeOut(toJson(result)) : printTables(result, isCutShort));
  }
  for (const { code, message } of distinctWarnings(results)) {
    console.error(`${request.filename}: warning[${code}]: ${message}`);
  }
  if (isCutShort) {
    const files = withheld.length > 0 ? ` Not written: ${withheld.join(", ")}.` : "";
    throw new Failure(`\n${notice} The figures cover those.${files}`, exitStatus.interrupted);
  }
}

async function printTables(result: RunResult | Comparison, isCutShort: boolean): Promise<void> {
  const results = "scenarios" in result ? result.scenarios : [result];
  if (isCutShort || results.some(({ replications }) => replications[0]?.output.length)) await writeOut("\n");
  await writeLines("scenarios" in result ? comparisonTables(result) : runTables(result));
}
