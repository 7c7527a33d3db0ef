// The side of a crew that runs in each thread.
import { nodeThreads } from "./thread.js";

/** The brief comes with a thread's first task of some work, and holds for those that follow. */
export interface Request<Brief, Task> {
  readonly brief: Brief | undefined;
  readonly task: Task;
}

export interface Reply<Answer> {
  readonly answer: Answer;
  readonly milliseconds: number;
}

export type Message<Answer, Note> = Reply<Answer> | { readonly note: Note };

/** The buffers of the typed arrays in a message, which are moved and not copied. Their owner must not use them again. */
export function buffersIn(message: object): ArrayBuffer[] {
  const views = Object.values(message).flat().filter(ArrayBuffer.isView);
  return [...new Set(views.map(({ buffer }) => buffer as ArrayBuffer))];
}

/** Answers tasks until the thread is ended. An exception kills the thread, so a fault that is expected is an answer. */
export function serve<Brief, Task, Note = never>(
  prepare: (brief: Brief, tell: (note: Note) => void) => (task: Task) => object,
): void {
  const port = (nodeThreads()?.parentPort ?? globalThis) as unknown as MessagePort;
  let perform: (task: Task) => object;
  port.onmessage = ({ data: { brief, task } }: MessageEvent<Request<Brief, Task>>) => {
    if (brief !== undefined) perform = prepare(brief, (note) => port.postMessage({ note }));
    const started = performance.now();
    const answer = perform(task);
    const reply: Reply<object> = { answer, milliseconds: performance.now() - started };
    port.postMessage(reply, buffersIn(answer));
  };
}
