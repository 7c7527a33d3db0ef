import { readdirSync } from "node:fs";
import type { CompleterResult } from "node:readline";
import { builtinNames, constants, reducers } from "../../macro/builtins.js";
import { contractWords, labelWords } from "../../macro/syntax/parse-clause.js";
import { commands, type Session } from "./session.js";

/** What the text before the cursor may go on with, and the part of it that those would replace. */
export function complete(text: string, session: Session): CompleterResult {
  const path = /^\s*\.load\s+(.*)$/.exec(text)?.[1];
  const start = path ?? /^\s*(\.[a-z]*)$/.exec(text)?.[1] ?? /[\p{L}\p{M}\p{Nd}_]*$/u.exec(text)?.[0] ?? "";
  const candidates =
    path === undefined ? wordsAfter(text.slice(0, text.length - start.length), start, session) : pathsBeside(path);
  return [[...new Set(candidates)].filter((candidate) => candidate.startsWith(start)).sort(), start];
}

function wordsAfter(
  before: string,
  start: string,
  { workspace, isInsideMacro, declaredNames }: Session,
): Iterable<string> {
  if (start.startsWith(".")) return Object.keys(commands);
  if (/(?:mexec\s*\(|^\s*\.[a-z]+\s)\s*$/i.test(before))
    return workspace.names(/\.list/i.test(before) ? undefined : "macro");
  if (!start) return [];
  const everywhere = [
    "mexec",
    ...builtinNames,
    ...reducers,
    ...constants.keys(),
    ...workspace.names("function"),
    ...workspace.names("constant"),
  ];
  return [
    ...everywhere,
    ...(isInsideMacro
      ? [...labelWords, ...contractWords, "var", "rexec", "end_macro", ...declaredNames]
      : ["macro", "const", ...workspace.variables.keys()]),
  ];
}

function pathsBeside(path: string): string[] {
  const folder = /^.*[/\\]/.exec(path)?.[0] ?? "";
  try {
    return readdirSync(folder || ".", { withFileTypes: true })
      .filter((entry) => entry.isDirectory() || /\.hmd$/i.test(entry.name))
      .map((entry) => folder + entry.name + (entry.isDirectory() ? "/" : ""));
  } catch {
    return [];
  }
}
