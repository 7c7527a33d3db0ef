// Every expected figure is worked out by hand from the schedule in the comment above it.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { search } from "../support/search.js";
import { jobs, run, startingWith } from "./support/models.js";

const near = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, expect.closeTo(value, 12)]));

// First part: Lathe 0-4 (the Hand is busy until 1), moves 4-5, Oven 5-15.
// Second part: Store 0-4, Lathe 4-7, blocked until 15, moves 15-16, Oven 16-26. The Lathe is down 20-22, and off 30-40.
const line = `
  run 50
  entity Part
  location Store capacity 2
  location Lathe
  location Oven
  resource Hand
  entity Chore
  location Office
  arrival Chore at Office
  process Chore at Office
    USE Hand FOR 1
  routing 1
    Chore to EXIT
  end_process
  arrival Part at Store quantity 3
  process Part at Store
  routing 1
    Part to Lathe
  end_process
  process Part at Lathe
    USE Hand FOR 3
  routing 1
    Part to Oven do MOVE FOR 1
  end_process
  process Part at Oven
    WAIT 10
  routing 1
    Part to EXIT
  end_process
  downtime Lathe every 100 first 20
    WAIT 2
  end_downtime
  downtime Lathe every 100 first 30 scheduled
    WAIT 10
  end_downtime
  downtime Store every 100 first 40
    WAIT 5
  end_downtime`;

describe("the tables of a small line", () => {
  const { locations, entities, resources } = run(line);

  test("a location of capacity 1", () => {
    expect(locations.Lathe).toMatchObject(
      near({ scheduledTime: 40, entries: 2, averageTimePerEntry: 7.5, averageContents: 15 / 50, utilization: 15 / 40 }),
    );
    expect(locations.Lathe.states).toEqual(
      near({ operation: 6 / 40, setup: 0, waiting: 1 / 40, blocked: 8 / 40, down: 2 / 40, idle: 23 / 40 }),
    );
  });

  test("a larger location, which is empty while it is down", () => {
    expect(locations.Store.states).toEqual(near({ empty: 46 / 50, partlyFull: 4 / 50, full: 0, down: 5 / 50 }));
    expect(locations.Store).toMatchObject({ maximumContents: 2, failedArrivals: 1, byUnit: {} });
  });

  test("entities", () => {
    expect(entities.Part).toEqual({
      ...near({ exits: 2, inSystem: 0, averageInSystem: 41 / 50, averageTimeInSystem: 20.5 }),
      ...near({
        averageTimeInOperation: 13,
        averageTimeInMoveLogic: 1,
        averageTimeWaiting: 0.5,
        averageTimeBlocked: 6,
      }),
      states: near({ operation: 26 / 41, moveLogic: 2 / 41, waiting: 1 / 41, blocked: 12 / 41 }),
      failedArrivals: { Store: 1 },
      timeInSystemPercentiles: { p50: 15, p90: 26, p95: 26, p99: 26 },
    });
  });

  test("a resource", () => {
    expect(resources.Hand).toMatchObject(
      near({ workTime: 7, timesUsed: 3, averageTimePerUse: 7 / 3, utilization: 0.14 }),
    );
  });

  test("a warm-up drops what came before, but an entity keeps its times", () => {
    const { clock, measuredTime, locations, entities, resources } = run(line.replace("run 50", "warmup 6\nrun 44"));
    expect([clock, measuredTime]).toEqual([50, 44]);
    expect(locations.Lathe).toMatchObject({ scheduledTime: 34, entries: 1, averageTimePerEntry: 9 });
    expect(locations.Lathe.states).toMatchObject(near({ operation: 1 / 34, waiting: 0, blocked: 8 / 34 }));
    expect(locations.Store).toMatchObject({ entries: 0, maximumContents: 0, failedArrivals: 0 });
    expect(resources.Hand).toMatchObject({ workTime: 1, timesUsed: 1 });
    expect(entities.Part).toMatchObject({ exits: 2, averageTimeInSystem: 20.5, averageInSystem: 29 / 44 });
  });
});

