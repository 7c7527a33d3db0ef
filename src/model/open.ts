// Compiles a model as one study needs it: with other text for its parameters, and with the expressions in its tables.
import * as js from "../js/builders.js";
import { CompilationCache } from "../js/cache.js";
import { load } from "../js/load.js";
import { print } from "../js/print.js";
import { CompileError } from "../source/diagnostic.js";
import type { SourceFile } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import { generateDefinition } from "./generate/definition.js";
import type { FormulaTable, Model } from "./ir.js";
import * as runtime from "./runtime/index.js";
import type { Host } from "./runtime/kernel/host.js";
import type { Tables } from "./runtime/kernel/tables.js";
import type { ModelDefinition } from "./runtime/run/definition.js";
import type { ParameterTexts, Variants } from "./runtime/study/settings.js";
import type { CellText } from "./syntax/parse-cells.js";
import { findFormulas } from "./tables/formulas.js";
import { createTables } from "./tables/tables.js";

export interface OpenModel<Compiled extends Compilation = Compilation> {
  readonly baseline: ModelDefinition;
  readonly variants: Variants;
  /** The host's, or else those for CSV files. */
  readonly tables: Tables;
  /** `variant` is the JSON of a list of parameters' names and texts. */
  compile(variant: string): Compiled;
  definitionOf(variant: string): ModelDefinition;
}

export interface Compilation {
  readonly code: string;
  readonly definition: ModelDefinition;
  readonly formulaTables: readonly FormulaTable[];
}

export type Compiler<Compiled> = (file: SourceFile, texts: ParameterTexts, cells?: readonly CellText[]) => Compiled;

const cache = new CompilationCache<Compilation>();
const csvTables = createTables();

export function openModel(file: SourceFile, host: Host): OpenModel {
  return openWith(compileVariant, file, host);
}

export function openWith<Compiled extends Compilation>(
  compiler: Compiler<Compiled>,
  file: SourceFile,
  { readFile, tables = csvTables }: Host,
): OpenModel<Compiled> {
  const withFormulas = new Map<string, Compiled>();
  function compile(variant: string): Compiled {
    const texts = new Map<string, string>(JSON.parse(variant));
    const plain = compiler(file, texts);
    if (plain.formulaTables.length === 0) return plain;
    const whole =
      withFormulas.get(variant) ?? compiler(file, texts, findFormulas(plain.formulaTables, { readFile, tables }));
    withFormulas.set(variant, whole);
    return whole;
  }
  const definitionOf = (variant: string): ModelDefinition => compile(variant).definition;
  const variants: Variants = (texts) => definitionOf(JSON.stringify([...texts]));
  return { baseline: variants(new Map()), variants, tables, compile, definitionOf };
}

/** The model with other text for some of its parameters. */
export function compileVariant(file: SourceFile, texts: ParameterTexts, cells: readonly CellText[] = []): Compilation {
  return cache.getOrCreate(variantKey(file, texts, cells), () => {
    const { model, diagnostics } = analyse(file, texts, cells);
    if (!model) throw new CompileError(diagnostics);
    return loadModel(model, file);
  });
}

export function variantKey(file: SourceFile, texts: ParameterTexts, cells: readonly CellText[]): string {
  return JSON.stringify([file.filename, [...texts], cells]) + file.text;
}

export function loadModel(model: Model, file: SourceFile): Compilation {
  const code = print(js.program([js.returns(generateDefinition(model, file).definition)]));
  return { code, definition: load<ModelDefinition>(code, runtime), formulaTables: model.formulaTables };
}
