// Makes a film of a replication. A change only marks its subject, whose state is read when the event is over.
import { outside } from "../model/drawing.js";
import { doingOf, isAboutToRun, isAlive, lineOf } from "../model/events/listen.js";
import type { Times } from "../model/events/options.js";
import { containerOf } from "../model/runtime/features/assembly/cargo.js";
import { startOf, ticksPerMillisecond } from "../model/runtime/features/dates/dates.js";
import { maxCapacity } from "../model/runtime/kernel/limits.js";
import type { Actor } from "../model/runtime/plant/actor.js";
import type { Crossing, Listener, Slide } from "../model/runtime/plant/changes.js";
import { Entity } from "../model/runtime/plant/entity.js";
import { LocationUnit } from "../model/runtime/plant/location.js";
import { ResourceUnit } from "../model/runtime/plant/resource.js";
import type { Simulation } from "../model/runtime/plant/simulation.js";
import { type State, states } from "../model/runtime/plant/states.js";
import type { Variable } from "../model/runtime/plant/variable.js";
import type { SimulationError } from "../model/runtime/run/errors.js";
import {
  type Cast,
  type Cue,
  type EntityCue,
  type Film,
  type Motion,
  maxClosingEntities,
  maxCues,
  type Trouble,
} from "./film.js";
import { indexInCast } from "./flows.js";
import { runAgain } from "./retake.js";
import { notWaiting, waitingOf } from "./waits.js";

type Subject = Entity | LocationUnit | ResourceUnit | Variable;
type Fault = Pick<SimulationError, "line" | "reason">;

/** Of a film that is made again for a deadlock, about this share comes before it. */
const leadUp = 0.25;

const stateNames = new Map<number, string>(Object.entries(states).map(([name, code]) => [code, name]));

export class Recorder {
  readonly #sim: Simulation;
  readonly #span: Times;
  readonly #cast: Cast;
  readonly #indexes = new Map<Subject, number>();
  readonly #cues: Cue[] = [];
  readonly #touched = new Set<Subject>();
  readonly #latest = new Map<Subject, Cue>();
  readonly #motions = new Map<Subject, Motion>();
  /** Where each entity in move logic has set out from. */
  readonly #origins = new Map<Entity, number>();
  #isRolling = false;
  #isOpening = false;
  #start: number | undefined;
  #end: number | undefined;
  #knot = { time: 0, causes: [] as number[] };
  #stuck: number[] = [];

