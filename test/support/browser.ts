import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, onTestFinished, test } from "vitest";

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

/** Starting Chromium costs more than most tests do, so those of a file share one. */
let launched: Promise<import("playwright-core").Browser> | undefined;

async function closeBrowser() {
  const browser = launched;
  launched = undefined;
  await (await browser)?.close();
}

/** A test that gets a blank page, with storage of its own, in real Chromium. Without Chromium it is skipped, and says so. */
export function browserTest(name: string, run: (page: import("playwright-core").Page) => Promise<void>) {
  if (!executablePath) process.stderr.write(`Skipped, since there is no chromium on PATH: ${name}\n`);
  afterAll(closeBrowser);
  test.skipIf(!executablePath)(name, async () => {
    launched ??= chromium.launch({ executablePath, args: quietFlags });
    const browser = await launched;
    try {
      // Playwright's own limit of 30 seconds is within reach of a busy machine.
      const page = await browser.newPage();
      page.context().setDefaultTimeout(100_000);
      await run(page);
    } finally {
      await Promise.all(browser.contexts().map((context) => context.close()));
    }
  });
}

/** What the page at `address` first prints with `console.log`. */
export async function firstLog(page: import("playwright-core").Page, address: string) {
  const printed = page.waitForEvent("console", (message) => message.type() === "log");
  await page.goto(address);
  return (await printed).text();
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
