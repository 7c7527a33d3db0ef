// Gathers what the page of a model holds.
import type { OpenModel } from "../model/open.js";
import { baselineName, isBaseline, planRun, type RunPlan } from "../model/runtime/study/settings.js";
import type { RunOptions } from "../model/studies/driver.js";
import type { SourceFile } from "../source/source-file.js";
import { domainsOf } from "./controls.js";
import type { PackedModel, Publication } from "./publication.js";
import { Remarks } from "./remarks.js";

export interface Choices {
  readonly title: string;
  readonly vary: readonly string[] | undefined;
  readonly options: RunOptions & { readonly runLength?: string | undefined };
}

/** For the baseline and for each scenario. Throws if the model cannot be compiled with the texts of one. */
export function planScenarios({ baseline, variants }: OpenModel, options: RunOptions): RunPlan[] {
  const others = baseline.scenarios.map(({ name }) => name).filter((name) => !isBaseline(name));
  return [baselineName, ...others].map((scenario) => planRun(baseline, { ...options, scenario }, variants));
}

export function preparePublication(
  source: SourceFile,
  model: OpenModel,
  belongings: Pick<PackedModel, "filename" | "files" | "workbookLibrary">,
  { title, vary, options }: Choices,
): Publication {
  const { seed = 1, replications, runLength = "", ...fixed } = options;
  const plans = planScenarios(model, options);
  const remarks = new Remarks(source.text);
  const domains = domainsOf(model.baseline.parameters, plans, vary);
  return {
    title,
    introduction: remarks.introduction,
    model: { ...belongings, text: source.text, options: fixed, remarks: remarks.onMeasures },
    controls: Array.from(domains, ([name, takes]) => ({ name, remark: remarks.on("parameter", name), takes })),
    scenarios: plans.map(({ scenario, parameters }) => ({
      name: scenario,
      remark: remarks.on("scenario", scenario),
      texts: Array.from(domains.keys(), (name) => parameters[name] as string),
    })),
    study: { replications: String(replications), seed: String(seed), run: runLength },
    timeUnit: (plans[0] as RunPlan).definition.timeUnit,
  };
}
