// The oracle of a pool's studies is the calling thread, which other tests hold to theory.
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { compile } from "../../dist/index.js";
import { compileModel, SettingError, SimulationError } from "../../dist/model/index.js";
import { createPool } from "../../dist/parallel/index.js";
import { tables } from "../../dist/tables.js";
import { jobs, startingWith } from "../model/support/models.js";
import { cli, root, scratchFolder } from "../support/cli.js";

const pool = createPool({ threads: 3 });
afterAll(() => pool.close());

const shop = compileModel(readFileSync("examples/job-shop.sim"));
const time = "entities.Housing.averageTimeInSystem";

/** All that a caller can see of a study, as text, so that the order of keys and the sign of 0 count too. */
async function seen(method, options, call) {
  const heard = [];
  const listen = (...args) => void heard.push(args);
  const listeners = method === "optimize" ? { onProgress: listen } : { onOutput: listen };
  const ending = await (async () =>
    call({ ...listeners, ...options, ...(options.events && { onEvent: listen }) }))().catch((error) => [
    error.constructor.name,
    error instanceof Error,
    error.message,
    { ...error },
    error.cause?.message,
  ]);
  return JSON.stringify([ending, heard], (_, value) =>
    Object.is(value, -0) || Number.isNaN(value) ? [`${1 / value}`] : value,
  );
}

async function expectSame(model, method, options, containing) {
  const here = await seen(method, options, (all) => model[method](all));
  expect(here).toContain(containing);
  expect(await seen(method, options, (all) => pool[method](model, all))).toBe(here);
}

const counting = (logic, declarations = "") =>
  compileModel(
    startingWith(`N = GETREPLICATIONNUM()\n${logic}`, `variable N integer\nvariable X real\n${declarations}`),
  );

describe("a pool gives what the calling thread does", () => {
  test.each([
    ["run", { replications: 25, timeline: true, seed: 3, confidence: 0.9 }, '"byReplication"'],
    ["run", { replications: 3, firstReplication: 8, scenario: "Third_Mill" }, '"replication":10'],
    ["run", { until: `${time}=15%` }, '"isMet":true'],
    ["compare", { replications: 3, events: { to: 60 } }, '"event":"arrive"'],
    ["optimize", { vary: ["Mills=1:3", "Machinists=1,2"], minimize: time, budget: 60 }, '"confirmationSeed":2'],
    ["run", { events: { location: "Nowhere" } }, '"SettingError"'],
    ["run", { replications: 0 }, '"SettingError"'],
  ])("for %s with %j", (method, options, containing) => expectSame(shop, method, options, containing));

  test("for thousands of short replications whose figures change shape, and their files", () => {
    const model = compileModel(
      jobs('file Out write "out.txt"', { A: [0, 'IF RAND(1) < 0.1 THEN LOG "Rare", 0\nWRITELINE Out, RAND(1)'] }),
    );
    return expectSame(model, "run", { replications: 3000 }, '"out.txt"');
  });

  test("for the earliest fault, and the messages before it", async () => {
    const model = counting("DISPLAY N\nIF N > 6 THEN X = 1 / 0");
    await expectSame(model, "run", { replications: 500 }, "replication 7");
    await expect(pool.run(model, { replications: 9 })).rejects.toBeInstanceOf(SimulationError);
  });

  test("for candidates that fault, or have to be compiled, or do not compile", () => {
    const declarations = "parameter A = 1\nparameter Hour = 9\ncalendar K\nwork Mon 08:00 to Hour:00\nend_calendar";
    const model = counting("X = RAND(1) + Hour / A", declarations);
    return expectSame(
      model,
      "optimize",
      { vary: ["A=0,1", "Hour=9,10,99"], minimize: "variables.X.value" },
      '"failed"',
    );
  });

  test("for scenarios that have to be compiled", () => {
    const model = counting("X = Draw", "parameter Draw = 1\nscenario Random\nDraw = E(5)\nend_scenario");
    return expectSame(model, "compare", { replications: 50 }, '"Draw":"E(5)"');
  });

  test("for arrays that are kept", async () => {
    const model = counting("Total[1] = Total[1] + N\nX = Total[1]\nDISPLAY X", "array Total[1] real keep");
    await expectSame(model, "run", { replications: 400 }, '"value":80200');
    await expectSame(model, "run", { firstReplication: 4 }, '"output":["10"]');
  });

  test("for files, tables and workbooks, whose size may be a parameter", async () => {
    const exporter = counting("Out[1] = 5\nOut[2] = 6", 'array Out[2] real\nexport Out to "b.xlsx"');
    await expectSame(exporter, "run", { tables, replications: 2, firstReplication: 3 }, '"b.xlsx"');
    const files = {
      "a.csv": "1\n2\n3\n",
      "b.xlsx": exporter.run({ tables }).workbooks["b.xlsx"],
      "e.csv": "N * 10\n",
      "in.txt": "400",
      "arrivals.csv": "Entity,Location,Quantity\nPart,Hall,2\n",
    };
    const declarations = `parameter Size = 3
      array A[Size] real\nimport A from "a.csv"
      array B[2] real\nimport B from "b.xlsx"
      array F[1] expression\nimport F from "e.csv"
      file In read "in.txt"
      entity Part\nlocation Hall capacity inf\nfile Orders arrivals "arrivals.csv"
      process Part at Hall\nrouting 1\nPart to EXIT\nend_process`;
    const model = counting("READ In, X\nX = X + A[3] + B[2] + F[1]", declarations);
    const readFile = (path) => files[path];
    await expectSame(model, "run", { tables, readFile, replications: 2 }, '"value":429');
    await expectSame(
      model,
      "optimize",
      { tables, readFile, vary: "Size=2:4", minimize: "Size", budget: 20 },
      '"failed"',
    );
    await expectSame(model, "run", { readFile }, '"needs-tables"');
    await expectSame(model, "run", { tables }, "must return its");
    await expectSame(model, "run", { tables, readFile: () => JSON.parse("{") }, '"unreadable-file"');
  });
});

