import { once } from "node:events";
import { statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { holdsModel } from "../../model/listing/detect.js";
import type { Source } from "../../playground/protocol.js";
import { unreadableFile } from "../../source/readable.js";
import { Failure } from "../failure.js";
import { attempt, systemReason } from "../file-failure.js";
import { readSource } from "../input.js";
import { writeOut } from "../output.js";
import { playgroundListener } from "../playground/server.js";

const loopback = "127.0.0.1";

/** Serves until the process is interrupted. */
export async function playground(path: string | undefined, { port }: { port: number }): Promise<void> {
  const readFile = path === undefined ? undefined : await readerOf(path);
  const server = createServer(playgroundListener(join(import.meta.dirname, "../playground"), readFile));
  try {
    await once(server.listen(port, loopback), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const trouble = isTaken ? `port ${port} is already in use` : `cannot use port ${port}: ${systemReason(error)}`;
    throw new Failure(`error: ${trouble}; choose another with --port N, or any free one with --port 0`);
  }
  await writeOut(`http://${loopback}:${(server.address() as AddressInfo).port}/\n`);
  console.error("Open that address in a browser. Ctrl-C stops the server.");
}

/** Fails at once for a file that cannot be read. What comes from a pipe can be read only this once. */
async function readerOf(path: string): Promise<() => Promise<Source>> {
  const first = await read(path);
  const isFile = path !== "-" && attempt("read", path, () => statSync(path)).isFile();
  return isFile ? () => read(path) : async () => first;
}

async function read(path: string): Promise<Source> {
  const file = await readSource(path);
  const problem = unreadableFile(file);
  if (problem) throw new Failure(`error: cannot open ${file.filename}: ${problem.message}`);
  const language = holdsModel(path, file.text) ? "model" : "macro";
  return { language, name: path === "-" ? "stdin" : basename(path), text: file.text };
}
