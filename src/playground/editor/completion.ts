import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { element, prose } from "../dom.js";
import { excerptAt } from "./service.js";

/** No choice is selected until an arrow key is pressed, so that Enter still starts a new line. */
export const completion = autocompletion({ override: [complete], icons: false, selectOnOpen: false });

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const { document, start } = excerptAt(state, pos);
  const found = document.complete(pos - start);
  const from = start + (found?.span.start ?? 0);
  if (!found || (!explicit && from === pos && state.sliceDoc(pos - 1, pos) !== ".")) return null;
  const options = found.options.map(({ label, detail, meaning }, index) => ({
    label,
    // A form begins with its own word.
    detail: detail.startsWith(label) && meaning ? detail.slice(label.length) : detail,
    info: meaning === undefined ? undefined : () => element("p", { className: "explanation" }, ...prose(meaning)),
    sortText: String(index).padStart(6, "0"),
  }));
  return { from, options };
}
