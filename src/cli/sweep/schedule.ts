// Runs a sweep's tasks here, on threads, or first here and then on threads.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Cost } from "../../macro/origin.js";
import { maxErrorsKept } from "../../macro/runtime/batch.js";
import { Crew } from "../../parallel/crew/crew.js";
import { share, TaskSizer } from "../../parallel/crew/share.js";
import { coreCount } from "../../parallel/crew/thread.js";
import { firstTaskSize, taskSize } from "../../parallel/map.js";
import { Failure } from "../failure.js";
import { prepareSweep } from "./perform.js";
import type { SweepAnswer, SweepBrief, SweepTask } from "./protocol.js";
import type { Rows } from "./rows.js";

/** The text of more would get fresh pages of memory each time. `--keep-going` needs all of a task's errors. */
const mostLinesInTask = Math.min(3360, maxErrorsKept);
/** Work that is done here before its pace is believed. */
const trialMilliseconds = 100;
/** Work that repays the start of threads, each of which has to warm up anew. */
const longMilliseconds = 500;
const longIterations = 1e9;

/** Without a number of `threads`, every core is used, but only for long work. */
export async function runSweep(
  brief: SweepBrief,
  rows: Rows,
  { threads, cost }: { threads: number | undefined; cost: Cost },
  take: (answer: SweepAnswer) => Promise<void>,
): Promise<void> {
  const { total = Number.POSITIVE_INFINITY } = rows;
  const size = Math.min(threads ?? coreCount(), total);
  const workload = { total, threads: size, cost, most: Math.ceil(mostLinesInTask / (brief.last ?? 1)) };
  const sizer = new TaskSizer(firstTaskSize(workload));
  const cut = (wanted: number) => rows.cut(taskSize(wanted, workload));

  // A few slow rows would be over, one by one, before their pace was known.
  const [stop] = brief.inputs;
  const isLong = stop?.kind === "number" && stop.value * (rows.total ?? 1) >= longIterations;
  if (size === 1 || (threads === undefined && !isLong)) {
    const perform = prepareSweep(brief);
    for (let spent = 0, left = 0; size === 1 || spent < trialMilliseconds || left < longMilliseconds; ) {
      const task = await cut(sizer.size);
      if (!task) return;
      const started = performance.now();
      const answer = perform(task);
      const milliseconds = performance.now() - started;
      sizer.record(task.length, milliseconds);
      spent += milliseconds;
      // A file is taken to go on for as long again.
      left = rows.total ? (milliseconds / task.length) * (rows.total - task.start - task.length) : 2 * spent;
      await take(answer);
    }
  }

  const crew = new Crew(size);
  const script = { start: () => new Worker(join(import.meta.dirname, "sweep-worker.cjs"), { execArgv: [] }) };
  try {
    await share<SweepTask, SweepAnswer>(crew, { script, brief, sizer, cut, take, maxAhead: 8 * size });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "thread-failed"
      ? new Failure(`error: ${(error as Error).message}`)
      : error;
  } finally {
    await crew.close();
  }
}
