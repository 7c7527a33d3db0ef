// For a small file, most of a run is the engine compiling mexec itself. So the first run stores what it compiled, and
// later ones start from that. Node's own compile cache would do, but Node 20 has none.
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { attempt, cacheFolder } from "../native/cache-folder.js";

/** A digest of the bundle, filled in by the build. V8 itself compares only the lengths of sources. */
declare const BUNDLE_DIGEST: string;

const daysKept = 30;

interface Bundle {
  /** Each runs one entry of the bundle. */
  readonly parts: Readonly<Record<string, () => void>>;
  /** Stores the code that has been compiled so far. Missing if a cache was used, or none is to be kept. */
  readonly storeCode: (() => void) | undefined;
}

/** Each `occasion` has its own cache, so that none reads the code of the others. The bundle's FIRST_THREAD is `firstThread`. */
export function loadBundle(occasion: string, firstThread?: object): Bundle {
  const filename = join(import.meta.dirname, "../commonjs/bundle.cjs");
  // The build leaves only ASCII in it, which is read several times as fast this way.
  const source = readFileSync(filename, "latin1");
  const path = attempt(() => cachePath(occasion));
  const cachedData = path === undefined ? undefined : attempt(() => readCache(path));
  const script = new Script(source, { filename, cachedData });
  const parts = script.runInThisContext()(require, import.meta.dirname, firstThread);
  const isWanted = path !== undefined && (!cachedData || script.cachedDataRejected);
  return { parts, storeCode: isWanted ? () => attempt(() => writeCache(path, script)) : undefined };
}

/**
 * The cache that this very build of Node may use. V8's own check is too weak: releases of Node that share a version of
 * V8 accept each other's caches, and then crash. The executable's size tells apart the builds of different distributors.
 */
function cachePath(occasion: string): string | undefined {
  const { version, versions, platform, arch, execPath } = process;
  const name = [occasion, PACKAGE_VERSION, version, versions.v8, platform, arch, statSync(execPath).size].join("-");
  const folder = cacheFolder("code");
  return folder && join(folder, `${name}.v8`);
}

function readCache(path: string): Buffer | undefined {
  const bytes = readFileSync(path);
  const start = BUNDLE_DIGEST.length;
  return bytes.toString("latin1", 0, start) === BUNDLE_DIGEST ? bytes.subarray(start) : undefined;
}

/** The file gets its name last, so that no other run reads half of it. */
function writeCache(path: string, script: Script): void {
  const folder = dirname(path);
  const draft = `${path}.${Math.random().toString(36).slice(2)}.v8`;
  writeFileSync(draft, Buffer.concat([Buffer.from(BUNDLE_DIGEST), script.createCachedData()]), { flush: true });
  renameSync(draft, path);
  // Other releases of mexec and of Node leave theirs behind. One that is still in use is made again.
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".v8"))) {
    if (statSync(join(folder, name)).mtimeMs < Date.now() - daysKept * 86_400_000) rmSync(join(folder, name));
  }
}
