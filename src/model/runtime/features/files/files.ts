// A model's files. The host supplies the text of those that are read; what is written is kept until the run is over.
import { Fault, messageOf, type Site, withCommas } from "../../kernel/fault.js";
import { maxCharacters } from "../../kernel/limits.js";
import { numberText, wholeBetween } from "../../kernel/numbers.js";
import type { Simulation } from "../../plant/simulation.js";
import { Outbox } from "../../results/outbox.js";
import { formatText } from "../mathematics/text.js";

const partsPerChunk = 4096;

/** Growing text. Appending to a string would keep a node for every piece, at many times the size of the text. */
class TextBuffer {
  length = 0;
  #chunks = "";
  #parts: string[] = [];

  append(text: string): void {
    this.length += text.length;
    if (this.#parts.push(text) < partsPerChunk) return;
    this.#chunks += this.#parts.join("");
    this.#parts = [];
  }

  get text(): string {
    return this.#chunks + this.#parts.join("");
  }
}

class ModelFile {
  /** The text to read, once it has been fetched, and how far it has been read. */
  content: string | undefined = undefined;
  offset = 0;
  /** How far its lines have been looked at for what READ may misread; Infinity after a warning. */
  checkedUntil = 0;
  sample: string | undefined = undefined;
  /** What this replication has written; undefined if it has not touched the file. */
  written: TextBuffer | undefined = undefined;
  /** Whether RESET has dropped what earlier replications wrote. */
  wasReset = false;
  needsComma = false;

  constructor(
    readonly sim: Simulation,
    readonly path: string,
    readonly mode: "read" | "write" | "library",
  ) {}
}

export function addFile(sim: Simulation, path: string, mode: ModelFile["mode"]): ModelFile {
  const file = new ModelFile(sim, path, mode);
  sim.part(Outbox).files.push(() => file.written && { path, text: file.written.text, wasReset: file.wasReset });
  return file;
}

const commentOrNumber = /(?:\/\/|#)[^\r\n]*|([-+\u2212]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(\.)/g;

/** READ. */
export function readNumber(file: ModelFile, site: Site): number {
  file.content ??= fetchText(file, site);
  for (;;) {
    commentOrNumber.lastIndex = file.offset;
    const match = commentOrNumber.exec(file.content);
    if (!match) throw new Fault("end-of-file", `READ finds no more numbers in ${file.path}.`, site);
    file.offset = commentOrNumber.lastIndex;
    if ((match[1] || match[2]) && match.index >= file.checkedUntil) checkLine(file, file.content, match.index);
    if (match[1]) return Number(match[1].replace("\u2212", "-"));
    if (match[2]) return 0;
  }
}

/** EOF(). */
export function isAtEnd(file: ModelFile, site: Site): number {
  file.content ??= fetchText(file, site);
  commentOrNumber.lastIndex = file.offset;
  for (let match = commentOrNumber.exec(file.content); match; match = commentOrNumber.exec(file.content)) {
    if (match[1] || match[2]) return 0;
  }
  file.offset = file.content.length;
  return 1;
}

const restOfLine = /[^\r\n]*/y;

function checkLine(file: ModelFile, text: string, offset: number): void {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  restOfLine.lastIndex = start;
  const line = restOfLine.exec(text)?.[0] ?? "";
  file.checkedUntil = start + line.length;
  // Most lines are nothing but plain numbers.
  if (!/[^\d,. ]|\.\d*\.|(?<!\d)\.(?!\d)/.test(line) && !/[;\t]/.test(file.sample ?? ";")) return;
  file.sample ??= sampleLine(text);
  const doubt = doubtAbout(line, file.sample);
  if (doubt === undefined) return;
  file.checkedUntil = Infinity;
  const number = text.slice(0, start).split(/\r\n?|\n/).length;
  file.sim.warnings.push({
    code: "doubtful-data",
    message: `READ may misread line ${number} of ${file.path}: ${doubt}.`,
  });
}

function fetchText({ sim, path }: ModelFile, site: Site): string {
  let text: unknown;
  try {
    text = sim.host.readFile?.(path);
  } catch (cause) {
    throw new Fault("unreadable-file", `Cannot read ${path}: ${messageOf(cause)}.`, site, cause);
  }
  if (typeof text === "string") return text;
  throw new Fault("unreadable-file", `Cannot read ${path}: the option readFile must return its text.`, site);
}

/** XWRITE. */
export function writeRaw(file: ModelFile, text: string, site: Site): void {
  file.written ??= new TextBuffer();
  if (file.written.length + text.length > maxCharacters) {
    throw new Fault(
      "too-much-output",
      `${file.path} exceeds the limit of ${withCommas(maxCharacters)} characters.`,
      site,
    );
  }
  file.written.append(text);
  if (text.endsWith("\n")) file.needsComma = false;
}

/** WRITE and WRITELINE. `digits` are the counts before and after the point. */
export function writeItem(
  file: ModelFile,
  value: string | number,
  digits: readonly number[],
  endsLine: boolean,
  site: Site,
): void {
  writeRaw(file, (file.needsComma ? "," : "") + itemText(value, digits, site) + (endsLine ? "\n" : ""), site);
  file.needsComma = !endsLine;
}

function itemText(value: string | number, [before, after = 0]: readonly number[], site: Site): string {
  if (typeof value === "string") return `"${value.replaceAll('"', '""')}"`;
  if (before === undefined) return numberText(value);
  const whole = wholeBetween(before, 0, 19, "The number of digits before the point", site);
  const decimals = wholeBetween(after, 0, 19 - whole, "The number of digits after the point", site);
  return formatText(value, decimals > 0 ? whole + 1 + decimals : whole, decimals, site);
}

/** RESET. */
export function resetFile(file: ModelFile): void {
  file.offset = 0;
  if (file.mode !== "write") return;
  file.written = new TextBuffer();
  file.wasReset = true;
  file.needsComma = false;
}

/** CLOSE. A file that is reopened is read from its start, but written at its end. */
export function closeFile(file: ModelFile): void {
  file.offset = 0;
}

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
