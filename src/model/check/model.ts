// Checks a whole model, and lowers it to the intermediate form.
import { type ProblemLog, refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Declaration } from "../syntax/tree.js";
import { lowerArrivals } from "./arrivals.js";
import { lowerRunUntil, lowerStart } from "./calendars/dates.js";
import { lowerShifts } from "./calendars/shifts.js";
import { CallGraph } from "./call-graph.js";
import type { Columns } from "./columns.js";
import { constantValue } from "./constants.js";
import { lowerContests } from "./contests.js";
import { contexts } from "./contexts.js";
import { lowerCosts } from "./costs.js";
import { lowerData } from "./data.js";
import { lowerDowntime } from "./downtimes.js";
import { Elements } from "./elements.js";
import { lowerTime } from "./expressions.js";
import { lowerFacilities } from "./facilities.js";
import { isKept } from "./intake/sheets.js";
import { declaredFiles, findFormulaTables } from "./intake/sources.js";
import { lowerLanes, withLaneDefaults } from "./lanes/layout.js";
import { lowerLogic } from "./logic.js";
import { lowerEach } from "./lower-each.js";
import { lowerMeasures } from "./measures.js";
import { lowerFleets } from "./networks/fleets.js";
import { lowerNetworks } from "./networks/networks.js";
import { planNetworks } from "./networks/plan.js";
import * as problems from "./problems.js";
import { lowerProcess } from "./processes.js";
import { lowerProspects, mayDeadlock } from "./progress.js";
import { RecordTable } from "./record-table.js";
import { type Checking, Section } from "./section.js";
import { sketchModel } from "./sketch.js";
import { checkBatches } from "./suspicions.js";
import { needlessUpkeep } from "./upkeep.js";

type Heading = Pick<ir.Model["header"], "filename" | "parameters" | "scenarios" | "resourceGroups">;
type DeclarationOf<Kind> = Declaration & { readonly kind: Kind };

/** The result means nothing if errors were reported. */
export function lowerModel(
  declarations: readonly Declaration[],
  heading: Heading,
  macros: readonly string[],
  log: ProblemLog,
): ir.Model {
  const model = beginChecking(declarations, macros, log);
  const { elements } = model;
  for (const subroutine of elements.table("subroutine")) {
    lowerLogic(new Section(model, subroutine), subroutine.body, subroutine.name.span);
  }
  const data = [...lowerData(model, declarations), ...lowerMeasures(model)];
  const facilities = [...lowerFacilities(model), ...lowerLanes(model, declarations), ...lowerNetworks(model)];
  const fleets = lowerFleets(model, declarations);
  const processes = model.records.entries.map((entry) => lowerProcess(model, entry));
  const shifts = lowerShifts(model, declarations);
  const arrivals = lowerArrivals(model, allOf(declarations, "arrival"));
  const downtimes = lowerEach(model, allOf(declarations, "downtime"), (node) => lowerDowntime(model, node));
  const outline = lowerOutline(model, declarations);

  // From here on, every section of logic is known.
  const costs = lowerCosts(model);
  checkBatches(model, allOf(declarations, "process"));
  const graph = new CallGraph(model.sections);
  graph.checkCalls(log);
  graph.checkInitialValues(log);
  const routings = processes.flatMap((process) => process.finish(graph));
  return {
    header: {
      ...heading,
      timeUnit: model.timeUnit,
      entityAttributes: elements.attributes("entity").length,
      locationAttributes: elements.attributes("location").length,
      files: declaredFiles(model, declarations),
      ...(elements.table("array").some(isKept) && { keepsArrays: true }),
    },
    formulaTables: findFormulaTables(model, declarations),
    routines: model.routines,
    journeys: model.journeys,
    resumable: graph.resumable(),
    needless: needlessUpkeep(model),
    sketch: sketchModel(model, declarations),
    // Each is defined before what names it. The order also ranks what is due at clock 0, and the ledgers of figures,
    // of which the costs build on all others.
    tables: [
      ...model.shared.values(),
      ...(elements.table("variable").length > 0 ? [ir.perform("measureVariables", ir.sim)] : []),
      ...(elements.table("resource").length > 0 ? [ir.perform("measureResources", ir.sim)] : []),
      ...lowerStart(model),
      ...data,
      ...facilities,
      ...lowerContests(model),
      ir.perform("countContents", ir.sim),
      ir.perform("expectLeftovers", ir.sim),
      ...model.constants,
      ...fleets,
      ...processes.map(({ definition }) => definition),
      ...routings,
      ...shifts,
      ...arrivals,
      ...downtimes,
      ...lowerProspects(model, graph),
      ...costs,
    ],
    outline: ir.record({
      ...outline,
      deadlocks: mayDeadlock(model, declarations) ? ir.reference("deadlockSearch") : undefined,
    }),
  };
}

