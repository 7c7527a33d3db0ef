import type { ParameterDefinition } from "../runtime/run/definition.js";
import type { Declaration } from "./tree.js";

/** The tree holds a calendar's times as numbers, so a parameter in one has no slot: another value needs the compiler. */
export function fixCalendarParameters(
  parameters: readonly ParameterDefinition[],
  declarations: readonly Declaration[],
): ParameterDefinition[] {
  const blocks = declarations.flatMap((node) => (node.kind === "calendar" ? node.blocks : []));
  const fixed = new Set(blocks.flatMap(({ from, to }) => [...from.parameters, ...to.parameters]));
  return parameters.map((parameter, index) => (fixed.has(index) ? { ...parameter, slot: "none" } : parameter));
}
