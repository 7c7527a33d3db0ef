import type { Client, Crew } from "./crew.js";
import { Pace } from "./pace.js";

/** Work that is cut into tasks while it runs, so that their size can follow its cost. */
export interface Job<Task extends { readonly length: number }, Answer> {
  /** What all tasks share. */
  readonly brief: object;
  readonly firstSize: number;
  /** The next task, of about `size` elements, or undefined after the last. */
  cut(size: number): Task | undefined | Promise<Task | undefined>;
  /** Gets the answers in the order of their tasks. An exception ends the job. */
  take(answer: Answer): void | Promise<void>;
  /** How many tasks may be cut and not yet taken. It bounds the memory where one task, or `take`, is slow. */
  readonly maxAhead: number;
  readonly signal?: AbortSignal | undefined;
}

/** A task of this many elements has been sized so because they are quick. */
const fewestInQuickTask = 1024;

/** Rejects at once if the signal aborts or a thread dies, and in its turn if `cut` or `take` throws. */
export async function runJob<Task extends { readonly length: number }, Answer>(
  crew: Crew,
  job: Job<Task, Answer>,
): Promise<void> {
  const { brief, signal } = job;
  const pace = new Pace(job.firstSize);
  let isOver = false;
  let fail: (error: unknown) => void = () => {};
  const failure = new Promise<never>((_, reject) => {
    fail = (error) => {
      isOver = true;
      reject(error);
    };
  });
  const client: Client = { brief, onLoss: fail };
  let running = 0;
  let wake = (): void => {};

  function start(task: Task): Promise<Answer> {
    const { length } = task;
    running++;
    return new Promise((resolve) =>
      crew.submit({
        client,
        task,
        isQuick: length >= fewestInQuickTask,
        onReply({ answer, milliseconds }) {
          pace.record(length, milliseconds);
          running--;
          wake();
          resolve(answer as Answer);
        },
      }),
    );
  }

  async function feed(): Promise<void> {
    const ahead: Promise<void>[] = [];
    let taken = Promise.resolve();
    try {
      while (!isOver) {
        const task = await job.cut(pace.size);
        if (!task || isOver) break;
        taken = Promise.all([start(task), taken]).then(([answer]) => (isOver ? undefined : job.take(answer)));
        taken.catch(fail);
        if (ahead.push(taken) >= job.maxAhead) await ahead.shift();
        // Twice as many as threads, so that none waits for its next.
        if (running >= 2 * crew.size) await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      await taken;
    }
  }

  const abort = (): void => fail(signal?.reason);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    await Promise.race([feed(), failure]);
  } finally {
    signal?.removeEventListener("abort", abort);
    crew.withdraw(client);
  }
}
