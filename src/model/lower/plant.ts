// Lowers entity types, locations, resources and networks, and their motion, downtimes, shifts and costs.
import type { Week } from "../check/calendars.js";
import { dayOf } from "../check/clock.js";
import { driverOf, drivesOf } from "../check/drives.js";
import { addTo, type DeclarationOf, type Element } from "../check/elements.js";
import { sideOn } from "../check/flow.js";
import * as ir from "../ir.js";
import { call, perform, sim, site } from "../ir.js";
import type { NodeRules } from "../runtime/features/vehicles/vehicle.js";
import type { Decision, Expression, MotionDeclaration, Name, ShiftMember, ShiftSection } from "../syntax/tree.js";
import type { ExpressionLowering } from "./expressions.js";
import type { Routines } from "./logic.js";
import { lowerNetwork } from "./networks.js";

const defaultSpeeds = { ft: 60, m: 20 };
/** Of a downtime, and of each step of a shift. */
const defaultPriority = 99;

export function lowerFacilities(values: ExpressionLowering): ir.Body {
  const { elements, bindings, distanceUnit, networks } = values.model;
  return [
    ...(distanceUnit === "m" ? [perform.measureInMetres(sim)] : []),
    ...elements.table("entity").flatMap((type) => lowerMeasures(type, values)),
    ...elements.table("location").flatMap((location) => lowerLocation(location, values)),
    ...elements.table("resource").flatMap((resource) => lowerResource(resource, values)),
    ...elements.table("location").flatMap((location) => lowerLength(location, values)),
    ...Array.from(drivesOf(elements, bindings), ([driver, driven]) => {
      const conveyors = [driver, ...driven].map((location) => values.slots.of(location));
      return perform.shareDrive(sim, conveyors, site(driver.name.span));
    }),
    ...Array.from(networks.values(), (plan) => lowerNetwork(plan, values)),
  ];
}

function lowerMeasures(type: Element<"entity">, values: ExpressionLowering): ir.Statement | [] {
  const { speed, length, width } = type;
  const first = speed ?? length ?? width;
  if (!first) return [];
  return perform.measureEntity(sim, values.slots.of(type), {
    speed: values.field(speed),
    length: length && values.number(length),
    width: width && values.number(width),
    site: site(first.span),
  });
}

/** The attribute that a decision rule goes by, if it goes by one. */
function orderOf(rule: Decision<string> | undefined, { model }: ExpressionLowering) {
  const attribute = model.bindings.of(rule?.attribute, "attribute");
  const end = rule?.choice === "highest" ? "highest" : "lowest";
  return attribute && ({ attribute, end, key: call.attributeKey(end, attribute.index) } as const);
}

/** A decision rule that is the default needs nothing. */
function lowerLocation(location: Element<"location">, values: ExpressionLowering): ir.Body {
  const { name, capacity, units, admit, queue, pick } = location;
  const slot = values.slots.of(location);
  const value = call.addLocation(sim, {
    name: name.text,
    capacity: values.number(capacity, 1),
    units: values.number(units, 1),
    site: site(name.span),
  });
  const body = [ir.define(slot, value, name.span)];
  const [admission, queuing] = [orderOf(admit, values), orderOf(queue, values)];
  if (admission?.attribute.owner === "location")
    body.push(perform.admitBySource(slot, admission.end, admission.attribute.index));
  else if (admit && admit.choice !== "oldest") body.push(perform.admitBy(slot, admit.choice, admission?.key));
  if (queuing) body.push(perform.queueByKey(slot, queuing.key));
  else if (queue?.choice === "random") body.push(perform.queueAtRandom(slot));
  else if (queue?.choice === "by_type") body.push(perform.queueByType(slot));
  else if (queue?.choice === "fifo" || queue?.choice === "lifo") body.push(perform.queueByAge(slot, queue.choice));
  if (pick && pick.choice !== "first") body.push(perform.pickUnitsBy(slot, pick.choice));
  return body;
}

function lowerResource(resource: Element<"resource">, values: ExpressionLowering): ir.Body {
  const { name, units, staffing, serve } = resource;
  const [slot, order] = [values.slots.of(resource), orderOf(serve, values)];
  const plan = staffing?.plan;
  const count = plan ? call.largestCount(values.slots.named(plan, "array"), site(plan.span)) : values.number(units, 1);
  return [
    ir.define(slot, call.addResource(sim, name.text, count, site(name.span)), name.span),
    ...(serve?.choice === "random" ? [perform.serveAtRandom(slot)] : []),
    ...(order ? [perform.serveByKey(slot, order.key)] : []),
  ];
}

