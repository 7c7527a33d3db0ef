/** Writes to standard output and waits until it is taken, so that a long listing stays in bounded memory. */
export function writeOut(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

const linesPerWrite = 256;

/** Writes lines as they are made. If making one fails, those before it are still written. */
export async function writeLines(lines: Iterable<string>): Promise<void> {
  let pending: string[] = [];
  try {
    for (const line of lines) {
      if (pending.push(`${line}\n`) < linesPerWrite) continue;
      await writeOut(pending.join(""));
      pending = [];
    }
  } finally {
    await writeOut(pending.join(""));
  }
}

/** JSON has no NaN or Infinity, and `null` would lose them: they are written as strings. */
export function toJson(value: unknown): string {
  const spellOut = (_key: string, item: unknown): unknown =>
    typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
  return `${JSON.stringify(value, spellOut, 2)}\n`;
}