test("units are listed one by one, pooled, and in their groups", () => {
  // Crew.1 works 0-6; Crew.2 works 0-2, is down 4-5 and is off 6-10; Spare works 0-3.
  const declarations = `
    run 10
    resource Crew units 2
    resource Spare
    macro Anyone = Crew OR Spare
    macro Pair = 2 Crew AND (Anyone)
    macro Alias = Crew
    macro Either = FREEUNITS(Crew) OR FREEUNITS(Spare)
    macro Take = GET Crew OR Spare
    downtime Crew.2 every 99 first 4
      WAIT 1
    end_downtime
    downtime Crew.2 every 99 first 6 scheduled
      WAIT 4
    end_downtime`;
  const work = (time) => [0, `GET Anyone WAIT ${time} FREE ALL`];
  const { resources, resourceGroups } = run(jobs(declarations, { A: work(6), B: work(2), C: work(3) }));
  expect(resources.Crew.byUnit).toMatchObject({
    "Crew.1": { scheduledTime: 10, timesUsed: 1, states: { inUse: 0.6, idle: 0.4, down: 0 } },
    "Crew.2": { scheduledTime: 6, timesUsed: 1, states: near({ inUse: 2 / 6, idle: 3 / 6, down: 1 / 6 }) },
  });
  expect(resources.Crew).toMatchObject({ units: 2, scheduledTime: 16, workTime: 8, utilization: 0.5 });
  expect(Object.keys(resourceGroups)).toEqual(["Anyone", "Pair"]);
  expect(resourceGroups.Anyone).toMatchObject({ units: 3, scheduledTime: 26, timesUsed: 3, utilization: 11 / 26 });
});

test("the units of a location, and a setup", () => {
  // Bay.1 holds A 0-4, then B from 5: a setup until 7, and work until 11. Bay.2 holds another A 1-5.
  const { locations } = run(`
    run 20
    entity A, B
    location Bay units 2
    arrival A at Bay every 1 occurrences 2
    arrival B at Bay first 5
    process ALL at Bay
      WAIT 4
    routing 1
      ALL to EXIT
    end_process
    downtime Bay setup ALL
      WAIT 2
    end_downtime`);
  expect(locations.Bay.byUnit).toMatchObject({
    "Bay.1": { entries: 2, averageTimePerEntry: 5, states: { operation: 0.4, setup: 0.1, idle: 0.5 } },
    "Bay.2": { entries: 1, utilization: 0.2, maximumContents: 1 },
  });
  expect(locations.Bay).toMatchObject({ capacity: 2, scheduledTime: 40, maximumContents: 2, states: { setup: 0.05 } });
});

test.each(["job-shop", "assembly-line"])("in the example %s, the states account for all the time", (name) => {
  const [{ locations, resources, entities }] = compileModel(readFileSync(`examples/${name}.sim`)).run().replications;
  const units = Object.values({ ...locations, ...resources }).flatMap((row) => [row, ...Object.values(row.byUnit)]);
  for (const { states } of [...units, ...Object.values(entities).filter(({ exits }) => exits > 0)]) {
    const total = Object.values(states).reduce((sum, share) => sum + share);
    expect(total - ("full" in states ? states.down : 0)).toBeCloseTo(1, 9);
  }
  for (const { states, utilization } of units.filter(({ states }) => "operation" in states)) {
    expect(utilization).toBeCloseTo(1 - states.idle - states.down, 9);
  }
});

test("a variable is averaged by time and by observation", () => {
  const { variables } = run(jobs("run 10\nvariable X real = 1", { A: [2, "X = 4 WAIT 1 X = 4 WAIT 3 X = -2"] }));
  expect(variables.X).toEqual({
    ...{ value: -2, minimum: -2, maximum: 4, average: (2 + 16 - 8) / 10 },
    ...{ changes: 2, averageTimePerChange: 3, observations: 3, averageObservation: 2 },
  });
});

describe("logic that restarts the figures", () => {
  test.each([
    ["run 10", "WARMUP", 13, 10],
    ["run 10\nwarmup 50", "WARMUP", 13, 10],
    ["run 10", "RESET STATS", 10, 7],
    ["run 10\nwarmup 1", "WARMUP", 11, 10],
    ["warmup 50", "WARMUP WAIT 2", 5, 2],
  ])("%j with %s at 3 ends at %d, and measures %d", (head, logic, clock, measuredTime) => {
    expect(run(jobs(head, { A: [3, logic] }))).toMatchObject({ clock, measuredTime });
  });

  test("a run that stops in its warm-up says so", () => {
    expect(run(jobs("warmup 5\nrun 5", { A: [1, "STOP"] })).warnings).toMatchObject([{ code: "short-run" }]);
  });
});

