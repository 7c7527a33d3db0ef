// The files of a model on disk. Every path is checked before the run, so that a long one is not lost at its end.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Model } from "../../model/index.js";
import { maxCharacters } from "../../model/runtime/kernel/limits.js";
import { isWorkbook } from "../../model/runtime/kernel/tables.js";
import { decode } from "../../source/decode.js";
import { sourcePattern } from "../../source/extensions.js";
import { Failure, usageError } from "../failure.js";
import { systemReason } from "../file-failure.js";
import { contains, isIrregular, realPath } from "../paths.js";
import { outlastReader } from "../streams.js";
import { Claims, type Content, type WholeFile } from "../writer.js";

interface Policy {
  /** Other files that the command reads, and that must not be written. */
  readonly inputs: readonly string[];
  readonly report: string | undefined;
  /** Other files that the command may write. */
  readonly outputs?: readonly string[];
  readonly allowOutside: boolean;
  /** The model's inputs have been read already, and elsewhere, so they are only kept from being written. */
  readonly isStored?: boolean;
}

const outsideReason = "it is outside the model's folder; add --allow-outside to permit that";

export function folderOf(modelPath: string): string {
  return realPath(resolve(modelPath === "-" ? "." : dirname(modelPath)));
}

/** Models written on Windows separate folders with backslashes. */
export function locate(modelPath: string, path: string): string {
  return realPath(resolve(folderOf(modelPath), path.replaceAll("\\", "/")));
}

/** A flag whose value was left out takes the next flag for it. */
export function checkOutputName(flag: string, path: string | undefined, kind = "a file to write"): void {
  if (path !== undefined && /^(-|$)/.test(path)) throw usageError(`${flag} takes the name of ${kind}`);
}

export function checkPaths(modelPath: string, files: Model["files"], policy: Policy): void {
  const { inputs, report, outputs = [], allowOutside, isStored } = policy;
  const claims = new Claims([...inputs, modelPath]);
  for (const { path, mode } of files) {
    if (mode !== "write") claims.protect(locate(modelPath, path), `the model reads it as ${path}`);
  }
  function claim(name: string, path: string, writer: string): void {
    if (/[/\\]$/.test(name)) throw new Failure(`error: cannot write ${name}: it is not a regular file`);
    claims.add({ path, name }, `${writer} also writes it as ${name}`);
    outlastReader();
  }
  for (const { path, mode } of files) {
    if (mode === "library" || (mode === "read" && isStored)) continue;
    const target = locate(modelPath, path);
    if (!allowOutside && !contains(folderOf(modelPath), target))
      throw new Failure(`error: cannot ${mode} ${path}: ${outsideReason}`);
    if (mode === "write") claim(path, target, "the model");
    else if (isIrregular(path, target)) throw new Failure(`error: cannot read ${path}: it is not a regular file`);
  }
  for (const path of outputs) claim(path, path, "the command");
  if (report === undefined) return;
  claim(report, report, "the command");
  // As in `--report *.sim`, where the flag takes the first model for its value.
  if (sourcePattern.test(report)) {
    throw new Failure(`error: cannot write ${report}: that is a name for a source file, and the report is HTML`);
  }
}

export function fileReader(modelPath: string): (path: string) => Content {
  const contents = new Map<string, Content>();
  return (path) => {
    const content = contents.get(path) ?? readContent(modelPath, path);
    contents.set(path, content);
    return content;
  };
}

/** For `check`, which refuses no path beforehand: a file that a run may not read counts as unreadable. */
export function confinedReader(modelPath: string, allowOutside: boolean): (path: string) => Content {
  const read = fileReader(modelPath);
  return (path) => {
    const target = locate(modelPath, path);
    if (!allowOutside && !contains(folderOf(modelPath), target)) throw new Error(outsideReason);
    if (isIrregular(path, target)) throw new Error("it is not a regular file");
    return read(path);
  };
}

/** What a model wrote, by the paths that it declares, for the writer. A workbook of the user's is kept beside it. */
export function modelFiles(modelPath: string, contents: ReadonlyMap<string, Content>): WholeFile[] {
  const files = [...contents].map(([name, content]) => ({ path: locate(modelPath, name), name, content }));
  const paths = files.map(({ path }) => path);
  return files.map(({ path, name, content }) => {
    if (typeof content === "string") return { path, name, content };
    const keepsOldAs = existsSync(path) && !isSealed(path) ? freePathBeside(path, paths) : undefined;
    return { path, name, content: sealed(content), keepsOldAs };
  });
}

/** `plan.old.xlsx`, then `plan.old-2.xlsx`, and so on. */
function freePathBeside(path: string, taken: readonly string[]): string {
  for (let copy = 1; ; copy++) {
    const candidate = path.replace(/(\.xlsx)?$/i, `.old${copy === 1 ? "" : `-${copy}`}$&`);
    if (!existsSync(candidate) && !taken.includes(candidate)) return candidate;
  }
}

/** A zip archive ends with the length of its comment, and the comment. An export's is a digest of all before that. */
function sealOf(body: Uint8Array): Buffer {
  const digest = process.getBuiltinModule("node:crypto").createHash("sha256").update(body).digest("hex");
  const comment = Buffer.from(`Exported by mexec ${digest}`);
  return Buffer.concat([Uint8Array.of(comment.length, 0), comment]);
}

function sealed(workbook: Uint8Array): Uint8Array {
  const body = workbook.subarray(0, -2);
  return Buffer.concat([body, sealOf(body)]);
}

/** Whether the file is an export that nobody has changed. */
function isSealed(path: string): boolean {
  try {
    const bytes = readFileSync(path);
    const { length } = sealOf(new Uint8Array());
    return sealOf(bytes.subarray(0, -length)).equals(bytes.subarray(-length));
  } catch {
    return false;
  }
}

function readContent(modelPath: string, path: string): Content {
  const target = locate(modelPath, path);
  try {
    if (statSync(target).size <= maxCharacters) {
      const bytes = readFileSync(target);
      return isWorkbook(path) ? bytes : decode(bytes);
    }
  } catch (error) {
    throw new Error(systemReason(error));
  }
  throw new Error(`it is larger than the limit of ${maxCharacters.toLocaleString("en-US")} bytes`);
}
