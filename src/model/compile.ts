import * as js from "../js/builders.js";
import { CompilationCache } from "../js/cache.js";
import { load } from "../js/load.js";
import { print } from "../js/print.js";
import { CompileError, type Diagnostic } from "../source/diagnostic.js";
import { checkOptionNames, resolveFilename } from "../source/options.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { analyse, analyseWithScenarios } from "./analyse.js";
import { generateDefinition } from "./generate/definition.js";
import type { Optimization, OptimizeOptions } from "./optimize/interface.js";
import { optimize } from "./optimize/model.js";
import { createStudies, type Studies } from "./run-length/model.js";
import * as runtime from "./runtime/index.js";
import type { ModelDefinition } from "./runtime/run/definition.js";
import type { RunnableModel } from "./runtime/study/model.js";
import type { ParameterTexts, Variants } from "./runtime/study/settings.js";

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
}

const cache = new CompilationCache<Compilation>();

/** Throws a `CompileError` if the source has errors. */
export function compileModel(source: SourceInput, options: ModelOptions = {}): Model {
  const file = openSource(source, options);
  const { code, definition } = compileVariant(file, new Map());
  const variants: Variants = (texts) => compileVariant(file, texts).definition;
  return {
    files: definition.files,
    ...createStudies(definition, variants),
    optimize: (choice) => optimize(definition, variants, choice),
    code,
  };
}

/** The model with other text for some of its parameters. */
export function compileVariant(file: SourceFile, texts: ParameterTexts): Compilation {
  return cache.getOrCreate(JSON.stringify([file.filename, [...texts]]) + file.text, () => {
    const { model, diagnostics } = analyse(file, texts);
    if (!model) throw new CompileError(diagnostics);
    const code = print(js.program([js.returns(generateDefinition(model, file).definition)]));
    return { code, definition: load<ModelDefinition>(code, runtime) };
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
