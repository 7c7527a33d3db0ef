import { spawnSync } from "node:child_process";
import { afterAll, beforeAll } from "vitest";
import { eagerCompile } from "../macro/vectors/support.js";

export const hasCompiler = (name) => process.platform === "linux" && !spawnSync(name, ["--version"]).error;

/** The elements that native kernels have finished while they were watched. */
let finished = 0;

/** For the tests of one file. */
export function watchAddons() {
  const { dlopen } = process;
  function watchedDlopen(module, ...rest) {
    dlopen(module, ...rest);
    const { run } = module.exports;
    module.exports.run = (memory, callOut, length, stop, round, turns) => {
      const done = run(memory, callOut, length, stop, round, turns);
      if (round === 0) finished += Math.min(done, length);
      return done;
    };
  }
  beforeAll(() => void Object.assign(process, { dlopen: watchedDlopen }));
  afterAll(() => void Object.assign(process, { dlopen }));
}

/** A `compile` of its own that builds for any work, with that compiler, and with vectors of `lanes` if those are given. */
export async function eagerNative(compiler, lanes?) {
  const change = (code) =>
    code
      .replace(/\bvar (workBefore(Looking|Building)) = .*;/g, "var $1 = 0;")
      .replace(/\bvar mostLoaded = .*;/, "var mostLoaded = Infinity;")
      .replace("process.env.CC", JSON.stringify(compiler))
      .replace(/(?<=lanes: )defines\(.*/, (found) => (lanes ? `${lanes},` : found));
  return { compile: await eagerCompile(change, "./src/native/index.js"), finished: () => finished };
}
