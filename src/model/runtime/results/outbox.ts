import type { ExportedSheet } from "../kernel/tables.js";

/** What a replication adds to a file. If `wasReset`, it replaces what the earlier ones wrote. */
export interface WrittenFile {
  readonly path: string;
  readonly text: string;
  readonly wasReset: boolean;
  /** For an export, in place of text. */
  readonly sheet?: ExportedSheet;
}

/** The text that a replication leaves behind. */
export class Outbox {
  readonly messages: string[] = [];
  characters = 0;
  /** Each is asked when the replication is over. */
  readonly files: (() => WrittenFile | undefined)[] = [];
}
