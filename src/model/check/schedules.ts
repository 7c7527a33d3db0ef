// Lowers what happens on a timetable: arrivals and downtimes.
import * as ir from "../ir.js";
import type { ArrivalDeclaration, DowntimeDeclaration, Expression, Time } from "../syntax/tree.js";
import { checkRange, constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { type Element, withoutUnit } from "./elements.js";
import { lowerPriority, lowerQuantity } from "./entity-statements.js";
import { lowerNumber, lowerTime } from "./expressions.js";
import { lowerLogic } from "./logic.js";
import * as problems from "./problems.js";
import { type Checking, refuse, Section } from "./section.js";

const defaultDowntimePriority = 99;

function field(value: ir.Expression | undefined): ir.Expression | undefined {
  return value && { kind: "field", value };
}

function lowerFrequency(fields: Section, time: Time, what: string): ir.Expression {
  const frequency = lowerTime(fields, time);
  if ((constantValue(frequency) ?? 1) <= 0) refuse(problems.zeroFrequency(what, time.span));
  return frequency;
}

export function lowerArrival(model: Checking, node: ArrivalDeclaration): ir.Statement {
  const { elements } = model;
  const { every, first, occurrences, span } = node;
  const logic = node.body && lowerLogic(new Section(model, contexts.arrival, "arrival"), node.body, span);
  const fields = new Section(model, contexts.arrivalField);
  const count = (value: Expression | undefined): ir.Expression | undefined =>
    value?.kind === "infinite" ? undefined : field(lowerQuantity(fields, value));
  const time = (value: Time | undefined): ir.Expression => (value ? lowerTime(fields, value) : ir.literal(0));
  const isUnending = occurrences ? occurrences.kind === "infinite" : every !== undefined;
  if (isUnending && !every) refuse(problems.zeroFrequency("unending arrivals", span));
  const row = ir.record({
    entity: ir.read(elements.expect(node.entity, "entity").slot),
    location: ir.read(elements.expect(node.location, "location").slot),
    quantity: count(node.quantity),
    first: field(time(first)),
    occurrences: isUnending ? undefined : count(occurrences),
    every: field(isUnending && every ? lowerFrequency(fields, every, "unending arrivals") : time(every)),
    logic,
    site: ir.site(span),
  });
  return ir.perform("addArrival", ir.sim, row);
}

type Trigger = "every" | "usage" | "entries" | "setup" | "called";

/** What messages call each kind of downtime, and the clauses that it takes besides its own. */
const downtimeKinds: Readonly<Record<Trigger, { noun: string; clauses: readonly string[] }>> = {
  usage: { noun: "A usage downtime", clauses: ["first", "priority", "scheduled"] },
  entries: { noun: "An entry downtime", clauses: ["first", "scheduled"] },
  setup: { noun: "A setup downtime", clauses: ["after"] },
  called: { noun: "A called downtime", clauses: ["priority", "scheduled"] },
  every: { noun: "A clock downtime", clauses: ["first", "priority", "scheduled"] },
};

function triggerOf(node: DowntimeDeclaration, target: Element<"location" | "resource">): Trigger {
  const invalid = (message: string): never => refuse(problems.invalidDowntime(message, node.span));
  const [given, other] = (Object.keys(downtimeKinds) as Trigger[]).filter((clause) => node[clause]);
  if (other) invalid(`A downtime has either \`${other}\` or \`${given}\`, not both.`);
  if (!given && !node.first) invalid("A downtime needs `every`, `usage`, `entries`, `setup`, `called` or `first`.");
  const trigger = given ?? "every";
  const { noun, clauses } = downtimeKinds[trigger];
  for (const clause of ["first", "priority", "scheduled", "after"] as const) {
    if (node[clause] && !clauses.includes(clause)) invalid(`${noun} cannot have \`${clause}\`.`);
  }
  if (target.kind === "resource") {
    if (trigger !== "every" && trigger !== "usage") invalid(`${noun} needs a location, not a resource.`);
  } else if (trigger !== "every" && trigger !== "called") {
    const { capacity } = target;
    if (capacity?.kind === "infinite" || (capacity?.kind === "number" && capacity.value >= 2)) {
      invalid(`${noun} needs a location of capacity 1.`);
    }
  }
  return trigger;
}

export function lowerDowntime(model: Checking, node: DowntimeDeclaration): ir.Statement {
  const { elements } = model;
  const { called, setup, span } = node;
  const target = elements.expect(withoutUnit(node.target), "location", "resource");
  const context = setup ? contexts.changeover : contexts[`${target.kind}Downtime`];
  const common = {
    target: ir.read(target.slot),
    unit: node.target.unit === undefined ? undefined : ir.literal(node.target.unit),
    logic: lowerLogic(new Section(model, context, "downtime"), node.body, span),
    site: ir.site(span),
  };
  const trigger = triggerOf(node, target);
  if (setup) return ir.perform("addSetup", ir.record({ ...common, ...lowerChange(model, node) }));
  const fields = new Section(model, contexts[`${target.kind}DowntimeField`]);
  const row = ir.record({
    ...common,
    trigger: ir.literal(trigger === "every" ? "clock" : trigger),
    ...lowerIntervals(fields, node),
    priority: field(lowerPriority(fields, node.priority, defaultDowntimePriority)),
    isScheduled: ir.literal(node.scheduled ?? false),
  });
  if (!called) return ir.perform("addDowntime", ir.sim, row);
  const { slot } = elements.find(called) as Element;
  return { kind: "define", slot, value: ir.helper("addCalledDowntime", row) };
}

type Columns = Record<string, ir.Expression | undefined>;

function lowerIntervals(fields: Section, { every, usage, entries, first }: DowntimeDeclaration): Columns {
  if (!entries) {
    const frequency = every ?? usage;
    return {
      frequency: field(frequency && lowerFrequency(fields, frequency, "a downtime")),
      first: field(first && lowerTime(fields, first)),
    };
  }
  if (first && (first.unit || first.parts.length > 1)) {
    refuse(problems.invalidDowntime("The `first` of an entry downtime is a count, not a time.", first.span));
  }
  const count = (node: Expression | undefined): ir.Expression | undefined =>
    field(node && checkRange(lowerNumber(fields, node), 1, Infinity, "A number of entries", node.span));
  return { frequency: count(entries), first: count(first?.parts[0]) };
}

function lowerChange({ elements }: Checking, { setup, after, span }: DowntimeDeclaration): Columns {
  const [entrant, prior] = [setup, after].map((name) =>
    name === undefined || name === "all" ? undefined : elements.expect(name, "entity"),
  );
  if (entrant && entrant === prior) {
    refuse(
      problems.invalidDowntime("A setup comes between two different types, so this one would never happen.", span),
    );
  }
  return { entrant: entrant && ir.read(entrant.slot), prior: prior && ir.read(prior.slot) };
}
