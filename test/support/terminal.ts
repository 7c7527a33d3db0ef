import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { cliPath, scratchFolder } from "./cli.js";

export const hasTerminal = !spawnSync("tmux", ["-V"]).error;
if (!hasTerminal) console.warn("tmux is not installed, so the tests that need a terminal are skipped.");

/** Runs the command line in a real terminal, a private tmux. When it ends, the screen shows `[exit N]`. */
export function openTerminal(args: string[], { cwd = scratchFolder(), env = {} } = {}) {
  const socket = join(scratchFolder(), "tmux");
  const tmux = (...command) =>
    execFileSync("tmux", ["-u", "-S", socket, "-f", "/dev/null", ...command], {
      encoding: "utf8",
      env: { ...process.env, ...env },
    });
  const script = 'trap : INT; "$@"; echo "[exit $?]"; exec sleep 600';
  tmux(
    "new-session",
    "-d",
    "-x",
    "120",
    "-y",
    "60",
    "-c",
    cwd,
    "sh",
    "-c",
    script,
    "sh",
    process.execPath,
    cliPath,
    ...args,
  );
  onTestFinished(() => void tmux("kill-server"));

  const screen = () => tmux("capture-pane", "-p", "-S", "-").trimEnd();
  return {
    screen,
    /** Presses keys by their names in tmux: "Enter", "Tab", "Up", "C-c". */
    press: (...keys) => tmux("send-keys", ...keys),
    type: (text) => tmux("send-keys", "-l", "--", text),
    shows: (pattern) => expect.poll(screen).toMatch(pattern),
  };
}
