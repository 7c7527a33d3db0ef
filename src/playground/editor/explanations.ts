import type { EditorState } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import type { Passage } from "../../service/document.js";
import { oneLine } from "../../service/passages.js";
import { type Child, element, prose } from "../dom.js";
import { excerptAt } from "./service.js";

export const explainOnHover = hoverTooltip(
  ({ state }, offset, side) => {
    // The pointer is over the character on that side of the offset.
    const pointed = side < 0 ? offset - 1 : offset;
    const { document, start } = excerptAt(state, pointed);
    const found = document.explain(pointed - start);
    if (!found || start + found.span.end === pointed) return null;
    const create = () => ({ dom: element("div", { className: "explanation" }, ...found.passages.map(paragraph)) });
    return { pos: start + found.span.start, end: start + found.span.end, above: true, create };
  },
  { hoverTime: 150, hideOnChange: true },
);

function paragraph({ kind, text }: Passage): HTMLElement {
  return kind === "code" ? element("pre", {}, text) : element("p", {}, ...(kind === "prose" ? prose(text) : [text]));
}

/** One line on what is at the cursor, or else on the call that it is in. */
export function hintAt(state: EditorState): Child[] | undefined {
  const { head } = state.selection.main;
  const { document, start } = excerptAt(state, head);
  const found = document.explain(head - start);
  if (found) {
    const [first] = found.passages;
    const written = document.text.slice(found.span.start, found.span.end);
    const code = first?.kind === "code" ? oneLine(first.text) : written;
    const meaning = found.passages.find(({ kind }) => kind !== "code");
    const words = meaning?.kind === "prose" && !meaning.text.endsWith(":") ? prose(meaning.text) : [];
    return [element("code", {}, code), " ", ...(meaning?.kind === "comment" ? [oneLine(meaning.text)] : words)];
  }
  const signature = document.signature(head - start);
  if (!signature) return undefined;
  const { label, parameters, active } = signature;
  const { start: from, end: to } = parameters[active] ?? { start: 0, end: 0 };
  return [element("code", {}, label.slice(0, from), element("strong", {}, label.slice(from, to)), label.slice(to))];
}
