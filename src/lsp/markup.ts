import type { MarkupContent, MarkupKind } from "vscode-languageserver";
import type { LanguageName, Passage } from "../service/document.js";

/** `accepted` is what the editor said that it can show. */
export function markup(
  passages: readonly Passage[],
  language: LanguageName,
  accepted: readonly MarkupKind[] = [],
): MarkupContent {
  if (!accepted.includes("markdown"))
    return { kind: "plaintext", value: passages.map(({ text }) => text).join("\n\n") };
  return { kind: "markdown", value: passages.map((passage) => markdownOf(passage, language)).join("\n\n") };
}

/** What the user wrote stays text: it can neither leave its fence nor become a link, an image or HTML. */
function markdownOf({ kind, text }: Passage, language: LanguageName): string {
  if (kind === "prose") return text;
  if (kind === "comment") return text.replace(/[\\`*_[\]<>&#|~]/g, "\\$&");
  const fence = "`".repeat(Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)) + 1);
  return `${fence}${language === "model" ? "sim" : "hmd"}\n${text}\n${fence}`;
}
