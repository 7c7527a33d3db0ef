import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { browserTest, colorSchemes, serve } from "../support/browser.js";
import { root } from "../support/cli.js";
import { eventually, visit, visitPlayground } from "./support.js";

const site = join(root, "dist/playground");

browserTest("works from a folder of a static host, and asks for nothing else", async (page) => {
  const paths = ["index.html", "page.js", "page.css"].map((name) => [`a/b/${name}`, readFileSync(join(site, name))]);
  const folder = `${await serve(Object.fromEntries(paths))}a/b/`;
  const requests = new Set<string>();
  page.context().on("request", (request) => requests.add(request.url().replace(folder, "")));
  const user = await visit(page, `${folder}index.html`);
  await user.shows("#result").toBe("3");
  await user.open("job-shop.sim");
  await user.shows("#output").toContain("Hour");
  const fetched = [...requests].filter((url) => !/^(blob|data):/.test(url));
  expect(fetched.sort()).toEqual(["icon.svg", "index.html", "page.css", "page.js"]);
});

browserTest("works from the disk, with no server", async (page) => {
  const user = await visit(page, pathToFileURL(join(site, "index.html")).href);
  await user.shows("#result").toBe("3");
});

browserTest("can be used by keyboard", async (page) => {
  const user = await visitPlayground(page);
  await user.settled();
  const focus = () => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
  const stops = [];
  while (stops.length < 20 && stops.at(-1) !== "plots-tab") {
    await page.keyboard.press("Tab");
    stops.push(await focus());
  }
  expect(stops).toEqual(
    expect.arrayContaining(["picker", "share", "Source", "run", "macro", "stop-field", "plots-tab"]),
  );
  await page.keyboard.press("ArrowRight");
  expect(await page.getByRole("table").isVisible()).toBe(true);
  await page.keyboard.press("End");
  await page.keyboard.press("Tab");
  expect(await focus()).toBe("Generated JavaScript");

  const unnamed = () =>
    [...document.querySelectorAll("input, select")].filter((field) => !field.ariaLabel && !field.labels[0]?.textContent)
      .length;
  expect(await page.evaluate(unnamed)).toBe(0);
});

browserTest("fits a phone", async (page) => {
  await page.setViewportSize({ width: 320, height: 640 });
  const user = await visitPlayground(page);
  for (const example of ["loan.hmd", "job-shop.sim"]) {
    await user.open(example);
    await eventually(() => page.title()).toContain(example);
    await user.settled();
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    }
  }
});

browserTest("has readable colours, light and dark", async (page) => {
  await visitPlayground(page);
  // Relative luminance and contrast as WCAG 2 defines them.
  const luminance = async (name: string) => {
    const hex = await page.evaluate((name) => getComputedStyle(document.body).getPropertyValue(`--${name}`), name);
    const channels = hex
      .match(hex.length === 4 ? /\w/g : /\w\w/g)
      .map((digits) => Number.parseInt(digits.padEnd(2, digits), 16) / 255);
    const [r, g, b] = channels.map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  for (const colorScheme of colorSchemes) {
    await page.emulateMedia({ colorScheme });
    for (const ground of [await luminance("surface"), await luminance("ground")]) {
      expect(ground > 0.5).toBe(colorScheme === "light");
      for (const name of ["text", "muted", "accent", "error", "warning", "violet", "rose", "orange", "teal", "blue"]) {
        const ratio = ((await luminance(name)) + 0.05) / (ground + 0.05);
        expect(Math.max(ratio, 1 / ratio), `${name}, ${colorScheme}`).toBeGreaterThan(4.5);
      }
    }
  }
});

browserTest("cuts off no zoomed range and no scenario's name", async (page) => {
  const user = await visitPlayground(page);
  const name = "Two_More_Clerks_After_Lunch";
  for (const width of [1280, 320]) {
    await page.setViewportSize({ width, height: 700 });
    await user.open(/^chaos.hmd$/);
    await page.getByRole("tab", { name: "Orbits" }).click();
    const start = page.getByRole("textbox", { name: "Across: start" });
    await start.fill("-1.2345678901234567e-100");
    expect(await start.evaluate((field) => field.scrollWidth - field.clientWidth)).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);

    await user.open(/^untitled.sim$/);
    await user.type(`entity A\nparameter P = 1\nscenario ${name}\nP = 2\nend_scenario`);
    await page.selectOption("#scenario", name);
    const widths = await page.locator("#scenario").evaluate((select) => {
      const free = Object.assign(select.cloneNode(true), { style: "position: fixed" });
      document.body.append(free);
      const both = [select.offsetWidth, free.offsetWidth];
      free.remove();
      return both;
    });
    expect(widths[0]).toBe(widths[1]);
  }
});
