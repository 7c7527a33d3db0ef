// Brings the language service into the editor: colours, completion, explanations and quick fixes.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { type EditorState, Facet, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, hoverTooltip } from "@codemirror/view";
import type { Document, Highlight, LanguageName, Passage } from "../../service/document.js";
import { openDocument } from "../../service/open.js";
import { oneLine } from "../../service/passages.js";
import type { Diagnostic } from "../../source/diagnostic.js";
import { type Child, element, prose } from "../dom.js";

export const language = Facet.define<LanguageName, LanguageName>({ combine: ([name = "macro"]) => name });

/** The text is read again at every key, on the page's own thread. Of a longer one, only this much is. */
const longestExcerpt = 300_000;

export interface Excerpt {
  readonly document: Document;
  /** Where its text begins in the editor's. */
  readonly start: number;
}

const excerpts = new WeakMap<Text, Excerpt>();

/** All of the text, or the part around `offset`. */
function excerptAt(state: EditorState, offset: number): Excerpt {
  const { doc } = state;
  const third = longestExcerpt / 3;
  const roughStart = doc.length <= longestExcerpt ? 0 : Math.max(0, Math.floor(offset / third) - 1) * third;
  const start = Math.max(doc.lineAt(roughStart).from, roughStart - 1000);
  const known = excerpts.get(doc);
  if (known?.start === start && known.document.language === state.facet(language)) return known;
  const excerpt = {
    document: openDocument(state.facet(language), doc.sliceString(start, start + longestExcerpt)),
    start,
  };
  excerpts.set(doc, excerpt);
  return excerpt;
}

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
  constant: "syntax-name",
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

/** No choice is selected until an arrow key is pressed, so that Enter still starts a new line. */
export const completion = autocompletion({ override: [complete], icons: false, selectOnOpen: false });

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const { document, start } = excerptAt(state, pos);
  const found = document.complete(pos - start);
  const from = start + (found?.span.start ?? 0);
  if (!found || (!explicit && from === pos && state.sliceDoc(pos - 1, pos) !== ".")) return null;
  const options = found.options.map(({ label, detail, meaning }, index) => ({
    label,
    // A form begins with its own word.
    detail: detail.startsWith(label) && meaning ? detail.slice(label.length) : detail,
    info: meaning === undefined ? undefined : () => element("p", { className: "explanation" }, ...prose(meaning)),
    sortText: String(index).padStart(6, "0"),
  }));
  return { from, options };
}

export const explainOnHover = hoverTooltip(
  ({ state }, offset, side) => {
    // The pointer is over the character on that side of the offset.
    const pointed = side < 0 ? offset - 1 : offset;
    const { document, start } = excerptAt(state, pointed);
    const found = document.explain(pointed - start);
    if (!found || start + found.span.end === pointed) return null;
    const create = () => ({ dom: element("div", { className: "explanation" }, ...found.passages.map(paragraph)) });
    return { pos: start + found.span.start, end: start + found.span.end, above: true, create };
  },
  { hoverTime: 150, hideOnChange: true },
);

function paragraph({ kind, text }: Passage): HTMLElement {
  return kind === "code" ? element("pre", {}, text) : element("p", {}, ...(kind === "prose" ? prose(text) : [text]));
}

/** One line on what is at the cursor, or else on the call that it is in. */
export function hintAt(state: EditorState): Child[] | undefined {
  const { head } = state.selection.main;
  const { document, start } = excerptAt(state, head);
  const found = document.explain(head - start);
  if (found) {
    const [first] = found.passages;
    const written = document.text.slice(found.span.start, found.span.end);
    const code = first?.kind === "code" ? oneLine(first.text) : written;
    const meaning = found.passages.find(({ kind }) => kind !== "code");
    const words = meaning?.kind === "prose" && !meaning.text.endsWith(":") ? prose(meaning.text) : [];
    return [element("code", {}, code), " ", ...(meaning?.kind === "comment" ? [oneLine(meaning.text)] : words)];
  }
  const signature = document.signature(head - start);
  if (!signature) return undefined;
  const { label, parameters, active } = signature;
  const { start: from, end: to } = parameters[active] ?? { start: 0, end: 0 };
  return [element("code", {}, label.slice(0, from), element("strong", {}, label.slice(from, to)), label.slice(to))];
}

export interface Fix {
  readonly name: string;
  apply(): void;
}

/** The fixes for a diagnostic of the present text. They do nothing once that has changed. */
export function quickFixes(view: EditorView, { fixes = [] }: Diagnostic): Fix[] {
  const { doc } = view.state;
  return fixes.map(({ title, text, line, column, endLine, endColumn }) => ({
    name: title,
    apply() {
      if (view.state.doc === doc) {
        const [from, to] = [doc.line(line).from + column - 1, doc.line(endLine).from + endColumn - 1];
        view.dispatch({
          changes: { from, to, insert: text },
          selection: { anchor: from + text.length },
          scrollIntoView: true,
        });
      }
      view.focus();
    },
  }));
}
