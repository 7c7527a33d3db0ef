// The released commit, built, beside the working tree. The comparison and the benchmarks both load them from here.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const releasedCommit = "e01facc";

const root = resolve(import.meta.dirname, "../..");

/** The folder of the built release: `MEXEC_RELEASE`, or one in the user's cache that is built on first use. */
export function releaseFolder() {
  const given = process.env.MEXEC_RELEASE;
  if (given) {
    if (existsSync(join(given, "dist/index.js"))) return resolve(given);
    throw new Error(`MEXEC_RELEASE names ${given}, which holds no build of mexec.`);
  }
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "mexec");
  const folder = join(cache, `release-${releasedCommit}`);
  if (!existsSync(folder)) buildRelease(cache, folder);
  return folder;
}

/** The folder gets its name last, so a build that was cut short is never taken for a whole one. */
function buildRelease(cache, folder) {
  console.error(`Building ${releasedCommit} in ${folder}, once.`);
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, "draft-"));
  const there = { cwd: draft, stdio: ["ignore", "ignore", "inherit"] };
  try {
    execFileSync("git", ["archive", "--output", join(draft, "source.tar"), releasedCommit], { ...there, cwd: root });
    execFileSync("tar", ["-xf", "source.tar"], there);
    execSync("npm ci --ignore-scripts --no-audit --no-fund", there);
    execFileSync(process.execPath, ["scripts/build.js"], there);
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** What `mexec` and `mexec/model` export, with the build's `folder` and the path of its `command`. */
async function loadBuild(folder) {
  const load = (path) => import(pathToFileURL(join(folder, "dist", path)));
  const [macros, models] = await Promise.all([load("index.js"), load("model/index.js")]);
  return { ...macros, ...models, folder, command: join(folder, "dist/cli/mexec.cjs") };
}

export const loadRelease = () => loadBuild(releaseFolder());

export const loadWorkingTree = () => loadBuild(root);

/** `make` of each build, as contenders for the benchmarks' `race`: `{ release, now }`. */
export async function sideBySide(make) {
  return { release: make(await loadRelease()), now: make(await loadWorkingTree()) };
}