test("one replication alone is that of the whole study, from code and on the command line", () => {
  const fifth = shop.run({ replications: 5 }).replications[4];
  expect(shop.run({ firstReplication: 5 }).replications).toEqual([fifth]);
  const cwd = scratchFolder({ "m.sim": readFileSync("examples/job-shop.sim") });
  const simulate = (...flags) => cli(["simulate", "m.sim", "--replication", "5", ...flags], { cwd }).stdout;
  expect(JSON.parse(simulate("--json")).replications).toEqual([fifth]);
  expect(simulate("--events", "e.csv", "--report", "r.html", "--animate", "a.html")).toContain(
    "Replication 5 ended at",
  );
  expect(readFileSync(`${cwd}/e.csv`, "utf8").split("\n")[1]).toMatch(/^5,/);
  expect(readFileSync(`${cwd}/r.html`, "utf8")).toMatch(/<h2>Flow.*<h2>Over time<\/h2><p class="note">Replication 5,/s);
  expect(simulate("--replications", "2", "--compare")).toContain("2 replications of each scenario, from number 5,");
});

test("progress counts the replications of every scenario", async () => {
  const reports = [];
  const onProgress = (done, total) => reports.push(`${done}/${total}`);
  await pool.compare(shop, { replications: 2, scenarios: ["Baseline", "Third_Mill"], onProgress });
  expect(reports).toEqual(["1/4", "2/4", "3/4", "4/4"]);
});

test("an abort rejects a run at once and frees its threads, and gives the best so far of an optimisation", async () => {
  const endless = compileModel(jobs("run 1e13", { A: [0, 'DISPLAY "begun"\nWHILE 1 DO WAIT 1'] }));
  const control = new AbortController();
  const onOutput = () => control.abort(new Error("enough"));
  await expect(pool.run(endless, { replications: 9, signal: control.signal, onOutput })).rejects.toThrow("enough");
  await expect(pool.run(shop, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });

  const stopped = (optimize) => {
    const stop = new AbortController();
    return optimize({ vary: "Mills=1:3", minimize: time, signal: stop.signal, onProgress: () => stop.abort() });
  };
  const result = await stopped((options) => pool.optimize(shop, options));
  expect([result.replications, result]).toEqual([3, stopped(shop.optimize)]);
});

test("macros and models take turns on the same threads", async () => {
  const own = createPool({ threads: 1 });
  const { Count } = compile("macro Count\n += 1\nend_macro").macros;
  const calls = [own.run(shop, { replications: 4 }), own.map(Count, [1, 2, 3]), own.run(shop, { seed: 2 })];
  const [first, counts, second] = await Promise.all(calls);
  await own.close();
  expect([first, [...counts], second]).toEqual([shop.run({ replications: 4 }), [1, 2, 3], shop.run({ seed: 2 })]);
});

test("mistakes are named", async () => {
  await expect(pool.run({ run() {} })).rejects.toThrow(/needs a model from compileModel/);
  await expect(pool.run(shop, { externals: {} })).rejects.toThrow(/cannot take externals.*Use model\.run/);
  await expect(pool.compare(shop, { onPrompt() {} })).rejects.toThrow(/cannot take onPrompt/);
  await expect(pool.run(shop, { signal: new AbortController() })).rejects.toThrow(/must be an AbortSignal/);
  await expect(pool.run(shop, { replication: 2 })).rejects.toBeInstanceOf(SettingError);
  await expect(pool.run(shop, { onProgress: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
});

test("a program that has a pool and no model carries nothing of models", async () => {
  const bundle = async (contents) => {
    const options = { stdin: { contents, resolveDir: root }, bundle: true, format: "esm", write: false };
    return (await build(options)).outputFiles[0].text;
  };
  expect(await bundle('export * from "mexec/parallel"')).not.toContain("SimulationError");
  expect(await bundle('export { compileModel } from "mexec/model"')).toContain("SimulationError");
});
