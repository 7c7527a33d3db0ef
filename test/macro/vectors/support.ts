import { build } from "esbuild";
import { afterAll, beforeAll } from "vitest";
import { sourceTextPlugin } from "../../../scripts/source-text.js";
import { root } from "../../support/cli.js";
import { requireModule } from "../support/backends.js";

/** What has happened in WebAssembly while it was watched. */
export const watched = { kernels: 0, elements: 0, laterRounds: 0, refusals: [] };

/** For the tests of one file. */
export function watchWebAssembly() {
  const { Instance, Module } = WebAssembly;
  function WatchedModule(bytes) {
    // The product would carry on in JavaScript without a word.
    if (!WebAssembly.validate(bytes)) watched.refusals.push(bytes);
    return new Module(bytes);
  }
  function WatchedInstance(module, imports) {
    const { run } = new Instance(module, imports).exports;
    watched.kernels++;
    const watchedRun = (length, stop, round, turns) => {
      const done = run(length, stop, round, turns);
      if (round === 0) watched.elements += Math.min(done, length);
      else watched.laterRounds++;
      return done;
    };
    return { exports: { run: watchedRun } };
  }
  beforeAll(() => void Object.assign(WebAssembly, { Instance: WatchedInstance, Module: WatchedModule }));
  afterAll(() => void Object.assign(WebAssembly, { Instance, Module }));
}

/** What `work` returns, and how many elements vector kernels finished meanwhile. */
export function watch(work) {
  const before = watched.elements;
  const value = work();
  return { value, vectorised: watched.elements - before };
}

const thresholds =
  /\bvar (workBeforeKernel|workInCall|iterationsIn(Element|CallOut)|emptiestGroup|least\w*Share\w*) = .*;$/gm;

/** The exports of CommonJS code that holds the runtime, changed so that any work goes to the vector unit. */
export const requireEager = (code) => requireModule(code.replace(thresholds, "var $1 = 0;"));

/** A `compile` of its own that is changed in that way, and by `change`. */
export async function eagerCompile(change = (code) => code, entry = "./src/macro/compile.js") {
  const contents = `export { compile } from "${entry}";`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    globalName: "library",
    plugins: [sourceTextPlugin],
    write: false,
  });
  return requireEager(`${change(outputFiles[0].text)}; exports.compile = library.compile;`).compile;
}

export const spread = (from, to, length) =>
  Float64Array.from({ length }, (_, index) => from + ((to - from) * (index + 0.5)) / length);
