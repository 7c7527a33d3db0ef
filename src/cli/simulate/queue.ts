// Sends a command's study to a queue, if it has been given one, and otherwise to its own threads.
import type { OpenModel } from "../../model/open.js";
import { type Driver, drive } from "../../model/studies/jobs.js";
import { QueueError } from "../../queue/errors.js";
import type { SourceFile } from "../../source/source-file.js";
import { exitStatus, Failure, usageError } from "../failure.js";
import { inert } from "../output.js";
import { fileReader } from "./files.js";
import type { Wishes } from "./queue-worker.js";
import { driveOnThreads, type Oversight } from "./threads.js";

export interface QueueFlags {
  queue?: string;
  threads?: number;
  externals?: string;
  events?: string;
  trace?: boolean;
}

interface Errand {
  readonly flags: QueueFlags;
  readonly source: SourceFile;
  /** What is asked, beyond the setups. A command that is run again goes on only from a run that asked the same. */
  readonly question: unknown;
}

const refusals = {
  externals: "a worker runs only models, and no JavaScript",
  events: "the rows would flood the server; --replication N gives any one replication again",
  trace: "its lines would flood the server; --replication N gives any one replication again",
};

/** `--threads` asks for this machine, whatever the environment says. */
export async function driveAsAsked<Result>(
  driver: Driver<Result>,
  model: OpenModel,
  { flags, source, question }: Errand,
  oversight: Oversight,
): Promise<Result> {
  const text = flags.queue ?? ((flags.threads === undefined && process.env.MEXEC_QUEUE) || undefined);
  if (text === undefined) return driveOnThreads(driver, model, oversight);
  const [origin, advice] =
    flags.queue === undefined ? ["MEXEC_QUEUE", ". With --threads N, the study runs on this machine"] : ["--queue", ""];
  for (const flag of ["externals", "events", "trace"] as const) {
    if (flags[flag] !== undefined)
      throw usageError(`--${flag} cannot be used with ${origin}: ${refusals[flag]}${advice}`);
  }

  const [{ parseAddress }, { onQueue }] = await Promise.all([
    import("../../queue/address.js"),
    import("../../queue/executor.js"),
  ]);
  const { path, showing } = oversight.request;
  const extra: Wishes = { showing: showing && { ...showing, canPrompt: false } };
  const shipment = { file: source, readFile: fileReader(path), extra, question };
  // A worker makes its text inert, but anyone could have put this in the server.
  const onNote: Oversight["onNote"] = (note, index) =>
    oversight.onNote?.(note.kind === "text" ? { ...note, text: inert(note.text) } : note, index);
  return withQueueFailures(() => {
    const run = { ...oversight, ...shipment, address: parseAddress(text), onNote, onNotice };
    return onQueue(model, driver.setups, run, (execute) => drive(driver, execute));
  });
}

/** It takes the place of the line of progress, which is then drawn again below. */
function onNotice(text: string): void {
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  console.error(`note: ${text}`);
}

export async function withQueueFailures<Result>(step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof QueueError)) throw error;
    throw new Failure(`error: ${error.message}`, exitStatus[error.code === "invalid-address" ? "usage" : "fault"]);
  }
}
