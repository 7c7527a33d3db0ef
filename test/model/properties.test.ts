import fc from "fast-check";
import { expect, test } from "vitest";
import { Alarm, EventQueue, hasMoreEvents } from "../../src/model/runtime/kernel/events.js";
import { WaitingLine } from "../../src/model/runtime/kernel/waiting-line.js";
import { search } from "../support/search.js";
import { audit, expectLaws, runAudited } from "./support/audit.js";
import { randomPlant, randomShop } from "./support/random-models.js";

const cases = search(150);

test("random shops keep the laws of conservation, and repeat with their seed", () => {
  let emptied = 0;
  fc.assert(
    fc.property(randomShop, fc.nat(), (source, seed) => {
      const { result, sim } = runAudited(source, seed);
      const types = Object.values(result.entities);
      const remaining = types.reduce((sum, { inSystem }) => sum + inSystem, 0);
      expect(types.reduce((sum, { exits }) => sum + exits, 0) + remaining).toBe(result.variables.Arrived.value);
      expect(result.variables.Arrived.value + result.locations.Source.failedArrivals).toBe(18);
      expectLaws(source, seed, { result, sim });
      if (remaining === 0) emptied++;
    }),
    cases,
  );
  expect(emptied).toBeGreaterThan(cases.numRuns / 4);
});

test("so do random plants that split, batch and assemble, and each part ends exactly once", () => {
  let finished = 0;
  fc.assert(
    fc.property(randomPlant, fc.nat(), (source, seed) => {
      const audited = runAudited(source, seed);
      const { entities, variables } = audited.result;
      expect(entities.Part.exits + entities.Part.inSystem).toBe(variables.Parts.value);
      expectLaws(source, seed, audited);
      if (variables.Finished.value > 0) finished++;
    }),
    cases,
  );
  expect(finished).toBeGreaterThan(cases.numRuns / 3);
});

test.each([
  ["berth", ({ tasks }) => tasks.items[0].entity],
  ["cargo", ({ tasks }) => tasks.items[0].entity],
  ["duty", ({ tasks }) => tasks.items[0]],
  ["occupants", ({ locations }) => locations[0].units[0]],
  ["conveyor", ({ locations }) => locations[0].units[0].track],
])("the audit fails, and does not fall silent, without the field %s", (name, ownerIn) => {
  const { sim } = runAudited(
    "run 1\nentity A\nlocation L conveyor length 900\narrival A at L\nprocess A at L\nrouting 1\nA to EXIT\nend_process",
    1,
  );
  delete ownerIn(sim)[name];
  expect(() => audit(sim)).toThrow(`has no field ${name}`);
});

const operations = fc.array(fc.record({ removes: fc.boolean(), first: fc.nat(4), second: fc.nat(50) }), {
  size: "large",
});

test("a waiting line stays sorted by priority and age", () => {
  fc.assert(
    fc.property(operations, (steps) => {
      const line = new WaitingLine<number>();
      const tickets = [];
      steps.forEach(({ removes, first, second }, index) => {
        if (removes && tickets.length > 0) tickets.splice(second % tickets.length, 1)[0].leave();
        else tickets.push(line.add(index, first, second * 10_000 + index));
      });
      const found = [];
      for (let ticket = line.first; ticket; ticket = ticket.behind) found.push(ticket.item);
      expect(found).toEqual(
        tickets.sort((a, b) => b.priority - a.priority || a.order - b.order).map(({ item }) => item),
      );
    }),
    search(100),
  );
});

test("events come out by time, and then in the order scheduled", () => {
  fc.assert(
    fc.property(operations, (steps) => {
      const queue = new EventQueue();
      const pending: Alarm[] = [];
      let clock = 0;
      for (const { removes, first, second } of steps) {
        if (!removes || pending.length === 0 || (second < 40 && pending.length < 30 && clock < 3)) {
          const alarm = new Alarm(() => {});
          pending.push(alarm);
          alarm.time = clock + first;
          if (first > 0) queue.addLater(alarm);
          else queue.addNow(alarm);
          continue;
        }
        pending.sort((left, right) => left.time - right.time);
        expect(queue.now && !(queue.soonest?.time <= clock) ? queue.now : queue.soonest).toBe(pending[0]);
        const index = first < 2 ? 0 : second % pending.length;
        if (first < 2) clock = pending[0].time;
        queue.cancel(pending.splice(index, 1)[0]);
      }
      expect([hasMoreEvents(queue, pending.length - 1), hasMoreEvents(queue, pending.length)]).toEqual([true, false]);
    }),
    search(100),
  );
});
