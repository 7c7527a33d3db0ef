import * as js from "../js/builders.js";
import { CompilationCache } from "../js/cache.js";
import { assertCanLoad, load } from "../js/load.js";
import { print } from "../js/print.js";
import type { Diagnostic } from "../source/diagnostic.js";
import { checkOptionNames } from "../source/options.js";
import { ProblemLog } from "../source/problem.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import { checkProgram } from "./check/check.js";
import type { Definition, Macro } from "./check/program.js";
import { generateFunctionPart, generateMacros, generateProgram, generateRunPart } from "./generate/program.js";
import { Unit } from "./generate/unit.js";
import type { Argument, CompiledFunction, CompiledMacro, Program } from "./interface.js";
import { liveMacro } from "./live-macro.js";
import { Loader } from "./loader.js";
import type { MacroNames } from "./macro-names.js";
import { type CompileOptions, resolveOptions, type Settings } from "./options.js";
import type { Accelerator, Recipe } from "./origin.js";
import type { RunOptions } from "./runtime/script.js";
import type { MacroDefinition } from "./syntax/tree.js";

const cache = new CompilationCache<Program>();

/**
 * Compiles a macro file to functions. The same source and options give the same program again, from a cache.
 * `Names` are those of the type that the result is assigned to, if it has one, and else those in a literal source.
 * @throws {CompileError} if the source has errors.
 */
export function compile<Source extends SourceInput, Names extends string = MacroNames<Source>>(
  source: Source,
  options?: CompileOptions,
): Program<Names>;
export function compile(source: SourceInput, options: CompileOptions = {}): Program {
  return compileFor(undefined, source, options);
}

/** `compile`, for a back end of kernels other than WebAssembly alone. */
export function compileFor(
  accelerator: Accelerator | undefined,
  source: SourceInput,
  options: CompileOptions,
): Program {
  const settings = resolveOptions(options);
  const file = new SourceFile(source, settings.filename);
  const { filename, strict, optimize, vectorize, math, maxIterations, budgeted } = settings;
  const flags = `${strict} ${optimize} ${vectorize} ${math} ${budgeted} ${maxIterations} ${!accelerator}`;
  const key = `${flags} ${filename.length} ${filename}${file.text}`;
  return cache.getOrCreate(key, () => compileAnew(file, settings, accelerator));
}

/** A thread runs the script once, since it counts the libraries that it has loaded. */
let threadAccelerator: Accelerator | undefined;

/** The macro that another thread has described. */
export function macroFrom({ source, options, name, accelerator: script }: Recipe): CompiledMacro {
  if (script && !threadAccelerator) {
    load(script, { offer: (accelerate: Accelerator["accelerate"]) => (threadAccelerator = { accelerate, script }) });
  }
  return compileFor(script ? threadAccelerator : undefined, source, options).macros[name] as CompiledMacro;
}

/** Runs a macro, in HMD's spelling: `mexec(M, 10, x)` is `M(10, x)`. */
export function mexec<Args extends Argument[]>(
  macro: (stop: number, ...args: Args) => number,
  stop: number,
  ...args: Args
): number {
  if (typeof macro !== "function") throw new TypeError("mexec needs a compiled macro, such as program.macros.Name.");
  return macro(stop, ...args);
}

/** A macro that needs nothing else of a file, and is known to have no errors. */
export function compileDefinition(definition: MacroDefinition, file: SourceFile, settings: Settings): CompiledMacro {
  const program = checkProgram(
    { macros: [definition], definitions: [], statements: [] },
    file,
    settings,
    new ProblemLog(),
  );
  return liveMacro(program.macros.get(definition.name.text) as Macro, new Loader(program, settings));
}

/** The JavaScript of a file's macros, for reading: a program's `code` without its `run`. */
export function printMacros(source: string, options: CompileOptions): string {
  const settings = resolveOptions(options);
  const { program } = analyse(new SourceFile(source, settings.filename), settings);
  return print(js.program(generateMacros(new Unit(program, settings)))).trimEnd();
}

function compileAnew(file: SourceFile, settings: Settings, accelerator?: Accelerator): Program {
  const { program, findWarnings } = analyse(file, settings);
  assertCanLoad();
  const loader = new Loader(program, settings, accelerator);
  const macros: Record<string, CompiledMacro> = Object.create(null);
  for (const macro of program.macros.values()) macros[macro.name] = liveMacro(macro, loader);
  const functions: Record<string, CompiledFunction> = Object.create(null);
  for (const definition of program.functions.values()) functions[definition.name] = liveFunction(definition, loader);

  let warnings: Program["warnings"] | undefined;
  let run: Program["run"] | undefined;
  let code: string | undefined;
  return Object.freeze({
    macros: Object.freeze(macros),
    functions: Object.freeze(functions),
    get warnings(): Program["warnings"] {
      warnings ??= Object.freeze(findWarnings().map(freezeDiagnostic));
      return warnings;
    },
    run(options: RunOptions = {}): Record<string, number> {
      checkRunOptions(options);
      run ??= loader.load<Program["run"]>(generateRunPart);
      return run(options);
    },
    get code(): string {
      code ??= print(js.program(generateProgram(new Unit(program, settings))));
      return code;
    },
  });
}

function liveFunction(definition: Definition, loader: Loader): CompiledFunction {
  const slot: { loaded?: CompiledFunction } = {};
  return Object.freeze((...args: Argument[]): number => {
    slot.loaded ??= loader.load<CompiledFunction>((unit) => generateFunctionPart(definition, unit));
    return slot.loaded(...args);
  }) as CompiledFunction;
}

function checkRunOptions(options: RunOptions): void {
  checkOptionNames(options, ["onResult", "onList"]);
  for (const [name, callback] of Object.entries(options)) {
    if (callback !== undefined && typeof callback !== "function")
      throw new TypeError(`The option ${name} must be a function.`);
  }
}

function freezeDiagnostic(diagnostic: Diagnostic): Diagnostic {
  return Object.freeze({ ...diagnostic, notes: Object.freeze(diagnostic.notes.map((note) => Object.freeze(note))) });
}
