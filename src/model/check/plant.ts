// Checks entity types, locations and resources, and what is declared about them: motion, downtimes and positions.
import { quote } from "../../source/wording.js";
import { maxCapacity, maxUnits, maxUnitsInAll } from "../runtime/kernel/limits.js";
import type { Place } from "../syntax/token.js";
import type { Expression, MotionDeclaration, Name, PositionDeclaration } from "../syntax/tree.js";
import { contexts } from "./contexts.js";
import { checkDrives } from "./drives.js";
import type { DeclarationOf, Element } from "./elements.js";
import type { CodeChecker } from "./logic.js";
import type { NetworkPlan, NetworkPlans } from "./networks.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";
import { checkStaffing } from "./staffing.js";

const farthest = 1e9;

export function checkPlant(scope: Scope, code: CodeChecker, networks: NetworkPlans): void {
  const { elements } = scope;
  const fixed = code.field(contexts.setup);
  // The names on one line share their clauses.
  const clauses = (key: "speed" | "length" | "width" | "cost"): Set<Expression | undefined> =>
    new Set(elements.table("entity").map((type) => type[key]));
  for (const speed of clauses("speed")) code.field(contexts.entitySpeed).aboveZero(speed, "A speed");
  for (const length of clauses("length")) fixed.aboveZero(length, "A length");
  for (const width of clauses("width")) fixed.aboveZero(width, "A width");
  for (const cost of clauses("cost")) fixed.number(cost);

  let total = 0;
  for (const facility of [...elements.table("location"), ...elements.table("resource")]) {
    const { kind, units, cost } = facility;
    const before = total;
    const least = kind === "location" ? 1 : 0;
    total += units ? Math.trunc(fixed.count(units, "The number of units", least, maxUnits) || least) : 1;
    if (units && before <= maxUnitsInAll && total > maxUnitsInAll)
      scope.report(problems.tooManyUnits(maxUnitsInAll, units.span));
    fixed.number(cost?.amount);
    if (kind === "resource") {
      fixed.number(facility.useCost);
      checkStaffing(facility, fixed);
      checkResource(facility, scope, code, networks);
      continue;
    }
    fixed.count(facility.capacity, "A capacity", 1, maxCapacity);
    fixed.aboveZero(facility.length, "A length");
    fixed.aboveZero(facility.speed, "A speed");
    scope.expect(facility.admit?.attribute, "attribute");
    scope.expectEntityAttribute(facility.queue?.attribute);
  }

  const said = new Map<string, Place>();
  for (const row of elements.all("work_search", "park_search", "node_entry", "node_exit")) {
    const plan = planUnder(scope.expect(row.resource, "resource"), `\`${row.kind}\``, row.resource, scope, networks);
    const node = scope.expectNode(plan?.network, row.node);
    const what = `\`${row.kind}\` of ${quote(row.resource.text)} at ${quote(row.node.text)}`;
    if (!row.isIncomplete) scope.isFirst(said, `${row.kind} ${row.resource.key} ${row.node.key}`, what, row.span);
    checkNodeRule(row, plan, node, scope, code);
  }
  for (const node of elements.all("downtime")) checkDowntime(node, scope, code, networks);
  checkDrives(scope);
  checkPositions(scope, code);
}

function checkResource(resource: Element<"resource">, scope: Scope, code: CodeChecker, networks: NetworkPlans): void {
  const { on, home, pick, serve } = resource;
  const [motion, handling] = [code.field(contexts.motion), code.field(contexts.handling)];
  scope.expectEntityAttribute(serve?.attribute);
  handling.time(resource.pickup);
  handling.time(resource.deposit);
  handling.aboveZero(resource.fullSpeed, "A speed");
  motion.aboveZero(resource.speed, "A speed");
  motion.aboveZero(resource.accelerate, "An acceleration");
  motion.aboveZero(resource.decelerate, "A deceleration");
  const plan = networks.get(scope.expect(on, "network"));
  if (!plan) return;
  if (pick && pick.choice !== "nearest" && !plan.network.isPassing)
    scope.report(problems.invalidNetwork("On a `nonpassing` network, `pick` must be `nearest`.", pick.span));
  if (home) scope.expectNode(plan.network, home);
  for (const node of [resource.offShiftNode, resource.breakNode]) {
    const index = node && scope.expectNode(plan.network, node);
    if (node && !resource.isIncomplete) plan.checkReach(resource, index, node.span);
  }
}

/** `what` needs the element to be on a network. */
function planUnder(
  element: Element<"location" | "resource"> | undefined,
  what: string,
  at: Name,
  scope: Scope,
  networks: NetworkPlans,
): NetworkPlan | undefined {
  if (element?.kind === "resource" && element.on) return networks.get(scope.bindings.of(element.on, "network"));
  return element && scope.report(problems.notMoving(element.name, what, at.span));
}

