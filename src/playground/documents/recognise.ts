// Tells a model from a macro file by its text alone, which may have errors.
import { isListing } from "../../model/listing/detect.js";
import type { LanguageName } from "../../service/document.js";

export const languageNouns: Record<LanguageName, string> = { macro: "a macro file", model: "a model" };

/** A macro file could have these words only as names, and then no other name or number would follow. */
const modelLine =
  /^[ \t]*(?:(run|entity|location|resource|variable|attribute|arrival|process|routing)[ \t]+[\p{L}\d]|(initialization|end_initialization|end_process)\b)/gimu;

/** Both languages have `macro` and `end_macro`. Only a macro file has calls, parameters and these symbols. */
const macroSign = /\bmexec\s*\(|^[ \t]*macro[ \t]+[^\s(=]+[ \t]*\(|[&@]\d|^[ \t]*(?:first|term|rexec)[ \t]*:/m;

/** Undefined for a text that could be in either language, or has something of both. */
export function languageOf(text: string): LanguageName | undefined {
  if (isListing(text)) return "model";
  const code = text.replace(/"[^"\n]*"|(?:#|\/\/).*|\/\*[\s\S]*?(?:\*\/|$)/g, "");
  const modelWords = new Set(Array.from(code.matchAll(modelLine), ([, word, alone]) => (word ?? alone)?.toLowerCase()));
  if (macroSign.test(code)) return modelWords.size === 0 ? "macro" : undefined;
  return modelWords.size >= 2 ? "model" : undefined;
}
