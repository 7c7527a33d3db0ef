import { isListing } from "../model/listing/detect.js";
import { type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { SourceFile } from "../source/source-file.js";
import { diagnose, type Source, syntaxErrors } from "./diagnostics.js";
import type { Edit } from "./document.js";
import { layOut } from "./layout.js";
import { placeMacros } from "./macro/placement.js";
import { placeModel } from "./model/placement.js";

export type Formatting = { readonly edits: readonly Edit[] } | { readonly obstacles: readonly Diagnostic[] };

/** Text that cannot be parsed is left alone, since its meaning is not known. Mistakes in its names are no obstacle. */
export function format(source: Source): Formatting {
  const obstacles = obstaclesIn(source);
  if (obstacles.length > 0) return { obstacles };
  const { language, text } = source;
  return { edits: layOut(text, (language === "model" ? placeModel : placeMacros)(text)) };
}

function obstaclesIn(source: Source): Diagnostic[] {
  if (isListing(source.text)) {
    const message = "A listing is laid out in columns, and cannot be formatted.";
    const problem = { code: "unsupported", message, suggestion: "`mexec import` turns it into a .sim file" };
    return toDiagnostics([{ ...problem, span: { start: 0, end: 0 } }], new SourceFile(source.text, source.name));
  }
  const errors = syntaxErrors(source).filter(({ code }) => code !== "empty-model");
  if (errors.length > 0 || source.language === "model") return errors;
  // A space after the comma would quietly settle whether `0,5` is one number or two.
  return diagnose(source).filter(({ code }) => code === "decimal-comma" || code === "thousands-separator");
}
