// The released commit, built, beside the working tree. The comparison and the benchmarks both load them from here.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const latestRelease = "309c17c";

const root = resolve(import.meta.dirname, "../..");

/** The folder of the built release. `MEXEC_RELEASE` may name such a folder, or another commit, which is built on first use. */
export function releaseFolder() {
  const given = process.env.MEXEC_RELEASE || latestRelease;
  if (existsSync(join(given, "dist/index.js"))) return resolve(given);
  const commit = commitNamed(given);
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "mexec");
  const folder = join(cache, `release-${commit}`);
  if (!existsSync(folder)) buildRelease(commit, cache, folder);
  return folder;
}

function commitNamed(name) {
  const found = spawnSync("git", ["rev-parse", "--verify", "--short=7", `${name}^{commit}`], { cwd: root });
  if (found.status !== 0) throw new Error(`${name} is neither a commit nor a folder that holds a build of mexec.`);
  return String(found.stdout).trim();
}

/** The folder gets its name last, so a build that was cut short is never taken for a whole one. */
function buildRelease(commit, cache, folder) {
  console.error(`Building ${commit} in ${folder}, once.`);
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, "draft-"));
  const there = { cwd: draft, stdio: ["ignore", "ignore", "inherit"] };
  try {
    execFileSync("git", ["archive", "--output", join(draft, "source.tar"), commit], { ...there, cwd: root });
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
