// READ takes every numeral that it meets, as ProModel does. This finds the lines where that is unlikely to be meant.

const comment = /(?:\/\/|#).*/;
const numerals = /[-+\u2212]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/g;

/** Each cause, and the part of a line that shows it. Exponents have been taken out of the line. */
const signs: readonly (readonly [RegExp, string])[] = [
  [/(?<![\d.])\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?!\d)/, "looks like a date, and is read as several numbers"],
  [/(?<!\d)\d{1,2}:\d\d/, "looks like a time, and is read as several numbers"],
  [/"-?\d+(?:,\d+)+(?:\.\d+)?"/, "is split at its comma"],
  [/(?<!\p{L})\p{L}+[-_]?\d+/u, "looks like a name, and its digits are read as a number"],
  [/(?<!\d)\d+-\d+/, "is read as two numbers, the second negative"],
  [/\(\d[\d.]*\)|(?<![\d.])\d[\d.]*-(?=[,;\s]|$)/, "is read as positive, since only a minus in front is a sign"],
  [/(?<![\p{L}\d])\p{L}*\.(?!\d)/u, "has a full stop, which is read as 0"],
];

function hasWords(line: string): boolean {
  return /\p{L}/u.test(line.replace(numerals, ""));
}

function hasNumberAmongWords(line: string): boolean {
  return line.split(/[,;\t]/).some((cell) => /\d/.test(cell) && hasWords(cell));
}

/** The last line with a number in it, which shows what the data look like. */
export function sampleLine(text: string): string {
  const lines = text.slice(-10_000).split(/[\r\n]/);
  return lines.map((line) => line.replace(comment, "")).findLast((line) => /\d/.test(line)) ?? "";
}

/** Why the numbers of a line may not be what its writer meant, if there is a reason to think so. */
export function doubtAbout(whole: string, sample: string): string | undefined {
  const line = whole.replace(comment, "");
  const plain = line.replace(/(?<=[\d.])[eE][-+]?\d+/g, "");
  const decimal = /[;\t]/.test(plain + sample) && /(?<!\d)\d+,\d+/.exec(plain);
  if (decimal) return `\`${decimal[0]}\` is read as two numbers, since a comma is no decimal sign`;
  for (const [pattern, cause] of signs) {
    const found = pattern.exec(plain);
    if (found) return `\`${found[0].slice(0, 40)}\` ${cause}`;
  }
  const isHeading =
    hasWords(line) && (!hasWords(sample) || (hasNumberAmongWords(line) && !hasNumberAmongWords(sample)));
  return isHeading ? "it looks like a title or a heading, and its digits are read as data" : undefined;
}
