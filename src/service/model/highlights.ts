import type { Highlight } from "../document.js";
import { highlight } from "../highlight.js";
import { functions } from "./glossary/functions.js";
import type { Names } from "./names.js";
import { isCall, isInLogic, type Scan } from "./steps.js";

export function highlightModel({ text, steps }: Scan, { bound }: Names): Highlight[] {
  return highlight(text, steps, (step, index) => {
    const { kind, text: written } = step.token;
    if (kind === "number" || kind === "string") return kind;
    if (kind !== "word") return written === "/*" ? "comment" : undefined;
    const definition = bound[index];
    if (definition) return definition.kind;
    if (step.keyword) return isInLogic(step) ? "control" : "keyword";
    return isCall(steps, index) && functions.has(step.key) ? "function" : undefined;
  });
}
