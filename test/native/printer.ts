// The C printer, with each compiler and each width of vector that this machine has.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { macro } from "../macro/support/backends.js";
import * as laws from "../macro/vectors/kernel-laws.js";
import { scratchFolder } from "../support/cli.js";
import { eagerNative, hasCompiler, watchAddons } from "./support.js";

const features = process.platform === "linux" ? readFileSync("/proc/cpuinfo", "utf8") : "";
const has = (feature) => new RegExp(`\\b${feature}\\b`).test(features);
const widths = [
  ["2 doubles", process.arch === "x64" ? " -mno-avx" : ""],
  ...(has("avx") ? [["2 doubles, with AVX", " -mno-avx2"]] : []),
  ...(has("avx2") ? [["4 doubles", " -mno-avx512f"]] : []),
  // Without AVX-512, the compiler makes each operation of two halves.
  ...(has("avx2") ? [["8 doubles", "", 8]] : []),
];

export function testPrinterWith(compiler) {
  watchAddons();
  if (!hasCompiler(compiler)) process.stderr.write(`Skipped, since there is no ${compiler} on PATH: native kernels\n`);

  describe.runIf(hasCompiler(compiler)).each(widths)("vectors of %s", (_what, flags, lanes) => {
    let backend: Awaited<ReturnType<typeof eagerNative>>;
    beforeAll(async () => {
      backend = await eagerNative(compiler + flags, lanes);
    });

    // A build takes up to a second, so only the widest vectors of AVX2 get everything.
    const isFull = flags.includes("512") || widths.length === 1;
    const calls = isFull ? laws.libraryCalls : ["sin($1)", "$1 ^ $2", "normal($1, $2)", "hypot($1, $2)"];
    const shapes = laws.rareShapes.filter(([name]) => isFull || /^rounds$|recursion|calls for each/.test(name));
    test.each(calls)("%s has the scalar function's bits", (call) => laws.expectVectorForm(backend, call, 10_000));
    // gcc takes minutes over a large kernel whose vectors it has to halve.
    const isSlow = compiler === "gcc" && lanes === 8 && !has("avx512f");
    test.skipIf(isSlow)("random macros", () => laws.expectRandomMacros(backend, 8, compiler.length + flags.length));
    test.each(shapes)("%s", (_shape, ...call) => laws.expectRareShape(backend, ...call));
    test.runIf(isFull)("elements that fail", () => laws.expectFailures(backend));
  });

  test.runIf(hasCompiler(compiler) && has("avx2"))("the C holds no user text, and assembles for AVX-512", async () => {
    const folder = scratchFolder({
      spy: `cat > "$(dirname "$0")/kernel.c"; ${compiler} "$@" < "$(dirname "$0")/kernel.c"`,
    });
    const backend = await eagerNative(`sh ${folder}/spy`, 8);
    const source = `macro Secret(secretRate) # secret\n${macro("var secretSum|secretSum += normal(ceil($1), trunc(@0))|last : secretSum").slice(8)}`;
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
}
