import type { Definition, Explanation, Passage } from "../document.js";
import { describeDefinition, describeGloss, passage } from "../passages.js";
import { askAt, textAt } from "../spans.js";
import { expansionOf } from "./expansion.js";
import { functions } from "./glossary/functions.js";
import { isMacro, type Names } from "./names.js";
import { isCall, type Scan } from "./steps.js";

export function explainAt(scan: Scan, names: Names, offset: number): Explanation | undefined {
  return askAt(scan.steps, offset, ({ key, span, keyword }, index) => {
    const definition = names.bound[index];
    if (definition) return { span, passages: describeName(scan, names, definition) };
    const gloss = keyword ?? (isCall(scan.steps, index) ? functions.get(key) : undefined);
    return gloss && { span, passages: describeGloss(gloss) };
  });
}

function describeName(scan: Scan, names: Names, definition: Definition): Passage[] {
  const passages = describeDefinition(scan.text, definition);
  const expansion = isMacro(definition) ? expansionOf(scan, names, definition) : "";
  const isPlain = textAt(scan.text, definition.head).includes(`= ${expansion}`) || expansion === "";
  return isPlain ? passages : [...passages, ...passage("prose", "Expands to:"), ...passage("code", expansion)];
}
