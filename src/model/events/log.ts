// Turns the changes of the plant into the rows of the event log. It keeps a note for each entity present, and no row.
import type { Site } from "../runtime/kernel/fault.js";
import type { Actor } from "../runtime/plant/actor.js";
import type { Listener, Refusal } from "../runtime/plant/changes.js";
import type { Entity } from "../runtime/plant/entity.js";
import type { LocationUnit } from "../runtime/plant/location.js";
import type { Holding } from "../runtime/plant/resource.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import { type State, states } from "../runtime/plant/states.js";
import { Period } from "../runtime/results/period.js";
import type { EventName, ModelEvent } from "./interface.js";
import { type Doing, doingOf, isAboutToRun, isAlive, lineOf } from "./listen.js";

/** What has last been told of an entity. */
interface Told {
  readonly id: number;
  doing: Doing | undefined;
  line: number;
  /** The unit that it has been put out of, and may come back to. */
  lost: LocationUnit | undefined;
}

type Columns = Partial<Pick<ModelEvent, "entity" | "type" | "location" | "resource" | "line">>;

export class EventLog {
  readonly #sim: Simulation;
  readonly #emit: (row: ModelEvent) => void;
  readonly #told = new Map<Entity, Told>();
  /** Their activities are told when the event is over, which leaves out those that took no time. */
  readonly #touched = new Set<Entity>();
  /** With the age of each, since a holding is used again. */
  readonly #seized = new WeakMap<Holding, number>();
  readonly #outages = new Map<LocationUnit, EventName>();
  /** An entity is made first and put somewhere afterwards, so its row waits for the next change but "originate". */
  #newcomer: Entity | undefined;
  /** The statement that an actor has reached in this event, which stands until the actor notes a later one itself. */
  #reached: { readonly task: Actor | undefined; readonly site: Site; readonly noted: Site | undefined } | undefined;

  constructor(sim: Simulation, emit: (row: ModelEvent) => void) {
    this.#sim = sim;
    this.#emit = emit;
    sim.part(Period).ledgers.push({ restart: () => this.#write("reset", {}), report() {} });
  }

  readonly listener: Listener = (kind, subject) => {
    if (this.#newcomer && kind !== "originate") this.#announce(this.#newcomer);
    switch (kind) {
      case "create":
        this.#newcomer = subject;
        break;
      case "seat":
        this.#seat(subject);
        break;
      case "unseat":
        this.#tell("leave", subject);
        this.#touch(subject);
        break;
      case "displace":
        this.#tell("preempt", subject);
        this.#toldOf(subject).lost = subject.place;
        break;
      case "activity":
        this.#touched.add(subject);
        break;
      case "land":
        this.#toldOf(subject).lost = undefined;
        break;
      case "rename":
      case "exit":
        this.#tell(kind, subject);
        break;
      case "remove":
        this.#told.delete(subject);
        this.#touched.delete(subject);
        break;
      case "seize":
        this.#seized.set(subject, subject.order);
        this.#tellOfUnit("preempt", subject);
        break;
      case "occupy":
        if (this.#seized.get(subject) === subject.order) this.#tellOfUnit("return", subject);
        this.#seized.delete(subject);
        this.#tellOfUnit(isOutage(subject) ? outageName(subject.state) : "get", subject);
        break;
      case "surrender":
        this.#tellOfUnit(isOutage(subject) ? "up" : "free", subject);
        break;
      case "service":
        this.#tellOfService(subject);
        break;
      case "refuse":
        this.#refuse(subject);
        break;
      case "reach":
        this.#reached = { task: this.#sim.current, site: subject, noted: this.#sim.current?.site };
        break;
      case "settle":
        this.#reached = undefined;
        if (subject) this.#touched.add(subject);
        this.#tellActivities();
        break;
    }
  };

  #announce(entity: Entity): void {
    this.#newcomer = undefined;
    // A routing with a quantity makes the whole live on as its last piece, in the same place.
    const whole = this.#told.get(entity);
    const keepsPlace = whole !== undefined && entity.place !== undefined;
    if (keepsPlace) this.#tell("leave", entity, whole.id);
    this.#told.set(entity, { id: entity.id, doing: undefined, line: 0, lost: undefined });
    this.#touched.add(entity);
    this.#tell("arrive", entity);
    if (keepsPlace) for (const event of ["share", "enter"] as const) this.#tell(event, entity);
  }

  #seat(entity: Entity): void {
    const told = this.#toldOf(entity);
    if (entity.berth !== undefined) this.#tell("share", entity);
    else if (told.lost === entity.place) this.#tell("return", entity);
    told.lost = undefined;
    this.#tell("enter", entity);
    this.#touch(entity);
  }

  /** Its activity is told afresh in each place. */
  #touch(entity: Entity): void {
    this.#toldOf(entity).doing = undefined;
    this.#touched.add(entity);
  }

  #toldOf(entity: Entity): Told {
    return this.#told.get(entity) as Told;
  }

