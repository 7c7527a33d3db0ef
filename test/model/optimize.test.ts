import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { fiveSpeeds, inventory, serviceLevel, shortfall, staffing } from "../../scripts/trials/problems.js";
import { evaluateOnParameters } from "../../src/model/formula/evaluate.js";
import { parseFormula } from "../../src/model/formula/parse.js";
import { compileModel, renderReport } from "../../src/model/index.js";
import { parseDimension } from "../../src/model/optimize/dimension.js";
import { browserTest } from "../support/browser.js";
import { cli, cliPath, scratchFolder } from "../support/cli.js";
import { jobs, startingWith } from "./support/models.js";

const declarations = `variable Y real
  variable Z real
  parameter A = 1 from 0 to 100
  parameter B = 1 from 0 to 100
  parameter Other = 1
  parameter Words = E(1)
  file Lib read "lib.mjs"`;
const sourceOf = (logic) => startingWith(logic, declarations);
const optimize = (logic, options) =>
  compileModel(sourceOf(logic)).optimize({ minimize: "variables.Y.value", ...options });
const statuses = ({ candidates }) =>
  Object.fromEntries(candidates.map(({ parameters, status }) => [parameters.A, status]));

// scripts/trials/main.js has the whole budget, and 20 seeds.
test.each(
  [
    [staffing, 400, 0.01],
    [serviceLevel, 400, 0],
    [inventory, 800, 0.02],
    [fiveSpeeds, 1500, 0.02],
  ].map((row) => [row[0].name, ...row]),
)("%s: the answer is near the one that theory gives", (_, problem, budget, tolerance) => {
  const { best, replications } = compileModel(problem.source).optimize({ ...problem.options, budget });
  expect(shortfall(problem, best.parameters)).toBeLessThanOrEqual(tolerance);
  expect(replications).toBeLessThanOrEqual(budget);
});

describe("the search", () => {
  test("follows a narrow, slanting valley to its lowest point", () => {
    const result = optimize("Y = 50 * (A - 2 * B) ** 2 + (A + B - 93) ** 2", { vary: ["A", "B"] });
    expect([result.method, result.best.parameters]).toEqual(["search", { A: 62, B: 31 }]);
  });

  test("passes by a lesser hill, when it maximises", () => {
    const hill = (height, a, b) => `${height} * EXP(-((A - ${a}) ** 2 + (B - ${b}) ** 2) / 600)`;
    const options = { vary: ["A", "B"], minimize: undefined, maximize: "variables.Y.value" };
    expect(optimize(`Y = ${hill(7, 10, 10)} + ${hill(10, 80, 70)}`, options).best.parameters).toEqual({ A: 80, B: 70 });
  });

  test("runs nothing that a constraint on parameters rules out", () => {
    const options = { vary: ["A", "B", "Other=0:100"], subjectTo: "A + B + Other = 60", budget: 1500 };
    const { best, candidates } = optimize("Y = (A - 40) ** 2 + (B - 30) ** 2 + (Other - 20) ** 2", options);
    expect(best.parameters).toEqual({ A: 30, B: 20, Other: 10 });
    expect(new Set(candidates.map(({ parameters: { A, B, Other } }) => A + B + Other))).toEqual(new Set([60]));
  });

  test.each([10, 11, 37, 150, 301])("keeps to a budget of %d", (budget) => {
    let runs = 0;
    const externals = { count: () => void runs++ };
    const result = optimize('XSUB(Lib, "count") Y = A + N(0, 30 + B)', { vary: ["A", "B"], budget, externals });
    expect([result.replications, result.best.confirmationSeed]).toEqual([runs, 2]);
    expect(runs).toBeLessThanOrEqual(budget);
  });
});

