import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { ArrivalDeclaration, Expression, Time } from "../syntax/tree.js";
import { checked, lowerFrequency, lowerQuantity } from "./amounts.js";
import { lowerMoment } from "./calendars/dates.js";
import { contexts } from "./contexts.js";
import { lowerTime } from "./expressions.js";
import { lowerCycleColumns, lowerCycles } from "./intake/cycles.js";
import { lowerArrivalFile } from "./intake/sheets.js";
import { lowerLogic } from "./logic.js";
import { lowerEach } from "./lower-each.js";
import * as problems from "./problems.js";
import { type Checking, Section, sharedConstant } from "./section.js";

export function lowerArrivals(model: Checking, nodes: readonly ArrivalDeclaration[]): ir.Body {
  const files = model.elements.table("arrival file");
  const agenda =
    nodes.length > 1 || files.length > 0 ? [sharedConstant(model, "agenda", ir.helper("arrivalAgenda", ir.sim))] : [];
  const add = (node: ArrivalDeclaration): ir.Statement =>
    ir.perform(node.cycle ? "addCycleArrival" : "addArrival", ir.sim, lowerRow(model, node), ...agenda);
  return [
    ...lowerCycles(model),
    ...lowerEach(model, nodes, add),
    ...files.map((file) => ir.perform("addArrivalFile", ir.sim, lowerArrivalFile(model, file), ...agenda)),
  ];
}

function lowerRow(model: Checking, node: ArrivalDeclaration): ir.Expression {
  const { elements } = model;
  const { every, first, occurrences, span } = node;
  const logic = node.body && lowerLogic(new Section(model, contexts.arrival, "arrival"), node.body, span);
  const fields = new Section(model, contexts.arrivalField);
  const count = (value: Expression | undefined): ir.Expression | undefined =>
    value?.kind === "infinite" ? undefined : lowerQuantity(fields, value);
  const time = (value: Time | undefined): ir.Expression => (value ? lowerTime(fields, value) : ir.literal(0));
  const isUnending = occurrences ? occurrences.kind === "infinite" : every !== undefined;
  if (isUnending && !every && !node.cycle) refuse(problems.zeroFrequency("unending arrivals", span));
  const entity = elements.expect(node.entity, "entity");
  const location = elements.expect(node.location, "location").slot;
  const quantity = node.cycle ? undefined : count(node.quantity);
  return ir.record({
    entity: ir.read(entity.slot),
    location: ir.read(location),
    record: model.records.next(location, entity),
    quantity: quantity && (checked("toQuantity", quantity, ir.site(span)) === quantity ? quantity : ir.field(quantity)),
    first: ir.field(node.firstMoment ? lowerMoment(model, node.firstMoment) : time(first)),
    occurrences: isUnending ? undefined : ir.field(count(occurrences) as ir.Expression),
    every: ir.field(isUnending && every ? lowerFrequency(fields, every, "unending arrivals") : time(every)),
    logic,
    site: ir.site(span),
    ...(node.cycle && lowerCycleColumns(fields, node, node.cycle)),
  });
}
