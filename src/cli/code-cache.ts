import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** What was running when a cache was recorded. Each has its own, so that none reads the code of the others. */
type Occasion = "macros" | "models" | "replications";

export function occasionOf(command: string | undefined): Occasion {
  return command === "simulate" || command === "optimize" ? "models" : "macros";
}

/**
 * The file name of the code cache that this very build of Node may use. V8's own check is too weak: releases of Node
 * that share a version of V8 accept each other's caches, and then crash. The executable's size tells apart
 * the builds that different distributors make of one release.
 */
export function codeCacheName(occasion: Occasion): string {
  const { version, versions, platform, arch, execPath } = process;
  const size = statSync(execPath, { throwIfNoEntry: false })?.size;
  return `${occasion}-${[version, versions.v8, platform, arch, size].join("-")}.cache`;
}

/**
 * Runs a bundle of dist/cli, from the code that the engine compiled for it when `occasion` was recorded.
 * The bundle knows `firstThread` as FIRST_THREAD.
 */
export function startBundle(name: string, occasion: Occasion, firstThread?: object): void {
  const filename = join(import.meta.dirname, name);
  const cachePath = join(import.meta.dirname, codeCacheName(occasion));
  const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  // The build leaves only ASCII in it, which is read several times as fast this way.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  script.runInThisContext()(require, import.meta.dirname, firstThread);
}
