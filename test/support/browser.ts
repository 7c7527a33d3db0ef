import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { onTestFinished, test } from "vitest";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

const quietFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** A test that gets a blank page in real Chromium. Without Chromium it is skipped, and says so. */
export function browserTest(name: string, run: (page: import("playwright-core").Page) => Promise<void>) {
  if (!executablePath) process.stderr.write(`Skipped, since there is no chromium on PATH: ${name}\n`);
  test.skipIf(!executablePath)(name, async () => {
    const browser = await chromium.launch({ executablePath, args: quietFlags });
    try {
      await run(await browser.newPage());
    } finally {
      await browser.close();
    }
  });
}

const contentTypes = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves `files` on loopback until the test ends, and returns the address of their index.html. */
export async function serve(files: Record<string, string | Uint8Array>, headers: Record<string, string> = {}) {
  const server = createServer((request, response) => {
    const name = request.url.slice(1) || "index.html";
    if (!Object.hasOwn(files, name)) return response.writeHead(404).end();
    const type = `${contentTypes[extname(name)] ?? "text/plain"}; charset=utf-8`;
    return response.writeHead(200, { "content-type": type, ...headers }).end(files[name]);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/`;
}
