// One worker thread, in Node or in a browser. Node's modules are asked for at run time, so a bundler meets no import
// that it would have to leave out for a page.

export interface Thread {
  send(message: unknown, transfer: ArrayBuffer[]): void;
  /** Whether it keeps the process alive. */
  hold(isHeld: boolean): void;
  end(): Promise<unknown>;
}

interface ThreadListener {
  onMessage(message: unknown): void;
  onDeath(cause: unknown): void;
}

type NodeWorker = InstanceType<NonNullable<ReturnType<typeof nodeThreads>>["Worker"]>;

/** What a thread runs: its text, or in Node whatever `start` makes a worker of. */
export type Script = { readonly text: string } | { start(): NodeWorker };

export function nodeThreads() {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}

export const maxThreads = 256;

export function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

export function startThread(script: Script, { onMessage, onDeath }: ThreadListener): Thread {
  const node = nodeThreads();
  if (!node) return startWebWorker((script as { text: string }).text, { onMessage, onDeath });

  // Without the process's flags, which could preload the app's own modules into each thread.
  const worker = "start" in script ? script.start() : new node.Worker(script.text, { eval: true, execArgv: [] });
  worker.on("message", onMessage).on("error", onDeath);
  worker.on("exit", (status) => onDeath(new Error(`it ended with status ${status}`)));
  return {
    send: (message, transfer) => worker.postMessage(message, transfer),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    end: () => worker.terminate(),
  };
}

function startWebWorker(text: string, { onMessage, onDeath }: ThreadListener): Thread {
  const url = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  const worker = new Worker(url, { name: "mexec" });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(new Error(event.message ?? "it could not start; a Content Security Policy must allow `worker-src blob:`"));
  };
  return {
    send: (message, transfer) => worker.postMessage(message, transfer),
    hold: () => {},
    async end() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
