// Checks a whole model, and lowers it to the intermediate form.
import type { ProblemLog } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Declaration } from "../syntax/tree.js";
import { CallGraph } from "./call-graph.js";
import { constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { Elements } from "./elements.js";
import { lowerTime } from "./expressions.js";
import { lowerLogic } from "./logic.js";
import * as problems from "./problems.js";
import { lowerProcess } from "./processes.js";
import { lowerArrival, lowerDowntime } from "./schedules.js";
import { type Checking, refuse, Section } from "./section.js";
import { checkBatches } from "./suspicions.js";
import { lowerData, lowerFacilities } from "./tables.js";

type Heading = Pick<ir.Model["header"], "filename" | "parameters" | "scenarios" | "resourceGroups">;
type DeclarationOf<Kind> = Declaration & { readonly kind: Kind };

/** The result means nothing if errors were reported. */
export function lowerModel(declarations: readonly Declaration[], heading: Heading, log: ProblemLog): ir.Model {
  const all = <Kind extends Declaration["kind"]>(...kinds: Kind[]): DeclarationOf<Kind>[] =>
    declarations.filter((node): node is DeclarationOf<Kind> => kinds.some((kind) => kind === node.kind));
  const only = <Kind extends Declaration["kind"]>(kind: Kind): DeclarationOf<Kind> | undefined => {
    const [first, ...others] = all(kind);
    if (first) for (const { span } of others) log.report(problems.repeatedDeclaration(`\`${kind}\``, span, first.span));
    return first;
  };

  const elements = new Elements(declarations, log);
  const timeUnit = only("time_unit")?.unit ?? "min";
  const model: Checking = { elements, timeUnit, log, sections: [], routines: [], constants: [] };
  for (const subroutine of elements.table("subroutine")) {
    lowerLogic(new Section(model, subroutine), subroutine.body, subroutine.name.span);
  }
  const data = lowerData(model, declarations);
  const facilities = lowerFacilities(model);
  const processes = all("process", "preemption").map((node, index) => lowerProcess(model, node, index + 1));
  const arrivals = all("arrival").flatMap((node) => log.attempt(() => lowerArrival(model, node)) ?? []);
  const downtimes = all("downtime").flatMap((node) => log.attempt(() => lowerDowntime(model, node)) ?? []);
  const outline = {
    runLength: log.attempt(() => lowerPeriod(model, only("run"))),
    warmup: log.attempt(() => lowerPeriod(model, only("warmup"))),
    initialization: lowerBookend(model, only("initialization")),
    termination: lowerBookend(model, only("termination")),
    canStop: ir.literal(model.sections.some(({ stops }) => stops)),
    site: ir.site({ start: 0, end: 0 }),
  };

  checkBatches(model, all("process"));
  const graph = new CallGraph(model.sections);
  graph.checkCalls(log);
  return {
    header: {
      ...heading,
      timeUnit,
      entityAttributes: elements.attributes("entity").length,
      locationAttributes: elements.attributes("location").length,
      files: elements.table("file").map(({ path, mode }) => ({ path, mode })),
    },
    routines: model.sections.some(({ asksForThread }) => asksForThread) ? model.routines.map(numbered) : model.routines,
    resumable: graph.resumable(),
    build: [
      ...data,
      ...model.constants,
      ...facilities,
      ...processes.map((finish) => finish(graph)),
      ...arrivals,
      ...downtimes,
      ...(graph.dispatchesUnprompted() ? [ir.perform("expectDispatches", ir.sim)] : []),
      { kind: "return", value: ir.record(outline) },
    ],
  };
}

/** Executions of logic are counted only in a model that uses THREADNUM(). */
function numbered(routine: ir.Routine): ir.Routine {
  return routine.parameters ? routine : { ...routine, body: [ir.perform("beginThread", ir.task), ...routine.body] };
}

function lowerPeriod(model: Checking, node: DeclarationOf<"run" | "warmup"> | undefined): ir.Expression | undefined {
  if (!node) return undefined;
  const time = lowerTime(new Section(model, contexts.setup), node.time);
  const constant = constantValue(time) ?? 0;
  if (constant < 0) refuse(problems.outOfRange(`The time of \`${node.kind}\``, "at least 0", constant, node.time.span));
  return ir.helper("toDuration", time, ir.site(node.time.span));
}

function lowerBookend(
  model: Checking,
  node: DeclarationOf<"initialization" | "termination"> | undefined,
): ir.Expression | undefined {
  return node && lowerLogic(new Section(model, contexts[node.kind], node.kind), node.body, node.span);
}
