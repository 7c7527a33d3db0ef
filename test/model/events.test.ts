import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileModel, type ModelEvent, type RunOptions, transpileModel } from "../../src/model/index.js";
import { root } from "../support/cli.js";
import { search } from "../support/search.js";
import { precompile } from "./support/backends.js";
import { jobs, press } from "./support/models.js";
import { randomPlant, randomShop } from "./support/random-models.js";
import { expectFiguresFrom } from "./support/replay.js";

function logOf(source: string, options: RunOptions = {}) {
  const rows: ModelEvent[] = [];
  const result = compileModel(source).run({ ...options, onEvent: (row) => rows.push(row) });
  return { rows, result };
}

function brief(rows: readonly ModelEvent[]) {
  return rows.map(({ clock, entity, event, location, resource }) =>
    [clock, entity && `#${entity}`, event, location, resource].filter((part) => part !== null).join(" "),
  );
}

const line = `entity Part
location Bin capacity 2
location Mill
resource Fitter
arrival Part at Bin quantity 3
process Part at Bin
routing 1
  Part to Mill
end_process
process Part at Mill
  GET Fitter
  WAIT 2
  FREE Fitter
routing 1
  Part to EXIT do MOVE FOR 1
end_process
downtime Mill every 100 first 1
  WAIT 3
end_downtime`;

test("tells each happening in order, with its line", () => {
  const { rows } = logOf(line);
  expect(rows[0]).toEqual({
    ...{ replication: 1, clock: 0, entity: 1, type: "Part" },
    ...{ event: "arrive", location: "Bin", resource: null, line: 5 },
  });
  expect(brief(rows).map((text, index) => `${text} @${rows[index].line}`)).toEqual([
    "0 #1 arrive Bin @5",
    "0 #1 enter Bin @5",
    "0 #2 arrive Bin @5",
    "0 #2 enter Bin @5",
    "0 fail Bin @5",
    "0 #1 leave Bin @8",
    "0 #1 enter Mill @8",
    "0 #1 get Mill Fitter @11",
    "0 #1 work Mill @12",
    "0 #2 block Bin @7",
    "2 #1 free Mill Fitter @13",
    "2 #1 leave Mill @15",
    "2 down Mill @null",
    "2 #1 move @15",
    "3 #1 exit @15",
    "5 up Mill @null",
    "5 #2 leave Bin @8",
    "5 #2 enter Mill @8",
    "5 #2 get Mill Fitter @11",
    "5 #2 work Mill @12",
    "7 #2 free Mill Fitter @13",
    "7 #2 leave Mill @15",
    "7 #2 move @15",
    "8 #2 exit @15",
  ]);
});

test("tells of the loss and the return of a place, and of a unit", () => {
  const displaced = logOf(press("location Press", { Slow: [0, 0, "WAIT 5"], Rush: [1, 200, "WAIT 1"] }));
  expect(brief(displaced.rows.filter(({ entity, clock }) => entity === 1 && clock > 0 && clock < 6))).toEqual([
    ...["1 #1 preempt Press", "1 #1 leave Press", "1 #1 wait Press"],
    ...["2 #1 return Press", "2 #1 enter Press", "2 #1 work Press"],
  ]);
  const robbed = logOf(jobs("resource R", { Slow: [0, "USE R FOR 5"], Rush: [1, "USE R, 200 FOR 1"] }));
  expect(brief(robbed.rows.filter(({ resource }) => resource))).toEqual([
    ...["0 #1 get Hall R", "1 #1 preempt Hall R", "1 #1 free Hall R", "1 #2 get Hall R", "2 #2 free Hall R"],
    ...["2 #1 return Hall R", "2 #1 get Hall R", "6 #1 free Hall R"],
  ]);
});

describe("the figures can be worked out again, and are those of a run without a log", () => {
  function check(source: string, options: RunOptions) {
    const { rows, result } = logOf(source, options);
    expect(result).toEqual(compileModel(source).run(options));
    expectFiguresFrom(rows, result.replications[0], /\bconveyor\b/.test(source));
  }

  const readExample = (name) => readFileSync(join(root, "examples", name), "utf8");
  const examples = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".sim"));
  test.each(examples)("%s", (name) => check(readExample(name), { readFile: readExample }));

  test.each([
    ["shops", randomShop],
    ["plants", randomPlant],
  ])("random %s", (_, models) => {
    const externals = { clock() {}, waited() {}, units() {}, places() {} };
    const cases = search(20);
    fc.assert(
      fc.property(models, fc.nat(), (source, seed) => check(source, { seed, externals })),
      cases,
    );
  });
});

test.each([
  [{ from: 2, to: "180 sec" }, (row) => row.clock >= 2 && row.clock <= 3],
  [{ entity: 2 }, (row) => row.entity === 2],
  [{ entity: "part" }, (row) => row.type === "Part"],
  [{ location: "MILL", from: 5 }, (row) => row.location === "Mill" && row.clock >= 5],
])("narrows to %o", (events, keeps) => {
  const expected = logOf(line).rows.filter(keeps);
  expect(expected.length).toBeGreaterThan(2);
  expect(logOf(line, { events }).rows).toEqual(expected);
});

test("a location's name takes all its units, and a unit's only that", () => {
  const source = line.replace("location Mill", "location Mill units 2");
  const places = (location) => new Set(logOf(source, { events: { location } }).rows.map((row) => row.location));
  expect(places("Mill")).toEqual(new Set(["Mill.1", "Mill.2"]));
  expect(places("Mill.2")).toEqual(new Set(["Mill.2"]));
});

test.each([
  [{ events: { location: "Lathe" } }, "The model has no location `Lathe`. It has Bin, Mill."],
  [{ events: { entity: "Bolt" } }, "The model has no entity `Bolt`"],
  [{ events: { entity: 0 } }, "entity must be a whole number from 1"],
  [{ events: { from: "soon" } }, "from must be a time"],
  [{ events: { from: 5, to: 1 } }, "from (5) is later than to (1)."],
  [{ events: { until: 5 } }, "events has no option `until`"],
])("refuses %j", (options, message) => expect(() => logOf(line, options)).toThrow(message));

test("a filter needs a listener", () => {
  expect(() => compileModel(line).run({ events: { from: 1 } })).toThrow("there is no onEvent");
});

test("a comparison names the scenario of each row", () => {
  const source = `parameter Size = 2\nscenario Roomy\n  Size = 3\nend_scenario\n${line.replace("capacity 2", "capacity Size")}`;
  const arrivals: string[] = [];
  const onEvent = ({ scenario, replication, event }) => event === "arrive" && arrivals.push(scenario + replication);
  compileModel(source).compare({ replications: 2, onEvent });
  const round = (number) => [...Array(2).fill(`Baseline${number}`), ...Array(3).fill(`Roomy${number}`)];
  expect(arrivals).toEqual([...round(1), ...round(2)]);
});

test("an emitted module carries none of it, and says so", () => {
  expect(transpileModel(line).code).not.toContain("onChange?.");
  expect(() => precompile(line).run({ onEvent() {} })).toThrow("onEvent needs compileModel.");
});
