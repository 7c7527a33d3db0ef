import { throws } from "node:assert";
import { compile } from "../../dist/index.js";
import { loadRelease } from "../compare/release.js";
import { callerOf, kernels, sourceOf } from "./kernels.js";
import { assertSame, figure, geometricMean, printTable, race, times } from "./measure.js";
import { runArrayPeer, runC } from "./native.js";
import { untunedKernels } from "./untuned-kernels.js";

const named = (wanted) => kernels.find(({ name }) => name === wanted);
const macroOf = (kernel, options, compiler = compile) => compiler(sourceOf(kernel), options).macros.Kernel;
const mapperOf =
  (macro, { batch }) =>
  () =>
    macro.map(batch.stop, ...batch.columns);

/** Times `map` beside `others`, which must give its very bits. */
function raceMap(kernel, others, time = 20) {
  const map = mapperOf(macroOf(kernel), kernel);
  const best = race({ map, ...others }, { time });
  const results = map();
  for (const [name, run] of Object.entries(others)) {
    for (const [index, value] of run().entries()) assertSame(`${name} on ${kernel.name}`, value, results[index]);
  }
  return { ...best, sum: results.reduce((sum, value) => sum + value) };
}

function printKernels(title, some) {
  const rows = some.map((kernel) => {
    const lanes = mapperOf(macroOf(kernel, { vectorize: false }), kernel);
    const best = raceMap(kernel, { lanes, loop: callerOf(macroOf(kernel), kernel.batch) });
    return [kernel.name, figure(best.map), times(best.loop / best.map), times(best.lanes / best.map)];
  });
  printTable(title, ["Kernel", "map (ms)", "Against a loop of calls", "Against `vectorize: false`"], rows);
}

export function benchBatch() {
  printKernels("The speed-up of `map`", kernels);
  printKernels("The same, on kernels that nothing was tuned on", untunedKernels);

  const logistic = named("logistic map");
  const { map, loop, sum } = raceMap(logistic, { loop: callerOf(logistic.byHand, logistic.batch) });
  const [plain, vectorised] = runC(sum);
  printTable(
    "The logistic map, 100,000 inputs by 200 iterations",
    ["Contender", "Time (ms)", "Times as long as map"],
    [
      ["map", figure(map), ""],
      ["A scalar loop in JavaScript", figure(loop), times(loop / map)],
      ...(plain ? [["The same loop in C, -O3", figure(plain), times(plain / map)]] : []),
      ...(vectorised
        ? [["C vectorised by hand (the machine's limit)", figure(vectorised), times(vectorised / map)]]
        : []),
    ],
  );
  printLongCalls();
}

function printLongCalls() {
  const tent = named("conditional (tent map)");
  const macro = macroOf(tent);
  const rows = [1.9, 1.5, 1.3, 1].map((slope) => {
    const contenders = { mexec: () => macro(1e6, slope), byHand: () => tent.byHand(1e6, slope) };
    const { mexec, byHand } = race(contenders);
    assertSame("A long call", contenders.mexec(), contenders.byHand());
    return [slope, figure(mexec), figure(byHand), times(byHand / mexec)];
  });
  printTable(
    "One call of the tent map, 1,000,000 iterations",
    ["Slope", "mexec (ms)", "By hand (ms)", "Speed-up"],
    rows,
  );
}

export function benchArrayPeers() {
  const peers = ["numba", "numexpr"].flatMap((name) => {
    const peer = runArrayPeer(name);
    return peer ? [{ name, ...peer }] : [];
  });
  if (peers.length === 0) return;
  const timesOf = (kernel) => Object.assign({}, ...peers.map((peer) => peer.times[kernel]));
  const ways = Object.keys(timesOf("logistic map"));
  const rows = Object.keys(peers[0].times).map((name) => {
    // Long enough for the collector to hand back earlier results, as Python does at once. New pages are slow to touch.
    const { map, sum } = raceMap(named(name), {}, 200);
    const cells = ways.map((way) => {
      const theirs = timesOf(name)[way];
      // NumPy adds up in another order.
      if (theirs) assertSame(`${way} on ${name}`, theirs.sum, sum, 1e-9);
      return theirs ? times(theirs.milliseconds / map) : "";
    });
    return [name, figure(map), ...cells];
  });
  const versions = peers.map(({ name, version }) => `${name} ${version}`).join(" and ");
  printTable(`How many times as long as map ${versions} take, on one thread`, ["Kernel", "map (ms)", ...ways], rows);
}

/** For whoever changes `map`. The manual does not hold this table. */
export async function benchMapAgainstRelease() {
  const release = await loadRelease();
  const ratios = [...kernels, ...untunedKernels].map((kernel) => {
    const { map, released } = raceMap(kernel, { released: mapperOf(macroOf(kernel, {}, release.compile), kernel) });
    return [kernel.name, released / map];
  });
  const meanOf = (some) => times(geometricMean(some.map(([, ratio]) => ratio)));
  printTable(
    "`map` beside the release's",
    ["Kernel", "Speed-up"],
    [
      ...ratios.map(([name, ratio]) => [name, times(ratio)]),
      ["Geometric mean, tuned kernels", meanOf(ratios.slice(0, kernels.length))],
      ["Geometric mean, the others", meanOf(ratios.slice(kernels.length))],
    ],
  );
}

/** Each macro gets its vector kernel and runs it. An empty list then ends the work at once. */
export function benchKernelMemory() {
  const inputs = new Float64Array(16);
  const rows = [];
  for (let count = 1; count <= 20_000; count++) {
    const { M } = compile(`macro M(x, c[])\n+= c[@0] * x + ${count}\nend_macro`).macros;
    throws(() => M.map(1e6, inputs, []), { code: "bad-index" });
    if (count % 4000 === 0) rows.push([figure(count), figure(process.memoryUsage.rss() / 2 ** 20)]);
  }
  printTable("Memory over distinct vector kernels", ["Kernels", "Process (MiB)"], rows);
}
