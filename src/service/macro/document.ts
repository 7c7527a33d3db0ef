import type { Document } from "../document.js";
import { completeAt } from "./complete.js";
import { explainAt } from "./explain.js";
import { highlightMacros } from "./highlights.js";
import { bindNames } from "./names.js";
import { outlineOf } from "./outline.js";
import { scanMacros } from "./scan.js";
import { signatureAt } from "./signature.js";

export function openMacros(text: string): Document {
  const scan = scanMacros(text);
  const names = bindNames(scan);
  return {
    language: "macro",
    text,
    mentions: names.mentions,
    highlights: () => highlightMacros(scan, names),
    outline: () => outlineOf(names),
    explain: (offset) => explainAt(scan, names, offset),
    complete: (offset) => completeAt(scan, names, offset),
    signature: (offset) => signatureAt(scan, names, offset),
    entanglement: () => undefined,
  };
}
