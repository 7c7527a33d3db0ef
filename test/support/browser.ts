import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { chromium, firefox } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";

const onPath = (...names: string[]) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

const quietFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const firefoxUserPrefs = {
  // Without names, it can reach nothing but the test's own pages.
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  // These stand in for `emulateMedia` and `grantPermissions`, which Playwright cannot do there.
  "ui.prefersReducedMotion": 1,
  "dom.events.testing.asyncClipboard": true,
  // As on a phone, and in headless Chromium, a scroll bar takes no width.
  "ui.useOverlayScrollbars": 1,
};

/** Where Firefox saves files, while it runs. */
let downloadsPath: string | undefined;

const browsers = {
  chromium: {
    executablePath: onPath("chromium", "chromium-browser", "google-chrome"),
    launch: (executablePath: string) => chromium.launch({ executablePath, args: quietFlags }),
  },
  firefox: {
    executablePath: onPath("firefox-esr", "firefox"),
    // With this channel, Playwright drives a stock Firefox by WebDriver BiDi.
    launch(executablePath: string) {
      downloadsPath = mkdtempSync(join(tmpdir(), "mexec-"));
      return firefox.launch({ channel: "moz-firefox", executablePath, downloadsPath, firefoxUserPrefs });
    },
  },
};

type BrowserName = keyof typeof browsers;
type PageTest = (page: import("playwright-core").Page) => Promise<void>;

/** The browser of `browserTest`. Vitest's mode chooses it. */
export const browserName: BrowserName = import.meta.env.MODE === "firefox" ? "firefox" : "chromium";

/** Those that `emulateMedia` can give in that browser. */
export const colorSchemes = browserName === "chromium" ? (["light", "dark"] as const) : (["light"] as const);

/** Starting a browser costs more than most tests do, so those of a file share one. */
const launched = new Map<BrowserName, Promise<import("playwright-core").Browser>>();

async function closeBrowsers() {
  const open = [...launched.values()];
  launched.clear();
  for (const browser of open) await (await browser).close();
  if (downloadsPath) rmSync(downloadsPath, { recursive: true, force: true });
}

/** A test that gets a blank page, with storage of its own, in a real browser. Without that it is skipped, and says so. */
export function browserTest(name: string, run: PageTest, kind = browserName) {
  const { executablePath, launch } = browsers[kind];
  if (!executablePath) process.stderr.write(`Skipped, since there is no ${kind} on PATH: ${name}\n`);
  afterAll(closeBrowsers);
  test.skipIf(!executablePath)(name, async () => {
    if (!launched.has(kind)) launched.set(kind, launch(executablePath));
    const browser = await launched.get(kind);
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

/** For a test that needs what Playwright can do only in Chromium. */
export function chromiumTest(name: string, run: PageTest) {
  if (browserName === "chromium") browserTest(name, run);
  else test.skip(name);
}

/** The file that `ask` makes the page save. It must not be empty. */
export async function downloadOf(page: import("playwright-core").Page, ask: () => Promise<unknown>) {
  if (browserName === "chromium") {
    const [download] = await Promise.all([page.waitForEvent("download"), ask()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
  // Playwright hears nothing of it. Firefox makes an empty file, and then moves the whole one over that.
  const saved = () =>
    readdirSync(downloadsPath).find(
      (name) => !name.endsWith(".part") && statSync(join(downloadsPath, name), { throwIfNoEntry: false })?.size,
    );
  await ask();
  await expect.poll(saved).toBeDefined();
  const name = saved();
  const bytes = readFileSync(join(downloadsPath, name));
  rmSync(join(downloadsPath, name));
  return { name, bytes };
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
