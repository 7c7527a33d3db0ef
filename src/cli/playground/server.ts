// Answers with the playground's own files and the one named file. No part of a request ever becomes a path.
import { readFileSync } from "node:fs";
import type { IncomingMessage, RequestListener } from "node:http";
import { join } from "node:path";
import type { Source } from "../../playground/protocol.js";
import { Failure } from "../failure.js";
import { attempt } from "../file-failure.js";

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

/** `readFile` is asked anew for each request, so that a reload shows what another editor has saved. */
export function playgroundListener(folder: string, readFile: (() => Promise<Source>) | undefined): RequestListener {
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
