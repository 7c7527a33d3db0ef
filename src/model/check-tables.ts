// Finds the mistakes in a model's tables without running it. The model is built, so they are read just as a run reads them.
import { CompileError, type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import type { Problem } from "../source/problem.js";
import type { SourceFile, Span } from "../source/source-file.js";
import { openModel } from "./open.js";
import { Fault, StopSignal } from "./runtime/kernel/fault.js";
import type { Host } from "./runtime/kernel/host.js";
import type { TableData, Tables } from "./runtime/kernel/tables.js";
import { Actor } from "./runtime/plant/actor.js";
import { Simulation } from "./runtime/plant/simulation.js";
import type { ModelDefinition } from "./runtime/run/definition.js";
import type { RunOptions } from "./runtime/study/options.js";
import { baselineName, planRun, type RunPlan } from "./runtime/study/settings.js";
import { tokenize } from "./syntax/lexer.js";
import type { Token } from "./syntax/token.js";

type Reading = Required<Pick<Host, "readFile">> & Pick<Host, "tables">;

/** A file that is not there may yet be supplied, so that is only a warning. Other faults are a run's to report. */
const severities: Partial<Record<string, Problem["severity"]>> = {
  "invalid-table": "error",
  "invalid-moment": "error",
  "unreadable-file": "warning",
  "needs-tables": "warning",
};

const blank: TableData = {
  rows: [],
  width: 1,
  numbers: { values: new Float64Array() },
  places: { rows: 1, columns: [] },
};

/** For a model that has no errors itself. What a scenario adds is marked with its name. `set` applies to all. */
export function checkTables(
  file: SourceFile,
  scenarios: readonly string[],
  host: Reading,
  set?: RunOptions["set"],
): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const scenario of [baselineName, ...scenarios]) {
    for (const diagnostic of checkScenario(file, { scenario, set }, host)) {
      const { line, column, message } = diagnostic;
      const marked =
        scenario === baselineName ? diagnostic : { ...diagnostic, message: `${message} (scenario ${scenario})` };
      const key = `${line}:${column} ${message}`;
      if (!found.has(key)) found.set(key, marked);
    }
  }
  return [...found.values()];
}

function checkScenario(file: SourceFile, choice: RunOptions, host: Reading): readonly Diagnostic[] {
  try {
    const { baseline, variants, tables } = openModel(file, host);
    const plan = planRun(baseline, choice, variants);
    if (!plan.definition.files.some(({ mode }) => mode === "read")) return [];
    return toDiagnostics(problemsOf(plan, file, host.readFile, tables), file);
  } catch (error) {
    // These are in the expressions of cells.
    if (error instanceof CompileError) return error.diagnostics.filter(({ severity }) => severity === "error");
    throw error;
  }
}

/** A fault ends the building. So it starts again with the faulty table taken for blank, until all have been read. */
function problemsOf(plan: RunPlan, file: SourceFile, readFile: Reading["readFile"], tables: Tables): Problem[] {
  const { definition, settings } = plan;
  const problems: Problem[] = [];
  const blanked = new Set<number>();
  for (;;) {
    let opened = 0;
    const faultyPaths = new Set<string>();
    const host: Host = {
      readFile(path) {
        if (!blanked.has(++opened)) return readFile(path);
        faultyPaths.add(path);
        return new Uint8Array();
      },
      tables: { ...tables, read: (content, source) => (blanked.has(opened) ? blank : tables.read(content, source)) },
    };
    const sim = new Simulation(definition, { ...settings, replication: 1 }, host);
    const fault = faultIn(sim, definition);
    const severity = fault && severities[fault.code];
    const isInTable = fault?.reason.startsWith("Cannot read ") || fault?.code === "invalid-moment";
    // Once a table is blank, a fault elsewhere may come of that.
    if (fault && severity && (isInTable || blanked.size === 0)) {
      const [line, column, within] = definition.sites[fault.site] ?? [1, 1];
      const isThere = ({ span }: Token): boolean => {
        const place = file.locate(span.start);
        return place.line === line && place.column === column;
      };
      const message = within ? `${fault.reason} (${within})` : fault.reason;
      problems.push({ severity, code: fault.code, message, span: spanOf(file, isThere) });
    }
    if (isInTable && !blanked.has(opened)) {
      blanked.add(opened);
      continue;
    }
    for (const { code, message } of sim.warnings) {
      const isPath = ({ kind, text }: Token): boolean =>
        kind === "string" && message.startsWith(`In ${text}, `) && !faultyPaths.has(text);
      const span = code === "doubtful-data" && message.startsWith("In ") && spanOf(file, isPath);
      if (span) problems.push({ severity: "warning", code, message, span });
    }
    return problems;
  }
}

/** No logic is run. Without initialization logic, the cycles that read arrays can be started too. */
function faultIn(sim: Simulation, { build }: ModelDefinition): Fault | undefined {
  try {
    const { initialization } = build(sim, new Actor(sim, undefined, undefined), sim.settings.parameters);
    if (!initialization) for (const start of sim.starters) start();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    // A subroutine that gives an initial value may stop the run, or fill the stack.
    if (thrown instanceof StopSignal || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

function spanOf(file: SourceFile, isWanted: (token: Token) => boolean): Span {
  return tokenize(file.text).find(isWanted)?.span ?? { start: 0, end: 0 };
}
