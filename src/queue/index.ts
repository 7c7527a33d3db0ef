import type { Model } from "../model/compile.js";
import type { Optimization, OptimizeOptions } from "../model/optimize/interface.js";
import type { CompareOptions, Comparison, RunOptions, RunResult } from "../model/studies/driver.js";
import { type Method, type PoolRunOptions, prepareStudy } from "../model/studies/methods.js";
import type { Relayed } from "../model/studies/worker.js";
import { checkOptionNames } from "../source/options.js";
import type { SourceFile } from "../source/source-file.js";
import { parseAddress } from "./address.js";
import { QueueError } from "./errors.js";
import { onQueue } from "./executor.js";

export { QueueError };

export interface QueueOptions {
  /** Such as "redis://HOST:6379", or "rediss://..." for TLS. Default: the environment's `MEXEC_QUEUE`. */
  readonly address?: string | undefined;
  /** Is told why a study is waiting, such as for a worker, and when it goes on. Default: a line on standard error. */
  readonly onNotice?: ((text: string) => void) | undefined;
}

/** A replication cannot call a function on another machine, and its events are too many to send. */
type Queued<Options> = Omit<Options, "externals" | "onPrompt" | "onEvent" | "events" | "signal">;

/** Runs the replications of models on the machines that run `mexec worker`. */
export interface Queue {
  /** Gives the result or the error of `model.run(options)`. */
  run(model: Model, options?: Queued<RunOptions> & PoolRunOptions): Promise<RunResult>;
  /** The same for `model.compare`. */
  compare(model: Model, options?: Queued<CompareOptions> & PoolRunOptions): Promise<Comparison>;
  /** The same for `model.optimize`. Once the signal is aborted, it too gives what has been found. */
  optimize(model: Model, options: Queued<OptimizeOptions> & Pick<PoolRunOptions, "signal">): Promise<Optimization>;
  /** Refuses new calls, and waits for those in progress. */
  close(): Promise<void>;
}

const unreachable = "a replication would have to wait for a function on another machine";
const refusals = { externals: unreachable, onPrompt: unreachable, onEvent: "the events would flood the server" };

/** Each call has connections of its own, so an idle queue does not keep Node alive. */
export function createQueue(options: QueueOptions = {}): Queue {
  checkOptionNames(options, ["address", "onNotice"]);
  const { address: text = process.env.MEXEC_QUEUE, onNotice = (note) => console.error(`mexec: ${note}`) } = options;
  if (!text) throw new QueueError("invalid-address", "A queue needs the option address, or MEXEC_QUEUE.");
  if (typeof onNotice !== "function") throw new TypeError("The option onNotice must be a function.");
  const address = parseAddress(text);
  const calls = new Set<Promise<unknown>>();
  let isClosed = false;

  async function study<Result>(model: Model, method: Method, given: object = {}): Promise<Result> {
    if (isClosed) throw new QueueError("queue-closed", "The queue has been closed.");
    const file: SourceFile | undefined = Object(model)[Symbol.for("mexec.source")];
    if (!file) throw new TypeError("A queue needs a model from compileModel(). A precompiled one has no source.");
    const study = prepareStudy(file, method, given, { name: "A queue", refusals });
    const { signal, readFile, onOutput } = study.options;
    const run = {
      ...{ address, signal, onNotice, file },
      readFile: readFile?.bind(study.options),
      extra: { relaysOutput: onOutput !== undefined },
      question: JSON.stringify({ ...given, signal: undefined }),
      onNote: (note: Relayed) => "text" in note && onOutput?.call(study.options, note.text, note.details),
    };
    const call = onQueue(study.model, study.setups, run, study.drive) as Promise<Result>;
    calls.add(call);
    return call.finally(() => calls.delete(call));
  }

  return Object.freeze({
    run: (model, choice) => study(model, "run", choice),
    compare: (model, choice) => study(model, "compare", choice),
    optimize: (model, choice) => study(model, "optimize", choice),
    async close() {
      isClosed = true;
      await Promise.allSettled(calls);
    },
  } satisfies Queue);
}