describe("the choice", () => {
  test("cancels the noise that candidates share", () => {
    const result = optimize("Y = (A - 3) ** 2 + N(0, 1000)", { vary: "A=1:5" });
    expect(statuses(result)).toEqual({ 1: "worse", 2: "worse", 3: "best", 4: "worse", 5: "worse" });
    expect([result.method, result.replications]).toEqual(["enumeration", 5 * 10 + 100]);
  });

  test("spends on the close contenders, and says which it cannot tell apart", () => {
    // The first two differ in their noise alone.
    const result = optimize("Y = 100 * (A > 2) + N(0, 1, A)", { vary: "A=1:6", confidence: 0.999 });
    const [best, tied, ...rest] = result.candidates;
    expect([best.status, tied.status, best.parameters.A + tied.parameters.A]).toEqual(["best", "tied", 3]);
    expect(rest.map(({ status, objective }) => [status, objective.count])).toEqual(Array(4).fill(["worse", 10]));
    expect(tied.objective.count).toBeGreaterThan(500);
  });

  test("is confirmed on fresh numbers, so that luck in the search does not show in its interval", () => {
    const model = compileModel(sourceOf("Y = N(0, 1, A)"));
    const seeds = Array.from({ length: 30 }, (_, index) => 10 * index);
    const results = seeds.map((seed) =>
      model.optimize({ vary: "A=1:10", minimize: "variables.Y.value", budget: 100, seed }),
    );
    const mean = (pick) => results.reduce((sum, result) => sum + pick(result).objective.mean, 0) / results.length;
    expect(mean(({ candidates }) => candidates[0])).toBeLessThan(-0.15);
    expect(Math.abs(mean(({ best }) => best))).toBeLessThan(0.15);

    const { parameters, objective, confirmationSeed } = results[0].best;
    const again = model.run({ set: parameters, seed: confirmationSeed, replications: objective.count });
    expect(again.summary.variables.Y.value).toEqual(objective);
  });

  test("honours a constraint on a figure, and has no best if none meets it", () => {
    const run = (subjectTo) => optimize("Y = A  Z = N(A, 0.1)", { vary: "A=1:4", subjectTo });
    const result = run("variables.Z.value >= 2.5");
    expect(statuses(result)).toEqual({ 1: "infeasible", 2: "infeasible", 3: "best", 4: "worse" });
    expect(result.best.constraints).toMatchObject([
      { isMet: true, isClear: true, value: { mean: expect.closeTo(3, 1) } },
    ]);
    const hopeless = run("variables.Z.value > 9");
    expect([hopeless.best, hopeless.candidates[0].parameters]).toEqual([null, { A: 4 }]);
  });

  test("takes back the runner-up if the one that beat it turns out to break a constraint", () => {
    // 1 looks safe for ten replications. 3 is too noisy to be dropped by then, so the race goes on.
    const logic = `Y = A + (A = 3) * 5 * (1 - 2 * (GETREPLICATIONNUM() MOD 2))
      Z = (A = 1) * (GETREPLICATIONNUM() > 10) * 100`;
    const { best } = optimize(logic, { vary: "A=1:3", subjectTo: "variables.Z.value <= 1" });
    expect(best.parameters).toEqual({ A: 2 });
  });

  test("passes over a candidate that faults, at once, later, or only on the fresh seed", () => {
    const seen = new Set();
    const isRepeated = (replication) => Number(seen.size === seen.add(replication).size);
    const logic = `Y = A + 0 / (A - 1)
      IF A = 2 AND GETREPLICATIONNUM() = 4 THEN Y = 1 / 0
      IF A = 3 THEN Y = Y / (1 - XSUB(Lib, "isRepeated", GETREPLICATIONNUM()))`;
    const result = optimize(logic, { vary: "A=1:5", externals: { isRepeated } });
    expect(statuses(result)).toEqual({ 1: "failed", 2: "failed", 3: "failed", 4: "best", 5: "worse" });
    expect(result.candidates.slice(2).map(({ fault }) => fault)).toEqual([
      expect.stringMatching(/^\S+:\d+:\d+: Division by zero/i),
      expect.stringContaining("replication 4"),
      expect.stringMatching(/^With seed 2: /),
    ]);
  });

  test("does not take an average of nothing for a good one", () => {
    const model = compileModel(
      jobs("run 9\nparameter N = 1 from 0 to 2\nresource R units N", { A: [0, "USE R FOR N"] }),
    );
    const { best, candidates } = model.optimize({ vary: "N", minimize: "entities.A.averageTimeInSystem" });
    expect([best.parameters, candidates.at(-1).fault]).toEqual([
      { N: 1 },
      expect.stringContaining("nothing to average"),
    ]);
  });

  test("can be stopped from code, and keeps what it had", () => {
    const controller = new AbortController();
    const onProgress = ({ replications }) => replications > 100 && controller.abort();
    const result = optimize("Y = A + B", { vary: ["A", "B"], onProgress, signal: controller.signal });
    const least = Math.min(...result.candidates.map(({ parameters: { A, B } }) => A + B));
    expect(result).toMatchObject({ isInterrupted: true, best: { confirmationSeed: null, objective: { mean: least } } });
    expect(result.replications).toBeLessThan(200);
  });
});

