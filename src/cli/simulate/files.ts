// The files of a model on disk. Every path is checked before the run, so that a long one is not lost at its end.
import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import writeFileAtomic from "write-file-atomic";
import type { Model, RunOptions } from "../../model/index.js";
import { maxCharacters } from "../../model/runtime/kernel/limits.js";
import { decode } from "../../source/decode.js";
import { Failure } from "../failure.js";
import { fileFailure, systemReason } from "../input.js";

interface Policy {
  /** Other files that the command reads, and that must not be written. */
  readonly inputs: readonly string[];
  readonly allowOutside: boolean;
}

export function fileAccess(
  modelPath: string,
  files: Model["files"],
  { inputs, allowOutside }: Policy,
): Pick<RunOptions, "readFile" | "writeFile"> {
  const folder = realPath(resolve(modelPath === "-" ? "." : dirname(modelPath)));
  // Models written on Windows separate folders with backslashes.
  const locate = (path: string): string => realPath(resolve(folder, path.replaceAll("\\", "/")));
  const taken = new Map([modelPath, ...inputs].map((path) => [identity(resolve(path)), `it is the input ${path}`]));
  for (const { path, mode } of files) {
    if (mode !== "write") taken.set(identity(locate(path)), `the model reads it as ${path}`);
  }
  for (const { path, mode } of files) {
    if (mode === "library") continue;
    const target = locate(path);
    const refuse = (reason: string): Failure => new Failure(`error: cannot ${mode} ${path}: ${reason}`);
    if (!allowOutside && !isInside(folder, target)) {
      throw refuse("it is outside the model's folder; add --allow-outside to permit that");
    }
    if (existsSync(target) && !statSync(target).isFile()) throw refuse("it is not a regular file");
    if (mode === "read") continue;
    const clash = taken.get(identity(target));
    if (clash) throw refuse(clash);
    taken.set(identity(target), `the model also writes it as ${path}`);
  }

  const texts = new Map<string, string>();
  return {
    readFile(path) {
      const text = texts.get(path) ?? readText(locate(path));
      texts.set(path, text);
      return text;
    },
    writeFile(path, text) {
      try {
        mkdirSync(dirname(locate(path)), { recursive: true });
        writeFileAtomic.sync(locate(path), text);
      } catch (error) {
        throw fileFailure("write", path, error);
      }
    },
  };
}

function readText(path: string): string {
  try {
    if (statSync(path).size <= maxCharacters) return decode(readFileSync(path));
  } catch (error) {
    throw new Error(systemReason(error));
  }
  throw new Error(`it is larger than the limit of ${maxCharacters.toLocaleString("en-US")} bytes`);
}

/** With links resolved, as far as the path exists. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** Equal for two names of one file, whether by links or by case. */
function identity(path: string): string {
  if (!existsSync(path)) return path;
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}
