// The user's cache, which holds code that will be run: built kernels, and the command line as V8 has compiled it.
const { lstatSync, mkdirSync } = process.getBuiltinModule("node:fs");
const { isAbsolute, join, resolve } = process.getBuiltinModule("node:path");

/** The folder of that name in it. Undefined unless that is the user's own, and closed to others. */
export function cacheFolder(name: string): string | undefined {
  const { MEXEC_CACHE, XDG_CACHE_HOME = "", LOCALAPPDATA, HOME } = process.env;
  const base = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : (LOCALAPPDATA ?? (HOME && join(HOME, ".cache")));
  const home = MEXEC_CACHE ?? (base && join(base, "mexec"));
  if (!home) return undefined;
  const folder = resolve(home, name);
  return attempt(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = lstatSync(folder);
    return !process.getuid || (uid === process.getuid() && (mode & 0o077) === 0) ? folder : undefined;
  });
}

/** A cache only saves time, so a run goes on without one that cannot be read or written. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
