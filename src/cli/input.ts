import { closeSync, openSync, readSync } from "node:fs";
import { maxSourceLength } from "../source/readable.js";
import { SourceFile } from "../source/source-file.js";
import { fileFailure } from "./file-failure.js";

// No encoding takes more than three bytes for a UTF-16 unit, or four for a line end. So this many bytes are
// enough for the compiler to see that a file is too long, and an endless stream is never read to its end.
const maxBytes = 4 * (maxSourceLength + 2);

/** What messages call the file at `path`. */
export function inputName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** Reads and decodes a file; `-` is standard input. */
export async function readSource(path: string): Promise<SourceFile> {
  return new SourceFile(await readBytes(path), inputName(path));
}

/** A source file's bytes, or enough of them to show that it is too long. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return path === "-" ? await readStandardInput() : readFile(path);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

function readFile(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    // Pages that are never written cost nothing.
    const bytes = Buffer.allocUnsafeSlow(maxBytes);
    let length = 0;
    let count: number;
    do {
      count = readSync(descriptor, bytes, length, maxBytes - length, null);
      length += count;
    } while (count > 0 && length < maxBytes);
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

async function readStandardInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= maxBytes) break;
  }
  return Buffer.concat(chunks);
}
