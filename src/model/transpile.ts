import * as js from "../js/builders.js";
import type { EmittedModule, ModuleFormat } from "../js/emitted.js";
import { InlineRuntime } from "../js/inline.js";
import { type ModuleParts, resolveFormat, wrapModule } from "../js/module.js";
import { printWithMap } from "../js/source-map.js";
import { CompileError } from "../source/diagnostic.js";
import { checkOptionNames, resolveFilename } from "../source/options.js";
import { SourceFile, type SourceInput } from "../source/source-file.js";
import { type Analysis, analyse, analyseWithScenarios } from "./analyse.js";
import type { ModelOptions } from "./compile.js";
import { generateDefinition } from "./generate/definition.js";
import type { CodeFor } from "./generate/names.js";
import type * as ir from "./ir.js";
import moduleTypes from "./module-types.js?types";
import runtimeText from "./runtime/index.js?declarations";
import type { Extras } from "./runtime/study/model.js";
import { type ParameterTexts, textsBeyondSlots } from "./runtime/study/settings.js";

export interface ModelTranspileOptions extends ModelOptions {
  /** Default: "esm". */
  readonly format?: ModuleFormat | undefined;
}

const runtime = /* @__PURE__ */ new InlineRuntime(runtimeText);

/**
 * Compiles a model to a module that imports nothing. Its default export has the `run` of a live model.
 * @throws {CompileError} if the model or one of its scenarios has errors.
 */
export function transpileModel(source: SourceInput, options: ModelTranspileOptions = {}): EmittedModule {
  checkOptionNames(options, ["filename", "format"]);
  return emitModel(source, options);
}

/**
 * With `runtimeModule`, the module imports the runtime from there, in place of holding a copy.
 * @internal
 */
export function emitModel(source: SourceInput, options: ModelTranspileOptions, runtimeModule?: string): EmittedModule {
  const format = resolveFormat(options.format);
  const file = new SourceFile(source, resolveFilename(options.filename));
  const analysis = analyseWithScenarios(file);
  const baseline = modelOf(analysis);

  const helpers = new Set<ir.Helper>();
  const call = <Name extends ir.Helper>(helper: Name, ...args: CodeFor<ir.Takes<Name>>): js.CallExpression => {
    helpers.add(helper);
    return js.pure(js.call(js.id(helper), args));
  };
  const generate = (model: ir.Model): js.Expression => {
    const generated = generateDefinition(model, file);
    for (const helper of generated.helpers) helpers.add(helper);
    return generated.definition;
  };

  // No name of the runtime has a `$`.
  const definition = js.id("$definition");
  const declaration = js.declare("const", definition, generate(baseline));
  const variants = scenarioVariants(baseline, file).map(generate);
  const extras = Object.entries(studyExtras(baseline, helpers)).map(([role, helper]) => {
    helpers.add(helper);
    return [role, js.id(helper)] as const;
  });
  const lookup = variants.length > 0 && { variants: call("precompiledVariants", definition, js.array(variants)) };
  const parts = {
    body: [declaration],
    namedExports: new Map(),
    defaultExport: call("createModel", definition, js.object({ ...Object.fromEntries(extras), ...lookup })),
  };
  return {
    ...printWithMap(wrapModule(linkRuntime(parts, helpers, runtimeModule), format), file),
    types: `${moduleTypes}\ndeclare const model: RunnableModel;\nexport default model;\n`,
    warnings: analysis.diagnostics,
  };
}

/** The parts of a study that this model has a use for. A scenario's text can bring a file of its own. */
function studyExtras(
  { header }: ir.Model,
  helpers: ReadonlySet<ir.Helper>,
): { [Role in keyof Extras]: ir.HelperFor<Extras[Role]> } {
  const hasScenarios = header.scenarios.length > 0;
  return {
    ...((hasScenarios || header.parameters.length > 0) && { plan: "planRun" }),
    ...(hasScenarios && { compare: "compareScenarios" }),
    ...((helpers.has("addLogs") || helpers.has("saveReport")) && { summarizer: "LogSummarizer" }),
    ...((helpers.has("observeValue") || helpers.has("addPeriods") || helpers.has("addMeasures")) && {
      summarizer: "FullSummarizer",
    }),
    ...((hasScenarios || header.files.length > 0) && { writings: "Writings" }),
    ...(helpers.has("exportArray") && { writings: "WritingsAndExports" }),
  };
}

function modelOf({ model, diagnostics }: Analysis): ir.Model {
  if (!model) throw new CompileError(diagnostics);
  return model;
}

/** The model compiled again for each scenario whose text fits the slots of no earlier compilation. */
function scenarioVariants(baseline: ir.Model, file: SourceFile): ir.Model[] {
  const own = baseline.header.parameters.map(({ name, text }) => [name, text] as const);
  const models = [baseline];
  function compiledWith(texts: ParameterTexts): ir.Model {
    const whole = new Map([...own, ...texts]);
    const fitting = models.find(({ header }) => textsBeyondSlots(header, whole).size === 0);
    if (fitting) return fitting;
    const model = modelOf(analyse(file, texts));
    models.push(model);
    return model;
  }
  for (const scenario of baseline.header.scenarios) {
    const texts = textsBeyondSlots(baseline.header, new Map(scenario.texts));
    // As in `planRun`: if the variant has no slot for the scenario's other texts, all are compiled in.
    const all = new Map(scenario.texts);
    if (textsBeyondSlots(compiledWith(texts).header, all).size > 0) compiledWith(all);
  }
  return models.slice(1);
}

/** In a module, only what these set up listens to changes. */
const listeners: readonly ir.Helper[] = ["keepCosts", "gaugeOf", "shareDrive"];

function linkRuntime(parts: ModuleParts, helpers: ReadonlySet<ir.Helper>, from: string | undefined): ModuleParts {
  if (from !== undefined) return { ...parts, imports: { from, names: [...helpers].map(js.id) } };
  const isHeard = listeners.some((helper) => helpers.has(helper));
  return { ...parts, body: [...runtime.select(helpers, { isHeard }), ...parts.body] };
}
