import { existsSync } from "node:fs";
import { type Command, CommanderError } from "commander";
import { describeFault, exitStatus, Failure } from "./failure.js";
import { fileFailure } from "./input.js";
import { describeCommands } from "./usage.js";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, like `head`, is no fault.
  if (error.code === "EPIPE") process.exit();
  console.error(fileFailure("write", "the output", error).message);
  process.exit(exitStatus.fault);
});

void main();

async function main(): Promise<void> {
  try {
    const program = describeCommands();
    await program.parseAsync(spellOut(process.argv.slice(2), program), { from: "user" });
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

/** Supplies a missing `run`, and keeps negative numbers and ranges from being taken for flags. */
function spellOut(args: readonly string[], program: Command): readonly string[] {
  const first = args.find((arg) => !/^-./.test(arg));
  if (first === "call" || first === "sweep") return args.map((arg) => arg.replace(/^-(?=\.?\d|Infinity)/, "\u2212"));
  if (first === undefined || first === "help" || program.commands.some((command) => command.name() === first))
    return args;
  const isFile = first === "-" || /[./\\]/.test(first) || existsSync(first);
  return isFile ? ["run", ...args] : args;
}
