// What a stopped run shows of its state, as a tree of names and values. Reading it changes nothing.
import { isAlive } from "../model/events/listen.js";
import { exposedElements } from "../model/lower/probes.js";
import type { Frame } from "../model/probes/frames.js";
import type { Subject } from "../model/probes/query.js";
import { describeActor } from "../model/probes/trace.js";
import { isUnlimited } from "../model/report/format.js";
import type { ModelArray } from "../model/runtime/features/data/data.js";
import { getText, type TextArray } from "../model/runtime/features/data/indirect.js";
import { Probing } from "../model/runtime/features/probes/probes.js";
import { foldName } from "../model/runtime/kernel/names.js";
import { numberText } from "../model/runtime/kernel/numbers.js";
import type { Actor } from "../model/runtime/plant/actor.js";
import type { Entity } from "../model/runtime/plant/entity.js";
import type { Location, LocationUnit } from "../model/runtime/plant/location.js";
import type { Resource } from "../model/runtime/plant/resource.js";
import type { Simulation } from "../model/runtime/plant/simulation.js";
import { waitExplainer } from "../model/runtime/run/deadlock.js";

export interface Item {
  readonly name: string;
  readonly value: string;
  /** An expression that gives the value, for a watch. */
  readonly expression?: string;
  readonly parts?: Parts;
}

/** Long lists are fetched in pages, so a part is made when it is asked for. */
export interface Parts {
  readonly length: number;
  readonly isIndexed?: true;
  at(index: number): Item;
}

export function valueText(value: number | string): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function clockText(sim: Simulation, ticks = sim.clock): string {
  return `${numberText(sim.toTime(ticks))} ${sim.definition.timeUnit}`;
}

export class Views {
  #explainWait: ((task: Actor) => string) | undefined;

  /** `running` is the actor whose logic is stopped, as against those that wait. */
  constructor(
    private readonly subject: Subject,
    private readonly sim: Simulation,
    private readonly running: Actor | undefined,
  ) {}

  /** Those that have something to show. */
  scopes(task: Actor | undefined, frame: Frame | undefined): Item[] {
    const { sim } = this;
    const variables = sim.variables.map(({ name, value }) => quantity(name, value));
    const locals = (frame?.logic.locals ?? []).map((name, index) => quantity(name, frame?.locals[index] ?? 0));
    const counters = (frame?.point.counters ?? []).map(([name, value]) => quantity(name, value));
    const scopes = {
      Locals: fixed([...locals, ...counters]),
      [task?.entity ? "Entity" : "Process"]: fixed(task ? this.#describe(task) : []),
      Variables: fixed([{ name: "(clock)", value: clockText(sim), expression: "CLOCK()" }, ...variables]),
      Arrays: listOf(this.#arrays(), (array) => arrayItem(array)),
      Locations: listOf(sim.locations, (location) => this.#location(location)),
      Resources: listOf(sim.resources, (resource) => this.#resource(resource)),
      Parameters: listOf([...this.subject.texts], ([name, value]) => ({ name, value })),
    };
    return Object.entries(scopes).flatMap(([name, parts]) => (parts.length > 0 ? { name, value: "", parts } : []));
  }

  /** The array, the location or the resource of that name. */
  named(text: string): Item | undefined {
    const isNamed = ({ name }: { name: string }): boolean => foldName(name) === foldName(text);
    const { locations, resources } = this.sim;
    const [array, location, resource] = [
      this.#arrays().find(isNamed),
      locations.find(isNamed),
      resources.find(isNamed),
    ];
    return array ? arrayItem(array) : location ? this.#location(location) : resource && this.#resource(resource);
  }

  /** The cells of an array of expressions have no values until they are used. */
  #arrays(): ModelArray[] {
    const { elements } = this.sim.part(Probing);
    return exposedElements(this.subject.model.checked.elements).flatMap((element, index) =>
      element.kind === "array" && element.type !== "expression" ? (elements[index] as ModelArray) : [],
    );
  }

  /** What is no name of the model stands in brackets. */
  #describe(task: Actor): Item[] {
    const { entity, here, holdings = [] } = task;
    const owned = holdings.map(({ unit, isOwned }) => unit.name + (isOwned ? "" : " (preempted)"));
    const facts = {
      "(who)": describeActor(task),
      "(created at)": entity && !entity.isStandIn ? clockText(this.sim, entity.createdAt) : undefined,
      "(waits for)": this.#waitOf(task),
      "(owns)": owned.join(", "),
    };
    return [
      ...Object.entries(facts).flatMap(([name, value]) => (value ? { name, value } : [])),
      ...this.#attributes("entity", entity),
      ...this.#attributes("location", here),
    ];
  }

  #attributes(owner: "entity" | "location", holder: Entity | LocationUnit | undefined): Item[] {
    const declared = holder ? this.subject.model.checked.elements.attributes(owner) : [];
    return declared.map(({ name, index }) => quantity(name.text, holder?.attributes[index] ?? 0));
  }

  #waitOf(task: Actor): string | undefined {
    const { sim } = this;
    if (task === this.running) return undefined;
    if (task.helpers && task.frozen === 0) {
      const busy = task.helpers.filter(isAlive);
      if (busy.length > 0) return busy.map((helper) => this.#waitOf(helper)).join("; ");
    }
    if (!task.isScheduled) {
      this.#explainWait ??= waitExplainer(sim);
      return this.#explainWait(task);
    }
    return sim.delayOf(task) > 0 ? `the clock to reach ${clockText(sim, task.time)}` : "its turn at this instant";
  }

  #location(location: Location): Item {
    const { name, contents, places, units } = location;
    const [only] = units.length === 1 ? units : [];
    const parts = only ? this.#inUnit(only) : listOf(units, (unit) => this.#unit(unit));
    return { name, value: occupancyText(contents.value, places, location.isDown), parts };
  }

