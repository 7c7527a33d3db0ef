// What both languages make of the characters that arrive with text pasted from a web page or a document.

/** Spaces of any width, the invisible ones included, and the end-of-file mark of old editors. Never a line end. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: DOS editors end a file with Ctrl-Z
export const blanks = /(?:[^\S\n]|[\u00AD\u200B-\u200F\u2060\u001A])+/y;

/** A name: a letter of any script or `_`, then letters, their accents, digits and `_`. */
export const word = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;

export const unsignedNumber = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+\u2212\u2010\u2011\u2013]?\d+)?/y;

const lookalikes: ReadonlyMap<string, string> = new Map([
  ["\u2212", "-"],
  ["\u2010", "-"],
  ["\u2011", "-"],
  ["\u2013", "-"],
  ["\u00D7", "*"],
  ["\u2217", "*"],
  ["\u00F7", "/"],
  ["\u2215", "/"],
]);

/** The ASCII operator that a typographic one stands for; any other character is returned as it is. */
export function plainOperator(character: string): string {
  return lookalikes.get(character) ?? character;
}

/** The value of text that matches `unsignedNumber`. */
export function numberValue(text: string): number {
  return Number(text.replace(/[^ -~]/, plainOperator));
}

export type CommaMeaning = "decimal" | "thousands" | "either";

/** What commas among digits may be meant as: `0,5` is decimal, `1,000,000` is in thousands, and `1,500` is either. */
export function meaningOfCommas(text: string): CommaMeaning | undefined {
  const isDecimal = /^\d+,\d[^.,]*$/.test(text);
  if (/^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/.test(text)) return isDecimal ? "either" : "thousands";
  return isDecimal ? "decimal" : undefined;
}

/** What a sticky pattern matches at an offset, or "". */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : "";
}

/** Names a character in a message, so that an invisible or look-alike one can still be found. */
export function describeCharacter(character: string): string {
  if (/^[!-~]$/.test(character)) return `\`${character}\``;
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{Z}]/u.test(character) ? code : `\`${character}\` (${code})`;
}
