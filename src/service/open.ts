import { isListing } from "../model/listing/detect.js";
import { maxSourceLength } from "../source/readable.js";
import type { Document, LanguageName } from "./document.js";
import { openMacros } from "./macro/document.js";
import { openModel } from "./model/document.js";

/** `text` is a `SourceFile`'s. A listing is only coloured, and a file past the compilers' limit is not read at all. */
export function openDocument(language: LanguageName, text: string): Document {
  const isReadable = text.length <= maxSourceLength;
  if (isReadable && !isListing(text)) return (language === "model" ? openModel : openMacros)(text);
  const highlights = isReadable ? openModel(text).highlights : () => [];
  const nothing = (): undefined => undefined;
  const answers = { explain: nothing, complete: nothing, signature: nothing, entanglement: nothing };
  return { language, text, mentions: [], highlights, outline: () => [], ...answers };
}
