import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { holdsModel } from "../../model/listing/detect.js";
import type { Source } from "../../playground/protocol.js";
import { unreadableFile } from "../../source/readable.js";
import { Failure } from "../failure.js";
import { attempt, systemReason } from "../file-failure.js";
import { readSource } from "../input.js";
import { writeOut } from "../output.js";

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

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

const assetTypes = {
  "index.html": "text/html",
  "page.js": "text/javascript",
  "page.css": "text/css",
  "icon.svg": "image/svg+xml",
  "LICENSES.txt": "text/plain",
};

const fileAddress = "file.json";

/** A site that points its own name at 127.0.0.1 could otherwise read the file. Any port will do, for the sake of tunnels. */
const loopbackHost = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

/**
 * Answers with the playground's own files and the one named file. No part of a request ever becomes a path.
 * `readFile` is asked anew for each request, so that a reload shows what another editor has saved.
 */
function playgroundListener(folder: string, readFile: (() => Promise<Source>) | undefined): RequestListener {
  const assets = new Map<string, Reply>();
  for (const [name, type] of Object.entries(assetTypes)) {
    const path = join(folder, name);
    const text = attempt("read", path, () => readFileSync(path, "utf8"));
    const namesFile = readFile && name === "index.html";
    const body = namesFile ? text.replace("</head>", `<meta name="mexec-file" content="${fileAddress}"></head>`) : text;
    assets.set(`/${name}`, { status: 200, type, body });
  }

  async function replyTo({ method, url = "", headers }: IncomingMessage): Promise<Reply> {
    if (!loopbackHost.test(headers.host ?? "")) return refusal(403, "Ask for 127.0.0.1 or localhost.");
    if (method !== "GET" && method !== "HEAD") return refusal(405, "Only GET and HEAD are allowed.");
    const path = url.replace(/\?.*/, "");
    if (!readFile || path !== `/${fileAddress}`) {
      return assets.get(path === "/" ? "/index.html" : path) ?? refusal(404, "Not found.");
    }
    try {
      return { status: 200, type: "application/json", body: JSON.stringify(await readFile()) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return refusal(404, error.message);
    }
  }

  return async (request, response) => {
    const { status, type, body } = await replyTo(request);
    response.writeHead(status, {
      allow: "GET, HEAD",
      "content-type": `${type}; charset=utf-8`,
      "content-length": Buffer.byteLength(body),
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "cross-origin-resource-policy": "same-origin",
    });
    response.end(body);
  };
}

function refusal(status: number, body: string): Reply {
  return { status, type: "text/plain", body };
}
