import * as js from "../js/builders.js";
import type { EmittedModule, ModuleFormat } from "../js/emitted.js";
import { InlineRuntime } from "../js/inline.js";
import { canExport, resolveFormat, wrapModule } from "../js/module.js";
import { printWithMap } from "../js/source-map.js";
import { resolveFlag } from "../source/options.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import type { Macro } from "./check/program.js";
import { suffixOf } from "./generate/entry.js";
import { generateProgram } from "./generate/program.js";
import { runName } from "./generate/statements.js";
import { generateTypes } from "./generate/types.js";
import { definitionName, functionName, Unit } from "./generate/unit.js";
import { embedLongCalls } from "./generate/vectors.js";
import { type CompileOptions, compileOptionNames, resolveOptions } from "./options.js";
import runtimeText from "./runtime/index.js?declarations";

export interface TranspileOptions extends CompileOptions {
  /** Default: "esm". */
  format?: ModuleFormat | undefined;
  /** Give each macro its `map`, `tryMap`, `mapTable`, `sequence` and `table`. Default: as `vectorize`. */
  batch?: boolean | undefined;
}

const runtime = /* @__PURE__ */ new InlineRuntime(runtimeText);

/**
 * Compiles a macro file to a module that imports nothing. It exports each macro and function by name, and
 * `{ macros, run }` by default, with `functions` if it has any.
 * @throws {CompileError} if the source has errors.
 */
export function transpile(source: SourceInput, options: TranspileOptions = {}): EmittedModule {
  const resolved = resolveOptions(options, [...compileOptionNames, "format", "batch"]);
  const settings = { ...resolved, vectorize: options.vectorize ?? false };
  const format = resolveFormat(options.format);
  const batch = resolveFlag("batch", options.batch, settings.vectorize);

  const { program, findWarnings } = analyse(new SourceFile(source, settings.filename), settings);
  const warnings = findWarnings();
  const unit = new Unit(program, settings);
  const macros = [...program.macros.values()];
  const isBare = !batch && !settings.vectorize;
  const functions = [
    ...generateProgram(unit, { batch }),
    ...unit.section(isBare ? [] : macros.map((macro) => declareExport(macro, unit, { batch }))),
  ];
  const exported = macros.map((macro) => [macro.name, functionName(macro, isBare ? "" : "Export")] as const);
  const defined = Array.from(program.functions.values(), (each) => [each.name, definitionName(each)] as const);

  const parts = {
    body: [...runtime.select(unit.helpers), ...functions],
    namedExports: new Map([...exported, ...defined].filter(([name]) => canExport(name))),
    defaultExport: js.object({
      macros: js.table(exported),
      ...(defined.length > 0 && { functions: js.table(defined) }),
      run: runName,
    }),
  };
  return {
    ...printWithMap(wrapModule(parts, format), program.file),
    types: generateTypes(program, { batch }),
    warnings,
  };
}

function declareExport(macro: Macro, unit: Unit, { batch }: { batch: boolean }): js.Statement {
  const entry = unit.settings.vectorize ? embedLongCalls(macro, unit) : functionName(macro);
  return js.declare("const", functionName(macro, "Export"), batch ? attachMap(entry, macro, unit) : entry);
}

/** A call marked pure, where an assignment to `.map` would keep a bundler from dropping an unused macro. */
function attachMap(entry: js.Expression, macro: Macro, unit: Unit): js.Expression {
  const attached = js.call(unit.helper("withMap"), [entry, functionName(macro, "Batch")]);
  const names = macro.variables.map(({ name }) => js.literal(name.text));
  const table = names.length > 0 ? [js.array(names), functionName(macro, suffixOf("table"))] : [];
  const complete = js.call(unit.helper("withSequences"), [
    js.pure(attached),
    functionName(macro, suffixOf("sequence")),
    ...table,
  ]);
  const final =
    names.length > 0 ? [functionName(macro, "FinalBatch"), js.array(names)] : [functionName(macro, "Batch")];
  return js.pure(unit.callHelper("withMapTable", [js.pure(complete), ...final]));
}
