import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileModel, renderReport } from "../../src/model/index.js";
import { growthWarnings } from "../../src/model/report/run-length.js";
import { bestTruncation, judgeSettling } from "../../src/model/run-length/warmup.js";
import { cli, scratchFolder } from "../support/cli.js";
import { startingWith } from "./support/models.js";

const queue = (head, service) => `${head}
  entity Customer
  location Line capacity inf
  resource Clerk
  parameter Pace = 1
  scenario Slow
    Pace = 1.2
  end_scenario
  arrival Customer at Line every E(1)
  process Customer at Line
    ${service}
  routing 1
    Customer to EXIT
  end_process`;

describe("until", () => {
  const source = queue("run 100", "USE Clerk FOR E(0.5 * Pace, 2)");
  const model = compileModel(source);
  const figure = "entities.Customer.averageTimeInSystem";
  const share = ({ summary }) => {
    const { mean, interval } = summary.entities.Customer.averageTimeInSystem;
    return (interval[1] - mean) / mean;
  };

  test("stops at the first replication that makes the interval narrow enough", () => {
    const { precision, ...result } = model.run({ until: `${figure}=10%` });
    const count = result.replications.length;
    expect(result).toEqual(model.run({ replications: count }));
    expect(share(result)).toBeLessThanOrEqual(0.1);
    expect(count).toBeGreaterThan(10);
    for (let fewer = 10; fewer < count; fewer++) expect(share(model.run({ replications: fewer }))).toBeGreaterThan(0.1);
    const estimate = result.summary.entities.Customer.averageTimeInSystem;
    expect(precision).toEqual([{ scenario: "Baseline", figure, goal: "10%", estimate, isMet: true }]);
  });

  test("keeps to its minimum and its cap, and says when the cap came first", () => {
    const count = (options) => model.run(options).replications.length;
    expect(count({ until: `${figure}=100` })).toBe(10);
    expect(count({ until: `${figure}=100`, replications: 3 })).toBe(3);
    expect(count({ until: ["clock=1", `${figure}=0.001`], maxReplications: 12 })).toBe(12);
    const flags = ["--until", `${figure}=1%`, "--max-replications", "12"];
    expect(cli(["simulate", "-", ...flags], { input: source })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^12 replications/),
      stderr: expect.stringMatching(/warning\[imprecise\]: .* short of the goal of 1%.*--max-replications/),
    });
  });

  test.each([
    [1, 0, "20%"],
    [1, 0, "0.04"],
    [1000, 0, "40"],
    [-1, 1, "4%"],
  ])("covers the mean of an event of chance 0.1 that adds %d to %d, with the goal %s", (size, base, goal) => {
    const rare = compileModel(startingWith(`X = ${base} + ${size} * (RAND(1) < 0.1)`, "variable X real"));
    const mean = base + size / 10;
    const estimates = Array.from({ length: 100 }, (_, seed) => {
      return rare.run({ seed, until: `variables.X.value=${goal}` }).precision[0].estimate;
    });
    expect(estimates.filter(({ deviation }) => deviation === 0)).toEqual([]);
    // Student's interval holds about 92 for a count this skewed, with a standard error of 2.7. Stopping at 0 ±0 gives 60.
    expect(estimates.filter(({ interval }) => interval[0] <= mean && mean <= interval[1]).length).toBeGreaterThan(83);
  });

  test("takes a figure that never varies for constant only after 300 replications, and says so", () => {
    const input = startingWith("X = 0", "variable X real");
    const until = (goal) => cli(["simulate", "-", "--until", goal, "--max-replications", "400"], { input });
    expect(until("variables.X.value=1").stdout).toContain("was 0 in all 300 replications, so it counts as within");
    expect(until("variables.X.value=20%").stderr).toMatch(/warning\[imprecise\].* was 0 in all 400 replications/);
  });

  test("gives the same on any number of threads as from code, in a comparison too", () => {
    const expected = model.compare({ until: `${figure}=8%`, confidence: 0.9 });
    expect(expected.scenarios.map(share).every((width) => width <= 0.08)).toBe(true);
    for (const threads of ["1", "3"]) {
      const flags = ["--compare", "--until", `${figure}=8%`, "--confidence", "0.9", "--json", "--threads", threads];
      expect(JSON.parse(cli(["simulate", "-", ...flags], { input: source }).stdout)).toEqual(expected);
    }
  });

  test("calls no external function, and shows no message, for a replication beyond the last", () => {
    const cwd = scratchFolder({
      "m.sim": startingWith('X = XSUB(Lib, "next") DISPLAY X', 'variable X real\nfile Lib read "lib.mjs"'),
      "lib.mjs": 'let count = 0; export function next() { console.error("called"); return ++count; }',
    });
    const flags = ["--until", "variables.X.value=9", "--externals", "lib.mjs"];
    const { stdout, stderr } = cli(["simulate", "m.sim", ...flags], { cwd });
    expect([stderr.match(/called/g).length, stdout]).toEqual([10, expect.stringContaining("9\n10\n\n10 replications")]);
  });

  test.each([
    [{ until: figure }, "a half-width above 0"],
    [{ until: `${figure}=0%` }, "a half-width above 0"],
    [{ until: "entities.Custmer.exits=2%" }, "`entities` has no `Custmer`; did you mean `Customer`?"],
    [{ until: "entities.Customer=2%" }, "is not one figure. It has exits, inSystem,"],
    [{ until: "logs.Late.count=2%" }, "`logs` has no `Late`; it has nothing."],
    [{ until: "exits=2%" }, "no parameter `exits`; a figure is named in full"],
    [{ until: 2 }, "until must be a string"],
    [{ until: "clock=1", replications: 1 }, "from 2 to 100000"],
    [{ until: "clock=1", replications: 20, maxReplications: 10 }, "from 20 to 100000"],
    [{ maxReplications: 10 }, "for use with until"],
  ])("%j is refused", (options, message) => {
    expect(() => model.run(options)).toThrow(message);
  });
});

