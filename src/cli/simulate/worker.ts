// What a worker thread of `simulate` and `optimize` adds to the jobs: the files on disk, external functions, and what
// the command shows.
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { workerData } from "node:worker_threads";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { SettingError } from "../../model/runtime/run/errors.js";
import type { Equipment } from "../../model/studies/jobs.js";
import { serveJobs } from "../../model/studies/serve.js";
import { fileReader } from "./files.js";
import { equipToShow, type Note, print, type Showing } from "./showing.js";
import { tables } from "./table-files.js";

export interface Request {
  /** Of the model. */
  readonly path: string;
  readonly externals: string | undefined;
  /** An optimisation shows nothing of its runs. */
  readonly showing?: Showing;
}

/** Lets the command name the job, should this thread die. */
const currentJob: Int32Array = workerData;

serveJobs<Request, Note>(({ path, externals, showing }, courier): Equipment => {
  const shown = showing && equipToShow(showing, courier);
  const log = showing ? (text: string) => print(text, courier) : printError;
  return {
    ...shown,
    host: {
      ...shown?.host,
      readFile: fileReader(path),
      tables,
      externals: externals === undefined ? undefined : loadExternals(externals, log),
    },
    watchersOf(job) {
      Atomics.store(currentJob, 0, courier.index);
      return shown?.watchersOf?.(job) ?? [];
    },
  };
});

function printError(text: string): void {
  writeSync(2, text);
}

/** This is a CommonJS bundle; `require` takes ES modules too. */
function loadExternals(path: string, print: (text: string) => void): Host["externals"] {
  // A thread's own streams wait for its event loop, which would put what the module logs out of order, or lose it.
  redirect(process.stdout, print);
  redirect(process.stderr, printError);
  try {
    const exported = createRequire(resolve(path))(resolve(path));
    return { ...exported.default, ...exported };
  } catch (error) {
    throw new SettingError("unloadable-externals", `cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

function redirect(stream: NodeJS.WriteStream, write: (text: string) => void): void {
  stream.write = (chunk: string | Uint8Array) => {
    write(Buffer.from(chunk).toString());
    return true;
  };
}
