// Works the figures of a replication out from its event log alone.
import { expect } from "vitest";
import type { ModelEvent, ReplicationResult } from "../../../src/model/index.js";

class Meter {
  value = 0;
  count = 0;
  area = 0;
  since = 0;

  add(change: number, clock: number) {
    this.area += this.value * (clock - this.since);
    this.since = clock;
    this.value += change;
    return this;
  }
}

const times = { work: "InOperation", wait: "Waiting", move: "InMoveLogic", block: "Blocked" };

export function expectFiguresFrom(rows: readonly ModelEvent[], figures: ReplicationResult, hasBelts = false) {
  const meters = new Map<string, Meter>();
  const meter = (name: string) => meters.get(name) ?? meters.set(name, new Meter()).get(name);
  const entities = new Map<number, { type; born; since; doing; times }>();
  const shared = new Set<string>();
  const carried = new Set<string>();
  let sums: Record<string, number> = {};
  let start = 0;
  const sum = (name: string, amount: number) => {
    sums[name] = (sums[name] ?? 0) + amount;
  };

  for (const [index, { clock, entity: id, type, event, location, resource }] of rows.entries()) {
    expect(clock >= (rows[index - 1]?.clock ?? 0)).toBe(true);
    if (event === "arrive") entities.set(id, { type, born: clock, since: clock, doing: "wait", times: {} });
    const entity = entities.get(id);
    if (entity) {
      entity.times[entity.doing] = (entity.times[entity.doing] ?? 0) + clock - entity.since;
      entity.since = clock;
      if (event in times || event === "board") entity.doing = event;
    }
    const unit = resource ?? location;
    if (event === "enter" || event === "get") meter(`in ${unit}`).add(1, clock).count++;
    if (event === "leave" || event === "free") meter(`in ${unit}`).add(-1, clock);
    if ((event === "return" && !/down|off/.test(rows[index + 1].event)) || event === "share")
      meter(`in ${unit}`).count--;
    if (event === "share") shared.add(unit);
    if (event === "down" || event === "off") meter(`${event} ${unit}`).add(1, clock);
    if (event === "up") meter(`${meter(`down ${unit}`).value > 0 ? "down" : "off"} ${unit}`).add(-1, clock);
    if (event === "fail") sum(`failed ${location}`, 1);
    if (event === "rename" || event === "exit") {
      if (entity.type) meter(`of ${entity.type}`).add(-1, clock);
      entity.type = event === "rename" ? type : null;
    }
    if ((event === "arrive" || event === "rename") && type) meter(`of ${type}`).add(1, clock);
    if (event === "exit" && type) {
      sum(`exits ${type}`, 1);
      sum(`stay ${type}`, clock - entity.born);
      for (const doing of Object.keys(times)) sum(`${doing} ${type}`, entity.times[doing] ?? 0);
      if (entity.times.board > 0) carried.add(type);
    }
    if (event === "reset") {
      start = clock;
      sums = {};
      for (const each of meters.values()) Object.assign(each.add(0, clock), { area: 0, count: each.value });
    }
  }

  const area = (name: string) => meter(name).add(0, figures.clock).area;
  const same = (name: string, found: number, figure: number) =>
    expect(Math.abs(found - figure), `${name}: ${found} for ${figure}`).toBeLessThanOrEqual(
      1e-7 * (1 + Math.abs(figure)),
    );
  const measured = figures.clock - start;
  const unitsOf = (name, whole) =>
    Object.keys(whole.byUnit).length > 0 ? Object.entries(whole.byUnit) : [[name, whole]];
  same("measured time", measured, figures.measuredTime);

  for (const [name, entity] of Object.entries(figures.entities)) {
    same(`exits of ${name}`, sums[`exits ${name}`] ?? 0, entity.exits);
    same(`${name} in the system`, meter(`of ${name}`).value, entity.inSystem);
    same(`average of ${name}`, area(`of ${name}`), entity.averageInSystem * measured);
    same(`stay of ${name}`, sums[`stay ${name}`] ?? 0, entity.averageTimeInSystem * entity.exits);
    // What is carried has the times of its carrier, which the log does not name.
    // Nor does it tell riding a belt from standing on it.
    const kinds = hasBelts ? [["work", "wait"], ["move"], ["block"]] : Object.keys(times).map((doing) => [doing]);
    for (const kind of carried.has(name) ? [] : kinds) {
      const total = (term) => kind.reduce((sum, doing) => sum + term(doing), 0);
      const figure = total((doing) => entity[`averageTime${times[doing]}`]) * entity.exits;
      same(
        `${kind} of ${name}`,
        total((doing) => sums[`${doing} ${name}`] ?? 0),
        figure,
      );
    }
  }
  for (const [whole, location] of Object.entries(figures.locations)) {
    same(`failures at ${whole}`, sums[`failed ${whole}`] ?? 0, location.failedArrivals);
    for (const [name, unit] of unitsOf(whole, location)) {
      same(`downtime of ${name}`, area(`down ${name}`), unit.states.down * (unit.scheduledTime + (unit.overtime ?? 0)));
      // Contents count places, and batches and pieces do not take one each.
      if (!shared.has(name) || start === 0) same(`entries to ${name}`, meter(`in ${name}`).count, unit.entries);
      if (shared.has(name)) continue;
      same(`contents of ${name}`, area(`in ${name}`), unit.averageContents * measured);
      same(`last contents of ${name}`, meter(`in ${name}`).value, unit.currentContents);
    }
  }
  for (const [whole, resource] of Object.entries(figures.resources)) {
    for (const [name, unit] of resource.units > 0 ? unitsOf(whole, resource) : []) {
      same(`uses of ${name}`, meter(`in ${name}`).count, unit.timesUsed);
      same(`work of ${name}`, area(`in ${name}`), unit.workTime);
      if (unit.overtime === undefined) same(`schedule of ${name}`, measured - area(`off ${name}`), unit.scheduledTime);
    }
  }
}
