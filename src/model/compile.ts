import * as js from "../js/builders.js";
import { CompilationCache } from "../js/cache.js";
import { load } from "../js/load.js";
import { print } from "../js/print.js";
import { CompileError, type Diagnostic } from "../source/diagnostic.js";
import { checkOptionNames, resolveFilename } from "../source/options.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { analyse, analyseWithScenarios } from "./analyse.js";
import { generateDefinition } from "./generate/definition.js";
import type { FormulaTable } from "./ir.js";
import type { Optimization, OptimizeOptions } from "./optimize/interface.js";
import { optimize } from "./optimize/model.js";
import { createStudies, type Studies } from "./run-length/model.js";
import * as runtime from "./runtime/index.js";
import type { Host } from "./runtime/kernel/host.js";
import type { ModelDefinition } from "./runtime/run/definition.js";
import type { RunnableModel } from "./runtime/study/model.js";
import type { ParameterTexts } from "./runtime/study/settings.js";
import type { CellText } from "./syntax/parse-cells.js";
import { findFormulas } from "./tables/formulas.js";
import type { Opener, OpenModel } from "./tables/open.js";
import { createTables } from "./tables/tables.js";

export interface ModelOptions {
  /** Names the source in messages. */
  readonly filename?: string | undefined;
}

export interface Model extends Studies, Pick<RunnableModel, "files"> {
  /** The generated JavaScript. */
  readonly code: string;
  /** Looks for the best setting of some parameters, synchronously. Throws a `SettingError` for a bad option. */
  optimize(options: OptimizeOptions): Optimization;
}

interface Compilation {
  readonly code: string;
  readonly definition: ModelDefinition;
  readonly formulaTables: readonly FormulaTable[];
}

const cache = new CompilationCache<Compilation>();
const csvTables = createTables();

/** Throws a `CompileError` if the source has errors. */
export function compileModel(source: SourceInput, options: ModelOptions = {}): Model {
  const file = openSource(source, options);
  const { code, definition } = compileVariant(file, new Map());
  const open: Opener = (host) => openModel(file, host);
  return {
    files: definition.files,
    ...createStudies(open),
    optimize: (choice) => optimize(open, choice),
    code,
  };
}

/** The model as it runs with this host's files: compiled with the expressions that its tables hold. */
export function openModel(file: SourceFile, host: Host): OpenModel {
  const { readFile, tables = csvTables } = host;
  const definitions = new Map<string, ModelDefinition>();
  function variants(texts: ParameterTexts): ModelDefinition {
    const key = JSON.stringify([...texts]);
    const { definition, formulaTables } = compileVariant(file, texts);
    if (formulaTables.length === 0) return definition;
    if (!definitions.has(key)) {
      definitions.set(key, compileVariant(file, texts, findFormulas(formulaTables, { readFile, tables })).definition);
    }
    return definitions.get(key) as ModelDefinition;
  }
  return { baseline: variants(new Map()), variants, tables };
}

/** The model with other text for some of its parameters. */
export function compileVariant(file: SourceFile, texts: ParameterTexts, cells: readonly CellText[] = []): Compilation {
  return cache.getOrCreate(JSON.stringify([file.filename, [...texts], cells]) + file.text, () => {
    const { model, diagnostics } = analyse(file, texts, cells);
    if (!model) throw new CompileError(diagnostics);
    const code = print(js.program([js.returns(generateDefinition(model, file).definition)]));
    return { code, definition: load<ModelDefinition>(code, runtime), formulaTables: model.formulaTables };
  });
}

/** Every diagnostic of the model; if it has no errors itself, also those that its scenarios bring about. */
export function checkModel(source: SourceInput, options: ModelOptions = {}): Diagnostic[] {
  return analyseWithScenarios(openSource(source, options)).diagnostics;
}

function openSource(source: SourceInput, options: ModelOptions): SourceFile {
  checkOptionNames(options, ["filename"]);
  return new SourceFile(source, resolveFilename(options.filename));
}
