import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { eventually, visitPlayground } from "./support.js";

const described = (page, id) => eventually(() => page.locator(`#${id} [role=img]`).getAttribute("aria-label"));
const field = (page, name) => page.getByRole("textbox", { name });

/** The colour at a share of the canvas's width and height. */
const colourAt = (page, across, down) =>
  page
    .locator("#heat canvas")
    .evaluate(
      (canvas, [x, y]) => [...canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data],
      [across, down],
    );

browserTest("parameters have their names, and take lists", async (page) => {
  const user = await visitPlayground(page);
  await user.type(
    "macro P(x, c[])\n  var n = 1\n  n += 1\n  &0 * x + c[@0]\nend_macro\nk = [1, 0, -1]\np = mexec(P, 3, 2, k)",
  );
  await user.shows("#output").toBe("k = [1, 0, -1]\np = 3");
  await user.shows("#result").toBe("3");
  expect(await field(page, "c[]").inputValue()).toBe("[1, 0, -1]");
  await user.plot("sweep").toContain("From x = 0: result -1, to x = 2: result 3.");
  await user.plot("sweep").toContain("From x = 0: result -1, to x = 2: result 3.");
  await page.getByRole("tab", { name: "Trace" }).click();
  await user.shows("#trace th:last-child").toBe("n");
  await eventually(() => page.locator("#trace td.variable").allTextContents()).toEqual(["", "2", "", "3", "", "4"]);
  await field(page, "c[]").fill("[1, 1, 1 / 2]");
  await user.shows("#result").toBe("6.5");
  await field(page, "c[]").fill("1");
  await user.shows("#result").toContain("c takes a list in brackets");
  await page.getByRole("tab", { name: "Heat map" }).click();
  await described(page, "heat").toContain("two arguments that are numbers");
});

browserTest("the heat map is the right way up, follows the mouse and the keys, and keeps its view", async (page) => {
  const user = await visitPlayground(page);
  await user.type("macro Q(a, b)\n  (a > 0) + 2 * (b > 0) + 0 * sqrt(a + 1.5)\nend_macro\nmexec(Q, 1, 0, 0)");
  await page.getByRole("tab", { name: "Heat map" }).click();
  await described(page, "heat").toBe("A heat map over a from -2 to 2 and b from -2 to 2, with results from 0 to 3.");
  await user.settled();
  // The ends of viridis, and the grey of NaN.
  await eventually(() => colourAt(page, 0.75, 0.2)).toEqual([253, 231, 37, 255]);
  expect(await colourAt(page, 0.35, 0.7)).toEqual([68, 1, 84, 255]);
  expect(await colourAt(page, 0.12, 0.7)).toEqual([196, 196, 196, 255]);
  await user.shows("#heat .key").toMatch(/^NaN/);

  const map = page.locator("#heat [role=img]");
  for (const key of ["+", "ArrowRight"]) await map.press(key);
  await user.settled();
  await described(page, "heat").toContain("a from -0.8 to 1.2 and b from -1 to 1");

  const { x, y, width, height } = await map.boundingBox();
  const range = async (name) =>
    Promise.all(["start", "end"].map(async (end) => Number(await field(page, `${name}: ${end}`).inputValue())));
  await page.mouse.move(x + 0.75 * width, y + 0.2 * height);
  await user.shows("#heat .picture-caption").toMatch(/^Near a = 0\.\d+, b = 0\.\d+: 3$/);
  await page.mouse.down();
  await page.mouse.move(x + 0.5 * width, y + 0.2 * height, { steps: 3 });
  await page.mouse.up();
  const [low, high] = await range("Across");
  expect(low).toBeGreaterThan(-0.4);
  expect(high - low).toBeCloseTo(2, 3);
  expect(await range("Up")).toEqual([-1, 1]);
  await page.mouse.wheel(0, -300);
  await eventually(async () => (await range("Up")).reduce((start, end) => end - start)).toBeCloseTo(1, 3);

  const view = await range("Across");
  await user.settled();
  await page.reload();
  await described(page, "heat").toContain(`a from ${view[0]} to ${view[1]} `);
  await page.getByRole("button", { name: "Back to the first view" }).click();
  await described(page, "heat").toContain("a from -2 to 2");
  await field(page, "Up: end").fill("-2");
  await described(page, "heat").toBe("A range needs two different, finite ends.");
});

browserTest("a slow heat map shows what it has, and can be stopped", async (page) => {
  const user = await visitPlayground(page);
  await user.type("macro Slow(a, b)\n  sin(&0 + a) + b\nend_macro\nmexec(Slow, 1e5, 0, 0)");
  await page.getByRole("tab", { name: "Heat map" }).click();
  await user.shows("#heat .picture-caption").toContain("% so far");
  await described(page, "heat").toContain("with results from");
  await page.getByRole("button", { name: "Stop" }).click();
  await user.shows("#status").toBe("Stopped");
  await page.locator("#heat [role=img]").hover();
  await user.shows("#heat .picture-caption").toMatch(/^Stopped before the end/);
  await user.settled();
});

browserTest("draws an orbit diagram, and one variable against another", async (page) => {
  const user = await visitPlayground(page);
  await user.type("macro Turn(r)\n  var x = 1, y\n  x, y = -y, x\n  2 * (r > 0) + x\nend_macro\nmexec(Turn, 8, 1)");
  await page.getByRole("tab", { name: "Orbits" }).click();
  await described(page, "orbit").toContain("over r from -2 to 2, with x from -1 to 1.");
  await page.getByRole("combobox", { name: "What to draw" }).selectOption("state");
  await field(page, "States to draw").fill("2");
  // Iterations 999 and 1,000 leave x at 0 and at 1.
  await described(page, "orbit").toContain("with state from 0 to 3.");

  await page.getByRole("tab", { name: "Phase" }).click();
  await described(page, "phase").toMatch(/^A plot of y from -1 to 1 against x from -1 to 1, as 8 points\.$/);
  await page.getByRole("combobox", { name: "Across: variable" }).selectOption("previous state");
  await described(page, "phase").toContain("against previous state from 1 to 3, as 7 points.");

  await user.type("macro Halve\n  var h = 8\n  h /= 2\nend_macro\nmexec(Halve, 3)");
  await page.getByRole("tab", { name: "Plots" }).click();
  await user.plot("state").toContain("From iteration 1: h 4, to iteration 3: h 1.");
  await user.plot("change").toContain("From iteration 2: |Δh| 2, to iteration 3: |Δh| 1.");
});
