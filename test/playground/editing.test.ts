import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { root } from "../support/cli.js";
import { eventually, triangle, visitPlayground } from "./support.js";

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

browserTest("takes a fix by keyboard, such as a forgotten end_macro above a statement", async (page) => {
  const user = await visitPlayground(page);
  await user.type(triangle.replace("end_macro\n", ""));
  await page.locator("#problems .fix").waitFor();
  for (const key of ["ControlOrMeta+.", "Enter"]) await page.keyboard.press(key);
  await user.source().toBe(triangle);
  await user.shows("#output").toBe("t = 10");

  await user.type("a = sine(0)\n\nb = coss(0)");
  await eventually(() => page.locator("#problems .fixes").count()).toBe(2);
  for (const key of ["ControlOrMeta+.", "Enter", "End", "1"]) await page.keyboard.press(key);
  await user.source().toBe("a = sine(0)\n\nb = cos(0)1");
});

browserTest("gives a pasted model, listing or macro file a draft in its own language", async (page) => {
  const user = await visitPlayground(page);
  const example = (name: string) => readFileSync(join(root, "examples", name), "utf8");
  const paste = (text: string) =>
    user.editor.evaluate((editor, text) => {
      // Firefox gives the event a `clipboardData` of its own, whatever it is passed.
      const event = new ClipboardEvent("paste", { clipboardData: new DataTransfer(), bubbles: true, cancelable: true });
      event.clipboardData.setData("text/plain", text);
      editor.dispatchEvent(event);
    }, text);
  await user.type("mine = 1");
  await paste(example("job-shop.sim"));
  await user.shows("#notices").toContain("That is a model");
  await user.shows(".mexec-report").toContain("Machinist");
  await paste(example("brackets.txt"));
  await user.shows("#notices").toContain("That is a listing");
  await user.shows(".mexec-report").toContain("Bracket");
  await user.type(triangle);
  await user.shows("#output").toBe("t = 10");
  await user.open("roots.hmd, edited");
  await user.source().toBe("mine = 1");

  await user.type("entity A");
  await page.keyboard.type("\nlocation B");
  await user.click("Open it as a model");
  await eventually(() => page.title()).toContain("untitled.sim");
  await user.source().toBe("entity A\nlocation B");
});
