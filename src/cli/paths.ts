// What paths lead to, and how they lie to each other.
import { type BigIntStats, existsSync, fstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** As many as Linux follows. */
const maxLinks = 40;

/** Absolute, with links resolved, even those to a file that is yet to be written. A loop of links is left as it is. */
export function realPath(path: string, linksFollowed = 0): string {
  if (existsSync(path)) return realpathSync(path);
  const absolute = resolve(path);
  if (dirname(absolute) === absolute) return absolute;
  const folder = realPath(dirname(absolute), linksFollowed);
  const link = linksFollowed < maxLinks ? ifPossible(() => readlinkSync(absolute)) : undefined;
  return link === undefined ? join(folder, basename(absolute)) : realPath(resolve(folder, link), linksFollowed + 1);
}

/** Undefined if the file system refuses. */
export function ifPossible<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** Equal for two names of one file, whether by links or by case. `-` is standard input. */
export function identity(path: string): string {
  if (path === "-") return inodeOf(fstatSync(0, { bigint: true }));
  if (existsSync(path)) return inodeOf(statSync(path, { bigint: true }));
  // There, file systems as a rule take no notice of case.
  return ["win32", "darwin"].includes(process.platform) ? realPath(path).toLowerCase() : realPath(path);
}

/** Of standard output, whatever that is. */
export function outputIdentity(): string {
  return inodeOf(fstatSync(1, { bigint: true }));
}

/** Whether `path` is `folder` or lies below it. */
export function contains(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

/** Whether `path`, which leads to `target`, names a folder, a device or the like. */
export function isIrregular(path: string, target: string): boolean {
  return /[/\\]$/.test(path) || (existsSync(target) && !statSync(target).isFile());
}

function inodeOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}
