#!/usr/bin/env node
// The executable, and under other names what each of its threads starts with. See scripts/build-commonjs.js.
import { basename } from "node:path";
import { loadBundle } from "./code-cache.js";

const part = basename(import.meta.filename, ".cjs");
if (part === "mexec") startCommand(process.argv.slice(2));
else startThread();

function startCommand(args: readonly string[]): void {
  const [first = ""] = args;
  const command = /^[a-z]+$/.test(first) ? first : "run";
  // A thread takes about as long to start as the command takes to load and to check a model, so the two go side by side.
  const threads = ["simulate", "optimize"].includes(command)
    ? (require("./simulate/thread.js") as typeof import("./simulate/thread.js"))
    : undefined;
  const occasion = args.some((arg) => /\.(sim|txt)$/i.test(arg)) ? `${command}-model` : command;
  const { parts, storeCode } = loadBundle(occasion, threads?.startThread());
  // A run that fails, or only prints help, would leave a cache without the code that later runs need.
  const isWork = args.length > 0 && !args.some((arg) => /^(-[hvV]|--help|--version|help)$/.test(arg));
  if (storeCode && isWork) process.once("exit", (status) => status === 0 && storeCode());
  parts.mexec?.();
}

/** A thread is stopped without warning once it has answered, so it stores its code before each of its first answers. */
function startThread(): void {
  const { parts, storeCode } = loadBundle(part);
  const { parentPort } = require("node:worker_threads") as typeof import("node:worker_threads");
  if (storeCode && parentPort) {
    const post = parentPort.postMessage.bind(parentPort);
    let answers = 0;
    parentPort.postMessage = (...message: Parameters<typeof post>) => {
      if (answers++ < 3) storeCode();
      post(...message);
    };
  }
  parts[part]?.();
}
