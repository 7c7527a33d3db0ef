// The entry of the debugger's bundle, for both of its threads.
import { isMainThread } from "node:worker_threads";
import { Adapter } from "./adapter.js";
import { serveLaunch } from "./launch.js";

/** Serves the editor at the other end of standard input and output, until it disconnects or goes away. */
export function start(): void {
  if (isMainThread) new Adapter(import.meta.filename).start(process.stdin, process.stdout);
}

if (!isMainThread) void serveLaunch();
