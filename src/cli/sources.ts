// Finds the files that the arguments of `build`, `check` and `format` stand for.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { languages } from "../languages.js";
import { sourcePattern } from "../source/extensions.js";
import { Failure } from "./failure.js";
import { attempt } from "./file-failure.js";
import { contains, ifPossible } from "./paths.js";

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
  const paths = inputs.flatMap(({ path, isFolder }) => (isFolder ? walk(path) : [path]));
  const byName = new Map(paths.map((path) => [relative(base, path).replaceAll(sep, "/"), path]));
  return [...byName].map(([name, path]) => ({ path, name }));
}

/** As `findSources`, for a command that has nothing to do without one. */
export function demandSources(inputs: readonly Input[]): Source[] {
  const sources = findSources(inputs);
  if (sources.length > 0) return sources;
  const extensions = languages.map(({ extension }) => extension).join(" or ");
  throw new Failure(`error: there is no ${extensions} file in ${inputs.map(({ path }) => path).join(", ")}`);
}

/** Hidden names include the lock and backup files of editors, which keep the extension. */
export function isPassedOver(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

function commonFolder(folder: string, other: string): string {
  return contains(folder, other) || dirname(folder) === folder ? folder : commonFolder(dirname(folder), other);
}

/** Whether links have led from some folder above `path` back to that folder. */
export function leadsBack(path: string): boolean {
  const real = ifPossible(() => realpathSync.native(path));
  for (let below = resolve(path); real !== undefined && dirname(below) !== below; below = dirname(below)) {
    if (ifPossible(() => realpathSync.native(dirname(below))) === real) return true;
  }
  return false;
}

function walk(folder: string): string[] {
  const names = attempt("read", folder, () => readdirSync(folder)).filter((name) => !isPassedOver(name));
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    // A broken link matters only if it is named like a source, and then reading it says why.
    if (ifPossible(() => statSync(path))?.isDirectory()) return leadsBack(path) ? [] : walk(path);
    return sourcePattern.test(name) ? [path] : [];
  });
}
