// What an import asks for.
import { sourcePattern } from "../languages.js";

export interface Request {
  readonly path: string;
  /** The compiled module, the file's text (`?raw`), or its address (`?url`). */
  readonly wants: "module" | "text" | "url";
}

/** Reads a bundler's id: a path, perhaps with a query. Undefined if the file is in none of our languages. */
export function parseId(id: string): Request | undefined {
  // By convention, this marks a module that another plugin made up.
  if (id.startsWith("\0")) return undefined;
  const [, path = id, query = ""] = /^(.*)(\?[^/\\]*)$/.exec(id) ?? [];
  return sourcePattern.test(path) ? { path, wants: wantedBy(query) } : undefined;
}

export function wantedBy(query: string): Request["wants"] {
  const flags = new URLSearchParams(query);
  if (flags.has("raw")) return "text";
  return ["url", "inline", "no-inline"].some((flag) => flags.has(flag)) ? "url" : "module";
}
