import type { Action } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import { fixesFor } from "../../service/fixes.js";
import type { Diagnostic } from "../../source/diagnostic.js";
import { SourceFile } from "../../source/source-file.js";
import { excerptAt } from "./service.js";

/** Makes the buttons for the diagnostics of the text in `state`. They do nothing once that has changed. */
export function quickFixes(state: EditorState): (diagnostic: Diagnostic) => Action[] {
  const { document } = excerptAt(state, 0);
  if (document.text.length < state.doc.length) return () => [];
  const file = new SourceFile(document.text);
  return (diagnostic) =>
    fixesFor(document, file, diagnostic).map(({ title, span, text }) => ({
      name: title,
      apply(view) {
        if (view.state.doc === state.doc) view.dispatch({ changes: { from: span.start, to: span.end, insert: text } });
        view.focus();
      },
    }));
}
