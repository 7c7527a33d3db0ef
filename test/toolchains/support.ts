// Projects that have the packed package and real tools, which `npm run setup:toolchains` has installed here.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratchFolder } from "../support/cli.js";
import { brokenFile, mathFile, pressModel } from "../support/modules.js";
import { install, pack } from "../support/package.js";
import { hasBinaries } from "./nodes.mjs";

const installed = join(import.meta.dirname, "node_modules");
if (!existsSync(installed)) throw new Error("The tools are not installed: run `npm run setup:toolchains`.");

/** The folder of a tool: from here, or else the project's own. */
export function tool(name: string) {
  const pinned = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));
  const isPinned = name in pinned.dependencies || name in pinned.optionalDependencies || name.startsWith("@");
  return join(isPinned ? installed : join(root, "node_modules"), name);
}

export function versionOf(name: string) {
  return JSON.parse(readFileSync(join(tool(name), "package.json"), "utf8")).version;
}

export const binaryTest = test.skipIf(!hasBinaries);

export const sources = { "math.hmd": mathFile, "press.sim": pressModel };
export const imports = 'import { Fact } from "./math.hmd"; import press from "./press.sim";';
export const requires = 'const { Fact } = require("./math.hmd"), press = require("./press.sim").default;';
/** An expression whose value is `answer`. */
export const question = '[Fact(5), press.run().replications[0].clock].join(" ")';
export const answer = "120 24";

/** `tools` has the name under which the project sees each tool, and the name under which it is installed. */
export function project(files, tools: Record<string, string> = {}, folder = scratchFolder({ ...sources, ...files })) {
  install(pack(), folder);
  for (const [name, alias] of Object.entries(tools)) symlinkSync(tool(alias), join(folder, "node_modules", name));
  return folder;
}

const environment = {
  // Neither the test runner's own settings nor colours reach a tool.
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV|FORCE_COLOR)/.test(name))),
  NO_COLOR: "1",
  // No tool may report home, or look for updates.
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
};

export function run(executable: string, args: string[], cwd: string) {
  const settings = { cwd, env: environment, encoding: "utf8", timeout: 110_000 };
  const { status, stdout, stderr, error } = spawnSync(executable, args, settings);
  if (error) throw error;
  return { status, stdout, stderr };
}

/** How a run ends that prints one line, and complains of nothing. */
export function printed(line) {
  return { status: 0, stdout: `${line}\n`, stderr: "" };
}

/** Starts Node or Bun in a folder. */
type Runtime = (folder: string, ...args: string[]) => ReturnType<typeof run>;

/** `preloadFlag` is the one that makes the runtime load a module before the main one. */
export function expectRegisterToLoadSources(runtime: Runtime, preloadFlag: string) {
  const folder = project({
    "main.mjs": `${imports} import text from "./math.hmd?raw"; console.log(${question}, text.slice(0, 4));`,
    "main.cjs": `${requires} console.log(${question});`,
    "bad.hmd": brokenFile,
    "bad.mjs": 'import "./bad.hmd";',
  });
  const preloaded = (main) => runtime(folder, preloadFlag, "mexec/register", main);
  expect(preloaded("main.mjs")).toEqual(printed(`${answer} # N!`));
  expect(preloaded("main.cjs")).toEqual(printed(answer));
  expect(preloaded("bad.mjs")).toMatchObject({ status: 1, stderr: expect.stringContaining("bad.hmd:2:8: error[") });
}

/** Needs `compile` and `createPool`. Prints "3,6,9" from a pool, and again from a plain `map`. */
export const mapOnThreads = `const { Sum } = compile("macro Sum\\n += $1\\nend_macro").macros, pool = createPool({ threads: 2 });
  const sums = await pool.map(Sum, 3, Float64Array.from({ length: 100_000 }, (_, index) => index + 1));
  await pool.close();
  process.stdout.write(sums.slice(0, 3) + " " + Sum.map(3, [1, 2, 3]) + "\\n");`;

export function expectPoolToMap(runtime: Runtime) {
  const main = `import { compile } from "mexec"; import { createPool } from "mexec/parallel"; ${mapOnThreads}`;
  expect(runtime(project({ "main.mjs": main }), "main.mjs")).toEqual(printed("3,6,9 3,6,9"));
}

export function expectNativeToMap(runtime: Runtime) {
  const main = `import { compile } from "mexec/native";
    const { dlopen } = process;
    let loaded = 0;
    process.dlopen = (...args) => (dlopen(...args), loaded++);
    const { Sum } = compile("macro Sum\\n += $1 * cos(0 * @0)\\nend_macro").macros;
    process.stdout.write(Sum.map(100_000, new Float64Array(50_000).fill(2))[49_999] + " " + loaded + "\\n");`;
  expect(runtime(project({ "main.mjs": main }), "main.mjs")).toEqual(printed("200000 1"));
}
