import type { ModelDefinition } from "../run/definition.js";
import { refuseVariant, textsBeyondSlots, type Variants } from "./settings.js";

/** Stands in for the compiler: picks, from definitions compiled beforehand, the first whose slots take the texts. */
export function precompiledVariants(baseline: ModelDefinition, definitions: readonly ModelDefinition[]): Variants {
  return (texts) => {
    const whole = new Map(baseline.parameters.map(({ name, text }) => [name, texts.get(name) ?? text]));
    return definitions.find((definition) => textsBeyondSlots(definition, whole).size === 0) ?? refuseVariant(texts);
  };
}
