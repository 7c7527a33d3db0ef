import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { Failure } from "../failure.js";
import { attempt, systemReason } from "../file-failure.js";
import { inert, writeOut } from "../output.js";
import { ServedFile } from "../served-file.js";

const loopback = "127.0.0.1";

/** Serves until the process is interrupted. */
export async function playground(
  path: string | undefined,
  { port, allowOutside = false }: { port: number; allowOutside?: boolean },
): Promise<void> {
  const file = path === undefined ? undefined : await ServedFile.open(path, { allowOutside });
  const server = createServer(playgroundListener(join(import.meta.dirname, "../playground"), file));
  try {
    await once(server.listen(port, loopback), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const trouble = isTaken ? `port ${port} is already in use` : `cannot use port ${port}: ${systemReason(error)}`;
    throw new Failure(`error: ${trouble}; choose another with --port N, or any free one with --port 0`);
  }
  await writeOut(`http://${loopback}:${(server.address() as AddressInfo).port}/\n`);
  for (const { path: name, problem } of (await file?.data())?.files ?? []) {
    console.error(
      inert(problem === undefined ? `The page gets ${name}.` : `warning: the page will not get ${name}: ${problem}`),
    );
  }
  console.error("Open that address in a browser. Ctrl-C stops the server.");
}

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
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

/** Answers with the playground's own files, the named file and its data. No part of a request ever becomes a path. */
function playgroundListener(folder: string, file: ServedFile | undefined): RequestListener {
  const assets = new Map<string, Reply>();
  for (const [name, type] of Object.entries(assetTypes)) {
    const path = join(folder, name);
    const text = attempt("read", path, () => readFileSync(path, "utf8"));
    const namesFile = file && name === "index.html";
    const body = namesFile ? text.replace("</head>", `<meta name="mexec-file" content="${fileAddress}"></head>`) : text;
    assets.set(`/${name}`, { status: 200, type, body });
  }

  async function replyTo({ method, url = "", headers }: IncomingMessage): Promise<Reply> {
    if (!loopbackHost.test(headers.host ?? "")) return refusal(403, "Ask for 127.0.0.1 or localhost.");
    if (method !== "GET" && method !== "HEAD") return refusal(405, "Only GET and HEAD are allowed.");
    const [, path = "", query] = /^([^?]*)(.*)/.exec(url) ?? [];
    try {
      if (file && path === `/${fileAddress}`) return json(await file.source());
      if (file && path === "/data.json") return json(await file.data());
      if (file && path === "/data") {
        const body = await file.bytesOf(new URLSearchParams(query).get("path") ?? "");
        return { status: 200, type: "application/octet-stream", body };
      }
      return assets.get(path === "/" ? "/index.html" : path) ?? refusal(404, "Not found.");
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

function json(data: unknown): Reply {
  return { status: 200, type: "application/json", body: JSON.stringify(data) };
}

function refusal(status: number, body: string): Reply {
  return { status, type: "text/plain", body };
}
