// What paths lead to, and how they lie to each other.
import { type BigIntStats, existsSync, fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** Absolute, with links resolved as far as the path exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  const absolute = resolve(path);
  return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
}

/** Equal for two names of one file, whether by links or by case. `-` is standard input. */
export function identity(path: string): string {
  if (path === "-") return inodeOf(fstatSync(0, { bigint: true }));
  return existsSync(path) ? inodeOf(statSync(path, { bigint: true })) : realPath(path);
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
