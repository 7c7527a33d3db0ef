import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { browserTest, chromiumTest } from "../support/browser.js";
import { root } from "../support/cli.js";
import { eventually, importText, startPlayground, visit, visitPlayground } from "./support.js";

/** A part comes every 10 minutes and takes `Work` of them, so the utilization is `Work` / 10. */
const press = `run 100
entity Part
location Press /* one
  at a time */
parameter Work = 4
scenario Slow
  Work = 7
end_scenario
file Notes write "notes.txt"
arrival Part at Press every 10
process Part at Press
  WAIT Work
routing 1
  Part to EXIT
end_process
termination
  DISPLAY "<u id=stray>" $ Work
  WRITELINE Notes, "done"
end_termination`;

const reportOf = (page) => eventually(() => page.locator(".mexec-report").textContent());

browserTest("runs a model, shows its output and its charts, and downloads its module", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await reportOf(page).toContain("Clerk");
  await user.type(press);
  await user.shows("#output").toContain("<u id=stray>4");
  await reportOf(page).toMatch(/Press.*40(\.0)?%/);
  expect(await page.locator(".mexec-report svg").first().isVisible()).toBe(true);
  expect(await page.locator("#stray").count()).toBe(0);
  expect(await page.locator("#editor .syntax-comment").allTextContents()).toEqual(["/* one", "  at a time */"]);
  expect(await user.download("notes.txt")).toEqual({ name: "notes.txt", text: '"done"\n' });

  await page.locator("#scenario").selectOption("Slow");
  await reportOf(page).toMatch(/Press.*70(\.0)?%/);
  await page.locator("#scenario").selectOption("compare all");
  await reportOf(page).toContain("2 scenarios");
  await page.getByLabel("Replications").fill("0");
  await user.shows("#output").toContain("Replications must be a whole number");
  await page.getByLabel("Replications").fill("1");

  const { name, text } = await user.download("Download module");
  expect(name).toBe("untitled.mjs");
  const [result] = (await importText(text)).default.run().replications;
  expect(result.locations.Press.utilization).toBeCloseTo(0.4, 12);

  await user.type(press.replace("WAIT Work", "WAIT Wrok"));
  await user.shows("#problems").toContain("12:8");
  await user.type('file F read "a.txt"\nvariable x real\ninitialization\n  READ F, x\nend_initialization');
  await user.shows("#output").toMatch(/^4:3 Cannot read a.txt: the page does not have this file/);
});

browserTest("opens a listing, and runs every model of the gallery", async (page) => {
  const user = await visit(page, (await startPlayground(["examples/brackets.txt"], { cwd: root })).address);
  await page.getByLabel("Run length").fill("2 hr");
  await reportOf(page).toContain("seed 1");
  const options = await page.locator('#picker [label="Model examples"] option').allTextContents();
  expect(options).toEqual(expect.arrayContaining(["brackets.txt", "job-shop.sim"]));
  for (const name of options) {
    await page.selectOption("#picker", `example:${name}`);
    await user.settled();
    await reportOf(page).toContain("seed 1");
    expect(await page.locator(".problem.error").count(), name).toBe(0);
  }
});

browserTest("stops an endless model, and bounds what a talkative one says", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await reportOf(page).toContain("Clerk");
  await page.getByLabel("Run length").fill("1e12");
  await page.getByRole("button", { name: "Stop" }).click();
  await user.shows("#status").toBe("Stopped");
  await user.shows("#output").toContain("Stopped before the end");
  await user.shows("#report div").toBe("There is no report, since the run was stopped.");
  await page.getByRole("tab", { name: "Animation" }).click();
  await page.getByRole("button", { name: "Stop" }).click();
  await user.shows("#screen").toBe("There is no animation, since the run was stopped.");
  await page.getByRole("tab", { name: "Report" }).click();

  await user.type(`initialization\n  WHILE 1 = 1 DO DISPLAY "${"a".repeat(100)}"\nend_initialization`);
  await user.shows("#output li:last-child").toContain("at most 20,000,000 characters");
  expect(await page.locator("#output li").count()).toBe(2002);
});

