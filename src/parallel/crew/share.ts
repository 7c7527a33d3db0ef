import type { Client, Crew } from "./crew.js";

/** Long beside the cost of a message, and short enough for smooth progress and an even finish. */
const taskMilliseconds = 20;
const fastestGrowth = 16;

/** How many elements the next task should have, going by how long the last one took. */
export class TaskSizer {
  readonly #milliseconds: number;
  #size: number;

  /** A task is to take `milliseconds`. */
  constructor(firstSize: number, milliseconds = taskMilliseconds) {
    this.#milliseconds = milliseconds;
    this.#size = firstSize;
  }

  get size(): number {
    return this.#size;
  }

  record(size: number, milliseconds: number): void {
    const fitting = (size * this.#milliseconds) / milliseconds;
    // A small task that was quick says nothing against a larger size.
    const allowed = Math.max(size * fastestGrowth, this.#size);
    this.#size = Math.max(1, Math.floor(Math.min(fitting, allowed)));
  }
}

/** Work that is cut into tasks while it runs, so that their size can follow its cost. */
export interface Work<Task, Answer, Note> extends Pick<Client, "script" | "brief"> {
  readonly sizer: TaskSizer;
  /** The next task, of about `size` elements, or undefined after the last. */
  cut(size: number): Task | undefined | Promise<Task | undefined>;
  /** Gets the answers in the order of their tasks. An exception ends the work. */
  take?(answer: Answer): void | Promise<void>;
  /** Gets at once what a thread tells in the middle of a task. An exception ends the work. */
  onNote?(note: Note, sender: object): void;
  /** A task of this many elements has been sized so because they are quick. 1,024 by default. */
  readonly fewestInQuickTask?: number;
  /** How many tasks may be cut and not yet taken. It bounds the memory where one task, or `take`, is slow. */
  readonly maxAhead: number;
  readonly signal?: AbortSignal | undefined;
}

/** Rejects at once if the signal aborts or a thread dies, and in its turn if `cut` or `take` throws. */
export async function share<Task extends { readonly length: number }, Answer, Note = never>(
  crew: Crew,
  work: Work<Task, Answer, Note>,
): Promise<void> {
  const { script, brief, sizer, signal, fewestInQuickTask = 1024 } = work;
  let isOver = false;
  let fail: (error: unknown) => void = () => {};
  const failure = new Promise<never>((_, reject) => {
    fail = (error) => {
      isOver = true;
      reject(error);
    };
  });
  const client: Client = {
    script,
    brief,
    onLoss: fail,
    onNote(note, sender) {
      try {
        if (!isOver) work.onNote?.(note as Note, sender);
      } catch (error) {
        fail(error);
      }
    },
  };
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
          sizer.record(length, milliseconds);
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
        const task = await work.cut(sizer.size);
        if (!task || isOver) break;
        taken = Promise.all([start(task), taken]).then(([answer]) => (isOver ? undefined : work.take?.(answer)));
        taken.catch(fail);
        if (ahead.push(taken) >= work.maxAhead) await ahead.shift();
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