test.each([
  ["P", "3", "1 2 3 4 5"],
  ["p = -1:1", "3", "-1 0 1"],
  ["P=0.1:0.45:0.1", "3", "0.1 0.2 0.3 0.4"],
  ["P=5,1,2.5,1", "3", "1 2.5 5"],
  ["P=1:2", "1.5", /^1 1\.01 1\.02 .* 1\.99 2$/],
  ["P=0.0:30", "3", /^0 0\.1 0\.2 0\.3 .* 30$/],
])("varying %s, which is %s, tries %s", (request, text, values) => {
  const axis = parseDimension(request, [{ name: "P", text, slot: "any", range: request === "P" ? [1, 5] : undefined }]);
  const tried = Array.from({ length: axis.count }, (_, index) => axis.valueAt(index)).join(" ");
  expect(tried).toEqual(typeof values === "string" ? values : expect.stringMatching(values));
});

test.each([
  ["0 to 1", "P", 1, 2],
  ["0.0 to 1.0", "P", 0.01, 101],
  ["0 to 1.0", "P", 0.01, 101],
  ["0.0 to 1.0", "P=0:1", 1, 2],
])("a whole default from %s, varied as %s, has the step %d", (range, vary, step, count) => {
  const model = compileModel(`parameter P = 1 from ${range}\nvariable Y real = P`);
  expect(model.optimize({ vary, minimize: "variables.Y.value", budget: 10 }).varied).toMatchObject([{ step, count }]);
});

// Of the 121 pairs of tenths from 0 to 1, 11 add up to 1, and 55 to less.
test.each([
  ["A + B = 1", 11],
  ["1 - A - B = 0", 11],
  ["1 - A - B >= 0", 66],
  ["1 - A - B > 0", 55],
  ["-1 + A + B < 0", 55],
])("%s allows %d settings, whatever the rounding", (subjectTo, count) => {
  const { candidates } = optimize("Y = A", { vary: ["A=0:1:0.1", "B=0:1:0.1"], subjectTo, budget: 700 });
  expect(candidates.length).toBe(count);
});

test("a figure that is at its limit on paper meets it", () => {
  const { best } = optimize("Y = -A  Z = 3 * A", { vary: "A=0:0.2:0.1", subjectTo: "variables.Z.value <= 0.3" });
  expect(best.parameters).toEqual({ A: 0.1 });
});

test.each([
  ["1 - 2 - 3", -4],
  ["1e15 + 1 - 1e15", 1],
  ["2 + 12 / 2 / 3 * a", 12],
  ["-2 ^ 2 + 2 ^ 3 ^ 2 + 2 ^ -1", 508.5],
  ["MAX(1, A, 2) * min(.5, 1e1) + abs(-(1 + 1)) + sqrt(9) + ln(exp(2))", 9.5],
])("%s is %d", (text, value) => {
  expect(evaluateOnParameters(parseFormula(text, "it"), { A: "5" })).toBe(value);
});

test.each([
  [{ minimize: "2 *" }, "Cannot read the objective `2 *`: it ends where there should be a number"],
  [{ minimize: "A B" }, "character 3 is `B` where there should be an operator or the end"],
  [{ minimize: "process.exit(1)" }, "character 13 is `(`"],
  [{ minimize: "sqr(A)" }, "`sqr` is no function; did you mean `sqrt`?"],
  [{ minimize: `${"(".repeat(200)}1` }, "nested more than 100 deep"],
  [{ minimize: "constructor" }, "no parameter `constructor`"],
  [{ minimize: "variables.constructor.length" }, "`variables` has no `constructor`"],
  [{ minimize: "output.length" }, "a result has no `output`"],
  [{ minimize: "logs.Typo.count" }, "`logs` has no `Typo`"],
  [{ minimize: "Words" }, "cannot use Words, whose text `E(1)` is not a number"],
  [{ minimize: undefined }, "either to minimize or to maximize"],
  [{ maximize: "A" }, "either to minimize or to maximize"],
  [{ subjectTo: "A" }, "a comparison, such as"],
  [{ subjectTo: "variables.Y.value = 1" }, "bound it with `<=` or `>=`"],
  [{ subjectTo: "A < 1" }, "No setting was found that meets the constraints on the parameters"],
  [{ vary: [] }, "from 1 to 50 parameters"],
  [{ vary: "C" }, "The model has no parameter `C`"],
  [{ vary: "Other" }, "declared without a range"],
  [{ vary: "A=1:200" }, "A must be a number from 0 to 100, not `200`"],
  [{ vary: "A=3:1" }, "the lower end comes first"],
  [{ vary: "A=1:3:0" }, "the step must be above 0"],
  [{ vary: "A=1..3" }, "after `=` comes LOW:HIGH"],
  [{ vary: ["A", "a"] }, "A is varied twice"],
  [{ set: { a: 1 } }, "A is both set and varied"],
  [{ budget: 9 }, "from 10 to 1000000"],
  [{ replications: 9 }, "optimize has no option `replications`"],
])("%j is refused", (options, message) => {
  expect(() => optimize("Y = A", { vary: "A=1:3", ...options })).toThrow(
    expect.objectContaining({ name: "SettingError", message: expect.stringContaining(message) }),
  );
});