  #unit(unit: LocationUnit): Item {
    const value = occupancyText(unit.contents.value, unit.location.capacity, unit.isDown);
    return { name: unit.name, value, parts: this.#inUnit(unit) };
  }

  /** Its attributes, and then its entities in the order of their entry. */
  #inUnit(unit: LocationUnit): Parts {
    const attributes = this.#attributes("location", unit).map(({ name, value }) => ({ name, value }));
    const entities = (unit.occupants?.items ?? []).toSorted((left, right) => left.entryOrder - right.entryOrder);
    return {
      length: attributes.length + entities.length,
      at: (index) => attributes[index] ?? this.#occupant(entities[index - attributes.length] as Entity),
    };
  }

  #occupant({ type, id, task }: Entity): Item {
    const wait = task && this.#waitOf(task);
    // An expression would be about the entity of the frame, and not about this one.
    const parts = listOf(task ? this.#describe(task) : [], ({ name, value }) => ({ name, value }));
    return { name: `${type.name} #${id}`, value: wait ? `waits for ${wait}` : "runs", parts };
  }

  #resource({ name, units, freeUnits }: Resource): Item {
    const parts = listOf(units, ({ name, holder }) => ({
      name,
      value: holder ? `held by ${describeActor(holder.task)}` : "free",
    }));
    return { name, value: `${freeUnits} of ${units.length} free`, parts };
  }
}

function quantity(name: string, value: number): Item {
  return { name, value: valueText(value), expression: name };
}

function listOf<Row>(rows: readonly Row[], describe: (row: Row, index: number) => Item): Parts {
  return { length: rows.length, at: (index) => describe(rows[index] as Row, index) };
}

function fixed(items: readonly Item[]): Parts {
  return listOf(items, (item) => item);
}

function occupancyText(contents: number, capacity: number, isDown: boolean): string {
  return `${contents} of ${isUnlimited(capacity) ? "inf" : capacity}${isDown ? ", down" : ""}`;
}

/** The part of an array that its first subscripts choose. */
function arrayItem(array: ModelArray | TextArray, subscripts: readonly number[] = [], offset = 0): Item {
  const { name, sizes, strides, cells } = array;
  const [size, stride = 1] = [sizes[subscripts.length], strides[subscripts.length]];
  const label = subscripts.length > 0 ? `[${subscripts.join(", ")}]` : name;
  if (size === undefined) {
    const value = "texts" in array ? getText(array, offset) : (cells[offset] as number);
    return { name: label, value: valueText(value), expression: name + label };
  }
  const at = (index: number): Item => arrayItem(array, [...subscripts, index + 1], offset + index * stride);
  const value = `${sizes.slice(subscripts.length).join(" by ")} cells`;
  return { name: label, value, parts: { length: size, isIndexed: true, at } };
}