describe("the summary", () => {
  const numbered = (logic, declarations = "variable X real") => compileModel(startingWith(logic, declarations));

  // Closed forms for 1 and 2 degrees of freedom, and the printed tables for the rest.
  test.each([
    [2, Math.tan(0.475 * Math.PI), 9],
    [3, 0.95 * Math.sqrt(2 / (1 - 0.95 ** 2)), 9],
    [6, 2.570582, 5],
    [11, 2.228139, 5],
    [31, 2.042272, 5],
    [1001, 1.962339, 5],
  ])("of the numbers from 1 to %d has their mean, deviation and t interval", (count, t, digits) => {
    const { value } = numbered("X = GETREPLICATIONNUM()").run({ replications: count }).summary.variables.X;
    const deviation = Math.sqrt((count * (count + 1)) / 12);
    expect(value).toMatchObject(near({ count, mean: (count + 1) / 2 }));
    expect(value.deviation).toBeCloseTo(deviation, 9);
    const multiples = value.interval.map((end) => (end - value.mean) / (deviation / Math.sqrt(count)));
    expect(multiples).toEqual([expect.closeTo(-t, digits), expect.closeTo(t, digits)]);
  });

  test("covers the true mean 95 times in 100", () => {
    const model = numbered("X = N(10, 3)");
    const intervals = Array.from({ length: 1000 }, (_, seed) => model.run({ seed, replications: 4 }).summary);
    const hits = intervals.map(({ variables }) => variables.X.value.interval).filter(([a, b]) => a < 10 && b > 10);
    expect(Math.abs(hits.length - 950)).toBeLessThan(3 * Math.sqrt(1000 * 0.95 * 0.05));
  });

  test("has every figure, and no interval from one replication", () => {
    const { replications, summary } = compileModel(line).run();
    const { replication, output, warnings, reports, ...figures } = replications[0];
    const wrap = (tree) =>
      typeof tree === "number"
        ? { count: 1, mean: tree, deviation: null, interval: null }
        : Object.fromEntries(Object.entries(tree).map(([key, branch]) => [key, wrap(branch)]));
    expect(summary).toEqual(wrap(figures));
  });

  test("keeps its digits beside a large mean, and gives a constant no deviation", () => {
    const { variables } = numbered("X = 1e9 + GETREPLICATIONNUM() Y = 0.1", "variable X real\nvariable Y real").run({
      replications: 3,
    }).summary;
    expect([variables.X.value.deviation, variables.Y.value.interval]).toEqual([1, [0.1, 0.1]]);
  });

  test("leaves out the replications in which an average had nothing to average", () => {
    const logic = 'WAIT 2 * GETREPLICATIONNUM() LOG "__proto__", 0 LOG "constructor", 1';
    const { entities, logs } = compileModel(jobs("run 5", { A: [0, logic] })).run({ replications: 4 }).summary;
    expect(entities.A).toMatchObject({ exits: { count: 4, mean: 0.5 }, averageTimeInSystem: { count: 2, mean: 3 } });
    expect(entities.A.states.operation).toMatchObject({ count: 2, mean: 1 });
    expect(Object.entries(logs)).toMatchObject([
      ["__proto__", { count: { count: 4, mean: 0.5 }, average: { count: 2, mean: 3 } }],
      ["constructor", { average: { count: 2, mean: 2 } }],
    ]);
  });
});

