#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { describeFault, exitStatus, Failure } from "./failure.js";
import { fileFailure } from "./input.js";

// Each command's module is loaded only when it runs, which keeps the start quick.
const program = new Command("mexec")
  .description("Compiles iteration macros (.hmd) and simulation models (.sim) to JavaScript, and runs them.")
  .version(PACKAGE_VERSION)
  .showHelpAfterError("(add --help for the usage)")
  .exitOverride();

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, like `head`, is no fault.
  if (error.code === "EPIPE") process.exit();
  console.error(fileFailure("write", "the output", error).message);
  process.exit(exitStatus.fault);
});

try {
  await program.parseAsync();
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
