import { formatNumber } from "../source/wording.js";

/** Replaces the control characters that would act on a terminal. Tabs and line ends stay. */
export function inert(text: string): string {
  return text.replace(/(?!\r\n)[^\P{Cc}\t\n]/gu, "\uFFFD");
}

/**
 * Writes data to standard output and waits until it is taken, so that a long listing stays in bounded memory.
 * A file or a pipe gets the text as it is.
 */
export function writeOut(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(process.stdout.isTTY ? inert(text) : text, () => resolve()));
}

const linesPerWrite = 256;
const millisecondsPerWrite = 50;

/** Writes lines for a person: quick ones in batches, slow ones at once. If one fails, those before it are still written. */
export async function writeLines(lines: Iterable<string>): Promise<void> {
  let pending: string[] = [];
  let due = 0;
  try {
    for (const line of lines) {
      if (pending.push(`${line}\n`) < linesPerWrite && Date.now() < due) continue;
      await writeOut(inert(pending.join("")));
      pending = [];
      due = Date.now() + millisecondsPerWrite;
    }
  } finally {
    await writeOut(inert(pending.join("")));
  }
}

/** Plain data as indented JSON, with every number exact. */
export function toJson(value: unknown): string {
  // JSON itself escapes only the control characters below the space.
  return `${jsonText(value, "\n").replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)}\n`;
}

/** `JSON.stringify` would write -0 as 0, and NaN and Infinity as `null`. JSON lacks those two, so they are strings. */
function jsonText(value: unknown, lineStart: string): string {
  if (typeof value === "number") return Number.isFinite(value) ? formatNumber(value) : `"${value}"`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);

  const inner = `${lineStart}  `;
  const enclose = (open: string, items: readonly string[], close: string): string =>
    items.length === 0 ? open + close : `${open}${inner}${items.join(`,${inner}`)}${lineStart}${close}`;
  if (Array.isArray(value)) {
    const items = value.map((item) => jsonText(item, inner));
    return enclose("[", items, "]");
  }
  const fields = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}: ${jsonText(item, inner)}`);
  return enclose("{", fields, "}");
}
