import { isListing } from "../model/listing/detect.js";
import { type Diagnostic, toDiagnostics } from "../source/diagnostic.js";
import { maxSourceLength } from "../source/readable.js";
import { SourceFile } from "../source/source-file.js";
import { diagnose, isError, type Source, syntaxErrors } from "./diagnostics.js";
import type { Edit } from "./document.js";
import { layOut } from "./layout.js";
import { placeMacros } from "./macro/placement.js";
import { placeModel } from "./model/placement.js";

export type Formatting = { readonly edits: readonly Edit[] } | { readonly obstacles: readonly Diagnostic[] };

/** Text that cannot be parsed is left alone, since its meaning is not known. Mistakes in its names are no obstacle. */
export function format(source: Source): Formatting {
  const obstacles = obstaclesIn(source);
  return obstacles.length > 0 ? { obstacles } : { edits: layoutEdits(source) };
}

/** They are safe to apply only if there are no obstacles. */
export function layoutEdits({ language, text }: Source): Edit[] {
  return text.length > maxSourceLength ? [] : layOut(text, (language === "model" ? placeModel : placeMacros)(text));
}

/** `diagnostics` are those of `source`, if they are at hand. They can save parsing it again. */
export function obstaclesIn(source: Source, diagnostics?: readonly Diagnostic[]): Diagnostic[] {
  if (isListing(source.text)) {
    const message = "A listing is laid out in columns, and cannot be formatted.";
    const problem = { code: "unsupported", message, suggestion: "`mexec import` turns it into a .sim file" };
    return toDiagnostics([{ ...problem, span: { start: 0, end: 0 } }], new SourceFile(source.text, source.name));
  }
  const isSound = diagnostics !== undefined && !diagnostics.some(isError);
  const errors = (isSound ? [] : syntaxErrors(source)).filter(({ code }) => code !== "empty-model");
  if (errors.length > 0 || source.language === "model") return errors;
  // A space after the comma would quietly settle whether `0,5` is one number or two.
  return (diagnostics ?? diagnose(source)).filter(
    ({ code }) => code === "decimal-comma" || code === "thousands-separator",
  );
}
