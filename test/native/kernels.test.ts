// The C printer, with each compiler and each width of vector that this machine has.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { macro } from "../macro/support/backends.js";
import * as laws from "../macro/vectors/kernel-laws.js";
import { scratchFolder } from "../support/cli.js";
import { eagerNative, hasCompiler, watchAddons } from "./support.js";

watchAddons();

const features = process.platform === "linux" ? readFileSync("/proc/cpuinfo", "utf8") : "";
const has = (feature) => new RegExp(`\\b${feature}\\b`).test(features);
const widths = [
  ["2 doubles", process.arch === "x64" ? " -mno-avx" : ""],
  ...(has("avx") ? [["2 doubles, with AVX", " -mno-avx2"]] : []),
  ...(has("avx2") ? [["4 doubles", " -mno-avx512f"]] : []),
  // Without AVX-512, the compiler makes each operation of two halves.
  ...(has("avx2") ? [["8 doubles", "", 8]] : []),
];

describe.each(["gcc", "clang"])("%s", (compiler) => {
  if (!hasCompiler(compiler)) process.stderr.write(`Skipped, since there is no ${compiler} on PATH: native kernels\n`);

  describe.runIf(hasCompiler(compiler)).each(widths)("vectors of %s", (_what, flags, lanes) => {
    let backend: Awaited<ReturnType<typeof eagerNative>>;
    beforeAll(async () => {
      backend = await eagerNative(compiler + flags, lanes);
    });

    // Together these use every instruction of the forms. The usual width gets them all.
    const calls = flags.includes("512") ? laws.libraryCalls : ["sin($1)", "$1 ^ $2", "normal($1, $2)", "hypot($1, $2)"];
    test.each(calls)("%s has the scalar function's bits", (call) => laws.expectVectorForm(backend, call, 10_000));
    test("random macros", () => laws.expectRandomMacros(backend, 16));
    test.each(laws.rareShapes)("%s", (_shape, ...call) => laws.expectRareShape(backend, ...call));
    test("elements that fail", () => laws.expectFailures(backend));
  });

  test.runIf(hasCompiler(compiler) && has("avx2"))("the C holds no user text, and assembles for AVX-512", async () => {
    const folder = scratchFolder({
      spy: `cat > "$(dirname "$0")/kernel.c"; ${compiler} "$@" < "$(dirname "$0")/kernel.c"`,
    });
    const backend = await eagerNative(`sh ${folder}/spy`, 8);
    const source = `macro Secret(secretRate) # secret\n${macro("var secretSum|secretSum += normal(ceil($1), trunc(@0)) ^ $1|last : secretSum").slice(8)}`;
    const call = [3, [1, 2, 3]];
    expect(
      laws.expectPlainOutcome(backend, source, { math: "portable", filename: "secret.hmd" }, ...call).finished,
    ).toBe(3);
    expect(readFileSync(`${folder}/kernel.c`, "utf8")).not.toMatch(/secret/i);
    execFileSync(compiler, ["-O2", "-mavx512f", "-c", "kernel.c"], { cwd: folder });
    expect(execFileSync("objdump", ["-d", "kernel.o"], { cwd: folder, encoding: "utf8", maxBuffer: 1e8 })).toMatch(
      /vrndscalepd.*zmm/,
    );
  });
});
