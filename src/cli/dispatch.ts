import { existsSync } from "node:fs";
import { type Command, CommanderError } from "commander";
import { exitStatus, Failure, printFault } from "./failure.js";
import { inert } from "./output.js";
import { describeCommands } from "./usage.js";

/** Runs the command that `args` spell, and sets the exit status if it fails. */
export async function dispatch(args: readonly string[]): Promise<void> {
  try {
    const program = describeCommands();
    for (const command of [program, ...program.commands]) {
      command.configureOutput({ outputError: (text, write) => write(inert(withoutPasswords(text))) });
    }
    await program.parseAsync(spellOut(args, program), { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : exitStatus.usage;
    } else {
      printFault(error);
      process.exitCode = error instanceof Failure ? error.status : exitStatus.fault;
    }
  }
}

/** A mistyped flag is quoted with its value, which may be the address of a queue. */
function withoutPasswords(text: string): string {
  return text.replace(/:\/\/.*@/g, "://...@");
}

/** Supplies a missing `run`, and keeps negative numbers, expressions and ranges from being taken for flags. */
function spellOut(args: readonly string[], program: Command): readonly string[] {
  const first = args.find((arg) => !/^-./.test(arg));
  const command = program.commands.find((each) => each.name() === first);
  if (command) return first === "call" || first === "sweep" ? withMinusSigns(args, command) : args;
  if (first === undefined || first === "help") return args;
  const isFile = first === "-" || /[./\\]/.test(first) || existsSync(first);
  return isFile ? ["run", ...args] : args;
}

/** A word alone after a hyphen is a flag, if a mistaken one, unless it names a number. */
const negativeValue = /^-(?:(?:pi|e|Infinity|NaN)$|(?!-|[a-z]*$))/i;

/** The value of a flag, and what follows `--`, may be the name of a file, and so stay as they are. */
function withMinusSigns(args: readonly string[], { options }: Command): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.map((arg, index) => {
    const isFlagValue = options.some(({ long, required }) => required && long === args[index - 1]);
    return index < end && !isFlagValue && negativeValue.test(arg) ? `\u2212${arg.slice(1)}` : arg;
  });
}