describe("a comparison", () => {
  const source = startingWith(
    "X = N(0, 100) + Shift\nWRITELINE Out, SCENARIONAME() $ GETREPLICATIONNUM()\nX = X / Divisor",
    `variable X real
    file Out write "out.txt"
    parameter Shift = 0
    parameter Divisor = 1
    scenario Up
      Shift = 1
    end_scenario
    scenario Growing
      Shift = GETREPLICATIONNUM()
    end_scenario`,
  );
  const model = compileModel(source);

  test("pairs the replications, so that shared noise cancels", () => {
    const [baseline, up, growing] = model.compare({ replications: 3 }).scenarios;
    expect(baseline).toMatchObject({ scenario: "Baseline", parameters: { Shift: "0" }, differences: null });
    expect(baseline.summary.variables.X.value.deviation).toBeGreaterThan(10);
    expect(up.differences.variables.X.value).toMatchObject(near({ mean: 1, deviation: 0 }));
    expect(growing.differences.variables.X.value).toMatchObject(near({ mean: 2, deviation: 1 }));
  });

  test("gives each scenario what it gets alone, and sets it against the first named", () => {
    const options = { replications: 2, seed: 5, set: { Divisor: 2 } };
    const { scenarios, files } = model.compare({ ...options, scenarios: ["up", "baseline"] });
    expect(scenarios[0].replications).toEqual(model.run({ ...options, scenario: "Up" }).replications);
    expect(scenarios[1].summary).toEqual(model.run(options).summary);
    expect(scenarios[1].differences.variables.X.value.mean).toBeCloseTo(-0.5, 12);
    expect(files["out.txt"]).toBe('"Up1"\n"Baseline1"\n"Up2"\n"Baseline2"\n');
  });

  test.each([
    [{ scenarios: ["Up"] }, "two or more"],
    [{ scenarios: "Up" }, "two or more"],
    [{ scenarios: ["Up", "UP"] }, "named twice"],
    [{ scenarios: ["Up", "Down"] }, "It has Up, Growing."],
    [{ set: { Divisor: "(Shift - 1)" } }, "scenario Up"],
  ])("with %j fails", (options, message) => {
    expect(() => model.compare(options)).toThrow(message);
  });

  test("needs a scenario", () => {
    expect(() => compileModel(line).compare()).toThrow("no scenario to compare");
  });
});

describe("the timeline", () => {
  test("is there only when asked for, and changes nothing", () => {
    const model = compileModel(line.replace("WAIT 10", "WAIT E(10)").replace("run 50", "warmup 7\nrun 43"));
    const { timeline, ...rest } = model.run({ replications: 2, timeline: true });
    expect(rest).toStrictEqual(model.run({ replications: 2 }));
    expect(Object.keys(timeline.locations)).toEqual(["Store", "Lathe", "Oven", "Office"]);
  });

  test("has the exact average and extremes of each step, at any length and across resets", () => {
    const change = fc.record({
      gap: fc.integer({ min: 0, max: 900 }),
      value: fc.integer({ min: -9, max: 9 }),
      resets: fc.boolean(),
    });
    const property = fc.property(
      fc.array(change, { maxLength: 20 }),
      fc.constantFrom(2 ** -10, 1, 2 ** 20),
      (changes, unit) => {
        const logic = changes.map(
          ({ gap, value, resets }) => `WAIT ${gap * unit} X = ${value} ${resets ? "RESET STATS" : ""}`,
        );
        const source = jobs("variable X real", { A: [0, `${logic.join("\n")}\nWAIT ${unit}`] });
        const { step, end, variables } = compileModel(source).run({ timeline: true }).timeline;
        const spells = [{ from: 0, to: end, value: 0 }];
        for (const { gap, value } of changes) {
          const last = spells.at(-1);
          last.to = last.from + gap * unit;
          spells.push({ from: last.to, to: end, value });
        }
        const expected = { average: [], minimum: [], maximum: [] };
        for (let start = 0; start < end; start += step) {
          const stop = Math.min(start + step, end);
          const seen = spells.filter(({ from, to }) => from <= stop && (to > start || start === 0));
          const area = seen.reduce(
            (sum, { from, to, value }) => sum + value * (Math.min(to, stop) - Math.max(from, start)),
            0,
          );
          expected.average.push(expect.closeTo(area / (stop - start), 9));
          expected.minimum.push(Math.min(...seen.map(({ value }) => value)));
          expected.maximum.push(Math.max(...seen.map(({ value }) => value)));
        }
        expect(variables.X).toEqual(expected);
        expect(Math.abs(variables.X.average.length - 192.5)).toBeLessThan(64);
      },
    );
    fc.assert(property, search(40));
  });
});

test.each([
  ["min", "E(1)", "CLOCK()"],
  ["min", "E(0.001)", "CLOCK()"],
  ["day", "E(1)", "CLOCK()"],
  ["min", "E(1)", "CLOCK(HR) * 60"],
])("a LOG of no time is 0 (%s, every %s, since %s)", (unit, gap, since) => {
  const { logs } = run(`time_unit ${unit}\nentity A\nlocation Line\narrival A at Line every ${gap} occurrences 1000
    process A at Line\nLOG "Wait", ${since}\nrouting 1\nA to EXIT\nend_process`);
  expect(logs.Wait).toMatchObject({ count: 1000, minimum: 0, maximum: 0, average: 0 });
});
