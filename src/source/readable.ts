import type { Problem } from "./problem.js";
import type { SourceFile } from "./source-file.js";

export const maxSourceLength = 4_000_000;

/** The problem with a file that is too long to compile, or is not text at all. */
export function unreadableFile({ text }: SourceFile): Problem | undefined {
  if (text.length > maxSourceLength) {
    return {
      code: "file-too-large",
      message: `The file is longer than the limit of ${maxSourceLength.toLocaleString("en-US")} characters.`,
      span: { start: 0, end: 0 },
    };
  }
  const zero = text.indexOf("\0");
  if (zero < 0) return undefined;
  return {
    code: "not-text",
    message: "This is not a text file: it holds a zero byte.",
    span: { start: zero, end: zero + 1 },
    suggestion: "save it as plain text, in UTF-8",
  };
}