chromiumTest("runs replications on a thread for each core, and ends them all when it is stopped", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await user.type(press.replace('"<u id=stray>" $ Work', '"number " $ GETREPLICATIONNUM()'));
  await page.getByLabel("Replications").fill("30");
  await reportOf(page).toMatch(/30 replications.*Flow/s);
  const lines = await page.locator("#output li").allTextContents();
  expect(lines.filter((line) => line.startsWith("number"))).toEqual(
    Array.from({ length: 30 }, (_, at) => `number ${at + 1}`),
  );

  const session = await page.context().browser().newBrowserCDPSession();
  const threads = async () =>
    (await session.send("Target.getTargets")).targetInfos.filter(({ title }) => title === "mexec").length;
  await page.getByLabel("Run length").fill("1e12");
  await eventually(threads).toBe(Math.min(await page.evaluate("navigator.hardwareConcurrency"), 30));
  await page.getByRole("button", { name: "Stop" }).click();
  await eventually(threads).toBe(0);
});

browserTest("has its threads also when it is opened as a file", async (page) => {
  await visit(page, pathToFileURL(`${root}/dist/playground/index.html`).href);
  await page.selectOption("#picker", "example:job-shop.sim");
  await page.getByLabel("Replications").fill("12");
  await reportOf(page).toContain("12 replications");
});

/** Where `Unlucky` is the replication's number, a part goes back to the mill while the next waits there for its place. */
const loop = `run 100
entity Part
location Mill
location Check
parameter Unlucky = 0
scenario Risky
  Unlucky = 4
end_scenario
arrival Part at Mill every 1 occurrences 2
process Part at Mill
routing 1
  Part to Check
end_process
process Part at Check
  WAIT 5
  IF GETREPLICATIONNUM() = Unlucky THEN ROUTE 2 ELSE ROUTE 1
routing 1
  Part to EXIT
routing 2
  Part to Mill
end_process`;

browserTest("warns of a deadlock below the editor, and leads to its lines and to the film of its run", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await user.type(loop);
  await page.getByLabel("Replications").fill("6");
  await reportOf(page).toContain("6 replications");
  await user.shows("#problem-count").toBe("");

  await user.type(loop.replace("Unlucky = 0", "Unlucky = 2"));
  await user.shows("#run-warnings").toMatch(/^Replication 2: Deadlock.*2 entities/);
  await user.shows("#problem-count").toBe("1 warning");
  await user.click("line 19");
  await user.shows("#editor .cm-activeLine").toBe("routing 2");
  await user.click("Watch replication 2");
  await user.shows(".trouble").toContain("Deadlock");
  await page.locator("#film-replication").fill("1");
  await eventually(() => page.locator(".trouble").count()).toBe(0);

  await user.type(loop);
  await user.shows("#run-warnings").toBe("");
  await page.selectOption("#scenario", "compare all");
  await user.click("Watch replication 4 of Risky");
  await user.shows(".trouble").toContain("Deadlock");
});

browserTest("leads from a fault in a later replication to its film, and from there to its line", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  const faulty = "  WAIT Cells[GETREPLICATIONNUM()] + 1";
  await user.type(
    press.replace("  WAIT Work", `  WAIT Work\n${faulty}`).replace("entity Part", "entity Part\narray Cells[2] real"),
  );
  await page.getByLabel("Replications").fill("5");
  await user.shows("#output .error").toMatch(/^14:\d+ .*replication 3/);
  await user.click("Watch replication 3");
  await user.click("Line 14");
  await user.shows("#editor .cm-activeLine").toContain(faulty.trim());
});

browserTest("takes a run length in words, and warns of one that looks like hours", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await page.getByLabel("Run length").fill("2 hours");
  await reportOf(page).toContain("120 min");
  await page.getByLabel("Run length").fill("8:00");
  await user.shows("#run-warnings").toContain("8:00 is read as minutes and seconds");
});