describe("the command", () => {
  const source = sourceOf('DISPLAY "unseen" Y = (A - 30) ** 2 + (B - 60) ** 2 + N(0, 1 + A) + 0 / (A > 9)');
  const flags = ["--vary", "A", "--vary", "B=0:100:2", "--minimize", "variables.Y.value", "--budget", "600"];

  test("gives the result of model.optimize on any number of threads, and its report", () => {
    const cwd = scratchFolder({ "m.sim": source });
    const model = compileModel(source, { filename: "m.sim" });
    const expected = model.optimize({ vary: ["A", "B=0:100:2"], minimize: "variables.Y.value", budget: 600 });
    const { stdout, stderr } = cli(["optimize", "m.sim", ...flags, "--threads", "3", "--json", "--report", "r.html"], {
      cwd,
    });
    expect(JSON.parse(stdout)).toEqual(expected);
    expect(stderr).toMatch(/^m\.sim: warning: \d+ settings? failed\. With A = \d, B = \d+: m\.sim:/);
    expect(readFileSync(join(cwd, "r.html"), "utf8")).toBe(renderReport(expected, { title: "m.sim" }));
    const { A, B } = expected.best.parameters;
    expect(cli(["optimize", "m.sim", ...flags, "--threads", "1"], { cwd }).stdout).toMatch(
      new RegExp(
        `^Varied A from 0 to 100; B from 0 to 100 in steps of 2\\.\nTried .*\nBest: A = ${A}, B = ${B}\n.*fresh seed 2`,
        "s",
      ),
    );
  });

  test.each([
    [["--minimize", "A +"], 2, "Cannot read the objective"],
    [["--minimize", "variables.X.value"], 1, "error: There is no figure `variables.X.value`"],
    [["--minimize", "A", "--subject-to", "clock > 1"], 1, "No setting that was tried meets the constraints"],
  ])("%j ends with %d", (more, status, message) => {
    const ended = cli(["optimize", "-", "--vary", "A=10:12", ...more], { input: source });
    expect([ended.status, ended.stderr]).toEqual([status, expect.stringContaining(message)]);
  });

  test("keeps what it had found at Ctrl-C", async () => {
    const endless = 'IF GETREPLICATIONNUM() = 4 THEN { XSUB(Lib, "tell") WHILE 1 DO WAIT 1 }';
    const cwd = scratchFolder({
      "m.sim": jobs(`run 1e13\n${declarations}`, { Job: [0, `Y = (A - 2) ** 2\n${endless}`] }),
      "lib.mjs": 'export const tell = () => console.error("stuck");',
    });
    const args = [
      "optimize",
      "m.sim",
      "--vary",
      "A=1:3",
      "--minimize",
      "variables.Y.value",
      "--externals",
      "lib.mjs",
      "--json",
    ];
    const child = spawn(process.execPath, [cliPath, ...args], { cwd });
    onTestFinished(() => void child.kill("SIGKILL"));
    const seen = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (seen[name] += text));
    await expect.poll(() => seen.stderr, { timeout: 30_000 }).toContain("stuck");
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([130, null]);
    expect(JSON.parse(seen.stdout)).toMatchObject({
      isInterrupted: true,
      best: { parameters: { A: 2 }, confirmationSeed: null },
    });
  });
});

browserTest("the report plots the objective against each parameter, and keeps formulas as text", async (page) => {
  const objective = "variables.Y.value + 0 * logs['<img src=x>'].count";
  const model = compileModel(jobs(declarations, { Job: [0, 'Y = (A - 3) ** 2 + B LOG "<img src=x>", 0'] }));
  await page.setContent(renderReport(model.optimize({ vary: ["A=1:5", "B=0:1"], minimize: objective })));
  expect([await page.locator("img").count(), await page.locator("header code").textContent()]).toEqual([0, objective]);
  const plot = page.getByRole("img", { name: "The objective against A" });
  const [frame, best] = [await plot.boundingBox(), await plot.locator(".is-best").boundingBox()];
  expect((best.x + best.width / 2 - frame.x) / frame.width).toBeCloseTo(0.5, 1);
  expect((best.y + best.height / 2 - frame.y) / frame.height).toBeCloseTo(1, 1);
  expect(await page.locator(".scatter circle").count()).toBe(2 * 10);
});
