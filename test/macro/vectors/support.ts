import { afterAll } from "vitest";

/** What has happened in WebAssembly since this file was imported. */
export const watched = { kernels: 0, elements: 0, refusals: [] };

const { Instance, Module } = WebAssembly;
WebAssembly.Module = function watchedModule(bytes) {
  // The product would carry on in JavaScript without a word.
  if (!WebAssembly.validate(bytes)) watched.refusals.push(bytes);
  return new Module(bytes);
};
WebAssembly.Instance = function watchedInstance(module, imports) {
  const { run } = new Instance(module, imports).exports;
  watched.kernels++;
  const watchedRun = (stop, length) => {
    const done = run(stop, length);
    watched.elements += Math.min(done, length);
    return done;
  };
  return { exports: { run: watchedRun } };
};
afterAll(() => Object.assign(WebAssembly, { Instance, Module }));

/** What `work` returns, and how many elements vector kernels finished meanwhile. */
export function watch(work) {
  const before = watched.elements;
  const value = work();
  return { value, vectorised: watched.elements - before };
}

/** Thresholds at which any work goes to the vector unit. */
export const eager = {
  workBeforeKernel: 0,
  workInCall: 0,
  iterationsInElement: 0,
  iterationsInCallOut: 0,
  emptiestGroup: 0,
  leastUsefulShare: 0,
  longCall: 100_000,
};

export const spread = (from, to, length) =>
  Float64Array.from({ length }, (_, index) => from + ((to - from) * (index + 0.5)) / length);
