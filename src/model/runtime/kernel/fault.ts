/** An index into the definition's table of places in the source. The mark lets the compiler tell one from any other number. */
export type Site = number & { readonly isSite?: true };

/** A fault as the kernel throws it. The run adds the position, the clock and the entity, and rethrows it. */
export class Fault {
  constructor(
    readonly code: string,
    readonly reason: string,
    readonly site: Site,
    readonly cause?: unknown,
  ) {}
}

/** Thrown by STOP, which ends the replication from any depth of calls. */
export class StopSignal {}

export function withCommas(count: number): string {
  return count.toLocaleString("en-US");
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
