import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileModel, renderReport } from "../../src/model/index.js";
import { allTables, figureSets } from "../../src/model/report/tables.js";
import { Summarizer } from "../../src/model/runtime/study/summary.js";
import { Packer, Unpacker } from "../../src/model/studies/packing.js";
import { cli, scratchFolder } from "../support/cli.js";
import { jobs, startingWith } from "./support/models.js";

const counting = startingWith(
  "X = Gain * GETREPLICATIONNUM()",
  "variable X real\nparameter Gain = 1\nscenario Triple\nGain = 3\nend_scenario",
);

describe("the level of the intervals", () => {
  // The t values are from tables. 1 to n have a standard error of sqrt((n + 1) / 12).
  test.each([
    [0.5, 5, 0.7407],
    [0.9, 5, 2.1318],
    [0.99, 10, 3.2498],
    [0.999, 2, 636.6192],
    [0.99, 121, 2.6174],
  ])("%d with %d replications has t = %d", (confidence, replications, t) => {
    const { mean, interval } = compileModel(counting).run({ confidence, replications }).summary.variables.X.value;
    expect((interval[1] - mean) / Math.sqrt((replications + 1) / 12)).toBeCloseTo(t, 4);
  });

  test("holds for differences, and is named wherever one is shown", () => {
    const cwd = scratchFolder({ "m.sim": counting });
    const flags = ["--replications", "5", "--compare", "--confidence", "90", "--report", "r.html"];
    expect(cli(["simulate", "m.sim", ...flags], { cwd }).stdout).toMatch(/its 90% interval.*\+6 ±3\.01 \*/s);
    expect(new Set(readFileSync(join(cwd, "r.html"), "utf8").match(/\d+% interval/g))).toEqual(
      new Set(["90% interval"]),
    );
  });

  test.each([95, 1, 0.2, Number.NaN, "0.9"])("%s is refused", (confidence) => {
    expect(() => compileModel(counting).run({ confidence })).toThrow(/^confidence must be/);
  });
});

describe("saved reports", () => {
  const source = jobs("variable X real\nparameter Gain = 1\nscenario Triple\nGain = 3\nend_scenario", {
    A: [
      0,
      `INT N = GETREPLICATIONNUM()
      IF N = 2 THEN REPORT AS "Rare"
      X = Gain * N  WAIT 10  REPORT WITH RESET AS "Day"
      X = 10 * N  WAIT 10  REPORT WITH RESET AS "Day"`,
    ],
  });

  test("are matched by title and turn, and summarised", () => {
    const [baseline, triple] = compileModel(source).compare({ replications: 3 }).scenarios;
    const digest = ({ reports }) =>
      reports.map(({ title, clock, variables }) => [title, clock.count, variables.X.average.mean]);
    expect(digest(baseline.summary)).toEqual([
      ["Day", 3, 2],
      ["Day", 3, 20],
      ["Rare", 1, 0],
    ]);
    expect(digest(triple.differences).map(([, , mean]) => mean)).toEqual([4, 0, 0]);
  });

  test("are printed, and set side by side in the report", () => {
    const { stdout } = cli(["simulate", "-", "--replications", "3"], { input: source });
    expect(stdout).toMatch(/Day, saved at 20 min, over 3 replications\.(?:(?!saved).)*\nX .* 20 .*\n +±24\.8/s);
    const page = renderReport(compileModel(source).run({ replications: 3 }));
    expect(page).toMatch(
      /X <small>average by time<\/small><\/th><td class="first">2<small>±2\.48<\/small><\/td><td class="first">20</,
    );
  });
});

test("a log counts 0 in the replications that do not write to it, before the first that does and after", () => {
  const source = jobs("", { A: [0, 'WAIT 6 IF GETREPLICATIONNUM() = 3 THEN LOG "Late", 0'] });
  const { count, average } = compileModel(source).run({ replications: 4 }).summary.logs.Late;
  expect([count, average]).toMatchObject([
    { count: 4, mean: 0.25, deviation: expect.closeTo(0.5) },
    { count: 1, mean: 6 },
  ]);
});

test("figures that a feature adds are summarised unasked, and shown only where they exist", () => {
  const [plain] = compileModel(jobs("resource R\nresource S", { A: [0, "USE R FOR 1"] })).run().replications;
  const costly = (total) => ({
    ...plain,
    resources: { ...plain.resources, R: { ...plain.resources.R, costs: { total } } },
    nodes: { Gate: { entries: total } },
  });
  const summary = new Summarizer().add(plain).add(costly(2)).add(costly(4)).summary();
  expect([summary.resources.R.costs.total, summary.nodes.Gate.entries]).toMatchObject(
    Array(2).fill({ count: 2, mean: 3 }),
  );

  const rows = ({ nodes = {} }) => Object.entries(nodes);
  const nodes = {
    name: "nodes",
    title: "Nodes",
    subject: "Node",
    after: "resources",
    rows,
    columns: { entries: "In" },
  };
  const sets = [...figureSets, { tables: [nodes], columns: { resources: { "costs.total": "Cost" } } }];
  const tables = allTables(summary, sets);
  const place = tables.findIndex(({ name }) => name === "resources");
  expect(tables[place].rows.map(({ cells }) => cells.at(-1)?.mean)).toEqual([3, undefined]);
  expect(tables[place + 1].rows).toMatchObject([{ name: "Gate", cells: [{ mean: 3 }] }]);
  const without = new Summarizer().add(plain).summary();
  expect(allTables(without, sets)).toEqual(allTables(without));
});

