// Tells when two paths lead to one file.
import { type BigIntStats, existsSync, fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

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

function inodeOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}
