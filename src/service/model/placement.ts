// The layout of a model.
import type { Placement } from "../layout.js";
import { functions } from "./glossary/functions.js";
import { Indenter } from "./indentation.js";
import { scanModel } from "./scan.js";
import type { Step } from "./steps.js";

export function placeModel(text: string): Placement[] {
  const { steps } = scanModel(text);
  const indenter = new Indenter();
  return steps.map((step, index) => ({
    span: step.span,
    depth: indenter.depthOf(step, index),
    closes: step.keyword !== undefined && /^(?:end(?:_\w+)?|\})$/.test(step.key),
    space: spaceBefore(steps, index),
  }));
}

function spaceBefore(steps: readonly Step[], index: number): Placement["space"] {
  const [previous, step] = [steps[index - 1], steps[index] as Step];
  if (!previous) return "none";
  if (isSetting(steps, index - 1) && isSetting(steps, index)) return "verbatim";
  // `2: first` and `2:first` are different times.
  if (previous.key === ":" || step.key === ":" || previous.token.kind === "invalid" || step.token.kind === "invalid")
    return "any";
  if (previous.key === "." || step.key === ".") return "any";
  if (previous.key === "(" || previous.key === "[" || step.key === ")" || step.key === "]" || step.key === ",")
    return "none";
  if (previous.key === ",") return "one";
  // `Mon-Fri` and `Fitter(1-3)` are ranges.
  if (step.block?.key === "calendar" || (step.block?.key === "shift" && step.area === "head" && step.brackets > 0))
    return "any";
  if (isSign(previous)) return step.keyword ? "one" : "none";
  if (step.key === "[") return "none";
  if (step.key === "(" && previous.token.kind === "word" && !previous.keyword)
    return functions.has(previous.key) && !previous.counted ? "none" : "any";
  return "one";
}

function isSign({ key, fills }: Step): boolean {
  return (key === "-" || key === "+") && fills !== undefined;
}

/** The text of a parameter is shown in results as it was written. */
function isSetting(steps: readonly Step[], index: number): boolean {
  const { block, opens, keyword, key } = steps[index] as Step;
  if (block?.key === "parameter") return index > block.first + 2 && !(keyword && key === "from");
  return block?.key === "scenario" && index > block.headLast && !opens && !steps[index - 1]?.opens;
}
