import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { appendToLog } from "../writer.js";

export const historySize = 1000;

/** An empty MEXEC_HISTORY keeps no file. */
const path = process.env.MEXEC_HISTORY ?? join(homedir(), ".mexec_history");

// The file is a convenience, so a session goes on without it. It is only appended to, so sessions can share it.

/** The latest lines, newest first. */
export function readHistory(): string[] {
  try {
    return readFileSync(path, "utf8").split("\n").filter(Boolean).slice(-historySize).reverse();
  } catch {
    return [];
  }
}

export function remember(line: string): void {
  try {
    if (path && line.trim()) appendToLog(path, `${line}\n`);
  } catch {}
}
