import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { onTestFinished } from "vitest";
import { cliPath, scratchFolder } from "../../support/cli.js";

/** An editor, with the debugger as a process of its own. */
export class Editor extends DebugClient {
  output = "";
  /** The thread of the latest stop. */
  threadId = 0;
  readonly exit: Promise<unknown[]>;
  readonly #endInput: () => void;

  constructor(args = [cliPath, "debug"]) {
    super("", "", "mexec");
    const child = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "inherit"] });
    this.exit = once(child, "exit");
    this.#endInput = () => child.stdin.end();
    this.connect(child.stdout, child.stdin);
    this.on("output", ({ body }) => (this.output += body.output));
    onTestFinished(async () => {
      child.kill("SIGKILL");
      await this.exit;
    });
  }

  leave() {
    this.#endInput();
  }

  async ask(command: string, args = {}) {
    return (await this.send(command, { threadId: this.threadId, ...args })).body;
  }

  /** Sends a request that sets the run going, and returns the stop that follows, or else the status of the run's end. */
  async go(command: string, args = {}) {
    const coming = new Promise<{ event; body }>((resolve) => {
      const hear = (event) => {
        this.off("stopped", hear).off("exited", hear);
        resolve(event);
      };
      this.on("stopped", hear).on("exited", hear);
    });
    await this.ask(command, args);
    const { event, body } = await coming;
    if (event === "exited") return body;
    this.threadId = body.threadId;
    const [top] = await this.stack();
    return { ...body, line: top.line, clock: Number(/at (\S+)/.exec(body.description)?.[1]) };
  }

  /** Each stop as its thread, its line and its clock. */
  async walk(...commands: string[]) {
    const stops = [];
    for (const command of commands) stops.push(await this.go(command));
    return stops.map(({ threadId, line, clock }) => `#${threadId} line ${line} at ${clock}`);
  }

  async stack(threadId = this.threadId) {
    return (await this.ask("stackTrace", { threadId })).stackFrames;
  }

  async value(expression: string, frameId?: number) {
    return (await this.ask("evaluate", { expression, frameId, context: "watch" })).result;
  }

  /** The names and values below a scope of the top frame, or below a variable in it. */
  async look(path: string[], { threadId = this.threadId, ...page } = {}) {
    const [{ id }] = await this.stack(threadId);
    let items = (await this.ask("scopes", { frameId: id })).scopes;
    for (const name of path) {
      const { variablesReference } = items.find((item) => item.name === name);
      items = (await this.ask("variables", { variablesReference, ...(name === path.at(-1) && page) })).variables;
    }
    return Object.fromEntries(items.map(({ name, value }) => [name, value]));
  }
}

/** Launches `model.sim`, which waits for `configurationDone`. */
export async function launch(source: string, configuration = {}, files = {}, editor = new Editor()) {
  const folder = scratchFolder({ "model.sim": source, ...files });
  const path = join(folder, "model.sim");
  await editor.initializeRequest();
  await Promise.all([
    once(editor, "initialized"),
    editor.send("launch", { cwd: folder, program: "model.sim", ...configuration }),
  ]);
  const breakAt = async (...breakpoints) =>
    (await editor.ask("setBreakpoints", { source: { path }, breakpoints })).breakpoints;
  return { editor, folder, breakAt };
}
