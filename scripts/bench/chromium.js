// The logistic sweep and the long call, in a page.
import { spawnSync } from "node:child_process";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { assertSame, figure, printTable, times } from "./measure.js";
import { runC } from "./native.js";

const page = `
  import { compile } from "../../dist/index.js";
  import { callerOf, kernels, sourceOf } from "./kernels.js";
  const [logistic, tent] = ["logistic", "tent"].map((word) => kernels.find(({ name }) => name.includes(word)));
  const [Logistic, Tent] = [logistic, tent].map((kernel) => compile(sourceOf(kernel)).macros.Kernel);
  const total = (results) => results.reduce((sum, value) => sum + value);
  const contenders = {
    map: () => Logistic.map(logistic.batch.stop, ...logistic.batch.columns),
    loop: callerOf(logistic.byHand, logistic.batch),
    allocate: () => new Float64Array(1e5).fill(1),
    call: () => [Tent(1e6, 1.9)],
    byHand: () => [tent.byHand(1e6, 1.9)],
  };
  // A page's clock is coarse, so a sample is two runs.
  globalThis.best = {};
  for (let round = 0; round < 50; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const started = performance.now();
      run();
      const results = run();
      const time = Math.min(best[name]?.time ?? Infinity, (performance.now() - started) / 2);
      best[name] = { time, sum: total(results) };
    }
  }`;

export async function launchChromium() {
  const executablePath = spawnSync("which", ["chromium", "chromium-browser", "google-chrome"], { encoding: "utf8" })
    .stdout?.split("\n")
    .at(0);
  if (!executablePath) return console.log("\nThere is no chromium on PATH, so it is left out.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-background-networking"] });
}

export async function benchChromium() {
  const browser = await launchChromium();
  if (!browser) return;
  const stdin = { contents: page, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false });
  const tab = await browser.newPage();
  const { map, allocate, loop, call, byHand } = await tab
    .evaluate(`${outputFiles[0].text}; best`)
    .finally(() => browser.close());

  assertSame("map", map.sum, loop.sum);
  assertSame("A long call", call.sum, byHand.sum);
  const [c] = runC(loop.sum);
  printTable(
    `In Chromium ${browser.version()}`,
    ["Work", "Time (ms)", "Against", "Speed-up"],
    [
      ["`map` of the logistic map", figure(map.time), "a scalar loop in JavaScript", times(loop.time / map.time)],
      ...(c ? [["", "", "the same loop in C, -O3", times(c / map.time)]] : []),
      ["Allocating and filling its results alone", figure(allocate.time), "", ""],
      ["One call of the tent map", figure(call.time), "the loop by hand", times(byHand.time / call.time)],
    ],
  );
}
