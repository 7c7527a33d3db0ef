import type { LanguageName } from "../../service/document.js";
import { byId } from "../dom.js";

/** The tabs of the right-hand pane. Each names its panel, and perhaps the one language that has it. */
export class Tabs {
  readonly #tabs = [...byId("tabs").querySelectorAll("button")];

  constructor() {
    for (const tab of this.#tabs) {
      tab.onclick = () => this.#select(tab);
      tab.onkeydown = (event) => this.#move(tab, event);
    }
  }

  /** Shows the parts of the page that belong to a language, and stays on the same tab if that is among them. */
  showLanguage(language: LanguageName): void {
    for (const part of document.querySelectorAll<HTMLElement>("[data-for]")) {
      part.hidden = part.dataset.for !== language;
    }
    const shown = this.#shown();
    this.#select(shown.find((tab) => tab.ariaSelected === "true") ?? shown[0]);
  }

  #shown(): HTMLButtonElement[] {
    return this.#tabs.filter((tab) => !tab.hidden);
  }

  #move(from: HTMLButtonElement, event: KeyboardEvent): void {
    const shown = this.#shown();
    const index = shown.indexOf(from);
    const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % shown.length, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.#select(shown.at(target));
    shown.at(target)?.focus();
  }

  #select(chosen: HTMLButtonElement | undefined): void {
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
  }
}
