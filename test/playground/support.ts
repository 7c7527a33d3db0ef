import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { browserName, downloadOf } from "../support/browser.js";
import { cliPath } from "../support/cli.js";

/** Runs the real command until the test ends. */
export async function startPlayground(args: string[] = [], options: { cwd?: string; input?: string } = {}) {
  const server = spawn(process.execPath, [cliPath, "playground", "--port", "0", ...args], { cwd: options.cwd });
  const exited = once(server, "exit");
  const stop = () => {
    server.kill();
    return exited;
  };
  onTestFinished(async () => void (await stop()));
  server.stdin.end(options.input);
  const [line] = await Promise.race([once(server.stdout, "data"), exited]);
  expect(String(line)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  return { address: String(line).trim(), stop };
}

export const eventually = (read: () => unknown) => expect.poll(read);

/** Opens the page, and returns what a user does with it. An uncaught error in the page fails the test. */
export async function visit(page, address: string) {
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  onTestFinished(() => expect(errors).toEqual([]));
  const editor = page.getByRole("textbox", { name: "Source" });
  const settled = () => page.waitForSelector('#views[aria-busy="false"]');
  await page.goto(address);
  await page.waitForSelector("#views[aria-busy]");
  return {
    editor,
    settled,
    shows: (selector: string) => eventually(() => page.locator(selector).innerText()),
    plot: (name: string) => eventually(() => page.locator(`#${name}-plot [role=img]`).getAttribute("aria-label")),
    source: () => eventually(async () => (await editor.locator(".cm-line").allTextContents()).join("\n")),
    async type(text: string) {
      await editor.press("ControlOrMeta+a");
      // In Firefox, Playwright's own way puts a node into the page, as no typing does.
      if (browserName === "firefox")
        await page.evaluate((text) => document.execCommand("insertText", false, text), text);
      else await page.keyboard.insertText(text);
    },
    async open(label: string | RegExp) {
      const value = await page.locator("#picker option", { hasText: label }).first().getAttribute("value");
      await page.selectOption("#picker", value);
    },
    click: (name: string) => page.getByRole("button", { name, exact: true }).click(),
    /** The address that "Copy link" gives, where there is no clipboard. */
    async link() {
      await page.evaluate(
        () => void Object.defineProperty(navigator, "clipboard", { value: undefined, configurable: true }),
      );
      await page.getByRole("button", { name: "Copy link" }).click();
      return page.getByLabel("Copy this link").inputValue();
    },
    async download(name: string) {
      const saved = await downloadOf(page, () => page.getByRole("button", { name }).click());
      return { name: saved.name, text: String(saved.bytes) };
    },
  };
}

export async function visitPlayground(page) {
  return visit(page, (await startPlayground()).address);
}

/** Another tab, with the same storage. */
export async function twoTabs(blank) {
  const context = await blank.context().browser().newContext();
  return [await context.newPage(), await context.newPage()];
}

export function importText(code: string) {
  return import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
}

export const triangle = "macro Triangle\n  += @1 * $1\nend_macro\nt = mexec(Triangle, 4, 1)";