  constructor(sim: Simulation, span: Times) {
    this.#sim = sim;
    this.#span = span;
    const units = sim.locations.flatMap((location) => location.units);
    const resourceUnits = sim.resources.flatMap((resource) => resource.units);
    for (const table of [units, resourceUnits, sim.variables]) {
      for (const [index, subject] of table.entries()) this.#indexes.set(subject, index);
    }
    this.#cast = {
      types: sim.entityTypes.map(({ name }) => name),
      locations: sim.locations.map(({ name, capacity, places }) => {
        return { name, capacity: capacity < maxCapacity ? places : undefined, peak: 0 };
      }),
      units: units.map(({ name, location }) => ({ name, group: indexInCast(location) })),
      resources: sim.resources.map(({ name }) => name),
      resourceUnits: resourceUnits.map(({ name, resource }) => ({ name, group: resource.index - 1 })),
      variables: sim.variables.map(({ name }) => name),
    };
    if (span.from <= 0) this.#roll();
  }

  readonly listener: Listener = (kind, subject) => {
    if (this.#isRolling && this.#now > this.#span.to) this.#stop(this.#span.to);
    switch (kind) {
      case "create":
      case "remove":
        this.#forget(subject);
        if (kind === "create") this.#touch(subject);
        break;
      case "seat":
      case "unseat":
        if (kind === "unseat" && this.#motions.get(subject)?.along === "lane") this.#motions.delete(subject);
        // An entity may pass through within one event, and its history should have that.
        if (kind === "unseat" && this.#touched.has(subject)) this.#notePassage(subject);
        this.#touch(subject);
        this.#touch(subject.place);
        break;
      case "depart":
        this.#origins.set(subject, indexInCast(subject.task?.here?.location));
        break;
      case "land":
        this.#origins.delete(subject);
        if (this.#motions.get(subject)?.along !== "lane") this.#motions.delete(subject);
        break;
      case "activity":
      case "rename":
      case "displace":
        this.#touch(subject);
        this.#touch(subject.place);
        break;
      case "absorb":
      case "board":
        this.#touch(subject.other);
        break;
      case "occupy":
      case "surrender":
        this.#touch(subject.unit);
        this.#touch(subject.task.principal.entity);
        break;
      case "await":
      case "service":
      case "setup":
      case "assign":
        this.#touch(subject);
        break;
      case "cross":
        this.#cross(subject);
        break;
      case "slide":
        this.#slide(subject);
        break;
      case "knot":
        this.#knot = { time: subject.clock, causes: idsOf(subject.entities).sort((left, right) => left - right) };
        break;
      case "deadlock":
        this.#stuck = idsOf(subject);
        break;
      case "settle":
        if (this.#start === undefined && this.#now >= this.#span.from) this.#roll();
        this.#touch(subject);
        this.#flush(isAboutToRun);
        break;
    }
  };

  /** `fault` is the error that has ended the run, if one has. For a late deadlock this runs the replication again. */
  finish(fault?: Fault): Film {
    const film = this.#wrapUp(fault);
    const { trouble, closing, start, end } = film;
    const { isFromGiven, to } = this.#span;
    if (fault || !trouble || !closing || isFromGiven || trouble.time > to) return film;
    // The run may be busier there than at its start, so that even the lead-up fills a film.
    for (const lead of [leadUp * (end - start), 0]) {
      const retake = this.#filmAgain({ from: trouble.time - lead, to });
      if (retake?.trouble?.time !== trouble.time) break;
      if (!retake.closing) return retake;
    }
    return film;
  }

  #filmAgain(span: Times): Film | undefined {
    const recorders: Recorder[] = [];
    const hasRun = runAgain(this.#sim, (sim) => {
      const recorder = new Recorder(sim, span);
      recorders.push(recorder);
      return recorder.listener;
    });
    return hasRun ? (recorders[0] as Recorder).#wrapUp(undefined) : undefined;
  }

  #wrapUp(fault: Fault | undefined): Film {
    const length = this.#now;
    if (this.#start === undefined) this.#roll();
    this.#flush(() => false);
    const culprit = fault && this.#sim.current?.entity;
    // Otherwise an entity's line is the one that it last waited at.
    const lastWord = culprit && isPresent(culprit) ? { ...this.#entityCue(culprit), line: fault.line } : undefined;
    if (culprit && lastWord) this.#note(culprit, lastWord);
    const trouble = fault ? this.#faultOf(fault, culprit) : this.#deadlock();
    const start = this.#start as number;
    const end = Math.max(start, this.#end ?? Math.min(length, this.#span.to));
    const isFull = this.#cues.length >= maxCues;
    // The last instant of a full film is not whole.
    const needsClosing = trouble !== undefined && (isFull ? end <= trouble.time : end < trouble.time);
    return {
      timeUnit: this.#sim.definition.timeUnit,
      calendar: { ...startOf(this.#sim), unit: this.#sim.ticksPerUnit / ticksPerMillisecond },
      cast: this.#cast,
      cues: this.#cues,
      start,
      end,
      length,
      trouble,
      isFull,
      closing: needsClosing ? this.#closingCues(lastWord) : undefined,
      isClosingCrowded: needsClosing && this.#entities().length > maxClosingEntities,
    };
  }

  get #now(): number {
    return this.#sim.toTime(this.#sim.clock);
  }

  #faultOf({ line, reason }: Fault, culprit: Entity | undefined): Trouble {
    const entities = culprit ? [culprit.id] : [];
    return { message: `Line ${line}: ${reason}`, time: this.#now, causes: entities, entities };
  }

  #deadlock(): Trouble | undefined {
    const warning = this.#sim.warnings.find(({ code }) => code === "deadlock");
    return warning && { message: warning.message, ...this.#knot, entities: this.#stuck };
  }

  #entities(): Entity[] {
    return [...new Set(this.#sim.tasks.items.flatMap(({ entity }) => (entity && !entity.isStandIn ? entity : [])))];
  }

  #closingCues(lastWord: EntityCue | undefined): Cue[] {
    const oldest = this.#entities().sort((left, right) => left.id - right.id);
    const others = oldest.slice(0, maxClosingEntities).filter(({ id }) => id !== lastWord?.id);
    return [
      ...Array.from(this.#indexes.keys(), (subject) => this.#cueOf(subject)),
      ...others.map((entity) => this.#standingCue(entity)),
      ...(lastWord ? [lastWord] : []),
    ];
  }

  #roll(): void {
    this.#start = this.#now;
    this.#isRolling = true;
    this.#isOpening = true;
    // Units come first, since what is said of an entity's wait depends on them.
    for (const subject of [...this.#indexes.keys(), ...this.#entities()]) this.#touch(subject);
    this.#flush(() => false);
    this.#isOpening = false;
  }

  /** For an entity that has not been followed up to now. */
  #standingCue(entity: Entity): EntityCue {
    const cue = this.#entityCue(entity);
    const changedAt = Math.max((entity.task as Actor).ranAt, entity.countedUntil);
    return changedAt < this.#sim.clock ? { ...cue, isOlder: true } : cue;
  }

  #stop(end: number): void {
    this.#end = end;
    this.#isRolling = false;
    this.#touched.clear();
    this.#latest.clear();
  }

  #touch(subject: Subject | undefined): void {
    if (this.#isRolling && subject !== undefined) this.#touched.add(subject);
  }

  #forget(entity: Entity): void {
    const latest = this.#latest.get(entity);
    if (latest?.kind === "entity") this.#add({ kind: "gone", time: this.#now, id: latest.id });
    for (const table of [this.#latest, this.#touched, this.#origins]) table.delete(entity);
    if (entity.place === undefined) this.#motions.delete(entity);
  }

  #notePassage(entity: Entity): void {
    const latest = this.#latest.get(entity) as EntityCue | undefined;
    if (latest?.seat && latest.unit === this.#indexes.get(entity.place as LocationUnit)) return;
    this.#note(entity, { ...this.#entityCue(entity), doing: "wait", ...notWaiting });
  }

  #cross({ traveller, network, from, to, duration }: Crossing): void {
    this.#motions.set(traveller, { along: "segment", network, from, to, ...this.#lasting(duration) });
    this.#touch(traveller);
  }

  #slide({ entity, from, to, size, duration }: Slide): void {
    this.#motions.set(entity, { along: "lane", from, to, size, ...this.#lasting(duration) });
    this.#touch(entity);
  }

  #lasting(ticks: number): Pick<Motion, "start" | "end"> {
    return { start: this.#now, end: this.#sim.toTime(this.#sim.clock + ticks) };
  }

  /** An entity that `canWait` is marked again when it runs. */
  #flush(canWait: (entity: Entity) => boolean): void {
    for (const subject of this.#touched) {
      this.#touched.delete(subject);
      if (subject instanceof Entity) {
        if (!isPresent(subject) || canWait(subject)) continue;
        this.#noteMove(subject);
        for (const { unit } of subject.task?.holdings ?? []) this.#touch(unit);
      } else if (subject instanceof LocationUnit) {
        const role = this.#cast.locations[indexInCast(subject.location)] as Cast["locations"][number];
        role.peak = Math.max(role.peak, subject.location.contents.value);
      }
      this.#note(subject, this.#cueOf(subject));
    }
  }

  /** The first stretch of time that an entity spends between two locations takes it along their route. */
  #noteMove(entity: Entity): void {
    const task = entity.task as Actor;
    const from = this.#origins.get(entity);
    if (from === undefined || entity.place || !task.isScheduled || this.#motions.has(entity)) return;
    const to = indexInCast(task.leg?.location);
    this.#motions.set(entity, { along: "route", from, to, ...this.#lasting(this.#sim.delayOf(task)) });
  }

  #note(subject: Subject, cue: Cue): void {
    if (!this.#isRolling || isSameState(cue, this.#latest.get(subject))) return;
    this.#latest.set(subject, cue);
    this.#add(cue);
  }

  #add(cue: Cue): void {
    if (this.#cues.push(cue) >= maxCues) this.#stop(cue.time);
  }

  #cueOf(subject: Subject): Cue {
    if (subject instanceof Entity) return this.#isOpening ? this.#standingCue(subject) : this.#entityCue(subject);
    const [time, index] = [this.#now, this.#indexes.get(subject) as number];
    if (!(subject instanceof LocationUnit || subject instanceof ResourceUnit)) {
      return { kind: "variable", time, index, value: subject.value };
    }
    if (subject instanceof LocationUnit) return { kind: "unit", time, index, state: nameOf(serviceOf(subject)) };
    const state = nameOf(subject.state);
    const motion = this.#motions.get(subject);
    return { kind: "resource", time, index, state: motion && motion.end > time ? "travelling" : state, motion };
  }

  #entityCue(entity: Entity): EntityCue {
    const task = entity.task as Actor;
    const unit = entity.place ?? task.here;
    const inside = containerOf(entity)?.id;
    const owners = [task, ...(task.helpers ?? [])];
    const owned = owners.flatMap(({ holdings = [] }) => holdings.filter(({ isOwned }) => isOwned));
    return {
      kind: "entity",
      time: this.#now,
      id: entity.id,
      type: entity.type.index - 1,
      unit: unit ? (this.#indexes.get(unit) as number) : outside,
      seat: entity.place ? entity.entryOrder || 1 : 0,
      doing: doingOf(entity),
      line: lineOf(task),
      ...(inside === undefined ? waitingOf(owners) : notWaiting),
      inside,
      holds: owned.length > 0 ? owned.map((holding) => this.#indexes.get(holding.unit) as number) : undefined,
      motion: this.#motions.get(entity),
    };
  }
}

/** One that has left the model may still be named, as the entity whose logic ran last. */
function isPresent({ task, isStandIn }: Entity): boolean {
  return task !== undefined && !isStandIn && isAlive(task);
}

function idsOf(entities: Iterable<Entity>): number[] {
  return [...new Set(entities)].map(({ id }) => id);
}

/** The figures call a unit full or waiting by what it holds, where it matters more to a viewer that it serves nobody. */
function serviceOf(unit: LocationUnit): State {
  return unit.downState ?? (unit.isInSetup ? states.setup : unit.state);
}

function nameOf(state: State): string {
  return stateNames.get(state) as string;
}

function isSameState(cue: Cue, earlier: Cue | undefined): boolean {
  if (earlier === undefined) return false;
  return Object.entries(cue).every(([key, value]) => {
    const before: unknown = Reflect.get(earlier, key);
    return key === "time" || value === before || (Array.isArray(value) && String(value) === String(before));
  });
}
