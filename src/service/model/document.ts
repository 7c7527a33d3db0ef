import type { Document } from "../document.js";
import { completeAt } from "./complete.js";
import { findEntanglement } from "./entanglement.js";
import { explainAt } from "./explain.js";
import { highlightModel } from "./highlights.js";
import { bindNames } from "./names.js";
import { outlineOf } from "./outline.js";
import { scanModel } from "./scan.js";
import { signatureAt } from "./signature.js";

export function openModel(text: string): Document {
  const scan = scanModel(text);
  const names = bindNames(scan);
  return {
    language: "model",
    text,
    mentions: names.mentions,
    highlights: () => highlightModel(scan, names),
    outline: () => outlineOf(scan, names),
    explain: (offset) => explainAt(scan, names, offset),
    complete: (offset) => completeAt(scan, names, offset),
    signature: (offset) => signatureAt(scan, names, offset),
    entanglement: (definition) => findEntanglement(scan, names, definition),
  };
}
