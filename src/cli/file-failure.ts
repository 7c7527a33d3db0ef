import { getSystemErrorMap } from "node:util";
import { Failure } from "./failure.js";

export function fileFailure(verb: string, path: string, error: unknown): Failure {
  return new Failure(`error: cannot ${verb} ${path}: ${systemReason(error)}`);
}

/** Words a file system error without Node's codes and call names. */
export function systemReason(error: unknown): string {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

/** Runs a file system call, and words its failure as "cannot `verb` `path`". */
export function attempt<Result>(verb: string, path: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw fileFailure(verb, path, error);
  }
}