function checkNodeRule(
  row: MotionDeclaration,
  plan: NetworkPlan | undefined,
  node: number | undefined,
  scope: Scope,
  code: CodeChecker,
): void {
  if (row.kind === "work_search") {
    for (const name of row.locations) {
      const location = scope.expect(name, "location");
      plan?.checkTrip(node, plan.interfaceOf(location, name.span), name.span);
    }
  } else if (row.kind === "park_search") {
    for (const name of row.nodes) plan?.checkTrip(node, scope.expectNode(plan.network, name), name.span);
  } else code.logic(row.body, { context: row.kind === "node_entry" ? contexts.nodeEntry : contexts.nodeExit });
}

/** What messages call each kind of downtime, and the clauses that it takes besides its own. */
const downtimeKinds = {
  usage: { noun: "A usage downtime", clauses: ["first", "priority", "scheduled"] },
  entries: { noun: "An entry downtime", clauses: ["first", "scheduled"] },
  setup: { noun: "A setup downtime", clauses: ["after"] },
  called: { noun: "A called downtime", clauses: ["priority", "scheduled"] },
  every: { noun: "A clock downtime", clauses: ["first", "priority", "scheduled"] },
};

function checkDowntime(node: DeclarationOf<"downtime">, scope: Scope, code: CodeChecker, networks: NetworkPlans): void {
  const { setup, after, entries, first, span } = node;
  const target = scope.expectOrUnit(node.target, "location", "resource");
  const own = target && !node.isIncomplete ? contexts[`${target.kind}Downtime`] : undefined;
  code.logic(node.body, { context: setup ? contexts.changeover : own });
  const flaw = node.isIncomplete ? undefined : flawOfClauses(node, target);
  if (flaw) scope.report(problems.invalidDowntime(flaw, span));
  if (node.node) {
    const plan = planUnder(target, "A `node`", node.node, scope, networks);
    plan?.checkReach(target as Element<"resource">, scope.expectNode(plan.network, node.node), node.node.span);
  }
  const [entrant, prior] = [setup, after].map((name) => (name === "all" ? undefined : scope.expect(name, "entity")));
  const never = "A setup comes between two different types, so this one would never happen.";
  if (entrant && entrant === prior) scope.report(problems.invalidDowntime(never, span));
  const fields = code.field(target && contexts[`${target.kind}DowntimeField`]);
  fields.priority(node.priority);
  fields.frequency(node.every, "a downtime");
  fields.frequency(node.usage, "a downtime");
  fields.count(entries, "A number of entries", 1);
  if (!entries) fields.time(first);
  else if (!first || (!first.unit && first.parts.length === 1)) fields.count(first?.parts[0], "A number of entries", 1);
  else scope.report(problems.invalidDowntime("The `first` of an entry downtime is a count, not a time.", first.span));
}

function flawOfClauses(
  node: DeclarationOf<"downtime">,
  target: Element<"location" | "resource"> | undefined,
): string | undefined {
  const triggers = Object.keys(downtimeKinds) as (keyof typeof downtimeKinds)[];
  const [given, other] = triggers.filter((clause) => node[clause]);
  if (other) return `A downtime has either \`${other}\` or \`${given}\`, not both.`;
  if (!given && !node.first) return "A downtime needs `every`, `usage`, `entries`, `setup`, `called` or `first`.";
  const trigger = given ?? "every";
  const { noun, clauses } = downtimeKinds[trigger];
  const stray = (["first", "priority", "scheduled", "after"] as const).find((it) => node[it] && !clauses.includes(it));
  if (stray) return `${noun} cannot have \`${stray}\`.`;
  if (!target || trigger === "every" || trigger === "called") return undefined;
  if (target.kind === "resource") return trigger === "usage" ? undefined : `${noun} needs a location, not a resource.`;
  const { capacity } = target;
  const isRoomy = capacity?.kind === "infinite" || (capacity?.kind === "number" && capacity.value >= 2);
  return isRoomy ? `${noun} needs a location of capacity 1.` : undefined;
}

function checkPositions(scope: Scope, code: CodeChecker): void {
  const fixed = code.field(contexts.setup);
  const said = new Map<string, Place>();
  const taken = new Map<string, PositionDeclaration>();
  function coordinate(node: Expression): number | undefined {
    const value = fixed.number(node);
    const message = "A coordinate is a number, a macro or a parameter for one, or arithmetic on those.";
    if (value === undefined) return scope.report({ code: "invalid-position", message, span: node.span });
    if (!(Math.abs(value) > farthest)) return value;
    return scope.report(problems.outOfRange("A coordinate", "from -1e9 to 1e9", value, node.span));
  }
  for (const position of scope.elements.all("position")) {
    const { target, node, span } = position;
    if (node) scope.expectNode(scope.expect(target, "network"), node, "node");
    const location = !node && scope.expect(target, "location");
    const point = [coordinate(position.x), coordinate(position.y)];
    const subject = node ? `${target.text}.${node.text}` : target.text;
    const isFirst = scope.isFirst(said, `${target.key}.${node?.key}`, `\`position\` of ${quote(subject)}`, span);
    if (!location || !isFirst || !point.every(Number.isFinite)) continue;
    const other = taken.get(String(point));
    taken.set(String(point), position);
    if (!other) continue;
    const message = `\`${target.text}\` has the position of \`${other.target.text}\`, and would hide it.`;
    scope.report(problems.suspicious(message, "give each location a position of its own", span));
  }
}
