// The entry of a worker thread, with a bundle of its own (see scripts/build-cli.js). It runs one job at a time.
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import type { Prompt } from "../../model/index.js";
import { isListing } from "../../model/listing/detect.js";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { SourceFile } from "../../source/source-file.js";
import { describeFault, Failure, isLocated } from "../failure.js";
import { inert } from "../output.js";
import { fileReader } from "./files.js";
import { type Notice, openStudy, type StudyRequest } from "./protocol.js";

/** Text and progress are sent in batches, since a message between threads costs as much as hundreds of events. */
const batchMilliseconds = 40;

const request: StudyRequest = workerData;
const study = openStudy(request);
let host: Host | undefined;
let job = 0;
let unsent = "";
let nextBatch = 0;

export default function runJob(number: number): void {
  job = number;
  nextBatch = 0;
  try {
    host ??= createHost();
    const outcome = study.runJob(job, host, (clock, end) => {
      if (isBatchDue()) send({ job, kind: "progress", clock, end });
    });
    // Messages that have been printed are needed again only by the report, which shows those of replication 1.
    if (!request.isJson && outcome.result.replication > 1) outcome.result.output = [];
    send({ job, kind: "done", outcome });
  } catch (error) {
    const message = describeFault(error, new SourceFile(request.text, request.filename));
    if (message === undefined) throw error;
    const lacksLength = isLocated(error) && error.code === "endless-run" && isListing(request.text);
    const help = lacksLength ? '\n  help: a listing cannot hold a run length; give it with `--run "8 hr"`' : "";
    send({ job, kind: "failed", message: message + help });
  }
}

function createHost(): Host {
  return {
    readFile: fileReader(request.path),
    externals: request.externals === undefined ? undefined : loadExternals(request.externals),
    onOutput: request.isJson ? undefined : (text) => print(`${inert(text)}\n`),
    onPrompt: request.canPrompt ? ask : undefined,
  };
}

function isBatchDue(): boolean {
  const now = performance.now();
  if (now < nextBatch) return false;
  nextBatch = now + batchMilliseconds;
  return true;
}

function print(text: string): void {
  unsent += text;
  if (isBatchDue()) sendText();
}

function sendText(): void {
  if (unsent !== "") parentPort?.postMessage({ job, kind: "text", text: unsent } satisfies Notice);
  unsent = "";
}

function send(notice: Notice): void {
  sendText();
  parentPort?.postMessage(notice);
}

function ask(prompt: Prompt): number {
  const memory = new SharedArrayBuffer(16);
  const answer = { isGiven: new Int32Array(memory, 0, 1), value: new Float64Array(memory, 8, 1) };
  send({ job, kind: "prompt", prompt, answer });
  Atomics.wait(answer.isGiven, 0, 0);
  return answer.value[0] as number;
}

/** This is a CommonJS bundle; `require` takes ES modules too. */
function loadExternals(path: string): Host["externals"] {
  // A thread's own streams wait for its event loop, which would put what the module logs out of order, or lose it.
  redirect(process.stdout, print);
  redirect(process.stderr, (text) => writeSync(2, text));
  try {
    const exported = createRequire(resolve(path))(resolve(path));
    return { ...exported.default, ...exported };
  } catch (error) {
    throw new Failure(`error: cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

function redirect(stream: NodeJS.WriteStream, write: (text: string) => void): void {
  stream.write = (chunk: string | Uint8Array) => {
    write(Buffer.from(chunk).toString());
    return true;
  };
}
