// The pool runs from the build, which holds the threads' code. Its oracle is `map`, which other tests hold to the reference.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { compile, transpile } from "../../dist/index.js";
import { createPool } from "../../dist/parallel/index.js";
import { requireModule, runs } from "../macro/support/backends.js";
import { inputs, printProgram, programs, stops } from "../macro/support/random-macros.js";
import { root } from "../support/cli.js";

const source = `
macro Line\n $1 + $2 * @1 \nend_macro
macro Square\n first : $1\n &0 * &0 \nend_macro
macro Count\n += 1 \nend_macro
macro Slow\n cos(&0 + $1) \nend_macro
macro Item(at, c[])\n c[at] \nend_macro
macro Down\n += %0 \nend_macro`;
const { Line, Square, Count, Slow, Item, Down } = compile(source, { filename: "a.hmd" }).macros;
const series = (length, valueAt = (index) => index) => Float64Array.from({ length }, (_, index) => valueAt(index));
const forever = 1e15;

const pool = createPool({ threads: 2 });
afterAll(() => pool.close());

const fieldsOf = (error) => ({ ...error, message: error.message, isError: error instanceof Error });
async function settled(run) {
  try {
    const value = await run();
    return value.errors ? { ...value, results: [...value.results], errors: value.errors.map(fieldsOf) } : [...value];
  } catch (error) {
    return fieldsOf(error);
  }
}

async function expectSame(macro, ...call) {
  for (const method of ["map", "tryMap"]) {
    expect(await settled(() => pool[method](macro, ...call))).toEqual(await settled(() => macro[method](...call)));
  }
}

/** A pool whose threads the test can reach. */
function watchedPool(threads) {
  const workers = [];
  const answers = [];
  // At once, since a thread may have answered by the time that a test looks.
  const note = (worker) => workers.push(worker.on("message", ({ answer }) => answers.push(answer)));
  const own = createPool({ threads });
  process.on("worker", note);
  onTestFinished(async () => {
    process.off("worker", note);
    // `close` would wait for an endless call that a failed test has left.
    await Promise.all(workers.map((worker) => worker.terminate()));
    await own.close();
  });
  return { own, workers, answers };
}

test("every element gets its own result, and the inputs stay the caller's", async () => {
  const xs = series(300_001);
  const results = await pool.map(Line, 2, xs, 3);
  expect([xs.length, results.length, results.findIndex((value, at) => value !== at + 6)]).toEqual([
    300_001, 300_001, -1,
  ]);
});

test.each([
  ["no array", Line, 2, 1, 1],
  ["no elements", Line, 2, [], 1],
  ["arrays of any kind", Line, 2, Int16Array.of(1, 2, 3), [4, -0, NaN]],
  ["shared memory", Line, 2, new Float64Array(new SharedArrayBuffer(80)).fill(2), 1],
  ["an array of stops", Count, [1, 2, -1, 4, "5"]],
  ["an array that is not read", Count, 2, [1, 2, 3], () => {}],
  ["a list", Item, 1, [2, 0, 1, 3, 0.5], Int8Array.of(7, 8, 9)],
  ["a list with what is no number", Item, 1, [0, 1], [1, () => {}]],
  ["a number for a list", Item, 1, [0], 1],
  ["a bad stop", Line, -1, [1], [1, 2]],
  ["a precision that cannot be", Down, 0.5, []],
  ["a missing argument", Line, 1, [1]],
  ["unequal lengths", Line, 1, [1], [1, 2]],
  [
    "what is no number, after a failure",
    Square,
    0.5,
    [2, "1", null, undefined, {}, () => {}, Symbol(), 1n, true, [], 0],
  ],
  ["the first of many failures", Square, 0.5, series(12_000, (index) => (index < 1500 ? 0.5 : 2))],
])("results and errors are those of map: %s", (_name, macro, ...call) => expectSame(macro, ...call));

test("so they are for random macros, with the options that they were compiled with", async () => {
  const column = fc.array(inputs, { minLength: 40, maxLength: 40 });
  const property = fc.asyncProperty(programs, stops, column, inputs, (program, stop, firsts, second) => {
    const { macros } = compile(printProgram(program), { maxIterations: 300 });
    return expectSame(macros[`M${program.length - 1}`], stop, firsts, second);
  });
  await fc.assert(property, runs(40));
});

test("calls may overlap", async () => {
  const calls = [1, 2, 3].map((slope) => pool.map(Line, 1, series(5000), slope));
  expect((await Promise.all(calls)).map((results) => results[4999])).toEqual([5000, 5001, 5002]);
});

test("an error does not wait for the elements after it", async () => {
  await expect(pool.map(Slow, [-1, forever, forever], 1)).rejects.toMatchObject({ code: "invalid-stop", element: 0 });
  expect([...(await pool.map(Count, [1, 2, 3]))]).toEqual([1, 2, 3]);
});

