// Turns an imported file into a module, for bundlers and for Node alike.

import { readFileSync, writeSync } from "node:fs";
import { basename, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import * as js from "../js/builders.js";
import type { SourceMap } from "../js/emitted.js";
import { wrapModule } from "../js/module.js";
import { print } from "../js/print.js";
import { type LanguageOptions, languageOf } from "../languages.js";
import { CompileError, type Diagnostic, formatDetails, formatDiagnostic } from "../source/diagnostic.js";
import { sourcePattern } from "../source/extensions.js";
import { SourceFile } from "../source/source-file.js";
import type { PluginOptions } from "./options.js";

export interface MappedModule {
  readonly code: string;
  readonly map?: SourceMap;
}

export interface Loaded {
  readonly file: SourceFile;
  /** Missing if the file has errors. */
  readonly module?: MappedModule;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * The one runtime that all imported models share. It is named by its place, since "mexec" need not resolve from where
 * a model lies: in another package of a workspace, say, under a package manager that hoists nothing.
 */
export const runtimeUrl = new URL("../model/runtime/index.js", import.meta.url);
export const runtimePath = fileURLToPath(runtimeUrl).replaceAll(sep, "/");

/** Reads the file itself, since a bundler would take every file for UTF-8. Errors name it relative to `root`. */
export function loadFile({ path, wants }: Request, root: string, options: LanguageOptions): Loaded {
  const file = new SourceFile(readFileSync(path), portableName(path, root));
  if (wants === "text") return { file, module: { code: exportString(file.text) }, diagnostics: [] };
  try {
    const { code, map, warnings } = languageOf(path, file.text).transpile(file.text, {
      ...options,
      filename: file.filename,
    });
    return { file, module: { code, map: { ...map, sources: [path] } }, diagnostics: warnings };
  } catch (error) {
    if (error instanceof CompileError) return { file, diagnostics: error.diagnostics };
    throw error;
  }
}

/** For a host that has no diagnostics of its own. Prints the warnings. @throws {CompileError} if the file has errors. */
export function loadOrThrow(request: Request, root: string, options: LanguageOptions): MappedModule {
  const { module, diagnostics } = loadFile(request, root, options);
  if (!module) throw withoutInternals(diagnostics);
  // Written at once: the console of the thread that runs hooks may not be flushed before the program ends.
  for (const warning of diagnostics) writeSync(2, `${formatDiagnostic(warning)}\n`);
  return module;
}

/** Node prints an uncaught error's stack and properties, which would bury the message. */
function withoutInternals(diagnostics: readonly Diagnostic[]): CompileError {
  const error = new CompileError(diagnostics);
  error.stack = `${error.name}: ${error.message}`;
  return Object.defineProperties(error, { diagnostics: { enumerable: false }, name: { enumerable: false } });
}

/** An ES module whose default export is `text`. */
export function exportString(text: string): string {
  return print(wrapModule({ body: [], namedExports: new Map(), defaultExport: js.literal(text) }, "esm"));
}

/** The name ends up in the app's error messages, so it must be the same on every machine. */
function portableName(path: string, root: string): string {
  const name = relative(root, path);
  return isAbsolute(name) ? basename(path) : name.replaceAll(sep, "/");
}

/** What an import asks for. */
export interface Request {
  readonly path: string;
  /** The compiled module, the file's text (`?raw`), or its address (`?url`). */
  readonly wants: "module" | "text" | "url";
}

/** Reads a bundler's id: a path, perhaps with a query. Undefined if the file is in none of our languages. */
export function parseId(id: string): Request | undefined {
  // By convention, this marks a module that another plugin made up.
  if (id.startsWith("\0")) return undefined;
  const [, path = id, query = ""] = /^(.*)(\?[^/\\]*)$/.exec(id) ?? [];
  return sourcePattern.test(path) ? { path, wants: wantedBy(query) } : undefined;
}

export function wantedBy(query: string): Request["wants"] {
  const flags = new URLSearchParams(query);
  if (flags.has("raw")) return "text";
  return ["url", "inline", "no-inline"].some((flag) => flags.has(flag)) ? "url" : "module";
}

type Log = ReturnType<typeof toLog>;

interface RollupContext {
  addWatchFile(path: string): void;
  warn(log: Log): void;
  error(log: Log): never;
}

/**
 * The `load` hook that Rollup and Vite share. Not `transform`, which is given text that is already decoded.
 * These bundlers stop at one error, so the others go under its frame.
 */
export function loadInRollup(
  context: RollupContext,
  request: Request,
  root: string,
  options: PluginOptions,
): MappedModule {
  const { path } = request;
  context.addWatchFile(path);
  const { module, diagnostics } = loadFile(request, root, { ...options, format: "esm", runtimeModule: runtimePath });
  for (const diagnostic of diagnostics) if (diagnostic.severity === "warning") context.warn(toLog(path, diagnostic));
  const [first, ...others] = diagnostics.filter(({ severity }) => severity === "error");
  return module ?? context.error(toLog(path, first as Diagnostic, others));
}

function toLog(path: string, diagnostic: Diagnostic, others: readonly Diagnostic[] = []) {
  return {
    message: diagnostic.message,
    code: diagnostic.code,
    id: path,
    // The fault is in the file, so the way that the plugin came to it is of no interest.
    stack: "",
    loc: { file: path, line: diagnostic.line, column: diagnostic.column - 1 },
    frame: [[diagnostic.frame, ...formatDetails(diagnostic)].join("\n"), ...others.map(formatDiagnostic)].join("\n\n"),
  };
}
