import { runInNewContext } from "node:vm";
import type { CompiledMacro } from "../../macro/interface.js";
import { isUnfinished, startsAnew } from "../../macro/syntax/continuation.js";
import { tokenize } from "../../macro/syntax/lexer.js";
import { SourceFile } from "../../source/source-file.js";
import { didYouMean, formatValue, quote } from "../../source/wording.js";
import { parseCall } from "../arguments.js";
import { Failure } from "../failure.js";
import { readMacroFile, unknownMacro } from "../macro-file.js";
import { traceTable } from "../trace-table.js";
import type { Workspace } from "./workspace.js";

export const commands = {
  ".load": ["FILE", "define a file's macros and run its statements"],
  ".list": ["[NAME]", "show the names of the macros, functions and constants, or the text of one"],
  ".vars": ["", "show the variables"],
  ".code": ["MACRO", "show the JavaScript that a macro becomes"],
  ".trace": ["MACRO STOP [ARG...]", "show a row for each clause that runs"],
  ".help": ["", "show this"],
  ".exit": ["", "leave, as Ctrl-D does"],
} as const;

/** What people type for a command, out of habit. */
const bareCommands: ReadonlyMap<string, keyof typeof commands> = new Map([
  ["exit", ".exit"],
  ["quit", ".exit"],
  ["help", ".help"],
]);

const maxTraceRows = 200;

/** What typed lines do. It knows nothing of the terminal. */
export class Session {
  workspace: Workspace;
  hasEnded = false;
  /** Whether an `end_macro` is still to come. */
  isInsideMacro = false;
  /** The lines of a macro, or of a statement that goes on. */
  #pending: string[] = [];

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  get isInsideEntry(): boolean {
    return this.#pending.length > 0;
  }

  abandonEntry(): void {
    this.#pending = [];
    this.isInsideMacro = false;
  }

  async take(line: string): Promise<void> {
    const [, command, argument = ""] = /^\s*(\.[a-z]\S*)\s*(.*?)\s*$/i.exec(line) ?? [];
    if (command) return this.#command(command.toLowerCase(), argument);
    if (!this.isInsideEntry) this.#refuseBareCommand(line.trim());
    this.isInsideMacro = this.workspace.leavesMacroOpen(this.isInsideMacro ? `macro M\n${line}` : line);
    this.#pending.push(line);
    // An empty line gives up a statement that was left open by mistake.
    const goesOn = this.isInsideMacro || (line.trim() !== "" && isUnfinished(tokenize(this.#pending.join("\n"))));
    if (!goesOn) this.finishEntry();
  }

  /** Whether the line cannot be the rest of the statement that is open. That one is then a mistake of its own. */
  isCutShortBy(line: string): boolean {
    const [first, second] = tokenize(line);
    return this.isInsideEntry && !this.isInsideMacro && first !== undefined && startsAnew(first, second ?? first);
  }

  /** Enters what has been typed, finished or not. */
  finishEntry(): void {
    const text = this.#pending.join("\n");
    this.abandonEntry();
    this.#enter(new SourceFile(text, "<repl>"));
  }

  /** The parameters and variables of the open macro. */
  get declaredNames(): string[] {
    const { macros } = this.workspace.parse(this.#pending.join("\n"));
    return macros
      .slice(-1)
      .flatMap(({ parameters, declarations }) => [...parameters, ...declarations].map(({ name }) => name.text));
  }

  async load(path: string): Promise<void> {
    if (path === "-") throw new Failure("error: standard input is the session itself; name a file");
    this.#enter(await readMacroFile(path));
  }

  #refuseBareCommand(text: string): void {
    const [, word = ""] = /^(\w+)(?:\(\))?;?$/.exec(text) ?? [];
    const command = bareCommands.get(word.toLowerCase());
    if (command && !this.workspace.variables.has(word)) {
      throw new Failure(`error: there is no variable ${quote(word)}; did you mean \`${command}\`?`);
    }
  }

  #enter(entry: SourceFile): void {
    this.workspace = interruptibly(() => this.workspace.enter(entry, console.log));
  }

  async #command(command: string, argument: string): Promise<void> {
    const { variables } = this.workspace;
    const needed = (): string => {
      if (argument) return argument;
      throw new Failure(`error: write ${command} ${commands[command as keyof typeof commands][0]}`);
    };
    switch (command) {
      case ".load":
        return this.load(needed().replace(/^(["'])(.*)\1$/, "$2"));
      case ".list":
        return printLines(argument ? this.#textsOf(argument) : this.workspace.names(), "no macros yet");
      case ".vars":
        return printLines(
          [...variables].map(([name, value]) => `${name} = ${formatValue(value)}`),
          "no variables yet",
        );
      case ".code":
        return console.log(this.workspace.codeOf(this.#known(needed())));
      case ".trace":
        return this.#trace(needed().match(/\[[^\]]*\]|\S+/g) ?? []);
      case ".help":
        return printHelp();
      case ".exit":
        this.hasEnded = true;
        return;
      default:
        throw new Failure(
          `error: there is no command ${quote(command)}; ${didYouMean(command, Object.keys(commands)) ?? "see .help"}`,
        );
    }
  }

  #known(name: string): string {
    const macros = this.workspace.names("macro");
    if (macros.includes(name.normalize())) return name.normalize();
    throw unknownMacro(name, macros, "the session");
  }

  #textsOf(name: string): string[] {
    const texts = this.workspace.textsOf(name.normalize());
    if (texts.length === 0) throw unknownMacro(name, this.workspace.names(), "the session");
    return texts;
  }

  #trace([typedName = "", stopText = "", ...argumentTexts]: readonly string[]): void {
    const name = this.#known(typedName);
    const { stop, args } = parseCall(stopText, argumentTexts, this.workspace.options.math);
    interruptibly(() =>
      this.workspace.inspect(name, ({ macros }) => {
        const rows = (macros[name] as CompiledMacro).trace(stop, ...args);
        for (const line of traceTable(rows, stop, maxTraceRows)) console.log(line);
      }),
    );
  }
}

/** Runs synchronous code so that Ctrl-C ends it, and not the process. */
function interruptibly<Result>(run: () => Result): Result {
  // In raw mode the terminal would pass Ctrl-C on as a key, which nobody reads meanwhile.
  const { isRaw } = process.stdin;
  if (isRaw) process.stdin.setRawMode(false);
  try {
    return runInNewContext("run()", { run }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    const isInterrupt = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    throw isInterrupt ? new Failure("\ninterrupted; nothing has changed") : error;
  } finally {
    if (isRaw) process.stdin.setRawMode(true);
  }
}

function printLines(lines: readonly string[], ifNone: string): void {
  console.log(lines.length > 0 ? lines.join("\n") : ifNone);
}

function printHelp(): void {
  console.log("Type a statement, like x = mexec(M, 10), or a macro from `macro M` to `end_macro`.");
  console.log("A function is written f(x) = x ^ 2, and a constant const g = 9.81.");
  console.log("Tab completes, the arrows recall earlier lines, and Ctrl-C stops a run or drops an unfinished macro.\n");
  for (const [name, [parameters, help]] of Object.entries(commands))
    console.log(`${`${name} ${parameters}`.padEnd(28)}${help}`);
}
