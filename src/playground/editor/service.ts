// The language service, over the editor's text.
import { type EditorState, Facet, type Text } from "@codemirror/state";
import type { Document, LanguageName } from "../../service/document.js";
import { openDocument } from "../../service/open.js";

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
export function excerptAt(state: EditorState, offset: number): Excerpt {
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
