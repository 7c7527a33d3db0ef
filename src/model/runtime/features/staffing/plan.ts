// A staffing plan: how many units of a resource are on duty in each span of time, round and round.
import { Alarm } from "../../kernel/events.js";
import { Fault, type Site, withCommas } from "../../kernel/fault.js";
import { maxUnits } from "../../kernel/limits.js";
import { numberText, toPriority } from "../../kernel/numbers.js";
import { snapped } from "../../kernel/time.js";
import type { Resource } from "../../plant/resource.js";
import type { ModelArray } from "../data/data.js";
import { doubtShortTable } from "../data/origins.js";
import { expectTimeOff } from "../downtimes/losses.js";
import { DowntimeRows } from "../downtimes/occurrence.js";
import { Staff } from "../shifts/shifts.js";
import { Roster } from "./roster.js";

/** The number of units of a resource that is staffed by this array. */
export function largestCount({ name, cells, sizes, strides }: ModelArray, site: Site): number {
  const offset = cells.findIndex((count) => !(Number.isInteger(count) && count >= 0 && count <= maxUnits));
  if (offset < 0) return cells.reduce((most, count) => Math.max(most, count));
  const subscripts = sizes.map((size, dimension) => (Math.floor(offset / (strides[dimension] as number)) % size) + 1);
  throw new Fault("out-of-range", invalidCount(`${name}[${subscripts.join(", ")}]`, cells[offset] as number), site);
}

export function invalidCount(cell: string, count: number): string {
  const rule = `a whole number from 0 to ${withCommas(maxUnits)}`;
  return `A count of a staffing plan must be ${rule}, and ${cell} is ${numberText(count)}.`;
}

export const spanTooShort = "The time for each count of a staffing plan must be at least a microsecond.";

interface StaffingRow {
  /** No logic assigns to it. */
  readonly plan: ModelArray;
  readonly every: number;
  readonly priorities: readonly [going: number, staying: number];
  readonly site: Site;
}

export function addStaffing(resource: Resource, { plan, every, priorities, site }: StaffingRow): void {
  const { sim, units } = resource;
  const counts = plan.cells;
  const span = snapped(sim.toTicks(every, site));
  if (span < 1) throw new Fault("out-of-range", spanTooShort, site);
  const [goingPriority, stayingPriority] = [toPriority(priorities[0], site), toPriority(priorities[1], site)];
  doubtShortTable(sim, plan, `no ${resource.name} is on duty`);
  const staff = sim.part(Staff);
  const roster = new Roster(resource, staff, {
    goingPriority,
    stayingPriority,
    preLogic: undefined,
    logic: undefined,
    site,
  });
  if (counts.every((count) => count === units.length)) return;

  expectTimeOff(resource);
  const recurrence = { priority: goingPriority, venue: "offShift", mayComeAgain: () => true } as const;
  for (const unit of units) sim.part(DowntimeRows).expect(unit, recurrence);
  let spans = 0;
  const change = new Alarm(() => {
    const count = counts[spans % counts.length] as number;
    roster.setCount(count);
    while (counts[spans % counts.length] === count) spans++;
    staff.agenda.addDeparture(change, snapped(spans * span));
  });
  change.order = resource.index;
  staff.agenda.addDeparture(change, 0);
}
