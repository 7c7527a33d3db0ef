// `mexec/parallel` and `mexec sweep`, on one thread and on two.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "../../dist/index.js";
import { createPool } from "../../dist/parallel/index.js";
import { loadWorkingTree } from "../compare/release.js";
import { kernels, sourceOf } from "./kernels.js";
import { assertSame, figure, printTable, times } from "./measure.js";
import { runC } from "./native.js";

const kernelNamed = (text) => kernels.find(({ name }) => name.includes(text));
const macroOf = (kernel) => compile(sourceOf(kernel)).macros.Kernel;
const series = (length, valueAt) => Float64Array.from({ length }, (_, index) => valueAt(index));

/** As `race` does, for contenders that must be waited for. */
async function raceAsync(contenders, rounds) {
  const best = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const started = performance.now();
      await run();
      best[name] = Math.min(best[name] ?? Infinity, performance.now() - started);
    }
  }
  return best;
}

/** The one thread is the macro's own `map`, which has no messages to pay for. */
async function racePool(pool, macro, call, rounds) {
  const one = () => macro.map(...call);
  const two = () => pool.map(macro, ...call);
  const expected = one();
  for (const [index, value] of (await two()).entries()) assertSame("The pool", value, expected[index]);
  return { ...(await raceAsync({ one, two }, rounds)), sum: expected.reduce((sum, value) => sum + value) };
}

export async function benchThreads() {
  const pool = createPool({ threads: 2 });
  const logistic = kernelNamed("logistic map");
  const { one, two, sum } = await racePool(
    pool,
    macroOf(logistic),
    [logistic.batch.stop, ...logistic.batch.columns],
    300,
  );
  const [plain] = runC(sum);
  if (plain) {
    printTable(
      "The logistic map, 100,000 inputs by 200 iterations",
      ["map (ms)", "Pool of two (ms)", "C, -O3 (ms)", "Pool against C"],
      [[figure(one), figure(two), figure(plain), times(plain / two)]],
    );
  }

  const side = 1000;
  const across = series(side ** 2, (index) => -2 + (3 * Math.floor(index / side)) / side);
  const up = series(side ** 2, (index) => -1.5 + (3 * (index % side)) / side);
  const works = [
    ["logistic map, 400,000 by 2,000", macroOf(logistic), [2000, series(4e5, (index) => 2.8 + index * 3e-6)]],
    ["logistic map", macroOf(logistic), [5000, series(1e6, (index) => 2.5 + index / 1e6)]],
    ["Mandelbrot set (uneven)", macroOf(kernelNamed("Mandelbrot")), [7000, across, up]],
    ["cosine, 32 long runs", macroOf({ clauses: ["cos(&0 + $1)"] }), [1e6, series(32, (index) => index)]],
  ];
  const rows = [];
  for (const [name, macro, call] of works) {
    const time = await racePool(pool, macro, call, 3);
    rows.push([name, figure(time.one), figure(time.two), times(time.one / time.two)]);
  }
  printTable("A pool of two threads", ["Work", "map (ms)", "Pool (ms)", "Speed-up"], rows);
  await pool.close();
}

/** Whole processes, with their output thrown away. */
export async function benchSweep() {
  const { command } = await loadWorkingTree();
  const folder = mkdtempSync(join(tmpdir(), "mexec-bench-"));
  const sweep =
    (...args) =>
    () => {
      const options = { cwd: folder, stdio: ["ignore", "ignore", "inherit"] };
      assertSame("The status of sweep", spawnSync(process.execPath, [command, "sweep", ...args], options).status, 0);
    };
  try {
    writeFileSync(join(folder, "orbit.hmd"), sourceOf(kernelNamed("logistic map")));
    writeFileSync(join(folder, "set.hmd"), sourceOf(kernelNamed("Mandelbrot")));
    const sweeps = {
      "logistic map, 200 iterations, 10,000,000 rows": ["orbit.hmd", "Kernel", "200", "2.5:4:1e7"],
      "Mandelbrot set, 20,000 iterations, 1,000,000 rows": ["set.hmd", "Kernel", "20000", "-2:1:1000", "-1.5:1.5:1000"],
    };
    const rows = [];
    for (const [name, args] of Object.entries(sweeps)) {
      const contenders = { one: sweep(...args, "--threads", "1"), two: sweep(...args, "--threads", "2") };
      const { one, two } = await raceAsync(contenders, 2);
      rows.push([name, figure(one), figure(two), times(one / two)]);
    }
    printTable("`mexec sweep` to CSV", ["Sweep", "One thread (ms)", "Two (ms)", "Speed-up"], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
