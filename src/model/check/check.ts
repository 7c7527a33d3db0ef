// Checks a whole model. It reports every mistake that it finds, gives up on nothing, and emits no code.
import type { ProblemLog } from "../../source/problem.js";
import type { DeclaredFile } from "../runtime/run/definition.js";
import type { Declaration, Logic, RoutingBlock } from "../syntax/tree.js";
import { checkCalendar, checkShifts, type Week } from "./calendars.js";
import { CallGraph, type Facts, Usage } from "./call-graph.js";
import type { Clock } from "./clock.js";
import { contexts } from "./contexts.js";
import { checkData, checkFiles, type Imports } from "./data.js";
import { Bindings, type DeclarationOf, type Element, Elements, type Local } from "./elements.js";
import { ExpressionChecker } from "./expressions.js";
import { type Arrangement, checkArrival, checkRecord } from "./flow.js";
import { type CodeChecker, LogicChecker, type Setting } from "./logic.js";
import { checkPeriods, Labels, MeasureChecker } from "./measures.js";
import { NetworkPlan, type NetworkPlans } from "./networks.js";
import { checkPlant } from "./plant.js";
import * as problems from "./problems.js";
import { Scope } from "./scope.js";
import { checkBatches, checkSecondRouting } from "./suspicions.js";

/** Where a logic section runs, and the locals that it declares, by key. */
export interface LogicScope extends Pick<Setting, "context" | "subroutine" | "place"> {
  readonly locals: ReadonlyMap<string, Local>;
}

/** The syntax tree is not changed: all that the checks find out about it stands beside it, here. */
export interface CheckedModel {
  readonly elements: Elements;
  readonly bindings: Bindings;
  readonly scopes: ReadonlyMap<Logic, LogicScope>;
  readonly clock: Clock;
  readonly distanceUnit: "ft" | "m";
  readonly networks: NetworkPlans;
  readonly weeks: ReadonlyMap<Element<"calendar">, Week>;
  readonly routings: ReadonlyMap<RoutingBlock, Arrangement>;
  readonly imports: Imports;
  readonly files: readonly DeclaredFile[];
  readonly facts: Facts;
}

/** If errors were reported, the result still serves an editor, but cannot be lowered. */
export function checkModel(declarations: readonly Declaration[], log: ProblemLog): CheckedModel {
  const bindings = new Bindings();
  const elements = new Elements(declarations, bindings, log);
  const scope = new Scope(elements, bindings, log);
  const clock = { timeUnit: only(scope, "time_unit")?.unit ?? "min", start: only(scope, "start")?.moment };
  const networks = new Map(elements.table("network").map((network) => [network, new NetworkPlan(network, scope)]));
  const usages: Usage[] = [];
  const scopes = new Map<Logic, LogicScope>();
  const code: CodeChecker = {
    labels: new Labels(),
    field(context, names = scope, owner = undefined) {
      const usage = new Usage(context, owner);
      usages.push(usage);
      return new ExpressionChecker(names, usage, clock);
    },
    logic(body, setting) {
      if (!body) return;
      const values = code.field(setting.context, scope.inner(), setting.subroutine ?? body);
      new LogicChecker(values, setting, code, networks).check(body);
      const { context, subroutine, place } = setting;
      scopes.set(body, { context, subroutine, place, locals: values.scope.locals });
    },
  };

  // Logic is checked last, against the networks and the resources on them.
  const fixed = code.field(contexts.setup);
  const imports = checkData(scope, code);
  for (const plan of networks.values()) plan.checkRows(fixed, code.field(contexts.pathTime));
  const weeks = new Map(elements.table("calendar").map((calendar) => [calendar, checkCalendar(calendar, fixed)]));
  checkPlant(scope, code, networks);
  checkShifts(scope, code);
  for (const subroutine of elements.table("subroutine"))
    code.logic(subroutine.body, { context: undefined, subroutine });
  for (const node of elements.all("arrival")) checkArrival(node, scope, code);
  const records = elements.all("process", "preemption");
  const routings = new Map(records.flatMap((node) => checkRecord(node, scope, code)));
  checkOutline(scope, code, fixed);
  const distanceUnit = only(scope, "distance_unit")?.unit ?? "ft";
  const files = checkFiles(scope);

  const graph = new CallGraph(usages);
  graph.checkCalls(log);
  const facts = graph.facts();
  // These reason from what the logic does not do, so all of it must be known.
  const isClear = !facts.used.has("isUnclear") && !declarations.some((it) => it.kind === "invalid" || it.isIncomplete);
  for (const node of isClear ? records : []) {
    if (node.kind === "process" && !facts.used.has("addsEntities")) checkBatches(scope, node);
    checkSecondRouting(scope, node, facts.routing.has(node.body));
  }
  const measures = new MeasureChecker(scope, code.labels, facts, isClear);
  for (const measure of elements.table("measure")) measures.check(measure);
  return { elements, bindings, scopes, clock, distanceUnit, networks, weeks, routings, imports, files, facts };
}

/** The first of these kinds. Any other is a mistake. */
function only<Kind extends Declaration["kind"]>(
  scope: Scope,
  ...kinds: [Kind, ...Kind[]]
): DeclarationOf<Kind> | undefined {
  const [first, ...others] = scope.elements.all(...kinds);
  if (first)
    for (const { span } of others) scope.report(problems.repeatedDeclaration(`\`${kinds[0]}\``, span, first.span));
  return first;
}

function checkOutline(scope: Scope, code: CodeChecker, fixed: ExpressionChecker): void {
  only(scope, "run", "run until");
  for (const kind of ["warmup", "period", "initialization", "termination"] as const) only(scope, kind);
  for (const { kind, time } of scope.elements.all("run", "warmup")) fixed.timeFromZero(time, `The time of \`${kind}\``);
  checkPeriods(fixed);
  for (const { moment } of scope.elements.all("run until")) fixed.moment(moment);
  for (const { kind, body } of scope.elements.all("initialization", "termination"))
    code.logic(body, { context: contexts[kind] });
}
