// Decides what each parameter's control takes.
import { parseDimension } from "../model/optimize/dimension.js";
import type { ParameterDefinition } from "../model/runtime/run/definition.js";
import { SettingError } from "../model/runtime/run/errors.js";
import { findByName, numeralValue } from "../model/runtime/study/option-values.js";
import type { RunPlan } from "../model/runtime/study/settings.js";
import type { Domain } from "./publication.js";

/** A wider range of whole numbers gets a field alone. */
const maxSliderSteps = 1e6;

/** For those that `--vary` names, in its order, or else for all. `plans` are those of the page's scenarios. */
export function domainsOf(
  parameters: readonly ParameterDefinition[],
  plans: readonly RunPlan[],
  varied: readonly string[] = parameters.map(({ name }) => name),
): Map<string, Domain> {
  const domains = new Map<string, Domain>();
  for (const request of varied) {
    const parameter = findByName(parameters, request.replace(/=.*/s, "").trim(), "parameter");
    const { name } = parameter;
    if (domains.has(name)) throw new SettingError("invalid-option", `--vary names ${name} twice.`);
    const texts = [parameter.text, ...plans.map((plan) => plan.parameters[name] as string)];
    domains.set(name, request.includes("=") ? givenDomain(request, parameter, texts) : ownDomain(parameter, texts));
  }
  return domains;
}

function ownDomain(parameter: ParameterDefinition, texts: readonly string[]): Domain {
  const { name, range, hasRealRange } = parameter;
  if (!range) return { kind: texts.every((text) => numeralValue(text) !== undefined) ? "number" : "text" };
  const isWhole = !hasRealRange && areWhole([...texts, ...range.map(String)]);
  const width = range[1] - range[0];
  if (width === 0 || (!hasRealRange && width > maxSliderSteps)) return { kind: "number", isWhole, range };
  const { step } = parseDimension(name, [{ ...parameter, hasRealRange: !isWhole || undefined }]);
  return { kind: "number", isWhole, range, step: step ?? undefined };
}

function givenDomain(request: string, parameter: ParameterDefinition, texts: readonly string[]): Domain {
  const { low, high, step, count, valueAt } = parseDimension(request, [parameter]);
  if (step !== null) {
    return { kind: "number", isWhole: areWhole([request, ...texts, String(step)]), range: [low, high], step };
  }
  return { kind: "choice", texts: Array.from({ length: count }, (_, index) => String(valueAt(index))) };
}

/** As for `optimize`, a decimal point anywhere says that fractions make sense. */
function areWhole(texts: readonly string[]): boolean {
  return !texts.some((text) => /\.|e-/i.test(text));
}
