import { defaultFilename } from "./source-file.js";
import { didYouMean, quote } from "./wording.js";

/** A misspelt option would otherwise go unnoticed, and with it perhaps a limit that the caller relies on. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("The options must be an object.");
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, known) ?? `the options are ${known.join(", ")}.`;
  throw new TypeError(`There is no option ${quote(unknown)}; ${hint}`);
}

export function resolveFilename(filename: unknown = defaultFilename): string {
  if (typeof filename !== "string") throw new TypeError("The option filename must be a string.");
  return filename;
}

export function resolveFlag(name: string, value: unknown, byDefault: boolean): boolean {
  if (value === undefined) return byDefault;
  if (typeof value !== "boolean") throw new TypeError(`The option ${name} must be true or false.`);
  return value;
}