  #tellActivities(): void {
    for (const entity of this.#touched) {
      const told = this.#told.get(entity);
      if (told === undefined || isAboutToRun(entity)) continue;
      const [doing, line] = [doingOf(entity), lineOf(entity.task as Actor)];
      if (doing === told.doing && line === told.line) continue;
      told.doing = doing;
      told.line = line;
      this.#tell(doing, entity);
    }
    this.#touched.clear();
  }

  #tell(event: EventName, entity: Entity, id = entity.id): void {
    const task = entity.task as Actor;
    const location = (entity.place ?? task.here)?.name;
    const isRouted = task.leg !== undefined && (event === "leave" || event === "rename");
    const line = isRouted ? lineOf(task, task.leg?.line.site) : this.#lineOf(task);
    this.#write(event, { entity: id, type: typeOf(entity), location, line });
  }

  /** A batch is put in its place before its actor has begun, so its line is that of the logic that makes it. */
  #lineOf(own: Actor): number {
    const task = isAlive(own) ? own : (this.#sim.current ?? own);
    const reached = this.#reached;
    return lineOf(task, reached?.task === task && reached.noted === task.site ? reached.site : task.site);
  }

  #tellOfUnit(event: EventName, { task, unit, state }: Holding): void {
    // A vehicle on its way to the node of a downtime is not down yet.
    if (state === states.idle) return;
    const { entity, here } = task.principal;
    const location = (entity?.place ?? here)?.name;
    const type = entity && typeOf(entity);
    this.#write(event, { entity: entity?.id, type, location, resource: unit.name, line: this.#lineOf(task) });
  }

  /** Downtimes that overlap are one outage, unless they differ in whether they are scheduled. */
  #tellOfService(unit: LocationUnit): void {
    const before = this.#outages.get(unit);
    const now = unit.downState === undefined ? undefined : outageName(unit.downState);
    if (now === before) return;
    if (before) this.#write("up", { location: unit.name });
    if (now) this.#write(now, { location: unit.name });
    if (now) this.#outages.set(unit, now);
    else this.#outages.delete(unit);
  }

  #refuse({ location, type, count }: Refusal): void {
    const { current } = this.#sim;
    const columns = { type: type.name, location: location.name, line: current && this.#lineOf(current) };
    for (let left = count; left > 0; left--) this.#write("fail", columns);
  }

  #write(event: EventName, { entity = null, type = null, location = null, resource = null, line = null }: Columns) {
    const sim = this.#sim;
    const { replication } = sim.settings;
    this.#emit({ replication, clock: sim.toTime(sim.clock), entity, type, event, location, resource, line });
  }
}

/** The shell of a group made without AS has none. */
function typeOf({ isNameless, type }: Entity): string | null {
  return isNameless ? null : type.name;
}

function isOutage(holding: Holding): boolean {
  return holding.task.duty?.holding === holding;
}

function outageName(state: State): EventName {
  return state === states.down ? "down" : "off";
}
