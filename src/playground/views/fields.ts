// Ties fields to the settings. A field follows the file until the user types into it.
import type { Settings } from "../documents/sheet.js";

export type Field = HTMLInputElement | HTMLSelectElement;
export type Choice = readonly [value: string, label: string];

interface SettingStore {
  /** The keys are in links, so they must keep their meaning. */
  read(): Settings;
  write(settings: Settings): void;
}

export class Fields {
  readonly #store: SettingStore;

  constructor(store: SettingStore) {
    this.#store = store;
  }

  /** Fills in a field, and returns what it says. */
  bind(field: Field, key: string, fallback: string): string {
    const value = this.#store.read()[key] ?? fallback;
    if (field.value !== value) field.value = value;
    field.oninput = () => this.set({ [key]: field.value });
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
    this.#store.write({ ...this.#store.read(), ...changes });
  }

  /** Lets the fields whose keys start so follow the file again. */
  forget(prefix: string): void {
    this.#store.write(
      Object.fromEntries(Object.entries(this.#store.read()).filter(([key]) => !key.startsWith(prefix))),
    );
  }
}
