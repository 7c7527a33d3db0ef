import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { againstHangs, cliPath, root, scratchFolder } from "../support/cli.js";

/** Notes, in every thread, what became of the cache. */
const spy = `const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(code, options) {
      super(code, options);
      require("node:fs").writeSync(2, !options.cachedData ? "<none>" : this.cachedDataRejected ? "<rejected>" : "<used>");
    }
  };`;

/** A command with a cache of its own. `disguise` is code that makes Node pass for another. */
function command() {
  const folder = scratchFolder({ "a.hmd": "6 * 7" });
  const run = (args = ["a.hmd"], { disguise = "", env = {} } = {}) => {
    writeFileSync(join(folder, "spy.cjs"), spy + disguise);
    const { stdout, stderr } = spawnSync(process.execPath, ["-r", "./spy.cjs", cliPath, ...args], {
      cwd: folder,
      encoding: "utf8",
      ...againstHangs,
      env: { ...process.env, MEXEC_CACHE: folder, ...env },
    });
    if (args[0] === "a.hmd") expect(stdout).toBe("6 * 7 = 42\n");
    return stderr.match(/<\w+>/g)?.join("");
  };
  const caches = () => readdirSync(join(folder, "code")).map((name) => join(folder, "code", name));
  return { folder, run, caches };
}

test("the first run stores the code that the second starts from", () => {
  const { run } = command();
  expect([run(), run()]).toEqual(["<none>", "<used>"]);
});

test("so does the thread of a simulation", () => {
  const { run } = command();
  const args = ["simulate", join(root, "examples/job-shop.sim"), "--threads", "1"];
  expect([run(args), run(args)]).toEqual(["<none><none>", "<used><used>"]);
});

test("a run that fails, or prints help, stores nothing", () => {
  const { run } = command();
  expect([run(["run", "missing.hmd"]), run(["run", "--help"]), run(["--version"]), run()]).toEqual(
    Array(4).fill("<none>"),
  );
});

test.each([
  ["process", "version", '"v20.0.0"'],
  ["process.versions", "v8", '"11.3.244.8-electron.0"'],
  ["process", "platform", '"aix"'],
  ["process", "arch", '"s390x"'],
  ["process", "execPath", "__filename"],
])("V8 is not handed the cache if %s.%s differs", (object, property, value) => {
  const { run } = command();
  run();
  const disguise = `Object.defineProperty(${object}, "${property}", { value: ${value} });`;
  expect(run(undefined, { disguise })).toBe("<none>");
});

test.each([
  ["of another build of mexec", (bytes) => bytes.fill("0", 0, 8), "<none>"],
  ["that is cut short", (bytes) => bytes.subarray(0, 5000), "<rejected>"],
])("a cache %s is replaced", (_, damage, fate) => {
  const { run, caches } = command();
  run();
  for (const path of caches()) writeFileSync(path, damage(readFileSync(path)));
  expect([run(), run()]).toEqual([fate, "<used>"]);
});

test.each(["", "a.hmd"])("the command works without a cache, where MEXEC_CACHE is %j", (MEXEC_CACHE) => {
  const { run } = command();
  const env = { MEXEC_CACHE };
  expect([run(undefined, { env }), run(undefined, { env })]).toEqual(["<none>", "<none>"]);
});

test.skipIf(process.platform === "win32")("a cache that others can write to is not run", () => {
  const { folder, run } = command();
  run();
  chmodSync(join(folder, "code"), 0o777);
  expect(run()).toBe("<none>");
});

test("caches that are a month old are cleared away when one is stored", () => {
  const { run, caches } = command();
  run();
  const [old] = caches();
  utimesSync(old, 0, 0);
  run(["check", "a.hmd"]);
  expect(caches()).toEqual([expect.stringContaining("check-")]);
});
