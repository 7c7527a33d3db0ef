import { javascriptLanguage } from "@codemirror/lang-javascript";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { byId, markStale } from "../dom.js";
import { appearance } from "./appearance.js";

/** The generated JavaScript, read-only. */
export class CodeView {
  readonly #panel = byId("code");
  readonly #view = new EditorView({
    parent: this.#panel,
    extensions: [
      appearance("Generated JavaScript"),
      javascriptLanguage,
      EditorView.lineWrapping,
      EditorState.readOnly.of(true),
    ],
  });
  #code = "";
  #isInSight = false;

  constructor() {
    new IntersectionObserver((entries) => {
      this.#isInSight = entries.at(-1)?.isIntersecting ?? false;
      this.#update();
    }).observe(this.#panel);
  }

  show(code: string): void {
    this.#code = code;
    this.#update();
    markStale(this.#panel, false);
  }

  expire(): void {
    markStale(this.#panel, true);
  }

  /** Replaces only what differs, which keeps the reader's place while the source is edited. */
  #update(): void {
    // Out of sight, CodeMirror cannot tell which lines matter, and draws all that are new.
    if (!this.#isInSight) return;
    const [old, code] = [this.#view.state.doc.toString(), this.#code];
    const shared = Math.min(old.length, code.length);
    let head = 0;
    while (head < shared && old[head] === code[head]) head++;
    let tail = 0;
    while (tail < shared - head && old.at(-1 - tail) === code.at(-1 - tail)) tail++;
    const changes = { from: head, to: old.length - tail, insert: code.slice(head, code.length - tail) };
    this.#view.dispatch({ changes });
  }
}
