import type { LanguageName } from "../../service/document.js";
import { byId } from "../dom.js";
import type { Form } from "./fields.js";

/** The tabs of the right-hand pane. Each names its panel, and perhaps the one language that has it. The setting `view` is the chosen panel. */
export class Tabs {
  readonly #tabs = [...byId("tabs").querySelectorAll("button")];
  readonly #form: Form;

  constructor(form: Form) {
    this.#form = form;
    for (const tab of this.#tabs) {
      tab.onclick = () => this.#select(tab);
      tab.onkeydown = (event) => this.#move(tab, event);
    }
  }

  /** Shows the parts of the page that belong to a language. Where the settings name no tab, it stays on the same one. */
  showLanguage(language: LanguageName): void {
    for (const part of document.querySelectorAll<HTMLElement>("[data-for]")) {
      part.hidden = part.dataset.for !== language;
    }
    const shown = this.#shown();
    const named = shown.find((tab) => panelOf(tab) === this.#form.settings.view);
    this.#select(named ?? shown.find((tab) => tab.ariaSelected === "true") ?? shown[0]);
  }

  show(panel: string): void {
    const tab = this.#tabs.find((each) => panelOf(each) === panel);
    this.#select(tab);
    tab?.focus();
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
      byId(panelOf(tab)).hidden = tab !== chosen;
    }
    const { settings } = this.#form;
    const view = panelOf(chosen);
    if (view !== (settings.view ?? panelOf(this.#shown()[0]))) this.#form.change({ ...settings, view });
  }
}

function panelOf(tab: HTMLElement | undefined): string {
  return tab?.getAttribute("aria-controls") ?? "";
}
