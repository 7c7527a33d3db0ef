type QueueErrorCode =
  | "invalid-address"
  | "missing-package"
  | "no-server"
  | "server-refused"
  | "cut-off"
  | "damaged-result"
  | "queue-closed";

/** A fault of the queue, its server or a worker, and not of the model. No part of it holds a password. */
export class QueueError extends Error {
  override readonly name = "QueueError";

  constructor(
    /** Stable across releases, unlike the message. */
    readonly code: QueueErrorCode,
    message: string,
  ) {
    super(message);
  }
}
