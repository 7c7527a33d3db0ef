// The file that holds one part of a study. After a line that names the format come frames: the label, batches of entries,
// and an empty frame to end. Each is a length and some lines of JSON, gzipped for the size and the checksum.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import type { ReplicationOutcome } from "../../model/runtime/run/replication.js";
import type { Notice } from "../../model/studies/protocol.js";
import { fromJson, toText } from "../../queue/encoding.js";
import release from "../../queue/server.js?release";
import { Failure } from "../failure.js";
import { fileFailure } from "../file-failure.js";
import type { Note } from "../simulate/showing.js";
import type { Sink } from "../writer.js";

export { release };

/** Which of how many, from 1. */
export interface Shard {
  readonly number: number;
  readonly count: number;
}

/** Says whose part it is, and holds all that is needed to finish the command. */
export interface Label {
  readonly release: string;
  readonly shard: Shard;
  /** Of the model, as the command gave it. */
  readonly path: string;
  readonly text: string;
  readonly flags: Readonly<Record<string, unknown>>;
  /** A digest of each file that the model reads. */
  readonly data: Readonly<Record<string, string>>;
}

/** Its index is that of its job in the whole study. */
export type Entry = Notice<Note, ReplicationOutcome>;

const signature = Buffer.from("mexec part 1\n");
const charactersPerFrame = 1 << 20;

export class PartWriter {
  readonly #write: Sink;
  /** A line for each entry. */
  #pending = "";

  constructor(write: Sink, label: Label) {
    this.#write = write;
    write(signature);
    this.#writeFrame(`${toText(label)}\n`);
  }

  add(entry: Entry): void {
    this.#pending += `${toText(entry)}\n`;
    if (this.#pending.length >= charactersPerFrame) this.#flush();
  }

  close(): void {
    if (this.#pending !== "") this.#flush();
    this.#writeFrame("");
  }

  #flush(): void {
    this.#writeFrame(this.#pending);
    this.#pending = "";
  }

  #writeFrame(lines: string): void {
    const frame = gzipSync(lines, { level: 1 });
    const length = Buffer.alloc(4);
    length.writeUInt32BE(frame.length);
    this.#write(Buffer.concat([length, frame]));
  }
}

export async function readLabel(path: string): Promise<Label> {
  for await (const label of valuesIn(path)) return label as Label;
  throw damaged(path, "is damaged");
}

export async function* readEntries(path: string): AsyncGenerator<Entry, void> {
  const values = valuesIn(path);
  await values.next();
  yield* values as AsyncGenerator<Entry, void>;
}

async function* valuesIn(path: string): AsyncGenerator<unknown, void> {
  let opened: number | undefined;
  try {
    const file = openSync(path, "r");
    opened = file;
    let left = fstatSync(file).size;
    const read = (length: number): Buffer => {
      if (length > left) throw damaged(path, "is cut short");
      left -= length;
      const bytes = Buffer.alloc(length);
      readSync(file, bytes);
      return bytes;
    };
    if (left < signature.length || !read(signature.length).equals(signature))
      throw new Failure(`error: ${path} is not a part; \`mexec simulate --shard K/N\` writes those`);
    for (;;) {
      const values = unpack(read(read(4).readUInt32BE()), path);
      if (values.length === 0) break;
      yield* values;
      // Ctrl-C is heard only when the event loop turns.
      await setImmediate();
    }
    if (left > 0) throw damaged(path, "has something after its end");
  } catch (error) {
    throw error instanceof Failure ? error : fileFailure("read", path, error);
  } finally {
    if (opened !== undefined) closeSync(opened);
  }
}

function unpack(frame: Buffer, path: string): unknown[] {
  try {
    const lines = gunzipSync(frame).toString().split("\n").slice(0, -1);
    return lines.map((line) => fromJson(JSON.parse(line)));
  } catch {
    throw damaged(path, "is damaged");
  }
}

function damaged(path: string, how: string): Failure {
  return new Failure(`error: ${path} ${how}; copy it again, or run that part again`);
}
