import { openDocument } from "../../../src/service/open.js";

/** Opens a text in which `‸` marks the cursor. */
export function at(language, marked: string) {
  return { document: openDocument(language, marked.replace("‸", "")), offset: marked.indexOf("‸") };
}

export const slice = (text: string, { start, end }) => text.slice(start, end);
