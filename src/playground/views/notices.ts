import { byId, type Child, element, prose } from "../dom.js";

const tellMilliseconds = 4000;

/** One message at a time, about the page and not about the source. */
export class Notices {
  readonly #region = byId("notices");
  #timer: ReturnType<typeof setTimeout> | undefined;
  #warning: string | undefined;

  /** Goes away by itself. */
  tell(message: string): void {
    this.#show("notice", prose(message));
    this.#timer = setTimeout(() => this.dismiss(), tellMilliseconds);
  }

  /** Stays until it is dismissed, and is not repeated until there has been another message. */
  warn(message: string): void {
    if (message === this.#warning) return;
    this.#show("notice warning", prose(message));
    this.#warning = message;
  }

  /** Shows text for the user to copy. */
  offer(label: string, value: string): void {
    const field = element("input", { value, readOnly: true });
    this.#show("notice", [element("label", {}, label, field)]);
    field.focus();
    field.select();
  }

  dismiss(): void {
    clearTimeout(this.#timer);
    this.#warning = undefined;
    this.#region.replaceChildren();
  }

  #show(className: string, content: readonly Child[]): void {
    this.dismiss();
    const close = element("button", { onclick: () => this.#region.replaceChildren() }, "Dismiss");
    this.#region.append(element("div", { className }, element("p", {}, ...content), close));
  }
}
