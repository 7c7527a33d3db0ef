import { byId, type Child, element, prose } from "../dom.js";

const tellMilliseconds = 6000;

/** Takes a message away once it is no longer true, unless another has replaced it. */
export type Withdraw = () => void;

/** One message at a time, about the page and not about the source. */
export class Notices {
  readonly #region = byId("notices");

  /** Goes away by itself. */
  tell(message: string): void {
    setTimeout(this.#show("notice", prose(message)), tellMilliseconds);
  }

  /** Stays until it is dismissed, or its remedy is taken. */
  warn(message: string, remedy?: { readonly name: string; apply(): void }): Withdraw {
    const onclick = (): void => {
      this.dismiss();
      remedy?.apply();
    };
    return this.#show("notice warning", prose(message), remedy && element("button", { onclick }, remedy.name));
  }

  /** Shows text for the user to copy. */
  offer(label: string, value: string): void {
    const field = element("input", { value, readOnly: true });
    this.#show("notice", [element("label", {}, label, field)]);
    field.focus();
    field.select();
  }

  dismiss(): void {
    this.#region.replaceChildren();
  }

  #show(className: string, content: readonly Child[], button: Child = ""): Withdraw {
    const close = element("button", { onclick: () => this.dismiss() }, "Dismiss");
    const notice = element("div", { className }, element("p", {}, ...content), button, close);
    this.#region.replaceChildren(notice);
    return () => notice.remove();
  }
}
