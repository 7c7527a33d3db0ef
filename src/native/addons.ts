// Built kernels: kept on disk between processes, and loaded into this one.
//
// A file is named `KEY-DIGEST.node`, after what it was built from and after its own bytes. It gets that name only when it is
// whole, and is checked against it before it is loaded. So neither another process nor a cut file can do harm.
import { attempt, cacheFolder } from "./cache-folder.js";
import { NativeUnavailable, type Toolchain } from "./toolchain.js";

const { createHash } = process.getBuiltinModule("node:crypto");
const fs = process.getBuiltinModule("node:fs");
const { tmpdir } = process.getBuiltinModule("node:os");
const { dirname, join } = process.getBuiltinModule("node:path");

export type Addon = (memory: Float64Array, callOut: () => void, ...entry: [number, number, number, number]) => number;

const mostKept = 200;
/** A library can never be unloaded. */
const mostLoaded = 256;

const loaded = new Map<string, Addon>();

const digestOf = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex").slice(0, 32);

export function keyOf(text: string, toolchain: Toolchain): string {
  return digestOf(`${toolchain.identity}\n${text}`);
}

/** The kernel with that key, if this process or an earlier one has built it. */
export function findAddon(key: string): Addon | undefined {
  const folder = loaded.has(key) || loaded.size >= mostLoaded ? undefined : cacheFolder("kernels");
  if (folder === undefined) return loaded.get(key);
  for (const name of attempt(() => fs.readdirSync(folder)) ?? []) {
    const path = join(folder, name);
    if (!name.startsWith(key)) continue;
    const addon = attempt(() => (name === nameFor(key, path) ? open(key, path) : undefined));
    // The time of its last use decides when it goes.
    attempt(() => (addon ? fs.utimesSync(path, new Date(), new Date()) : fs.rmSync(path)));
    if (addon) return addon;
  }
  return undefined;
}

/** Where the cache cannot be used, it builds in a temporary folder and keeps nothing. */
export function buildAddon(key: string, text: string, toolchain: Toolchain): Addon {
  if (loaded.size >= mostLoaded) throw new NativeUnavailable(`this thread has loaded its limit of ${mostLoaded}`);
  const folder = cacheFolder("kernels");
  const draftInCache = folder && attempt(() => fs.mkdtempSync(join(folder, "draft-")));
  const draft = draftInCache ?? fs.mkdtempSync(join(tmpdir(), "mexec-"));
  try {
    const path = join(draft, `${key}.node`);
    toolchain.build(text, path);
    const addon = open(key, path);
    if (folder && draftInCache) attempt(() => keep(path, join(folder, nameFor(key, path)), folder));
    return addon;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

function nameFor(key: string, path: string): string {
  return `${key}-${digestOf(fs.readFileSync(path))}.node`;
}

function open(key: string, path: string): Addon {
  const module = { exports: {} as { run: Addon } };
  process.dlopen(module, path);
  loaded.set(key, module.exports.run);
  return module.exports.run;
}

/** Puts a new file in the cache, and removes those that have been unused for longest. */
function keep(built: string, path: string, folder: string): void {
  fs.renameSync(built, path);
  fs.rmSync(dirname(built), { recursive: true });
  const entries = fs.readdirSync(folder).map((name) => join(folder, name));
  const used = new Map(entries.map((entry) => [entry, fs.statSync(entry, { throwIfNoEntry: false })?.mtimeMs ?? 0]));
  entries.sort((left, right) => (used.get(right) as number) - (used.get(left) as number));
  for (const entry of entries.slice(mostKept)) fs.rmSync(entry, { recursive: true, force: true });
}
