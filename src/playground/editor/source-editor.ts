import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text, type Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap } from "@codemirror/view";
import type { Diagnostic } from "../../index.js";
import { isListing } from "../../model/listing/detect.js";
import { type Position, SourceFile } from "../../source/source-file.js";
import { byId, element, prose } from "../dom.js";
import type { Source } from "../protocol.js";
import { appearance } from "./appearance.js";
import {
  completion,
  explainOnHover,
  type Fix,
  highlighting,
  hintAt,
  language as languageFacet,
  quickFixes,
} from "./service.js";

export interface EditorEvents {
  onEdit(text: string): void;
  /** Is asked about lines that come at once, as from the clipboard. Returns whether it has taken them elsewhere. */
  onPaste(text: string): boolean;
  /** The user asks for the fixes of the problem nearest to the cursor. */
  onFixWanted(cursor: Position): void;
}

/** Tab is left to the browser, so that it moves the focus on. */
export class SourceEditor {
  readonly #view = new EditorView({ parent: byId("editor") });
  readonly #hint = byId("hint");
  readonly #events: EditorEvents;

  constructor(events: EditorEvents) {
    this.#events = events;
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
      keymap.of([{ key: "Mod-.", run: () => this.#askForFix() }, ...defaultKeymap, ...historyKeymap]),
      EditorState.changeFilter.of((transaction) => !this.#isTakenElsewhere(transaction)),
      explainOnHover,
      // The compiler knows more line ends than the editor does.
      EditorView.clipboardInputFilter.of((pasted) => new SourceFile(pasted).text),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) this.#events.onEdit(state.doc.toString());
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
        actions: this.fixesOf(diagnostic),
      };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  fixesOf(diagnostic: Diagnostic): Fix[] {
    return quickFixes(this.#view, diagnostic);
  }

  goTo(position: Position): void {
    const anchor = offsetOf(this.#view.state.doc, position);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  #askForFix(): boolean {
    const { doc, selection } = this.#view.state;
    const { number, from } = doc.lineAt(selection.main.head);
    this.#events.onFixWanted({ line: number, column: selection.main.head - from + 1 });
    return true;
  }

  /** A phone's keyboard pastes with no event of the clipboard, so this looks at all input. */
  #isTakenElsewhere(transaction: Transaction): boolean {
    if (!transaction.isUserEvent("input")) return false;
    let inserted = "";
    transaction.changes.iterChanges((_from, _to, _newFrom, _newTo, text) => {
      if (text.lines > 1) inserted ||= text.toString();
    });
    return inserted.trim() !== "" && this.#events.onPaste(inserted);
  }
}

function offsetOf(text: Text, { line, column }: Position): number {
  const { from, to } = text.line(Math.min(line, text.lines));
  return Math.min(from + column - 1, to);
}
