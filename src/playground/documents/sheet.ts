import { isListing } from "../../model/listing/detect.js";
import type { Source } from "../protocol.js";
import type { DataFile } from "./data.js";

/** What the user has typed into the controls, by field. The other fields follow the file. */
export type Settings = Readonly<Record<string, string>>;

/** All that is needed to see the same thing again. */
export interface Sheet extends Source {
  readonly settings: Settings;
  readonly files: readonly DataFile[];
  /** Stands for the model on the disk that this is, or began as. While that is served, its data files follow the disk. */
  readonly home?: string | undefined;
}

export function newSheet(source: Source, files: readonly DataFile[] = []): Sheet {
  // A listing cannot state the length of its run.
  return { ...source, settings: isListing(source.text) ? { run: "8 hr" } : {}, files };
}

/** Checks what a link, a draft and the served file have in common. Unknown members are left for later releases to use. */
export function toSheet(data: unknown): Sheet | undefined {
  const { language, name, text, settings } = Object(data) as Record<string, unknown>;
  if (language !== "macro" && language !== "model") return undefined;
  if (typeof name !== "string" || typeof text !== "string") return undefined;
  return { language, name: name.slice(0, 255), text, settings: toTexts(settings), files: [] };
}

/** The members that are strings. */
export function toTexts(data: unknown): Readonly<Record<string, string>> {
  const entries = Object.entries(Object(data) as Record<string, unknown>);
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === "string"));
}
