import { joinSpans } from "../../source/source-file.js";
import type { Definition, OutlineEntry } from "../document.js";
import type { Names } from "./names.js";
import type { Line } from "./scan.js";

/** An entry for each macro, with its parameters and variables under it, and for each constant, function and variable of the file. */
export function outlineOf({ macros, constants, functions, scopes }: Names): OutlineEntry[] {
  const leaf = ({ name, kind, span, head }: Definition): OutlineEntry => ({
    name,
    kind,
    span,
    extent: head,
    children: [],
  });
  const entries = [...macros.values()].map(({ definition, lines }) => ({
    ...leaf(definition),
    extent: joinSpans(definition.head, (lines.at(-1) as Line).span),
    children: [...(scopes.get(lines)?.values() ?? [])].map(leaf),
  }));
  const variables = [...constants.values(), ...functions.values(), ...(scopes.get(undefined)?.values() ?? [])].map(
    leaf,
  );
  return [...entries, ...variables].sort((left, right) => left.span.start - right.span.start);
}
