import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { eventually, visitPlayground } from "./support.js";

browserTest("completes, explains and mends in both languages, and leaves Enter to start a line", async (page) => {
  const user = await visitPlayground(page);
  const offered = () => eventually(() => page.locator(".cm-completionLabel").allTextContents());
  const choose = async () => {
    // A list that has only just opened ignores keys.
    await eventually(async () => {
      await page.keyboard.press("ArrowDown");
      return page.locator(".cm-tooltip-autocomplete [aria-selected]").count();
    }).toBe(1);
    await page.keyboard.press("Enter");
  };
  await user.type("macro M(growth)\n");
  await page.keyboard.type("atan2(1, gro");
  await offered().toEqual(["growth"]);
  await user.shows("#hint strong").toBe("x");
  await choose();
  await page.keyboard.type(") + pi");
  await offered().toContain("pi");
  await page.keyboard.press("Enter");
  await user.source().toBe("macro M(growth)\natan2(1, growth) + pi\n");

  await user.open("job-shop");
  await user.type("resource Fitter // <b>on call</b>\nlocation Finish\ndowntime Finish\nGET ");
  await page.keyboard.type("Fi");
  await offered().toEqual(["Fitter"]);
  await choose();
  await user.shows("#hint").toBe("resource Fitter <b>on call</b>");
  await user.editor.getByText("GET", { exact: true }).hover();
  await user.shows(".explanation").toContain("Captures resources");
  expect(await page.locator("#editor .syntax-keyword").allTextContents()).toEqual(["resource", "location", "downtime"]);

  await user.type("entity Job\nlocation Mill\narrival Job at Mil");
  await page.locator(".cm-lintRange-error").hover();
  await page.locator(".cm-tooltip").getByRole("button", { name: "Change to Mill" }).click();
  await user.source().toBe("entity Job\nlocation Mill\narrival Job at Mill");
});
