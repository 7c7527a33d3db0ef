// Compiles a model with a probe at each statement. It gives the same results as the plain one, more slowly.
import { CompilationCache } from "../../js/cache.js";
import { CompileError } from "../../source/diagnostic.js";
import type { SourceFile } from "../../source/source-file.js";
import { analyse } from "../analyse.js";
import type { CheckedModel } from "../check/check.js";
import { Probes } from "../lower/probes.js";
import { type Compilation, loadModel, variantKey } from "../open.js";
import type { ParameterTexts } from "../runtime/study/settings.js";
import type { MacroTable } from "../syntax/macro-table.js";
import type { CellText } from "../syntax/parse-cells.js";
import { type Chart, chartIn, chartOf } from "./chart.js";

/** It keeps what is needed to compile further expressions in the model's terms. */
export interface ProbedCompilation extends Compilation {
  readonly chart: Chart;
  readonly probes: Probes;
  readonly checked: CheckedModel;
  readonly macros: MacroTable;
}

/** A debugger may ask for CONTENTS() and THREADNUM() although the model does not. */
const askable: readonly string[] = ["countContents", "beginThread"];

const cache = new CompilationCache<ProbedCompilation>();

export function compileProbed(
  file: SourceFile,
  texts: ParameterTexts,
  cells: readonly CellText[] = [],
): ProbedCompilation {
  return cache.getOrCreate(variantKey(file, texts, cells), () => compileAnew(file, texts, cells));
}

function compileAnew(file: SourceFile, texts: ParameterTexts, cells: readonly CellText[]): ProbedCompilation {
  const probes = new Probes();
  const { model, checked, syntax, diagnostics } = analyse(file, texts, cells, probes);
  if (!model || !checked || !syntax) throw new CompileError(diagnostics);
  const header = { ...model.header, chart: chartOf(probes, syntax.expanded.tokens, file) };
  const needless = new Set([...model.needless].filter((helper) => !askable.includes(helper)));
  const loaded = loadModel({ ...model, header, needless }, file);
  return { ...loaded, chart: chartIn(loaded.definition), probes, checked, macros: syntax.table };
}
