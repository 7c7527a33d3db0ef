import type { Action } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import type { Diagnostic } from "../../source/diagnostic.js";

/** The buttons for a diagnostic of the text in `state`. They do nothing once that has changed. */
export function quickFixes({ doc }: EditorState, { fixes = [] }: Diagnostic): Action[] {
  return fixes.map(({ title, text, line, column, endLine, endColumn }) => ({
    name: title,
    apply(view) {
      if (view.state.doc === doc) {
        const [from, to] = [doc.line(line).from + column - 1, doc.line(endLine).from + endColumn - 1];
        view.dispatch({ changes: { from, to, insert: text } });
      }
      view.focus();
    },
  }));
}
