import type { Source } from "../protocol.js";

/** What the user has typed into the controls, by field. The other fields follow the file. */
export type Settings = Readonly<Record<string, string>>;

/** All that is needed to see the same thing again. */
export interface Sheet extends Source {
  readonly settings: Settings;
}

/** Checks data from a link or from storage. Unknown members are left for later releases to use. */
export function toSheet(data: unknown): Sheet | undefined {
  const { language, name, text, settings } = Object(data) as Record<string, unknown>;
  if (language !== "macro" && language !== "model") return undefined;
  if (typeof name !== "string" || typeof text !== "string") return undefined;
  return { language, name: name.slice(0, 255), text, settings: toSettings(settings) };
}

export function toSettings(data: unknown): Settings {
  const entries = Object.entries(Object(data) as Record<string, unknown>);
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === "string"));
}
