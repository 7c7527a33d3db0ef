import type { Crew } from "../parallel/crew/crew.js";
import type { Diagnostic } from "../source/diagnostic.js";
import { checkOptionNames, resolveFilename } from "../source/options.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { analyseWithScenarios } from "./analyse.js";
import { checkTables } from "./check-tables.js";
import { compileVariant } from "./open.js";
import type { Optimization, OptimizeOptions } from "./optimize/interface.js";
import type { RunnableModel } from "./runtime/study/model.js";
import type { CompareOptions, Comparison, RunOptions, RunResult } from "./studies/driver.js";
import { type Method, studyHere, studyOnCrew } from "./studies/methods.js";

export interface ModelOptions {
  /** Names the source in messages. */
  readonly filename?: string | undefined;
}

export interface Model extends Pick<RunnableModel, "files"> {
  /** The generated JavaScript. */
  readonly code: string;
  /** Runs to the end, synchronously. Throws a `SettingError` for a bad option, a `SimulationError` for a fault. */
  run(options?: RunOptions): RunResult;
  /** Runs several scenarios on the same random numbers, and sets each against the first. Throws as `run` does. */
  compare(options?: CompareOptions): Comparison;
  /** Looks for the best setting of some parameters, synchronously. Throws a `SettingError` for a bad option. */
  optimize(options: OptimizeOptions): Optimization;
}

/** Throws a `CompileError` if the source has errors. */
export function compileModel(source: SourceInput, options: ModelOptions = {}): Model {
  const file = openSource(source, options);
  const { code, definition } = compileVariant(file, new Map());
  const model: Model = {
    files: definition.files,
    run: (choice = {}) => studyHere(file, "run", choice),
    compare: (choice = {}) => studyHere(file, "compare", choice),
    optimize: (choice) => studyHere(file, "optimize", choice),
    code,
  };
  // What `pool.run` and its kin call. The symbol is registered, since the pool may be in another bundle.
  const value = (method: Method, choice: object, crew: Crew) => studyOnCrew(file, method, choice, crew);
  // A queue sends its workers the source.
  return Object.defineProperties(model, {
    [Symbol.for("mexec.study")]: { value },
    [Symbol.for("mexec.source")]: { value: file },
  });
}

export interface ModelCheckOptions extends ModelOptions, Pick<RunOptions, "readFile" | "tables"> {}

/**
 * Every diagnostic of the model; if it has no errors itself, also those that its scenarios bring about.
 * With `readFile`, also the mistakes in its tables.
 */
export function checkModel(source: SourceInput, options: ModelCheckOptions = {}): Diagnostic[] {
  checkOptionNames(options, ["filename", "readFile", "tables"]);
  const { filename, readFile, tables } = options;
  const file = openSource(source, { filename });
  const { model, diagnostics } = analyseWithScenarios(file);
  if (!model || !readFile) return diagnostics;
  const { files, scenarios } = model.header;
  if (files.length === 0 && scenarios.length === 0) return diagnostics;
  return [
    ...diagnostics,
    ...checkTables(
      file,
      scenarios.map(({ name }) => name),
      { readFile, tables },
    ),
  ];
}

function openSource(source: SourceInput, options: ModelOptions): SourceFile {
  checkOptionNames(options, ["filename"]);
  return new SourceFile(source, resolveFilename(options.filename));
}
