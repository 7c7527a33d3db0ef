import * as js from "../js/builders.js";
import { CompilationCache } from "../js/cache.js";
import { load } from "../js/load.js";
import { print } from "../js/print.js";
import type { Diagnostic } from "../source/diagnostic.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import type { CheckedProgram, Macro } from "./check/program.js";
import { generateOnDemand, generateProgram } from "./generate/program.js";
import { runName } from "./generate/statements.js";
import { functionName, Unit } from "./generate/unit.js";
import type { CompiledMacro, Program } from "./interface.js";
import { type CompileOptions, resolveOptions, type Settings } from "./options.js";
import * as runtime from "./runtime/index.js";

const helpers = { ...runtime };
const cache = new CompilationCache<Program>();

/**
 * Compiles a macro file to functions. The same source and options give the same program again, from a cache.
 * @throws {CompileError} if the source has errors.
 */
export function compile(source: SourceInput, options: CompileOptions = {}): Program {
  const settings = resolveOptions(options);
  const file = new SourceFile(source, settings.filename);
  const { filename, strict, optimize, maxIterations, budgeted } = settings;
  const key = `${strict} ${optimize} ${budgeted} ${maxIterations} ${filename.length} ${filename}${file.text}`;
  return cache.getOrCreate(key, () => compileAnew(file, settings));
}

/** Runs a macro, in HMD's spelling: `mexec(M, 10, x)` is `M(10, x)`. */
export function mexec<Args extends number[]>(
  macro: (stop: number, ...args: Args) => number,
  stop: number,
  ...args: Args
): number {
  if (typeof macro !== "function") throw new TypeError("mexec needs a compiled macro, such as program.macros.Name.");
  return macro(stop, ...args);
}

function compileAnew(file: SourceFile, settings: Settings): Program {
  const { program, warnings } = analyse(file, settings);
  const unit = new Unit(program, settings);
  const entries = js.table([...program.macros.values()].map((macro) => [macro.name, functionName(macro)]));
  const body = [...generateProgram(unit), js.returns(js.object({ macros: entries, run: runName }))];
  const { code, loaded } = loadUnit<Pick<Program, "macros" | "run">>(body, unit);

  for (const macro of program.macros.values())
    equip(loaded.macros[macro.name] as CompiledMacro, macro, program, settings);
  return Object.freeze({
    macros: Object.freeze(loaded.macros),
    run: Object.freeze(loaded.run),
    code,
    warnings: Object.freeze(warnings.map(freezeDiagnostic)),
  });
}

/** Gives a macro's function its name, `map` and `trace`. The last two are compiled when first called. */
function equip(entry: CompiledMacro, macro: Macro, program: CheckedProgram, settings: Settings): void {
  const loadOnDemand = <Loaded>(use: "batch" | "trace", role: string): Loaded => {
    const unit = new Unit(program, settings);
    return loadUnit<Loaded>([...generateOnDemand(macro, use, unit), js.returns(functionName(macro, role))], unit)
      .loaded;
  };
  let map: CompiledMacro["map"] | undefined;
  let trace: CompiledMacro["trace"] | undefined;
  entry.map = (...args) => {
    map ??= loadOnDemand<CompiledMacro["map"]>("batch", "Map");
    return map(...args);
  };
  entry.trace = (...args) => {
    trace ??= loadOnDemand<CompiledMacro["trace"]>("trace", "Trace");
    return trace(...args);
  };
  Object.freeze(entry.map);
  Object.freeze(entry.trace);
  Object.freeze(Object.defineProperty(entry, "name", { value: macro.name }));
}

function loadUnit<Loaded>(body: readonly js.Statement[], unit: Unit): { code: string; loaded: Loaded } {
  const code = print(js.program(body));
  return { code, loaded: load(code, Object.fromEntries([...unit.helpers].map((name) => [name, helpers[name]]))) };
}

function freezeDiagnostic(diagnostic: Diagnostic): Diagnostic {
  return Object.freeze({ ...diagnostic, notes: Object.freeze(diagnostic.notes.map((note) => Object.freeze(note))) });
}