describe("--csv", () => {
  const grid = (cwd, name) =>
    readFileSync(join(cwd, "out", name), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => line.split(","));
  const records = (cwd, name) => {
    const [headings, ...rows] = grid(cwd, name);
    return rows.map((row) => Object.fromEntries(headings.map((heading, column) => [heading, row[column]])));
  };

  test("writes each table, every estimate and every replication, with the numbers of --json", () => {
    const cwd = scratchFolder({ "m.sim": readFileSync("examples/job-shop.sim") });
    const flags = ["--replications", "52", "--run", "300", "--compare"];
    expect(cli(["simulate", "m.sim", ...flags, "--csv", "out"], { cwd }).status).toBe(0);
    const [, third] = compileModel(readFileSync("examples/job-shop.sim")).compare({
      replications: 52,
      runLength: 300,
    }).scenarios;

    const { mean, interval } = third.summary.locations.Mill.byUnit["Mill.3"].utilization;
    expect(records(cwd, "locations.csv").find(({ unit }) => unit === "Mill.3")).toMatchObject({
      scenario: "Third_Mill",
      location: "Mill",
      utilization: String(mean),
      "utilization.halfWidth": String(interval[1] - mean),
    });
    expect(records(cwd, "summary.csv").findLast(({ figure }) => figure === "entities.Housing.exits")).toMatchObject({
      count: "52",
      low: String(third.summary.entities.Housing.exits.interval[0]),
      difference: String(third.differences.entities.Housing.exits.mean),
    });
    const last = records(cwd, "replications.csv").at(-1);
    expect([last.replication, Number(last["entities.Housing.averageTimeInSystem"])]).toEqual([
      "52",
      third.replications[51].entities.Housing.averageTimeInSystem,
    ]);
    for (const name of readdirSync(join(cwd, "out"))) {
      expect(new Set(grid(cwd, name).map((row) => row.length)).size, name).toBe(1);
    }
  });

  test("keeps text as text, and leaves an average of nothing blank", () => {
    const cwd = scratchFolder({ "m.sim": jobs("run 5", { A: [0, 'LOG "=1+1", 0 REPORT AS "@x" WAIT 9'] }) });
    cli(["simulate", "m.sim", "--csv", "out"], { cwd });
    expect(records(cwd, "logs.csv")).toMatchObject([{ log: "'=1+1", count: "1" }]);
    expect(records(cwd, "reports.csv")[0]).toMatchObject({ report: "1", title: "'@x", figure: "clock", mean: "0" });
    expect(records(cwd, "entities.csv")).toMatchObject([{ exits: "0", averageTimeInSystem: "" }]);
  });

  test.each([
    [".", "the model reads it"],
    ["m.sim", "m.sim is not a folder"],
  ])("%s is refused before the run", (folder, reason) => {
    const source = startingWith('DISPLAY "ran"', 'file In read "logs.csv"');
    const cwd = scratchFolder({ "m.sim": source, "logs.csv": "1" });
    const ended = cli(["simulate", "m.sim", "--csv", folder], { cwd });
    expect(ended).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
    expect(existsSync(join(cwd, "summary.csv"))).toBe(false);
  });
});

test("outcomes cross between threads unchanged, whether or not they are shaped like the one before", () => {
  const key = fc.constantFrom("a", "b", "__proto__");
  const leaf = fc.oneof({ arbitrary: fc.double(), weight: 5 }, fc.constantFrom("x", "y"));
  const row = fc.dictionary(key, leaf, { maxKeys: 2, noNullPrototype: true });
  const result = fc.record({ clock: fc.double(), logs: row, reports: fc.array(row, { maxLength: 1 }) });
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(1), result), { minLength: 40 }), (jobsRun) => {
      const [packer, unpacker] = [new Packer(), new Unpacker()];
      const outcomes = jobsRun.map(([, figures]) => ({
        result: { ...figures, output: ["hi"], warnings: [] },
        written: [],
      }));
      const packed = structuredClone(outcomes.map((outcome, index) => packer.pack(jobsRun[index][0], outcome)));
      const numbers = packer.takeNumbers();
      expect(packed.map((outcome) => unpacker.unpack(outcome, numbers))).toEqual(outcomes);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("what is printed for many replications is the summary of all, though their tables are not kept", () => {
  const { stdout } = cli(["simulate", "-", "--replications", "3001", "--threads", "3"], { input: counting });
  // 1 to 3001 have a standard error of 15.817, and t is 1.9608.
  expect(stdout).toMatch(/^3,001 replications.*\nX .* 1501\n.* ±31\n/s);
});

test("a thread that dies is reported with its replication", () => {
  const cwd = scratchFolder({
    "m.sim": startingWith('IF GETREPLICATIONNUM() = 3 THEN XSUB(Lib, "leave")', 'file Lib read "lib.mjs"'),
    "lib.mjs": "export const leave = () => process.exit(7);",
  });
  const { status, stderr } = cli(["simulate", "m.sim", "--replications", "5", "--externals", "lib.mjs"], { cwd });
  expect([status, stderr]).toEqual([1, "error: replication 3 was cut off: its thread exited with status 7\n"]);
});
