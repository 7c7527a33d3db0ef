import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { browserTest } from "../support/browser.js";
import { scratchFolder } from "../support/cli.js";
import { brokenFile, constantFile } from "../support/modules.js";
import { startDevServer } from "./support/dev-server.js";

browserTest("in Vite's dev server an edit reaches the page, and an error the overlay", async (page) => {
  const folder = scratchFolder({
    "app/index.html": '<!doctype html><output></output><script type="module" src="/main.js"></script>',
    "app/main.js": `import { Value as inner } from "./inner.hmd"; import { Value as outer } from "../outer.hmd";
      import text from "./inner.hmd?raw";
      document.querySelector("output").textContent = [inner(1), outer(1), text.match(/\\d+/)].join(" ");`,
    "app/inner.hmd": constantFile(1),
    "outer.hmd": constantFile(10),
  });
  const shows = (text) => page.locator("output", { hasText: text }).waitFor();
  // An edit is announced only to pages that are connected.
  const connected = () => page.waitForEvent("console", (message) => message.text().includes("[vite] connected"));
  const address = await startDevServer(join(folder, "app"));
  await Promise.all([connected(), page.goto(address), shows("1 10 1")]);

  const save = (name, text) => Promise.all([connected(), writeFileSync(join(folder, name), text)]);
  await save("app/inner.hmd", constantFile(2));
  await shows("2 10 2");
  await save("outer.hmd", constantFile(20));
  await shows("2 20 2");

  await save("app/inner.hmd", brokenFile);
  expect(await page.locator("vite-error-overlay .file").textContent()).toContain("inner.hmd:2:7");
  expect(await page.locator("vite-error-overlay .frame").textContent()).toContain("sine(1)");
  await save("app/inner.hmd", constantFile(3));
  await shows("3 20 3");
});

test("the dev server does not compile a file that it would not serve", async () => {
  const folder = scratchFolder({ "app/open.hmd": constantFile(1234), "private.hmd": constantFile(1234) });
  const address = await startDevServer(join(folder, "app"));
  const get = async (name) => (await fetch(`${address}@fs${join(folder, name)}?import`)).text();
  expect(await get("app/open.hmd")).toContain("1234");
  expect(await get("private.hmd")).not.toContain("1234");
});
