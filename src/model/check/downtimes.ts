import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { DowntimeDeclaration, Expression } from "../syntax/tree.js";
import { lowerCount, lowerFrequency, lowerPriority } from "./amounts.js";
import { type Columns, optionalField } from "./columns.js";
import { contexts } from "./contexts.js";
import { type Element, withoutUnit } from "./elements.js";
import { lowerTime } from "./expressions.js";
import { lowerLogic } from "./logic.js";
import { venueOf } from "./networks/names.js";
import * as problems from "./problems.js";
import { type Checking, Section } from "./section.js";

const defaultDowntimePriority = 99;

type Trigger = "every" | "usage" | "entries" | "setup" | "called";

/** What messages call each kind of downtime, what adds it, and the clauses that it takes besides its own. */
const downtimeKinds: Readonly<Record<Trigger, { noun: string; helper: ir.Helper; clauses: readonly string[] }>> = {
  usage: { noun: "A usage downtime", helper: "addUsageDowntime", clauses: ["first", "priority", "scheduled"] },
  entries: { noun: "An entry downtime", helper: "addEntryDowntime", clauses: ["first", "scheduled"] },
  setup: { noun: "A setup downtime", helper: "addSetup", clauses: ["after"] },
  called: { noun: "A called downtime", helper: "addCalledDowntime", clauses: ["priority", "scheduled"] },
  every: { noun: "A clock downtime", helper: "addClockDowntime", clauses: ["first", "priority", "scheduled"] },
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
    if (trigger === "entries" || trigger === "setup") invalid(`${noun} needs a location, not a resource.`);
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
  const { helper } = downtimeKinds[trigger];
  const venue = node.node && ir.literal(venueOf(model, target, node.node));
  if (setup) return ir.perform(helper, ir.record({ ...common, ...lowerChange(model, node) }));
  const fields = new Section(model, contexts[`${target.kind}DowntimeField`]);
  const intervals = lowerIntervals(fields, node);
  const priority = lowerPriority(fields, node.priority, defaultDowntimePriority);
  const row = ir.record({
    ...common,
    ...intervals,
    priority: priority.kind === "literal" ? priority : ir.field(priority),
    isScheduled: ir.literal(node.scheduled ?? false),
    venue,
  });
  if (!called) return ir.perform(helper, row);
  const { slot } = elements.find(called) as Element;
  return { kind: "define", slot, value: ir.helper(helper, row) };
}

function lowerIntervals(fields: Section, { every, usage, entries, first }: DowntimeDeclaration): Columns {
  if (!entries) {
    const frequency = every ?? usage;
    return {
      frequency: optionalField(frequency && lowerFrequency(fields, frequency, "a downtime")),
      first: optionalField(first && lowerTime(fields, first)),
    };
  }
  if (first && (first.unit || first.parts.length > 1)) {
    refuse(problems.invalidDowntime("The `first` of an entry downtime is a count, not a time.", first.span));
  }
  const count = (node: Expression | undefined): ir.Expression | undefined =>
    optionalField(node && lowerCount(fields, node, { what: "A number of entries", low: 1 }));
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
