import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Highlight } from "../../service/document.js";
import { excerptAt } from "./service.js";

/** Most names keep the colour of the text. */
const classes: Partial<Record<Highlight["style"], string>> = {
  keyword: "syntax-keyword",
  control: "syntax-label",
  symbol: "syntax-symbol",
  number: "syntax-number",
  string: "syntax-string",
  comment: "syntax-comment",
  function: "syntax-function",
  macro: "syntax-name",
  "text macro": "syntax-name",
  parameter: "syntax-name",
  subroutine: "syntax-name",
};

const painted = new WeakMap<object, DecorationSet>();

export const highlighting = EditorView.decorations.of(({ state, visibleRanges }) => {
  const excerpt = excerptAt(state, visibleRanges[0]?.from ?? 0);
  const known = painted.get(excerpt);
  if (known) return known;
  const marks = excerpt.document.highlights().flatMap(({ span, style }) => {
    const name = classes[style];
    return name ? Decoration.mark({ class: name }).range(excerpt.start + span.start, excerpt.start + span.end) : [];
  });
  const decorations = Decoration.set(marks);
  painted.set(excerpt, decorations);
  return decorations;
});
