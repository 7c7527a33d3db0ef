// Projects that have the packed package and real tools, which `npm run setup:toolchains` has installed here.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { root, scratchFolder } from "../support/cli.js";
import { mathFile, pressModel } from "../support/modules.js";
import { install, pack } from "../support/package.js";

const installed = join(import.meta.dirname, "node_modules");
if (!existsSync(installed)) throw new Error("The tools are not installed: run `npm run setup:toolchains`.");

/** The folder of a tool: from here, or else the project's own. */
export function tool(name: string) {
  const pinned = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));
  const isPinned = name in pinned.dependencies || name in pinned.optionalDependencies || name.startsWith("@");
  return join(isPinned ? installed : join(root, "node_modules"), name);
}

export function versionOf(name: string) {
  return JSON.parse(readFileSync(join(tool(name), "package.json"), "utf8")).version.replace(/^v/, "");
}

/** The pinned executables of Node, Bun and pnpm are for one platform. */
export const binaryTest = test.skipIf(process.platform !== "linux" || process.arch !== "x64");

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

/** Needs `compile` and `createPool`. Prints "3,6,9" from a pool, and again from a plain `map`. */
export const mapOnThreads = `const { Sum } = compile("macro Sum\\n += $1\\nend_macro").macros, pool = createPool({ threads: 2 });
  const sums = await pool.map(Sum, 3, Float64Array.from({ length: 100_000 }, (_, index) => index + 1));
  await pool.close();
  process.stdout.write(sums.slice(0, 3) + " " + Sum.map(3, [1, 2, 3]) + "\\n");`;
export const threadsImports = 'import { compile } from "mexec"; import { createPool } from "mexec/parallel";';
