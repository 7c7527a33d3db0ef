// The top of the panel below the editor: the problems of the source with their fixes, and the warnings of its run.
import type { Diagnostic } from "../../index.js";
import type { Position } from "../../source/source-file.js";
import { countOf } from "../../source/wording.js";
import { byId, type Child, element, linkButton, markStale, prose } from "../dom.js";
import type { Fix } from "../editor/service.js";
import { type GoTo, located } from "./output.js";

export interface Remark {
  readonly text: string;
  readonly action?: Fix | undefined;
}

export class ProblemsView {
  readonly #problems = byId("problems");
  readonly #warnings = byId("run-warnings");
  readonly #goTo: GoTo;
  /** The first button of each problem that has a fix. */
  #fixable: { readonly position: Position; readonly button: HTMLElement }[] = [];

  constructor(goTo: GoTo) {
    this.#goTo = goTo;
  }

  /** `advice` goes above them all. */
  showDiagnostics(
    diagnostics: readonly Diagnostic[],
    fixesOf: (diagnostic: Diagnostic) => Fix[],
    advice?: Remark,
  ): void {
    this.#fixable = [];
    const items = diagnostics.map((diagnostic) => {
      const { severity, message, suggestion, notes } = diagnostic;
      const buttons = fixesOf(diagnostic).map(fixButton);
      if (buttons[0]) this.#fixable.push({ position: diagnostic, button: buttons[0] });
      return element(
        "li",
        { className: `problem ${severity}` },
        ...located({ message, position: diagnostic }, this.#goTo),
        ...(suggestion ? [element("p", {}, "Help: ", ...prose(suggestion))] : []),
        ...notes.map((note) => element("p", {}, ...located({ message: note.message, position: note }, this.#goTo))),
        ...(buttons.length > 0 ? [element("p", { className: "fixes" }, ...buttons)] : []),
      );
    });
    this.#problems.replaceChildren(...(advice ? [this.#item("advice", advice)] : []), ...items);
    this.#announce(this.#problems);
  }

  showWarnings(warnings: readonly Remark[]): void {
    this.#warnings.replaceChildren(...warnings.map((warning) => this.#item("warning", warning)));
    markStale(this.#warnings, false);
    this.#announce(this.#warnings);
  }

  /** The warnings stay, dimmed, until the next run has ended. */
  expire(): void {
    markStale(this.#warnings, true);
  }

  /** Moves the focus to the fix of the problem nearest to `cursor`. */
  focusFix(cursor: Position): void {
    const distance = (part: keyof Position, place: Position): number => Math.abs(place[part] - cursor[part]);
    const [nearest] = this.#fixable.toSorted(
      ({ position: left }, { position: right }) =>
        distance("line", left) - distance("line", right) || distance("column", left) - distance("column", right),
    );
    nearest?.button.focus();
  }

  #item(kind: string, { text, action }: Remark): HTMLElement {
    const [heading = "", ...rest] = text.split("\n");
    return element(
      "li",
      { className: `problem ${kind}` },
      ...this.#withLinks(heading),
      ...(action ? [" ", fixButton(action)] : []),
      ...rest.map((line) => element("div", {}, ...this.#withLinks(line.trim()))),
    );
  }

  /** A run's warning names a line of the source as "(line 12)". */
  #withLinks(text: string): Child[] {
    return text.split(/\(line (\d+)\)/).flatMap((part, index) => {
      const goThere = (): void => this.#goTo({ line: Number(part), column: 1 });
      if (index % 2 === 0) return prose(part);
      return element(
        "span",
        { className: "unbroken" },
        "(",
        linkButton(`line ${part}`, goThere, "Go to this line"),
        ")",
      );
    });
  }

  /** Counts all, and brings into view the list that has changed. */
  #announce(list: HTMLElement): void {
    const counts = (["error", "warning"] as const).flatMap((kind) => {
      const count = [this.#problems, this.#warnings].reduce(
        (sum, each) => sum + each.querySelectorAll(`.${kind}`).length,
        0,
      );
      return count > 0 ? [countOf(count, kind)] : [];
    });
    byId("problem-count").textContent = counts.join(", ");
    const panel = byId("console");
    if (list.children.length > 0) panel.scrollTop = list.offsetTop - panel.offsetTop;
  }
}

export function fixButton({ name, apply }: Fix): HTMLElement {
  return element("button", { className: "fix", onclick: () => apply() }, name);
}
