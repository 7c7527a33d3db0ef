// Finds the files that a build's arguments stand for.
import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { sourcePattern } from "../../languages.js";
import { attempt } from "../input.js";

/** A file or folder named on the command line. */
export interface Input {
  readonly path: string;
  readonly isFolder: boolean;
}

export interface Source {
  /** As the user would write it. */
  readonly path: string;
  /** Its path from the folder that holds all inputs, with `/`: the same wherever the project lies. */
  readonly name: string;
}

export function examineInput(path: string): Input {
  return { path, isFolder: attempt("read", path, () => statSync(path)).isDirectory() };
}

/** Each named file, and each file of ours below a named folder; once each, in a fixed order. */
export function findSources(inputs: readonly Input[]): Source[] {
  const base = inputs.map(({ path, isFolder }) => resolve(isFolder ? path : dirname(path))).reduce(commonFolder);
  const paths = inputs.flatMap(({ path, isFolder }) => (isFolder ? walk(path, []) : [path]));
  const byName = new Map(paths.map((path) => [relative(base, path).replaceAll(sep, "/"), path]));
  return [...byName].map(([name, path]) => ({ path, name }));
}

/** Hidden names include the lock and backup files of editors, which keep the extension. */
export function isPassedOver(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** Whether `path` is `folder` or lies below it. */
export function contains(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

function commonFolder(folder: string, other: string): string {
  return contains(folder, other) || dirname(folder) === folder ? folder : commonFolder(dirname(folder), other);
}

/** Follows links, except one that leads back to a folder on the way here. */
function walk(folder: string, ancestors: readonly string[]): string[] {
  const real = attempt("read", folder, () => realpathSync(folder));
  if (ancestors.includes(real)) return [];
  const names = attempt("read", folder, () => readdirSync(folder)).filter((name) => !isPassedOver(name));
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    if (statIfPossible(path)?.isDirectory()) return walk(path, [...ancestors, real]);
    return sourcePattern.test(name) ? [path] : [];
  });
}

/** A broken link matters only if it is named like a source, and then reading it says why. */
function statIfPossible(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
