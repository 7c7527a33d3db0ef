import { rename } from "../../../src/service/navigation.js";
import { applyEdits } from "../../../src/service/spans.js";
import { at } from "./marked.js";

/** The service's answers for a text with a cursor, as plain text. */
export function answers(language) {
  const asking =
    (ask) =>
    (marked: string, ...rest) => {
      const { document, offset } = at(language, marked);
      return ask(document, offset, ...rest);
    };
  return {
    hover: asking((document, offset) =>
      document
        .explain(offset)
        ?.passages.map(({ text }) => text)
        .join("\n"),
    ),
    labels: asking((document, offset) => document.complete(offset)?.options.map(({ label }) => label) ?? []),
    signature: asking((document, offset) => {
      const found = document.signature(offset);
      if (!found) return undefined;
      const { start, end } = found.parameters[found.active];
      return `${found.label.slice(0, start)}«${found.label.slice(start, end)}»${found.label.slice(end)}`;
    }),
    renamed: asking((document, offset, name) => {
      const result = rename(document, offset, name);
      return result.refusal ?? applyEdits(document.text, result.edits);
    }),
  };
}
