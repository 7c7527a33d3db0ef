import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap } from "@codemirror/view";
import type { Diagnostic } from "../../index.js";
import { isListing } from "../../model/listing/detect.js";
import { type Position, SourceFile } from "../../source/source-file.js";
import { byId, element, prose } from "../dom.js";
import type { Source } from "../protocol.js";
import { appearance } from "./appearance.js";
import { completion, explainOnHover, highlighting, hintAt, language as languageFacet, quickFixes } from "./service.js";

/** Tab is left to the browser, so that it moves the focus on. */
export class SourceEditor {
  readonly #view = new EditorView({ parent: byId("editor") });
  readonly #hint = byId("hint");
  readonly #onEdit: (text: string) => void;

  constructor(onEdit: (text: string) => void) {
    this.#onEdit = onEdit;
  }

  /** Starts a new history, so that undoing never brings in another document's text. */
  open({ language, text }: Source): void {
    const showHint = (state: EditorState): void => {
      const invitation = `Point at a ${language === "macro" ? "symbol" : "word"} to see what it means.`;
      this.#hint.replaceChildren(...(hintAt(state) ?? [invitation]));
    };
    const extensions = [
      appearance("Source"),
      languageFacet.of(language),
      EditorState.languageData.of(() => [{ commentTokens: { line: language === "macro" ? "#" : "//" } }]),
      highlighting,
      completion,
      // A listing is laid out in columns.
      isListing(text) ? [] : EditorView.lineWrapping,
      history(),
      highlightActiveLine(),
      bracketMatching(),
      indentUnit.of("    "),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      explainOnHover,
      // The compiler knows more line ends than the editor does.
      EditorView.clipboardInputFilter.of((pasted) => new SourceFile(pasted).text),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) this.#onEdit(state.doc.toString());
        if (docChanged || selectionSet) showHint(state);
      }),
    ];
    this.#view.setState(EditorState.create({ doc: new SourceFile(text).text, extensions }));
    this.#view.scrollDOM.scrollTo(0, 0);
    showHint(this.#view.state);
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.#view;
    const marks = diagnostics.map((diagnostic) => {
      const { severity, message, suggestion, line, column, endLine, endColumn } = diagnostic;
      return {
        from: offsetOf(state.doc, { line, column }),
        to: offsetOf(state.doc, { line: endLine, column: endColumn }),
        severity,
        message,
        renderMessage: () => element("span", {}, ...prose(suggestion ? `${message} Help: ${suggestion}` : message)),
        actions: quickFixes(state, diagnostic),
      };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  goTo(position: Position): void {
    const anchor = offsetOf(this.#view.state.doc, position);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }
}

function offsetOf(text: Text, { line, column }: Position): number {
  const { from, to } = text.line(Math.min(line, text.lines));
  return Math.min(from + column - 1, to);
}
