// Library functions in `map`, native kernels, and what portable math costs.
import { compile } from "../../dist/index.js";
import { compile as compileNative, nativeSupport } from "../../dist/native/index.js";
import { loadRelease } from "../compare/release.js";
import { importSource } from "../source-text.js";
import { functionKernels, untunedFunctionKernels } from "./function-kernels.js";
import { kernels, sourceOf } from "./kernels.js";
import { assertSame, figure, geometricMean, printTable, race, times } from "./measure.js";
import { runArrayPeer, runC } from "./native.js";
import { untunedKernels } from "./untuned-kernels.js";

function mapper(compiler, kernel, options = {}) {
  const macro = compiler(sourceOf(kernel), options).macros.Kernel;
  return () => macro.map(kernel.batch.stop, ...kernel.batch.columns);
}

const addonCount = () => process.report.getReport().sharedObjects.filter((path) => path.endsWith(".node")).length;

function describeNative() {
  const support = nativeSupport();
  if (!support.available) throw new Error(`There are no native kernels: ${support.reason}`);
  return `native vectors hold ${support.lanes} doubles`;
}

/** Runs it until its work has repaid a native kernel. */
function onceNative(run) {
  const before = addonCount();
  for (let round = 0; addonCount() === before; round++) {
    if (round === 500) throw new Error("No native kernel was built.");
    for (let call = 0; call < 10; call++) run();
  }
  return run;
}

/** The best times of `map` in WebAssembly, natively, and in `others`, which must all give the same bits. */
function raceBackEnds(kernel, others = {}) {
  const options = { math: kernel.math };
  const contenders = {
    wasm: mapper(compile, kernel, options),
    native: onceNative(mapper(compileNative, kernel, options)),
    ...others,
  };
  const results = contenders.wasm();
  for (const [name, run] of Object.entries(contenders)) {
    // The release has no portable powers.
    const tolerance = name === "release" && kernel.math ? 1e-13 : 0;
    for (const [at, value] of run().entries()) assertSame(`${name} on ${kernel.name}`, value, results[at], tolerance);
  }
  return { ...race(contenders, { time: 100 }), sum: results.reduce((sum, value) => sum + value) };
}

export async function benchFunctions() {
  const width = describeNative();
  const release = await loadRelease();
  const numpy = runArrayPeer("numpy");
  const headings = ["Kernel", "Release (ms)", "WebAssembly", "Native", `Native, against NumPy ${numpy?.version ?? ""}`];
  for (const [title, some] of [
    [`Speed-ups of \`map\` with library functions; ${width}`, functionKernels],
    ["The same, on kernels that nothing was tuned on", untunedFunctionKernels],
  ]) {
    const rows = some.map((kernel) => {
      const best = raceBackEnds(kernel, { release: mapper(release.compile, kernel) });
      const theirs = numpy?.times[kernel.name].numpy;
      // NumPy's functions are others, and a chaotic map magnifies their last bits.
      if (theirs) assertSame(`NumPy on ${kernel.name}`, theirs.sum, best.sum, 1e-6);
      const ratios = [best.release / best.wasm, best.release / best.native, theirs?.milliseconds / best.native];
      return { name: kernel.name, release: best.release, ratios };
    });
    const means = [0, 1, 2].map((column) => geometricMean(rows.map(({ ratios }) => ratios[column])));
    const cells = (ratios) => ratios.map((ratio) => (ratio > 0 ? times(ratio) : ""));
    printTable(title, headings, [
      ...rows.map(({ name, release, ratios }) => [name, figure(release), ...cells(ratios)]),
      ["Geometric mean", "", ...cells(means)],
    ]);
  }
}

export async function benchNativeArithmetic() {
  const width = describeNative();
  const release = await loadRelease();
  const numba = runArrayPeer("numba");
  const wanted = /^(sum of|logistic|conditional|TERM \(M|Newton|Hénon|loan|Julia)/;
  const rows = [...kernels, ...untunedKernels]
    .filter(({ name }) => wanted.test(name))
    .flatMap((kernel) => {
      const { wasm, native, sum, ...best } = raceBackEnds(kernel, { release: mapper(release.compile, kernel) });
      const ways = Object.values(numba?.times[kernel.name] ?? {});
      for (const way of ways) assertSame(`numba on ${kernel.name}`, way.sum, sum, 1e-9);
      const againstNumba = ways.length > 0 ? times(Math.min(...ways.map((way) => way.milliseconds)) / native) : "";
      const row = [kernel.name, figure(best.release), times(best.release / wasm), times(best.release / native)];
      const [, byHand] = kernel.name === "logistic map" ? runC(sum) : [];
      const inC = byHand ? [["... against C vectorised by hand", "", "", times(byHand / native), ""]] : [];
      return [[...row, againstNumba], ...inC];
    });
  const headings = ["Kernel", "Release (ms)", "WebAssembly", "Native", "Native, against numba's best"];
  printTable(`Speed-ups of \`map\` on arithmetic; ${width}`, headings, rows);
}

export async function benchPortableCalls() {
  const release = await loadRelease();
  const rows = [...functionKernels, ...untunedFunctionKernels].map((kernel) => {
    const inputs = kernel.batch.columns[0].filter((_, at) => at % 1024 === 500);
    const caller = (compiler, options) => {
      const macro = compiler(sourceOf(kernel), options).macros.Kernel;
      return () => inputs.map((input) => macro(1000, input));
    };
    const best = race({
      release: caller(release.compile),
      engine: caller(compile),
      portable: caller(compile, { math: "portable" }),
    });
    return [kernel.name, figure(best.engine), times(best.engine / best.release), times(best.portable / best.engine)];
  });
  const headings = ["Kernel", "Default (ms)", "Times as long as the release", "Portable, times as long as the default"];
  printTable("100 single calls of 1,000 iterations", headings, rows);
}

export async function benchMonteCarlo() {
  const width = describeNative();

  const { normal } = await importSource('export { normal } from "./math/index.js";');
  const paths = Float64Array.from({ length: 1_000_000 }, (_, path) => path);
  const kernel = {
    name: "the option",
    clauses: ["max(100 * exp(0.03 + 0.2 * normal(1, $1)) - 100, 0) * exp(-0.05)"],
    batch: { stop: 1, columns: [paths] },
  };
  const discount = Math.exp(-0.05);
  const byHand = () => {
    const payoffs = new Float64Array(paths.length);
    for (let path = 0; path < paths.length; path++) {
      payoffs[path] = Math.max(100 * Math.exp(0.03 + 0.2 * normal(1, path)) - 100, 0) * discount;
    }
    return payoffs;
  };
  const { sum, ...best } = raceBackEnds(kernel, { byHand });
  const numpy = runArrayPeer("numpy")?.times.option.numpy;
  // Black and Scholes give 10.4506, and a million paths have a standard error of 0.015.
  for (const total of [sum, numpy?.sum ?? sum]) assertSame("The price", total / paths.length, 10.4506, 0.005);
  const rows = [
    ["A loop in JavaScript, with the same draws", best.byHand],
    ["`map`, in WebAssembly", best.wasm],
    ["`map`, native", best.native],
    ...(numpy ? [["NumPy, with its own draws", numpy.milliseconds]] : []),
  ];
  printTable(
    `A call option, by a million paths; ${width}`,
    ["Contender", "Time (ms)", "Speed-up"],
    rows.map(([name, time]) => [name, figure(time), times(best.byHand / time)]),
  );
}
