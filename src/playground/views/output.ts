// The panel below the editor: the problems of the source, and what its run prints.
import type { Diagnostic } from "../../index.js";
import type { Position } from "../../source/source-file.js";
import { countOf } from "../../source/wording.js";
import { byId, type Child, download, element, markStale, prose } from "../dom.js";
import type { Fault, OutputUpdate } from "../protocol.js";

export type GoTo = (position: Position) => void;

export class OutputView {
  readonly #panel = byId("console");
  readonly #problems = byId("problems");
  readonly #count = byId("problem-count");
  readonly #lines = byId("output");
  readonly #goTo: GoTo;

  constructor(goTo: GoTo) {
    this.#goTo = goTo;
  }

  showDiagnostics(diagnostics: readonly Diagnostic[]): void {
    this.#problems.replaceChildren(
      ...diagnostics.map(({ severity, message, suggestion, notes, ...position }) =>
        element(
          "li",
          { className: `problem ${severity}` },
          ...located({ message, position }, this.#goTo),
          ...(suggestion ? [element("p", {}, "Help: ", ...prose(suggestion))] : []),
          ...notes.map((note) => element("p", {}, ...located({ message: note.message, position: note }, this.#goTo))),
        ),
      ),
    );
    const counts = (["error", "warning"] as const).flatMap((kind) => {
      const { length } = diagnostics.filter(({ severity }) => severity === kind);
      return length > 0 ? [countOf(length, kind)] : [];
    });
    this.#count.textContent = counts.join(", ");
    if (diagnostics.length > 0) this.#panel.scrollTop = 0;
  }

  /** The old lines stay, dimmed, until there are new ones. */
  expire(): void {
    markStale(this.#lines, true);
  }

  clear(): void {
    this.#lines.replaceChildren();
    markStale(this.#lines, false);
  }

  print(update: OutputUpdate): void {
    if (update.kind === "note") this.#add("note", [update.text]);
    else if (update.label === undefined) this.#add("", [update.text]);
    else this.#add("", [update.label, " = ", element("b", {}, update.text)]);
  }

  offerFile(path: string, text: string): void {
    const button = element("button", { className: "link", onclick: () => download(path, text) }, path);
    this.#add("note", ["The run wrote ", button]);
  }

  /** `silence` is what to say if nothing was printed. */
  end(fault: Fault | undefined, silence: string): void {
    if (fault) {
      this.#add("problem error", located(fault, this.#goTo));
      this.#panel.scrollTop = this.#panel.scrollHeight;
    } else if (this.#isStale) {
      this.#add("note", prose(silence));
    }
  }

  get #isStale(): boolean {
    return this.#lines.classList.contains("stale");
  }

  #add(className: string, content: readonly Child[]): void {
    if (this.#isStale) this.clear();
    this.#lines.append(element("li", { className }, ...content));
  }
}

/** A message, after a button that leads to its place in the source. */
export function located({ message, position }: Fault, goTo: GoTo): Child[] {
  if (!position) return prose(message);
  const { line, column } = position;
  const properties = { className: "link", title: "Go to this place", onclick: () => goTo({ line, column }) };
  return [element("button", properties, `${line}:${column}`), " ", ...prose(message)];
}
