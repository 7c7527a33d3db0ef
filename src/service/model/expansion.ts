import type { Definition } from "../document.js";
import { longestPassage } from "../passages.js";
import { isMacro, type Names } from "./names.js";
import type { Block, Scan, Step } from "./steps.js";

/** Enough for any text that is short enough to show, and a quick end to one that explodes. */
const maxSteps = 5000;
const maxDepth = 200;

/** The text of a macro, with the macros in it replaced in turn. One that uses itself stays a name. */
export function expansionOf(scan: Scan, names: Names, macro: Definition): string {
  const { text, steps } = scan;
  const path = new Set<Definition>();
  let result = "";
  let budget = maxSteps;
  const expand = (definition: Definition): void => {
    const [first, end] = textRange(scan, names.homes.get(definition) as Block);
    path.add(definition);
    for (let index = first; index < end && result.length <= longestPassage && budget-- > 0; index++) {
      const { span, token } = steps[index] as Step;
      if (index > first) result += token.startsLine ? "\n" : steps[index - 1]?.span.end === span.start ? "" : " ";
      const inner = names.bound[index];
      if (inner && isMacro(inner) && !path.has(inner) && path.size < maxDepth) expand(inner);
      else result += text.slice(span.start, span.end);
    }
    path.delete(definition);
  };
  expand(macro);
  return budget < 0 ? `${result}...` : result;
}

/** The indices of the steps of a macro's text, the end excluded. */
function textRange({ steps }: Scan, { key, first, headLast, last, hasBody }: Block): [number, number] {
  if (hasBody) return [headLast + 1, steps[last]?.key === "end_macro" ? last : last + 1];
  const range = steps.slice(first, last + 1).findLastIndex((step) => step.keyword && step.key === "from");
  return [first + 3, key === "parameter" && range >= 0 ? first + range : last + 1];
}
