import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { exitStatus, printFault } from "../failure.js";
import type { MacroFlags } from "../macro-file.js";
import { complete } from "../repl/completion.js";
import { Session } from "../repl/session.js";
import { Workspace } from "../repl/workspace.js";
import { appendToLog } from "../writer.js";

const historySize = 1000;

/** An empty MEXEC_HISTORY keeps no file. */
const historyPath = process.env.MEXEC_HISTORY ?? join(homedir(), ".mexec_history");

export async function repl(
  path: string | undefined,
  { strict, optimize, math, maxIterations }: MacroFlags,
): Promise<void> {
  const session = new Session(new Workspace({ strict, optimize, math, maxIterations, filename: "<repl>" }));
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const attempt = async (step: () => Promise<void> | void): Promise<void> => {
    try {
      await step();
    } catch (error) {
      printFault(error);
      // A person has seen the error and moved on, but a script that feeds us needs to be told.
      if (!terminal) process.exitCode = exitStatus.fault;
    }
  };

  if (terminal) console.log(`mexec ${PACKAGE_VERSION}. Type .help for help.`);
  if (path !== undefined) await attempt(() => session.load(path));

  const reader = createInterface({
    input: process.stdin,
    terminal,
    ...(terminal && { output: process.stdout, history: readHistory(), historySize }),
    completer: (text: string) => complete(text, session),
  });
  let isOpen = true;
  const prompt = (): void => {
    reader.setPrompt(session.isInsideEntry ? "... " : "> ");
    if (terminal && isOpen) reader.prompt(true);
  };
  reader.on("close", () => {
    isOpen = false;
  });
  reader.on("SIGINT", () => {
    const hadNothing = reader.line === "" && !session.isInsideEntry;
    session.abandonEntry();
    reader.write(null, { ctrl: true, name: "e" });
    reader.write(null, { ctrl: true, name: "u" });
    console.log(hadNothing ? "\n(to leave, press Ctrl-D or type .exit)" : "^C");
    prompt();
  });
  // A Ctrl-C that lands just as a run ends must not end the session.
  if (terminal) process.on("SIGINT", () => {});

  prompt();
  for await (const line of reader) {
    if (terminal) remember(line);
    if (session.isCutShortBy(line)) await attempt(() => session.finishEntry());
    await attempt(() => session.take(line));
    if (session.hasEnded) break;
    prompt();
  }
  reader.close();
  if (!session.hasEnded && session.isInsideEntry) await attempt(() => session.finishEntry());
  if (!session.hasEnded && terminal) console.log();
}

// The history file is a convenience, so a session goes on without it. It is only appended to, so sessions can share it.

/** The latest lines, newest first. */
function readHistory(): string[] {
  try {
    return readFileSync(historyPath, "utf8").split("\n").filter(Boolean).slice(-historySize).reverse();
  } catch {
    return [];
  }
}

function remember(line: string): void {
  try {
    if (historyPath && line.trim()) appendToLog(historyPath, `${line}\n`);
  } catch {}
}
