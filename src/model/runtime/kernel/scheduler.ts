import { EventQueue, type Happening, immediate } from "./events.js";
import { Fault, type Site, withCommas } from "./fault.js";
import { type Limits, maxCallDepth } from "./limits.js";
import type { ReplicationSettings } from "./settings.js";
import type { Stream } from "./streams.js";
import { endOfInstant, fromTicks, noise, noTime, snapped, type TimeUnit, ticksPer } from "./time.js";

/** An unordered collection with constant-time removal. An item remembers its slot, so it can be in one bag only. */
export class Bag<Item extends { slot: number }> {
  readonly items: Item[] = [];

  add(item: Item): void {
    item.slot = this.items.length;
    this.items[item.slot] = item;
  }

  remove(item: Item): void {
    const last = this.items.pop() as Item;
    if (last === item) return;
    last.slot = item.slot;
    this.items[item.slot] = last;
  }
}

/** Some 10^286 years: a wait that is meant never to end must still leave the clock a finite number. */
const longestTime = 1e300;

/** The clock of one replication, the events to come, and the tasks alive. */
export class Scheduler<Member extends { slot: number } = { slot: number }> {
  /** In ticks, as is every time in the runtime. */
  clock = noTime;
  residue = noTime;
  /** The latest time that counts as the present. */
  instantEnd = noTime;
  /** How far the clock may go. Logic can move it. */
  horizon = Infinity;
  readonly events = new EventQueue();
  /** Scheduled alarms that ring by the clock alone, and so cannot end a deadlock. */
  idleAlarms = 0;
  readonly tasks = new Bag<Member>();
  /** The task whose logic runs now, for error messages. */
  current: Member | undefined = undefined;
  /** Work done since the clock last moved. */
  steps = 0;
  readonly streams: (Stream | undefined)[] = [];
  /** A copy of one fixed shape. Settings are made by spreading, and V8 gives many of those a shape of their own. */
  readonly limits: Limits;
  #order = 0;

  constructor(
    readonly settings: ReplicationSettings,
    /** For the model's unit of time. */
    readonly ticksPerUnit: number,
  ) {
    const { maxEntities, maxSteps, maxEvents } = settings.limits;
    this.limits = { maxEntities, maxSteps, maxEvents };
  }

  /** A number that grows with each call: the age of a request. */
  nextOrder(): number {
    return ++this.#order;
  }

  /** A time in the model's unit, as a duration: a negative one is 0. */
  toTicks(time: number, site: Site): number {
    const ticks = time * this.ticksPerUnit;
    return ticks > 0 && ticks < longestTime ? ticks : extremeTicks(time, site);
  }

  /** In the model's unit, unless another is given. */
  toTime(ticks: number, unit?: TimeUnit): number {
    return fromTicks(ticks, unit === undefined ? this.ticksPerUnit : ticksPer(unit));
  }

  moveTo(time: number, residue: number): void {
    this.clock = time;
    this.residue = residue;
    this.instantEnd = endOfInstant(time);
  }

  setTime(event: Happening, delay: number): void {
    const { clock } = this;
    const step = delay + this.residue;
    const sum = clock + step;
    event.time = sum;
    event.residue = step - (sum - clock);
    if (Math.abs(sum - Math.floor(sum + 0.5)) <= sum * noise) snap(event);
  }

  schedule(event: Happening, delay: number): void {
    this.setTime(event, delay);
    if (event.time > this.instantEnd) this.events.addLater(event);
    else this.events.addNow(event);
  }

  /** How long it is until a scheduled event. */
  delayOf({ position, time, residue }: Happening): number {
    return position !== immediate && time > this.instantEnd ? time - this.clock + (residue - this.residue) : 0;
  }

  countSteps(count: number, site: Site): void {
    this.steps += count;
    if (this.steps > this.limits.maxSteps) throw stalledClock(this.limits.maxSteps, site);
  }

  /** Counts a task among those alive, until it is removed from `tasks`. */
  enrol(task: Member, site: Site): void {
    if (this.tasks.items.length >= this.limits.maxEntities) throw tooManyTasks(this.limits.maxEntities, site);
    this.tasks.add(task);
  }
}

/** A time that is whole on paper has no rounding error to carry on. */
function snap(event: Happening): void {
  event.time = snapped(event.time);
  if (Number.isInteger(event.time)) event.residue = 0;
}

function stalledClock(limit: number, site: Site): Fault {
  const reason = `Time does not advance: the limit of ${withCommas(limit)} steps at one instant is reached.`;
  return new Fault("stalled-clock", reason, site);
}

function tooManyTasks(limit: number, site: Site): Fault {
  const most = `${withCommas(limit)} entities and processes at once`;
  const reason = `The model grows without bound: the limit of ${most} is reached.`;
  return new Fault("too-many-entities", reason, site);
}

function extremeTicks(time: number, site: Site): number {
  if (time < Infinity) return time > 0 ? longestTime : 0;
  throw new Fault("invalid-time", `A time must be a finite number, not ${time}.`, site);
}

export function recursionTooDeep(site: Site): Fault {
  const reason = `Subroutine calls are nested too deeply; the limit is ${withCommas(maxCallDepth)}.`;
  return new Fault("recursion-too-deep", reason, site);
}
