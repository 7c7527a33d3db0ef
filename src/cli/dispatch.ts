import { existsSync } from "node:fs";
import { type Command, CommanderError } from "commander";
import { describeFault, exitStatus, Failure } from "./failure.js";
import { inert } from "./output.js";
import { describeCommands } from "./usage.js";

/** Runs the command that `args` spell, and sets the exit status if it fails. */
export async function dispatch(args: readonly string[]): Promise<void> {
  try {
    const program = describeCommands();
    for (const command of [program, ...program.commands]) {
      command.configureOutput({ outputError: (text, write) => write(inert(text)) });
    }
    await program.parseAsync(spellOut(args, program), { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : exitStatus.usage;
    } else {
      const fault = describeFault(error);
      if (fault === undefined) throw error;
      console.error(fault);
      process.exitCode = error instanceof Failure ? error.status : exitStatus.fault;
    }
  }
}

/** Supplies a missing `run`, and keeps negative numbers, expressions and ranges from being taken for flags. */
function spellOut(args: readonly string[], program: Command): readonly string[] {
  const first = args.find((arg) => !/^-./.test(arg));
  if (first === "call" || first === "sweep") return args.map((arg) => arg.replace(/^-(?=[^-])(?![hV]$)/, "\u2212"));
  if (first === undefined || first === "help" || program.commands.some((command) => command.name() === first))
    return args;
  const isFile = first === "-" || /[./\\]/.test(first) || existsSync(first);
  return isFile ? ["run", ...args] : args;
}