/** A length makes a location a queue or a conveyor. */
function lowerLength(location: Element<"location">, values: ExpressionLowering): ir.Statement | [] {
  const { length, conveyor, speed = driverOf(location, values.model.bindings).speed, nonaccumulating } = location;
  if (!length) return [];
  if (!conveyor) return perform.layQueue(values.slots.of(location), values.number(length), site(length.span));
  return perform.layConveyor(values.slots.of(location), {
    length: values.number(length),
    speed: values.number(speed, defaultSpeeds[values.model.distanceUnit]),
    accumulates: !nonaccumulating,
    side: sideOn(location),
    site: site(length.span),
  });
}

/** What the model says about the motion of its resources: their clauses, their searches and their node logic. */
export function lowerFleets(values: ExpressionLowering, routines: Routines): ir.Body {
  const { slots, model } = values;
  const { elements, bindings } = model;
  const indexOf = (node: Name | undefined): number | undefined => bindings.of(node, "node")?.index;
  const rules = new Map<Element, ir.Plain<NodeRules>[]>();
  for (const row of elements.all("work_search", "park_search", "node_entry", "node_exit"))
    addTo(rules, bindings.known(row.resource, "resource"), lowerNodeRule(row, values, routines));
  return elements.table("resource").flatMap((resource) => {
    const { on, pick, pickup, deposit, offShiftNode, breakNode } = resource;
    const slot = slots.of(resource);
    const body =
      pickup || deposit
        ? [perform.addHandling(slot, { pickup: values.field(pickup), deposit: values.field(deposit) })]
        : [];
    const hasHistory = pick?.choice === "least_used" || pick?.choice === "longest_idle";
    if (!on) return hasHistory ? [...body, perform.pickByHistory(slot, pick.choice)] : body;
    const byNode = new Map<unknown, ir.Plain<NodeRules>>();
    for (const rule of rules.get(resource) ?? []) byNode.set(rule.node, { ...byNode.get(rule.node), ...rule });
    const fleet = perform.addFleet({
      resource: slot,
      network: slots.named(on, "network"),
      home: indexOf(resource.home) ?? 0,
      returnsHome: resource.returnHome !== undefined,
      offShift: indexOf(offShiftNode),
      break: indexOf(breakNode),
      speed: values.field(resource.speed),
      fullSpeed: values.field(resource.fullSpeed),
      acceleration: values.field(resource.accelerate),
      deceleration: values.field(resource.decelerate),
      pick: pick?.choice ?? "nearest",
      servesNearest: resource.serve?.choice === "nearest",
      rules: [...byNode.values()],
      site: site(resource.name.span),
    });
    return [...body, fleet];
  });
}

function lowerNodeRule(
  row: MotionDeclaration,
  { slots, model }: ExpressionLowering,
  routines: Routines,
): ir.Plain<NodeRules> {
  const node = model.bindings.known(row.node, "node").index;
  switch (row.kind) {
    case "work_search":
      return {
        node,
        workSearch: row.locations.map((name) => slots.named(name, "location")),
        isExclusive: row.isExclusive,
      };
    case "park_search":
      return { node, parkSearch: row.nodes.map((name) => model.bindings.known(name, "node").index) };
    case "node_entry":
      return { node, entry: routines.addLogic(row.body, "entry", row.span) };
    case "node_exit":
      return { node, exit: routines.addLogic(row.body, "exit", row.span) };
  }
}

export function lowerDowntime(
  node: DeclarationOf<"downtime">,
  values: ExpressionLowering,
  routines: Routines,
): ir.Statement {
  const { slots, model } = values;
  const { usage, entries, setup, called, first, span } = node;
  const common = {
    target: slots.named(node.target, "location", "resource"),
    unit: node.target.unit,
    logic: routines.addLogic(node.body, "downtime", span),
    site: site(span),
  } satisfies Partial<ir.Plain<ir.Takes<"addSetup">[0]>>;
  const typeOf = (name: Name | "all" | undefined) => (name && name !== "all" ? slots.named(name, "entity") : undefined);
  if (setup) return perform.addSetup({ ...common, entrant: typeOf(setup), prior: typeOf(node.after) });
  const priority = values.number(node.priority, defaultPriority);
  const row: ir.Plain<ir.Takes<"addClockDowntime">[0]> = {
    ...common,
    frequency: values.field(node.every ?? usage ?? entries),
    first: values.field(entries ? first?.parts[0] : first),
    priority: priority.kind === "literal" ? priority : ir.field(priority),
    isScheduled: node.scheduled ?? false,
    venue: model.bindings.of(node.node, "node")?.index,
  };
  if (called) return ir.define(slots.named(called, "called downtime"), call.addCalledDowntime(row));
  return perform[usage ? "addUsageDowntime" : entries ? "addEntryDowntime" : "addClockDowntime"](row);
}