describe("the warm-up", () => {
  const study = (source, seed = 1) => compileModel(source).run({ seed, replications: 10, timeline: true });
  const judge = (source, seed) => judgeSettling(study(source, seed).timeline.byReplication);

  test("drops just the values that are out of line", () => {
    const steady = Array.from({ length: 30 }, (_, index) => 10 + (index % 2));
    expect([steady, [0, 3, 6, ...steady]].map(bestTruncation)).toEqual([0, 3]);
  });

  test("is about the time that a pipeline takes to fill", () => {
    // The mean number in the system rises evenly until 60, and stays at 60 from then on.
    const warmups = [1, 2, 3, 4, 5].map((seed) => judge(queue("run 500", "WAIT 60"), seed).warmup);
    expect(Math.min(...warmups)).toBeGreaterThanOrEqual(50);
    const paced = (head) => renderReport(study(queue(head, "WAIT 60").replace("every E(1)", "every 1")));
    expect(paced("run 500")).toMatch(/Suggested warm-up: 60 min.*now count from the start/);
    expect(paced("warmup 100\nrun 400")).toContain("from 100 min on, which is enough");
  });

  test("tells an overloaded queue from a busy one", () => {
    const growing = (load) =>
      [1, 2, 3, 4, 5].filter(
        (seed) => judge(queue("run 1000", `USE Clerk FOR E(${load}, 2)`), seed).verdict === "growing",
      );
    expect([growing(0.8).length, growing(1.15).length]).toEqual([0, 5]);
  });

  test.each([1, 2, 4])("is not suggested for an overloaded queue, from %d replications", (replications) => {
    const model = compileModel(queue("run 160", "USE Clerk FOR T(0.7, 1.3, 3, 2)"));
    const verdicts = Array.from({ length: 40 }, (_, seed) => {
      return judgeSettling(model.run({ seed, replications, timeline: true }).timeline.byReplication).verdict;
    });
    expect(verdicts).not.toContain("settles");
    expect(verdicts.filter((verdict) => verdict === "growing").length).toBeGreaterThan(35);
  });

  test("growth is told from the final figures too, and seldom of a queue that is only busy", () => {
    const warned = (load, replications) => {
      const model = compileModel(queue("run 500", `USE Clerk FOR E(${load}, 2)`));
      const runs = Array.from({ length: 40 }, (_, seed) => model.run({ seed, replications }));
      return runs.filter((run) => growthWarnings([run]).length > 0).length;
    };
    expect([warned(0.8, 1), warned(0.8, 20), warned(1.67, 1), warned(1.15, 20)]).toEqual([0, 0, 40, 40]);
  });

  test("the terminal and an optimisation say that a model is still growing", () => {
    // One comes each minute and one leaves every other, so the queue gains 250 in the run, and holds half that on average.
    const input = queue("run 500.5", "USE Clerk FOR 2 / Pace").replace("every E(1)", "every 1");
    const growing = /still growing: it ended with 251 entities inside, against 126 on average, and 250 had left/;
    expect(cli(["simulate", "-"], { input }).stderr).toMatch(growing);
    const flags = ["--vary", "Pace=1,4", "--minimize", "entities.Customer.exits", "--budget", "20"];
    const { stdout, stderr } = cli(["optimize", "-", ...flags], { input });
    expect([stdout, stderr]).toEqual([expect.not.stringContaining("Confirmed"), expect.stringMatching(growing)]);
  });

  test("and the report of the command says where the entities gather", () => {
    const cwd = scratchFolder({ "m.sim": queue("run 500", "USE Clerk FOR 2") });
    cli(["simulate", "m.sim", "--replications", "5", "--report", "r.html"], { cwd });
    expect(readFileSync(join(cwd, "r.html"), "utf8")).toMatch(/"warning">The model is still growing.*most at Line\./);
  });
});
