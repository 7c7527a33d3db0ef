import { codeFrame } from "../source/code-frame.js";
import { CompileError } from "../source/diagnostic.js";
import type { SourceFile } from "../source/source-file.js";

export const exitStatus = { fault: 1, usage: 2, interrupted: 130 } as const;

/** An expected end of a command. Its message is all that the user sees. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number = exitStatus.fault,
  ) {
    super(message);
  }
}

/** The failure of a replication, as against one to write what it sends. */
export class ModelFailure extends Failure {
  constructor(
    message: string,
    readonly replication: number,
  ) {
    super(message);
  }
}

export function usageError(message: string): Failure {
  return new Failure(`error: ${message}`, exitStatus.usage);
}

/** What the run-time errors of both languages have in common. */
interface LocatedError extends Error {
  readonly code: string;
  /** The message without the position in front. */
  readonly reason: string;
  readonly line: number;
  readonly column: number;
}

export function isLocated(error: unknown): error is LocatedError {
  return error instanceof Error && "code" in error && "reason" in error && "line" in error && "column" in error;
}

export function faultLine(filename: string, { line, column, code, reason }: Omit<LocatedError, keyof Error>): string {
  return `${filename}:${line}:${column}: error[${code}]: ${reason}`;
}

/** The text to show for a fault in the user's file or run; undefined for any other error. */
export function describeFault(error: unknown, file?: SourceFile): string | undefined {
  if (error instanceof Failure || error instanceof CompileError) return error.message;
  if (file && isLocated(error)) return `${faultLine(file.filename, error)}\n${codeFrame(file, error)}`;
  const isForbidden = error instanceof Error && "code" in error && error.code === "code-generation-forbidden";
  return isForbidden ? `error: ${error.message}` : undefined;
}

/** Runs code compiled from `file`, so that a run-time error is shown with the line that it points to. */
export async function withCodeFrames<Result>(file: SourceFile, run: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await run();
  } catch (error) {
    throw isLocated(error) ? new Failure(describeFault(error, file) ?? error.message) : error;
  }
}

/** Prints a fault of the user's, with `ending` after it. Any other error is thrown on. */
export function printFault(error: unknown, ending = ""): void {
  const fault = describeFault(error);
  if (fault === undefined) throw error;
  console.error(fault + ending);
}

/** Prints a fault that need not end the command. Returns whether `step` went without one. */
export async function reportingFaults(step: () => Promise<void>): Promise<boolean> {
  try {
    await step();
    return true;
  } catch (error) {
    printFault(error, "\n");
    return false;
  }
}