export function lowerShifts(values: ExpressionLowering, routines: Routines): ir.Body {
  const { slots, model } = values;
  const { elements } = model;
  const rows = elements.all("shift");
  const plans = elements.table("resource").flatMap((resource) => lowerStaffing(resource, values));
  return [
    ...elements
      .table("resource")
      .flatMap((resource) => (resource.handover ? perform.relieveAlways(slots.of(resource)) : [])),
    ...elements.table("calendar").map((calendar) => {
      const holidays = calendar.holidays.map(({ first, last }) => [dayOf(first), dayOf(last)] as const);
      holidays.sort(([left], [right]) => left - right);
      return ir.define(slots.of(calendar), call.addCalendar(sim, model.weeks.get(calendar) as Week, holidays));
    }),
    ...rows.map(({ calendar, members, from, priorities, sections, span }) => {
      const logic: { [Kind in ShiftSection["kind"]]?: ir.Value<ir.Takes<"addShift">[1][Kind]> } = {};
      for (const section of sections) logic[section.kind] = routines.addLogic(section.body, "shift", section.span);
      const priority = (index: number): ir.Numeric => values.number(priorities?.[index], defaultPriority);
      return perform.addShift(sim, {
        calendar: slots.named(calendar, "calendar"),
        members: members.flatMap((member) => lowerMember(member, values)),
        from: values.time(from),
        priorities: [priority(0), priority(1), priority(2), priority(3)],
        ...logic,
        site: site(span),
      });
    }),
    ...plans,
    ...((rows[0] ?? plans[0]) && elements.all("skip_off_shift_downtimes")[0]
      ? [perform.skipOffShiftDowntimes(sim)]
      : []),
  ];
}

function lowerStaffing(resource: Element<"resource">, values: ExpressionLowering): ir.Statement | [] {
  const { staffing, priorities } = resource;
  if (!staffing) return [];
  return perform.addStaffing(values.slots.of(resource), {
    plan: values.slots.named(staffing.plan, "array"),
    every: values.time(staffing.every),
    priorities: [values.number(priorities?.[0], defaultPriority), values.number(priorities?.[1], defaultPriority)],
    site: site(staffing.every.span),
  });
}

function lowerMember(
  { target, units, span }: ShiftMember,
  values: ExpressionLowering,
): ir.Plain<ir.Takes<"addShift">[1]["members"][number]>[] {
  const rangesThat = (mayBeEmpty: boolean) =>
    units
      ?.filter((range) => range.mayBeEmpty === mayBeEmpty)
      .map(({ first, last = first }) => [values.number(first), values.number(last)] as const);
  const [firm, loose] = [rangesThat(false), rangesThat(true)];
  const slot = values.slots.named(target, "location", "resource");
  return [
    { target: slot, ranges: target.unit === undefined ? firm : [[target.unit, target.unit]], site: site(span) },
    ...(loose?.length ? [{ target: slot, ranges: call.withoutEmpty(loose), site: site(span) }] : []),
  ];
}

/** It is empty for a model that never mentions a cost. */
export function lowerCosts(values: ExpressionLowering): ir.Body {
  const { slots, model } = values;
  const { elements, facts } = model;
  const amount = (node: Expression | undefined): ir.Numeric => values.number(node);
  const prices = [
    ...elements.table("entity").flatMap((type) => {
      return type.cost ? perform.priceEntity(sim, slots.of(type), amount(type.cost), site(type.cost.span)) : [];
    }),
    ...elements.table("location").flatMap((location) => {
      const { cost } = location;
      return cost ? perform.priceLocation(slots.of(location), amount(cost.amount), cost.per, site(cost.span)) : [];
    }),
    ...elements.table("resource").flatMap((resource) => {
      const { cost, useCost } = resource;
      const span = (cost ?? useCost)?.span;
      if (!span) return [];
      return perform.priceResource(
        slots.of(resource),
        amount(cost?.amount),
        cost?.per ?? "hr",
        amount(useCost),
        site(span),
      );
    }),
  ];
  if (!prices[0] && !facts.used.has("costs") && !facts.used.has("rates")) return [];
  return [...prices, perform.keepCosts(sim), ...lowerOffShiftCosts(values)];
}

/** For the locations that have both a rate and a shift. */
function lowerOffShiftCosts({ slots, model: { elements, bindings } }: ExpressionLowering): ir.Body {
  const members = elements.all("shift").flatMap((row) => row.members);
  const onShifts = new Set(members.map(({ target }) => bindings.of(target, "location")));
  const locations = elements.table("location").flatMap((it) => (it.cost && onShifts.has(it) ? slots.of(it) : []));
  const helper = elements.all("skip_off_shift_costs")[0] ? "skipOffShiftCosts" : "watchOffShiftCosts";
  return locations.length > 0 ? [perform[helper](sim, locations)] : [];
}
