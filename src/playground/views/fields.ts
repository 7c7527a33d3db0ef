// Ties fields to the settings. A field follows the file until the user types into it.
import type { Settings } from "../documents/sheet.js";

export type Field = HTMLInputElement | HTMLSelectElement;
export type Choice = readonly [value: string, label: string];

/** The settings of the open sheet. Their keys are in links, so they must keep their meaning. */
export class Form {
  readonly #onAdjust: (settings: Settings) => void;
  settings: Settings = {};

  constructor(onAdjust: (settings: Settings) => void) {
    this.#onAdjust = onAdjust;
  }

  change(settings: Settings): void {
    this.settings = settings;
    this.#onAdjust(settings);
  }
}

/** Those fields of a form whose change has the same consequence. */
export class Fields {
  readonly #form: Form;
  readonly #onChange: () => void;

  constructor(form: Form, onChange: () => void) {
    this.#form = form;
    this.#onChange = onChange;
  }

  /** Fills in a field, and returns what it says. */
  bind(field: Field, key: string, fallback: string): string {
    const value = this.#form.settings[key] ?? fallback;
    if (field.value !== value) field.value = value;
    fit(field);
    field.oninput = () => {
      fit(field);
      this.set({ [key]: field.value });
    };
    return value;
  }

  choose(select: HTMLSelectElement, key: string, choices: readonly Choice[], fallback = choices[0]?.[0] ?? ""): string {
    if (String(choices) !== String([...select.options].map(({ value, text }) => [value, text]))) {
      select.replaceChildren();
      for (const [value, label] of choices) select.add(new Option(label, value));
    }
    const chosen = this.bind(select, key, fallback);
    if (!choices.some(([value]) => value === chosen)) select.value = fallback;
    return select.value;
  }

  set(changes: Settings): void {
    this.#write({ ...this.#form.settings, ...changes });
  }

  /** Whether the user has typed into a field whose key starts so. */
  hasAny(prefix: string): boolean {
    return Object.keys(this.#form.settings).some((key) => key.startsWith(prefix));
  }

  /** Lets those fields follow the file again. */
  forget(prefix: string): void {
    this.#write(Object.fromEntries(Object.entries(this.#form.settings).filter(([key]) => !key.startsWith(prefix))));
  }

  #write(settings: Settings): void {
    this.#form.change(settings);
    this.#onChange();
  }
}

/** The style sheet makes a field as wide as its text, since a number that is cut off reads as another. */
function fit(field: Field): void {
  field.style.setProperty("--characters", String(field.value.length));
}
