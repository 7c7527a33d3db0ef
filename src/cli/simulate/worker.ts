// What a worker thread of `simulate` and `optimize` adds to the jobs: the files on disk, external functions, and what
// the command shows.
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import type { Equipment } from "../../model/studies/jobs.js";
import { serveJobs } from "../../model/studies/serve.js";
import { loadExternals, redirect } from "./externals.js";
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
  if (externals !== undefined) {
    redirect(process.stdout, showing ? (text) => print(text, courier) : printError);
    redirect(process.stderr, printError);
  }
  return {
    ...shown,
    host: {
      ...shown?.host,
      readFile: fileReader(path),
      tables,
      externals: externals === undefined ? undefined : loadExternals(externals),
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
