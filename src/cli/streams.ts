// Makes standard output and standard error dependable for every command.
import { fstatSync } from "node:fs";
import { format } from "node:util";
import { exitStatus } from "./failure.js";
import { fileFailure } from "./file-failure.js";
import { inert } from "./output.js";
import { writeFully } from "./writer.js";

let hasFilesToWrite = false;

/** For a command that writes files: it goes on to its end even if the reader of its output, like `head`, leaves. */
export function outlastReader(): void {
  hasFilesToWrite = true;
}

export function guardStandardStreams(): void {
  // Messages quote names, paths and cells that others wrote.
  for (const method of ["log", "error"] as const) {
    const print = console[method];
    console[method] = (...values: unknown[]) => print(inert(format(...values)));
  }

  // Messages that nobody reads are no reason to lose the results.
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") giveUp(error);
    // A reader that has seen enough is no fault.
    if (!hasFilesToWrite) process.exit();
  });
  // Without `bigint`, a pipe's mode stays in a buffer that Node's `require` reads, which then follows no symbolic link.
  if (!fstatSync(1, { bigint: true }).isFile()) return;
  // Node's own stream for a file takes a short write for a whole one.
  process.stdout._write = (chunk: Uint8Array, _encoding, done) => {
    try {
      writeFully(1, chunk);
    } catch (error) {
      giveUp(error);
    }
    done();
  };
}

function giveUp(error: unknown): never {
  console.error(fileFailure("write", "the output", error).message);
  process.exit(exitStatus.fault);
}
