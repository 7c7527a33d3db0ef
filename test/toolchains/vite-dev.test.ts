import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { startDevServer } from "../plugins/support/dev-server.js";
import { browserTest, firstLog } from "../support/browser.js";
import { scratchFolder } from "../support/cli.js";
import { brokenFile, constantFile } from "../support/modules.js";
import { answer, imports, project, question, sources, tool } from "./support.js";

const pageOf = (script) => `<!doctype html><output></output><script type="module" src="${script}"></script>`;

describe.each(["vite5", "vite6", "vite7", "vite"])("the dev server of %s", (alias) => {
  const workspace = (files) => project({}, { vite: alias }, scratchFolder(files));

  async function serveApp(folder, options?) {
    const vite = await import(join(tool(alias), "dist/node/index.js"));
    const { default: mexec } = await import(join(folder, "node_modules/mexec/dist/plugins/vite.js"));
    return startDevServer(join(folder, "app"), { vite, plugin: mexec(options) });
  }

  browserTest("takes an edit to the page, and an error to the overlay", async (page) => {
    const folder = workspace({
      "app/index.html": pageOf("/main.js"),
      "app/main.js": `import { Value as inner } from "./inner.hmd"; import { Value as outer } from "../outer.hmd";
        import text from "./inner.hmd?raw";
        document.querySelector("output").textContent = [inner(1), outer(1), text.match(/\\d+/)].join(" ");`,
      "app/inner.hmd": constantFile(1),
      "outer.hmd": constantFile(10),
    });
    const shows = (text) => page.locator("output", { hasText: text }).waitFor();
    // An edit is announced only to pages that are connected.
    const connected = () => page.waitForEvent("console", (message) => message.text().includes("[vite] connected"));
    const address = await serveApp(folder);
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

  browserTest("serves a dependency that imports both languages, with the options of the day", async (page) => {
    const folder = workspace({
      "app/index.html": pageOf("/main.js"),
      "app/main.js": `import { Fact, press } from "library"; console.log(${question}, typeof Fact.map);`,
      "node_modules/library/package.json": '{ "name": "library", "type": "module", "main": "index.js" }',
      "node_modules/library/index.js": `${imports} export { Fact, press };`,
      ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`node_modules/library/${name}`, text])),
    });
    expect(await firstLog(page, await serveApp(folder))).toBe(`${answer} undefined`);
    expect(await firstLog(page, await serveApp(folder, { batch: true }))).toBe(`${answer} function`);
  });

  test("does not compile a file that it would not serve", async () => {
    const folder = workspace({ "app/open.hmd": constantFile(1234), "private.hmd": constantFile(1234) });
    const address = await serveApp(folder);
    const get = async (name) => (await fetch(`${address}@fs${join(folder, name)}?import`)).text();
    expect(await get("app/open.hmd")).toContain("1234");
    expect(await get("private.hmd")).not.toContain("1234");
  });
});
