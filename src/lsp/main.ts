// The entry of the server's bundle, for both of its threads.
import { isMainThread } from "node:worker_threads";
import { answerChecks, Checker, type CheckOptions } from "./checker.js";
import { serve } from "./server.js";

/** Serves the editor at the other end of standard input and output, until it says to exit or goes away. */
export function start(options: CheckOptions): void {
  if (isMainThread) serve(new Checker(import.meta.filename, options));
}

if (!isMainThread) answerChecks();
