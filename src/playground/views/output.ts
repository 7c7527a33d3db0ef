// What a run prints, in the panel below the editor.
import type { Position } from "../../source/source-file.js";
import { byId, type Child, download, element, linkButton, markStale, prose } from "../dom.js";
import type { Fault, OutputUpdate } from "../protocol.js";

export type GoTo = (position: Position) => void;

export class OutputView {
  readonly #panel = byId("console");
  readonly #lines = byId("output");
  readonly #goTo: GoTo;

  constructor(goTo: GoTo) {
    this.#goTo = goTo;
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

  offerFile(path: string, content: string | Uint8Array): void {
    this.#add("note", ["The run wrote ", linkButton(path, () => download(path, content))]);
  }

  /** `silence` is what to say if nothing was printed. `aids` follow a fault's message. */
  end(fault: Fault | undefined, silence: string, ...aids: Child[]): void {
    if (fault) this.#conclude("problem error", [...located(fault, this.#goTo), ...aids]);
    else if (this.#isStale) this.#add("note", prose(silence));
  }

  stop(): void {
    this.#conclude("problem stopped", ["Stopped before the end, so this output is not complete."]);
  }

  get #isStale(): boolean {
    return this.#lines.classList.contains("stale");
  }

  #conclude(className: string, content: readonly Child[]): void {
    this.#add(className, content);
    this.#panel.scrollTop = this.#panel.scrollHeight;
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
  return [linkButton(`${line}:${column}`, () => goTo({ line, column }), "Go to this place"), " ", ...prose(message)];
}