test("while one thread is held up, the other does the rest", async () => {
  const { own, answers } = watchedPool(2);
  const counts = series(64, (index) => (index === 0 ? forever : 1));
  own.map(Slow, counts, 1).catch(() => {});
  const done = () => answers.reduce((sum, { results }) => sum + results.length, 0);
  await expect.poll(done, { timeout: 60_000 }).toBe(63);
});

test("progress only grows, and ends at the total", async () => {
  const reports = [];
  await pool.map(Line, 1, series(1000), 1, { onProgress: (done, total) => reports.push([done, total]) });
  expect(reports.length).toBeGreaterThan(3);
  expect(reports.every(([done], at) => at === 0 || done > reports[at - 1][0])).toBe(true);
  expect(reports.at(-1)).toEqual([1000, 1000]);
});

test("elements that map runs together stay together", async () => {
  const done = [];
  await pool.map(Square, 1e6, series(48), { onProgress: (count) => done.push(count) });
  expect(done[0]).toBeGreaterThanOrEqual(4);
});

test("an abort rejects its own call alone, and frees the threads", async () => {
  const control = new AbortController();
  const endless = pool.map(Slow, forever, [1, 2, 3, 4], { signal: control.signal });
  const other = new Promise(setImmediate).then(() => pool.map(Count, [1, 2]));
  setTimeout(() => control.abort(new Error("enough")), 20);
  await expect(endless).rejects.toThrow("enough");
  expect([...(await other)]).toEqual([1, 2]);
  await expect(pool.map(Count, 1, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
});

test("a thread that dies rejects the call, and is replaced", async () => {
  const { own, workers } = watchedPool(1);
  const call = own.map(Slow, forever, [1, 2]).catch((error) => error);
  await expect.poll(() => workers.length, { timeout: 60_000 }).toBe(1);
  await workers[0].terminate();
  expect(await call).toMatchObject({ code: "thread-failed" });
  expect([...(await own.map(Count, [3]))]).toEqual([3]);
});

test("close lets calls finish, refuses new ones, and ends the threads", async () => {
  const { own, workers } = watchedPool(2);
  const call = own.map(Count, [1, 2, 3]);
  await own.close();
  expect([[...(await call)], workers.map(({ threadId }) => threadId)]).toEqual([
    [1, 2, 3],
    [-1, -1],
  ]);
  await expect(own.map(Count, 1)).rejects.toMatchObject({ code: "pool-closed" });
});

test("Node stays for a busy pool, and not for an idle one", () => {
  const script = `import { compile } from "mexec"; import { createPool } from "mexec/parallel";
    const { Count } = compile(${JSON.stringify(source)}).macros;
    const pool = createPool();
    pool.map(Count, [1, 2]).then(() => pool.map(Count, [3, 4])).then((results) => console.log(results.join()));`;
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd: root, timeout: 60_000 });
  expect([run.status, `${run.stdout}${run.stderr}`]).toEqual([0, "3,4\n"]);
});

test("mistakes are named", async () => {
  const precompiled = requireModule(transpile(source, { format: "cjs", batch: true }).code).Count;
  await expect(pool.map(precompiled, 1)).rejects.toThrow(/needs a macro from compile/);
  await expect(pool.map(Count, 1, { onprogress() {} })).rejects.toThrow(/did you mean `onProgress`/);
  await expect(pool.map(Count, 1, { signal: new AbortController() })).rejects.toThrow(/must be an AbortSignal/);
  await expect(pool.map(Count, 1, { onProgress: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
  for (const threads of [0, 1.5, "2", 257]) expect(() => createPool({ threads })).toThrow(/from 1 to 256/);
});

test("mapTable gives each element's variables, and the first broken contract", async () => {
  const { M } = compile(`twice(x) = 2 * x
    macro M(x)
      var __proto__, y
      require : x >= 0, "negative"
      __proto__, y += twice(x), 1
      x
    end_macro`).macros;
  const { state, variables } = await pool.mapTable(M, 3, series(100_000));
  const wanted = [series(100_000), series(100_000, (x) => 6 * x), series(100_000, () => 3)];
  const bytes = (column) => Buffer.from(column.buffer).toString("latin1");
  expect(Object.keys(variables)).toEqual(["__proto__", "y"]);
  expect([state, ...Object.values(variables)].every((column, place) => bytes(column) === bytes(wanted[place]))).toBe(
    true,
  );
  await expect(
    pool.mapTable(
      M,
      3,
      series(100_000, (x) => 70_000 - x),
    ),
  ).rejects.toMatchObject({ code: "contract", element: 70_001, args: [-1] });
});