function allOf<Kind extends Declaration["kind"]>(
  declarations: readonly Declaration[],
  ...kinds: Kind[]
): DeclarationOf<Kind>[] {
  return declarations.filter((node): node is DeclarationOf<Kind> => kinds.some((kind) => kind === node.kind));
}

/** The first of these kinds. Any other is a mistake. */
function onlyOf<Kind extends Declaration["kind"]>(
  declarations: readonly Declaration[],
  log: ProblemLog,
  ...kinds: Kind[]
): DeclarationOf<Kind> | undefined {
  const [first, ...others] = allOf(declarations, ...kinds);
  const what = `\`${kinds[0]}\``;
  if (first) for (const { span } of others) log.report(problems.repeatedDeclaration(what, span, first.span));
  return first;
}

function beginChecking(declarations: readonly Declaration[], macros: readonly string[], log: ProblemLog): Checking {
  const elements = new Elements(declarations.map(withLaneDefaults), log);
  return {
    elements,
    macros,
    timeUnit: onlyOf(declarations, log, "time_unit")?.unit ?? "min",
    start: onlyOf(declarations, log, "start")?.moment,
    distanceUnit: onlyOf(declarations, log, "distance_unit")?.unit ?? "ft",
    networks: planNetworks(elements.table("network")),
    log,
    records: new RecordTable(allOf(declarations, "process", "preemption"), elements),
    sections: [],
    routines: [],
    journeys: [],
    constants: [],
    shared: new Map(),
    contested: new Set(),
  };
}

/** It comes after all other logic, since it says whether any can STOP. */
function lowerOutline(model: Checking, declarations: readonly Declaration[]): Columns {
  const { log, sections } = model;
  return {
    runLength: log.attempt(() => lowerPeriod(model, onlyOf(declarations, log, "run", "run until"))),
    warmup: log.attempt(() => lowerPeriod(model, onlyOf(declarations, log, "warmup"))),
    initialization: lowerBookend(model, onlyOf(declarations, log, "initialization")),
    termination: lowerBookend(model, onlyOf(declarations, log, "termination")),
    canStop: ir.literal(sections.some(({ traits }) => traits.has("stops"))),
    site: ir.site({ start: 0, end: 0 }),
  };
}

function lowerPeriod(
  model: Checking,
  node: DeclarationOf<"run" | "run until" | "warmup"> | undefined,
): ir.Expression | undefined {
  if (!node) return undefined;
  if (node.kind === "run until") return lowerRunUntil(model, node.moment);
  const time = lowerTime(new Section(model, contexts.setup), node.time);
  const constant = constantValue(time) ?? 0;
  if (constant < 0) refuse(problems.outOfRange(`The time of \`${node.kind}\``, "at least 0", constant, node.time.span));
  return ir.helper("ticksOf", ir.sim, time, ir.site(node.time.span));
}

function lowerBookend(
  model: Checking,
  node: DeclarationOf<"initialization" | "termination"> | undefined,
): ir.Expression | undefined {
  return node && lowerLogic(new Section(model, contexts[node.kind], node.kind), node.body, node.span);
}
