// Checks a whole model, and lowers it to the intermediate form.
import type { ProblemLog } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Declaration } from "../syntax/tree.js";
import { lowerArrivals } from "./arrivals.js";
import { lowerRunUntil, lowerStart } from "./calendars/dates.js";
import { lowerShifts } from "./calendars/shifts.js";
import { CallGraph } from "./call-graph.js";
import { constantValue } from "./constants.js";
import { lowerContests } from "./contests.js";
import { contexts } from "./contexts.js";
import { lowerCosts } from "./costs.js";
import { lowerDowntime } from "./downtimes.js";
import { Elements } from "./elements.js";
import { lowerTime } from "./expressions.js";
import { isKept } from "./intake/sheets.js";
import { declaredFiles, findFormulaTables } from "./intake/sources.js";
import { lowerLanes, withLaneDefaults } from "./lanes/layout.js";
import { lowerLogic } from "./logic.js";
import { lowerMeasures } from "./measures.js";
import { lowerFleets } from "./networks/fleets.js";
import { lowerNetworks } from "./networks/networks.js";
import { planNetworks } from "./networks/plan.js";
import * as problems from "./problems.js";
import { lowerProcess } from "./processes.js";
import { mayDeadlock } from "./progress.js";
import { RecordTable } from "./record-table.js";
import { type Checking, refuse, Section } from "./section.js";
import { sketchModel } from "./sketch.js";
import { checkBatches } from "./suspicions.js";
import { lowerData, lowerFacilities } from "./tables.js";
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
  const all = <Kind extends Declaration["kind"]>(...kinds: Kind[]): DeclarationOf<Kind>[] =>
    declarations.filter((node): node is DeclarationOf<Kind> => kinds.some((kind) => kind === node.kind));
  const only = <Kind extends Declaration["kind"]>(...kinds: Kind[]): DeclarationOf<Kind> | undefined => {
    const [first, ...others] = all(...kinds);
    const what = `\`${kinds[0]}\``;
    if (first) for (const { span } of others) log.report(problems.repeatedDeclaration(what, span, first.span));
    return first;
  };

  const elements = new Elements(declarations.map(withLaneDefaults), log);
  const timeUnit = only("time_unit")?.unit ?? "min";
  const model: Checking = {
    elements,
    macros,
    timeUnit,
    start: only("start")?.moment,
    distanceUnit: only("distance_unit")?.unit ?? "ft",
    networks: planNetworks(elements.table("network")),
    log,
    records: new RecordTable(all("process", "preemption"), elements),
    sections: [],
    routines: [],
    journeys: [],
    constants: [],
    shared: new Map(),
    contested: new Set(),
  };
  for (const subroutine of elements.table("subroutine")) {
    lowerLogic(new Section(model, subroutine), subroutine.body, subroutine.name.span);
  }
  const data = [...lowerData(model, declarations), ...lowerMeasures(model)];
  const facilities = [...lowerFacilities(model), ...lowerLanes(model, declarations), ...lowerNetworks(model)];
  const fleets = lowerFleets(model, declarations);
  const processes = model.records.entries.map((entry) => lowerProcess(model, entry));
  const shifts = lowerShifts(model, declarations);
  const arrivals = lowerArrivals(model, all("arrival"));
  const downtimes = all("downtime").flatMap((node) => log.attempt(() => lowerDowntime(model, node)) ?? []);
  const outline = {
    runLength: log.attempt(() => lowerPeriod(model, only("run", "run until"))),
    warmup: log.attempt(() => lowerPeriod(model, only("warmup"))),
    initialization: lowerBookend(model, only("initialization")),
    termination: lowerBookend(model, only("termination")),
    canStop: ir.literal(model.sections.some(({ stops }) => stops)),
    site: ir.site({ start: 0, end: 0 }),
  };

  const costs = lowerCosts(model);
  checkBatches(model, all("process"));
  const graph = new CallGraph(model.sections);
  graph.checkCalls(log);
  graph.checkInitialValues(log);
  const routings = processes.flatMap((process) => process.finish(graph));
  return {
    header: {
      ...heading,
      timeUnit,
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
      ...(graph.dispatchesUnprompted() ? [ir.perform("expectDispatches", ir.sim)] : []),
      ...costs,
    ],
    outline: ir.record({
      ...outline,
      deadlocks: mayDeadlock(model, declarations) ? ir.reference("deadlockSearch") : undefined,
    }),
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
