// The warnings of a run, held against what a run ten times as long goes on to do.

import fc from "fast-check";
import { expect, test } from "vitest";
import { listenTo } from "../../src/model/events/listen.js";
import { operating } from "../../src/model/runtime/plant/entity.js";
import { createModel } from "../../src/model/runtime/study/model.js";
import { search } from "../support/search.js";
import { definitionOf } from "./support/backends.js";
import { randomFloor } from "./support/random-floors.js";
import { randomShop } from "./support/random-models.js";
import { randomShifts } from "./support/random-shifts.js";

/** What a station does first. `@` is its name. */
const hazard = fc.constantFrom(
  "",
  "",
  "ACCUM CAP(@) / UNITS(@)",
  "GROUP 1 + (CAP(@) > UNITS(@)) Timed(1) UNGROUP",
  "COMBINE 1 + (CAP(@) > UNITS(@))",
  "MATCH Rank",
  "WAIT UNTIL Never = 1",
  "WAIT UNTIL Tide = 1",
  "INC Passed WAIT UNTIL Passed > 3",
  "GET R1, Rank Timed(2) USE R2 FOR 1 FREE ALL",
  "GET 2 R2, Rank Timed(2) USE 2 R1 FOR 1 FREE ALL",
);
const bystander = fc.constantFrom(
  "WAIT 1",
  "USE R1, 100 FOR 4",
  "USE R2, 300 FOR 2 OR R1 FOR 2",
  "Tide = 1 WAIT 0 Tide = 0",
);

/** Batches, preemption, downtimes, shifts, vehicles and WAIT UNTIL together, beside traffic that never ends. */
const randomWorks = fc
  .record({
    shop: fc.oneof(randomShop, randomFloor),
    shifts: fc.option(randomShifts, { freq: 2 }),
    hazards: fc.tuple(hazard, hazard, hazard),
    traffic: fc.option(bystander),
    tide: fc.constantFrom("", "downtime Yard every 40\nTide = 1 - Tide\nend_downtime"),
  })
  .map(({ shop, shifts, hazards, traffic, tide }) => {
    const source =
      `${shop.replace(/process ALL at L(\d)/g, (head, at) => `${head}\n${hazards[at].replaceAll("@", `L${at}`)}`)}
      variable Never integer\nvariable Tide integer\nvariable Passed integer
      entity Other\nlocation Yard capacity 2\n${tide}
      ${traffic ? `arrival Other at Yard every 9\nprocess Other at Yard\n${traffic}\nrouting 1\nOther to EXIT\nend_process` : ""}`.replace(
        /interface Source at (\w+)/,
        "$&\ninterface Yard at $1",
      );
    return shifts && !source.includes("shift Day") ? shifts(source.replace(/(resource R1 .*)handover/, "$1")) : source;
  });

/** Runs a model, and notes when each entity was last seen to move. That owes nothing to the search for deadlocks. */
function watch(definition, seed: number, runLength: number) {
  const movedAt = new Map<number, number>();
  let deadlocked: number[] = [];
  let inside = [];
  const heard = listenTo(definition, (sim) => (kind, subject) => {
    const move = (entity) => {
      if (entity.isStandIn) return;
      movedAt.set(entity.id, sim.toTime(sim.clock));
      entity.cargo?.members.forEach(move);
    };
    inside = sim.tasks.items;
    if (kind === "deadlock") deadlocked = [...subject].flatMap(({ id, isStandIn }) => (isStandIn ? [] : id));
    else if (kind === "activity" ? subject.activity === operating : ["create", "land", "remove"].includes(kind))
      move(subject);
    else if (kind === "settle" && subject) move(subject);
  });
  const externals = Object.fromEntries(["clock", "waited", "units", "places"].map((name) => [name, () => {}]));
  const [{ warnings }] = createModel(heard).run({ seed, externals, runLength }).replications;
  const present = new Set(inside.flatMap(({ entity }) => (entity && !entity.isStandIn ? entity.id : [])));
  return { movedAt, deadlocked, warnings, present };
}

/** Those of the entities that no warning accounts for. A message names some, and only counts the rest. */
function unwarned(ids: number[], { warnings, deadlocked }: ReturnType<typeof watch>) {
  const text = warnings.flatMap(({ code, message }) => (code === "deadlock" ? [] : message)).join("\n");
  const named = Array.from(text.matchAll(/^ {2}\w+ #(\d+)/gm), ([, id]) => Number(id));
  const counted = Array.from(text.matchAll(/(?:^ {2}and|, with) (\d+) more(?:$| of its type)/gm), ([, count]) =>
    Number(count),
  );
  return ids
    .filter((id) => !deadlocked.includes(id) && !named.includes(id))
    .slice(counted.reduce((sum, count) => sum + count, 0));
}

test("whatever never moves again is warned of, and nothing that is called a deadlock ever moves", () => {
  const cases = search(60);
  const seen = { deadlocks: 0, standstills: 0, clear: 0 };
  fc.assert(
    fc.property(randomWorks, fc.nat(), (source, seed) => {
      const definition = definitionOf(source);
      const [short, long] = [watch(definition, seed, 200), watch(definition, seed, 2000)];
      expect(short.deadlocked.filter((id) => long.movedAt.get(id) > 200)).toEqual([]);
      const stillSince = (time: number) => [...short.present].filter((id) => long.movedAt.get(id) < time);
      expect(unwarned(stillSince(80), short)).toEqual([]);
      expect(unwarned(stillSince(200), long)).toEqual([]);
      const codes = short.warnings.map(({ code }) => code);
      seen[codes.includes("deadlock") ? "deadlocks" : codes.includes("standstill") ? "standstills" : "clear"]++;
    }),
    cases,
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(cases.numRuns / 30);
});
