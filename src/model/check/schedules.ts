// Lowers what happens on a timetable: arrivals and downtimes.
import * as ir from "../ir.js";
import type { ArrivalDeclaration, DowntimeDeclaration, Expression, Time } from "../syntax/tree.js";
import { constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { withoutUnit } from "./elements.js";
import { lowerPriority, lowerQuantity } from "./entity-statements.js";
import { lowerTime } from "./expressions.js";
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

export function lowerDowntime(model: Checking, node: DowntimeDeclaration): ir.Statement {
  const { every, usage, first, span } = node;
  const target = model.elements.expect(withoutUnit(node.target), "location", "resource");
  const logic = lowerLogic(new Section(model, contexts[`${target.kind}Downtime`], "downtime"), node.body, span);
  const fields = new Section(model, contexts[`${target.kind}DowntimeField`]);
  const frequency = every ?? usage;
  if (every && usage) refuse(problems.invalidDowntime("A downtime has either `every` or `usage`, not both.", span));
  if (!frequency && !first) refuse(problems.invalidDowntime("A downtime needs `every`, `usage` or `first`.", span));
  const capacity = target.kind === "location" ? target.capacity : undefined;
  if (usage && (capacity?.kind === "infinite" || (capacity?.kind === "number" && capacity.value >= 2))) {
    refuse(problems.invalidDowntime("A usage downtime needs a location of capacity 1.", span));
  }
  const row = ir.record({
    target: ir.read(target.slot),
    unit: node.target.unit === undefined ? undefined : ir.literal(node.target.unit),
    trigger: ir.literal(usage ? "usage" : "clock"),
    frequency: field(frequency && lowerFrequency(fields, frequency, "a downtime")),
    first: field(first && lowerTime(fields, first)),
    priority: field(lowerPriority(fields, node.priority, defaultDowntimePriority)),
    isScheduled: ir.literal(node.scheduled ?? false),
    logic,
    site: ir.site(span),
  });
  return ir.perform("addDowntime", ir.sim, row);
}
