// Turns a checked model that has no errors into the intermediate form. Nothing here can fail.

import type { CheckedModel } from "../check/check.js";
import { startOf, ticksAt } from "../check/clock.js";
import type { DeclarationOf } from "../check/elements.js";
import * as ir from "../ir.js";
import { call, perform, sim, site } from "../ir.js";
import type { Outline } from "../runtime/run/definition.js";
import { findFormulaTables, isKept, lowerArrivalFile, lowerCycle, lowerData } from "./data.js";
import { ExpressionLowering } from "./expressions.js";
import { FlowLowering } from "./flow.js";
import { Routines } from "./logic.js";
import { lowerPeriodsAndMeasures } from "./measures.js";
import { mayDeadlock, needlessUpkeep } from "./needless.js";
import { lowerCosts, lowerDowntime, lowerFacilities, lowerFleets, lowerShifts } from "./plant.js";
import type { Probes } from "./probes.js";
import { sketchModel } from "./sketch.js";
import { Slots } from "./slots.js";

type Heading = Pick<ir.Model["header"], "filename" | "parameters" | "scenarios" | "resourceGroups">;

/** `macros` are the names of macros and parameters, which the cells of a table may use. */
export function lowerModel(
  model: CheckedModel,
  heading: Heading,
  macros: readonly string[],
  probes?: Probes,
): ir.Model {
  const { elements, clock, facts } = model;
  const slots = new Slots(model.bindings);
  const values = new ExpressionLowering(model, slots);
  const routines = new Routines(values, probes);
  const flow = new FlowLowering(values, routines);
  for (const subroutine of elements.table("subroutine")) routines.addSubroutine(subroutine);
  const plant = [...lowerData(values, routines, macros), ...lowerFacilities(values), ...lowerContests(values)];
  const work = [
    ...lowerFleets(values, routines),
    ...flow.records(),
    ...lowerShifts(values, routines),
    ...lowerArrivals(values, flow),
    ...elements.all("downtime").map((node) => lowerDowntime(node, values, routines)),
    // What the search for deadlocks must allow for although no entity moves, and what it need not.
    ...(facts.unprompted.has("dispatch") ? [perform.expectDispatches(sim)] : []),
    ...(facts.unprompted.has("capture") ? [perform.expectCaptures(sim)] : []),
    ...Array.from(facts.writers, ([data, writers]) => perform.limitWriters(slots.of(data), writers)),
    ...lowerCosts(values),
    ...lowerPeriodsAndMeasures(values),
  ];
  const outline = lowerOutline(values, routines, flow);
  const measures = elements.table("measure").map(({ name }) => name.text);
  return {
    header: {
      ...heading,
      timeUnit: clock.timeUnit,
      entityAttributes: elements.attributes("entity").length,
      locationAttributes: elements.attributes("location").length,
      files: model.files,
      ...(elements.table("array").some(isKept) && { keepsArrays: true }),
      ...(measures.length > 0 && { measures }),
    },
    formulaTables: findFormulaTables(model, macros),
    routines: routines.declared,
    journeys: flow.journeys,
    resumable: routines.resumable,
    needless: needlessUpkeep(facts, routines.all),
    sketch: sketchModel(model),
    // Each is defined before what names it. The order also ranks what is due at clock 0, and the ledgers of figures,
    // of which the costs build on all but the measures.
    tables: [
      ...slots.first,
      ...(elements.table("variable").length > 0 ? [perform.measureVariables(sim)] : []),
      ...(elements.table("resource").length > 0 ? [perform.measureResources(sim)] : []),
      ...(clock.start ? [perform.setStart(sim, startOf(clock), clock.start.kind === "date")] : []),
      ...plant,
      perform.countContents(sim),
      perform.expectLeftovers(sim),
      ...slots.later,
      ...work,
      ...(probes ? [probes.exposure(elements, slots)] : []),
    ],
    outline,
  };
}

/** Only the locations and resources that a request could preempt carry anything for it. */
function lowerContests({ model: { elements, facts }, slots }: ExpressionLowering): ir.Body {
  return [...elements.table("location"), ...elements.table("resource")]
    .filter((it) => facts.contested.has(it.kind) || facts.contested.has(it))
    .map((it) =>
      it.kind === "location" ? perform.contestLocation(slots.of(it)) : perform.contestResource(slots.of(it)),
    );
}

function lowerArrivals(values: ExpressionLowering, flow: FlowLowering): ir.Body {
  const { elements } = values.model;
  const [rows, files] = [elements.all("arrival"), elements.table("arrival file")];
  const agenda = () => values.slots.shared("agenda", call.arrivalAgenda(sim));
  const shared = rows.length > 1 || files.length > 0 ? agenda() : undefined;
  return [
    ...elements.table("cycle").map((cycle) => lowerCycle(cycle, values)),
    ...rows.map((row) => flow.arrival(row, shared)),
    ...files.map((file) => perform.addArrivalFile(sim, lowerArrivalFile(file, values), agenda())),
  ];
}

/** It comes after all other logic, since it says whether any can get stuck. */
function lowerOutline(values: ExpressionLowering, routines: Routines, flow: FlowLowering): ir.Expression<Outline> {
  const { elements, clock, facts } = values.model;
  function ticks(node: DeclarationOf<"run" | "run until" | "warmup"> | undefined): ir.Numeric | undefined {
    if (node?.kind === "run until") return call.runUntil(sim, ticksAt(node.moment, clock), site(node.moment.span));
    return node && call.ticksOf(sim, values.time(node.time), site(node.time.span));
  }
  const logic = (node: DeclarationOf<"initialization" | "termination"> | undefined) =>
    node && routines.addLogic(node.body, node.kind, node.span);
  return ir.expression<Outline>({
    runLength: ticks(elements.all("run", "run until")[0]),
    warmup: ticks(elements.all("warmup")[0]),
    initialization: logic(elements.all("initialization")[0]),
    termination: logic(elements.all("termination")[0]),
    canStop: facts.used.has("stops"),
    site: site({ start: 0, end: 0 }),
    deadlocks: mayDeadlock(elements, [...routines.declared, ...flow.journeys.flatMap(({ parts }) => parts)])
      ? ir.reference("deadlockSearch")
      : undefined,
  });
}
