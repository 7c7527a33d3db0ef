// `mexec/native` as it is built, with the real thresholds, in processes of its own.
import { execFile } from "node:child_process";
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { againstHangs, cli, root, scratchFolder } from "../support/cli.js";
import { hasCompiler } from "./support.js";

const source = "macro Sum\n    += $1\nend_macro\n";
const entry = (path) => JSON.stringify(pathToFileURL(join(root, "dist", path)));
/** A count that repays a build. With a `term`, that could not be known beforehand. */
const long = 2e7;

/** A user's cache and temporary folder, and a compiler that notes each build. */
function setting(compiler = 'case "$*" in *-shared*) echo >> "$(dirname "$0")/builds";; esac; exec cc "$@"') {
  const folder = scratchFolder({ compiler, builds: "", "sum.hmd": source, "tmp/.keep": "" });
  const env = {
    ...process.env,
    CC: `sh ${folder}/compiler`,
    MEXEC_CACHE: join(folder, "cache"),
    TMPDIR: join(folder, "tmp"),
  };
  const kernels = join(folder, "cache/kernels");
  const run = async (body, changes = {}) => {
    const script = `import { compile, nativeSupport } from ${entry("native/index.js")};
      import { createPool } from ${entry("parallel/index.js")};
      const { Sum } = compile(${JSON.stringify(source)}).macros, ones = new Float64Array(512).fill(1);
      const isNative = () => process.report.getReport().sharedObjects.some((path) => path.endsWith(".node"));
      ${body}`;
    const options = { env: { ...env, ...changes }, ...againstHangs };
    const { stdout, stderr } = await promisify(execFile)(
      process.execPath,
      ["--input-type=module", "-e", script],
      options,
    );
    return (stdout + stderr).trim();
  };
  const sum = (count = long, changes = {}) => run(`console.log(Sum.map(${count}, ones)[511], isNative())`, changes);
  return { folder, env, kernels, run, sum, builds: () => readFileSync(join(folder, "builds"), "utf8").length };
}

describe.runIf(hasCompiler("cc"))("with a compiler", () => {
  test("little work builds nothing, and much work builds once for all processes", async () => {
    const { sum, builds, kernels } = setting();
    expect([await sum(10_000), builds()]).toEqual(["10000 false", 0]);
    expect([await sum(), await sum(), builds()]).toEqual([`${long} true`, `${long} true`, 1]);
    expect([readdirSync(kernels).length, statSync(kernels).mode & 0o777]).toEqual([1, 0o700]);
  });

  test("a cut file is built again, and other flags get a file of their own", async () => {
    const { sum, builds, kernels, env } = setting();
    await sum();
    truncateSync(join(kernels, readdirSync(kernels)[0]), 5000);
    expect([await sum(), builds(), readdirSync(kernels).length]).toEqual([`${long} true`, 2, 1]);
    expect([await sum(long, { CC: `${env.CC} -g` }), readdirSync(kernels).length]).toEqual([`${long} true`, 2]);
  });

  test("processes that build at once do each other no harm", async () => {
    const { sum, kernels } = setting();
    const together = await Promise.all([sum(), sum(), sum()]);
    expect(together).toEqual(Array(3).fill(`${long} true`));
    expect(readdirSync(kernels).filter((name) => !name.endsWith(".node"))).toEqual([]);
  });

  test("the cache keeps the 200 that were used last", async () => {
    const { sum, kernels } = setting();
    mkdirSync(kernels, { recursive: true, mode: 0o700 });
    for (let age = 1; age <= 230; age++) {
      writeFileSync(join(kernels, `old${age}.node`), "");
      utimesSync(join(kernels, `old${age}.node`), 1e6 - age, 1e6 - age);
    }
    await sum();
    const kept = readdirSync(kernels);
    expect([kept.length, kept.includes("old199.node"), kept.includes("old200.node")]).toEqual([200, true, false]);
  });

  test("a cache that cannot be made, is turned off, or is open to others is not used, and nothing is left behind", async () => {
    const { sum, builds, folder, kernels } = setting();
    await sum();
    chmodSync(kernels, 0o777);
    const outcomes = [
      await sum(),
      await sum(long, { MEXEC_CACHE: "" }),
      await sum(long, { MEXEC_CACHE: `${folder}/builds/x` }),
    ];
    expect([outcomes, builds(), readdirSync(join(folder, "tmp"))]).toEqual([
      Array(3).fill(`${long} true`),
      4,
      [".keep"],
    ]);
  });

  test("a pool's threads use native kernels, and can be stopped in one", async () => {
    const printed = await setting().run(`const pool = createPool({ threads: 2 });
      console.log((await pool.map(Sum, ${10 * long}, ones.subarray(0, 64)))[63], isNative());
      await pool.map(Sum, 1e15, ones, { signal: AbortSignal.timeout(500) }).catch(({ name }) => console.log(name));
      await pool.close();`);
    expect(printed).toBe(`${10 * long} true\nTimeoutError`);
  });

  test("sweep --native prints what sweep does", () => {
    const { folder: cwd, env, kernels } = setting();
    const sweep = (...flags) => cli(["sweep", "sum.hmd", "Sum", "2e8", "1:32:32", ...flags], { cwd, env });
    const rows = Array.from({ length: 32 }, (_, at) => `${at + 1},${2e8 * (at + 1)}\n`);
    expect(sweep("--native")).toEqual({ status: 0, stdout: `x1,result\n${rows.join("")}`, stderr: "" });
    // One is the empty kernel with which the compiler was tried.
    expect(readdirSync(kernels)).toHaveLength(2);
    expect(sweep("--native", "--no-vectorize").status).toBe(2);
  });
});

test.runIf(process.platform === "linux").each([
  ["is missing", "", { CC: "no-such-compiler" }, 'there is no C compiler "no-such-compiler"; install one, or set CC'],
  ["fails", "echo 'fatal error: \u001b[1mno licence' >&2; exit 1", {}, "failed: fatal error: "],
  ["is something else", "cat > /dev/null", {}, "is not a compiler like gcc or clang"],
  [
    "builds rubbish",
    'echo "#define __GNUC__ 1"; for last; do :; done; case $last in *.node) cat > "$last";; esac',
    {},
    "ELF",
  ],
])("where the compiler %s, WebAssembly runs, and the reason can be had", async (_what, compiler, changes, reason) => {
  const { sum, run, folder: cwd, env } = setting(compiler);
  expect(await sum(long / 2, changes)).toBe(`${long / 2} false`);
  expect(JSON.parse(await run("console.log(JSON.stringify(nativeSupport()))", changes))).toEqual({
    available: false,
    reason: expect.stringContaining(reason),
  });
  const swept = cli(["sweep", "sum.hmd", "Sum", "3", "2", "--native"], { cwd, env: { ...env, ...changes } });
  expect(swept).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("6"),
    stderr: expect.stringContaining(reason),
  });
  expect(swept.stderr).not.toContain("\u001b");
});
