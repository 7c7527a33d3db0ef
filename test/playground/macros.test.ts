import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { againstHangs, root, scratchFolder } from "../support/cli.js";
import { eventually, importText, startPlayground, triangle, visit, visitPlayground } from "./support.js";

browserTest("shows results, plots, the trace and the code as you type, and downloads the module", async (page) => {
  const user = await visitPlayground(page);
  await user.type(triangle);
  await user.shows("#output").toBe("t = 10");
  await user.shows("#result").toBe("10");
  await user.plot("state").toContain("4 points. From iteration 1: state 1, to iteration 4: state 10.");
  await user.plot("change").toContain("From iteration 1: |&1| 1, to iteration 4: |&1| 4.");
  await user.plot("sweep").toContain("From $1 = 0: result 0, to $1 = 1: result 10.");

  await page.getByRole("tab", { name: "Trace" }).click();
  await user.shows("#trace-rows tr:nth-child(3)").toBe("3\t2\t2\t2\t+= @1 * $1\t3\t6");
  await page.getByLabel("$1", { exact: true }).fill("1 / 4");
  await user.shows("#result").toBe("2.5");
  await page.getByLabel("Stop at").fill("0,5");
  await user.shows("#result").toMatch(/^The stop: .*comma/);
  await page.getByLabel("Stop at").fill("t");
  await user.shows("#result").toMatch(/^The stop takes a number, .* no variable or macro/);
  await page.getByRole("button", { name: "Reset" }).click();
  await user.shows("#result").toBe("10");

  await page.getByRole("tab", { name: "JavaScript" }).click();
  await user.shows("#code").toMatch(/\/\/ Triangle \(line 1\)\s+\/\/ +map to a count +vectors/);
  await page.getByText("function macro1Count").waitFor({ state: "visible" });
  const { name, text } = await user.download("Download module");
  expect(name).toBe("roots.mjs");
  expect((await importText(text)).Triangle(100, 1)).toBe(5050);
  expect(await user.download("Download source")).toEqual({ name: "roots.hmd", text: triangle });
});

browserTest("highlights, explains symbols, and leads to errors", async (page) => {
  const user = await visitPlayground(page);
  await user.type("macro M\n  first : 1 # &5\n  &01 + %02 * _1\nend_macro\n_B = 2");
  await eventually(() => page.locator("#editor .syntax-symbol").allTextContents()).toEqual(["&01", "%02", "_1"]);
  await user.shows("#editor .syntax-comment").toContain("# &5");
  for (const [symbol, meaning] of [
    ["&01", "2 iterations ago"],
    ["%02", "from N - 2 down to -1"],
    ["_1", "the clause just above"],
    ["first", "Claims iteration 1"],
  ]) {
    await page.mouse.move(0, 0);
    await user.editor.getByText(symbol, { exact: true }).hover();
    await user.shows(".cm-tooltip").toContain(meaning);
  }
  for (const key of ["ArrowUp", "ArrowUp", "End"]) await page.keyboard.press(key);
  await user.shows("#hint").toContain("the clause just above");

  await user.type("macro M\n  sine : 1\nend_macro");
  await user.shows("#problems").toMatch(/2:3 .*sine.*did you mean sin/s);
  await user.shows(".cm-lintRange-error").toBe("sine");
  await page.getByRole("button", { name: "Download module" }).click();
  await user.shows("#notices").toContain("the source has an error in line 2");
  await page.getByRole("button", { name: "2:3" }).click();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "Delete"]) await page.keyboard.press(key);
  await user.shows("#result").toMatch(/^0\.8414709848/);
  await user.shows("#problems").toBe("");

  await user.type("macro M\n  0 / 0\nend_macro\na = 1\nb = mexec(M, 0.1)");
  await user.shows("#output").toMatch(/^a = 1\n5:5 M: diverged/);
  await user.shows("#result").toContain("diverged");
});

browserTest("draws every macro of the gallery at once, with the call from its file", async (page) => {
  const user = await visitPlayground(page);
  for (const name of readdirSync(join(root, "examples")).filter((name) => name.endsWith(".hmd"))) {
    await user.open(name);
    await eventually(() => page.title()).toContain(name);
    await user.settled();
    for (const macro of await page.locator("#macro option").allTextContents()) {
      await page.selectOption("#macro", macro);
      await user.settled();
      const hasArguments = (await page.locator("#arguments label:not(.list)").count()) > 0;
      // These have points beyond an unasked sweep's budget, and in the first all are so.
      expect(await page.isVisible("#full-sweep"), macro).toBe(["Simulated", "AmericanPut", "Orbit"].includes(macro));
      await eventually(() =>
        page.locator('#plots [data-message=""]:not([aria-label="An empty plot"]):visible').count(),
      ).toBe(hasArguments && macro !== "Simulated" ? 3 : 2);
      // The tea is 20 degrees warmer than what its macro gives.
      if (macro !== "Cooling") await user.shows("#output").toContain(`= ${await page.innerText("#result")}`);
    }
  }
});

browserTest("stops an endless macro, which is traced meanwhile, even after the server has gone", async (page) => {
  const server = await startPlayground();
  const user = await visit(page, server.address);
  await server.stop();
  await user.type("macro Long\n  += 1\nend_macro\nbefore = 1\nx = mexec(Long, 9e15)");
  await user.shows("#output").toBe("before = 1");
  await user.plot("state").toContain("to iteration 200: state 200.");
  await page.getByRole("tab", { name: "Trace" }).click();
  await user.shows("#trace-range").toBe("Rows 1 to 250");
  await page.getByRole("button", { name: "Later" }).click();
  await user.shows("#trace-range").toBe("Rows 251 to 500");
  await user.shows("#trace-rows tr:last-child td:last-child").toBe("500");
  expect(await page.locator("#trace-rows tr").count()).toBe(250);

  await page.getByRole("button", { name: "Stop" }).click();
  await user.shows("#status").toBe("Stopped");
  await user.shows("#output").toMatch(/^before = 1\nStopped before the end/);
  await user.shows("#result").toBe("Stopped, with no result");
  await eventually(() => page.workers().length).toBe(0);
  // Another call says nothing of the statements.
  await page.getByLabel("Stop at").fill("3");
  await user.shows("#result").toBe("3");
  await user.shows("#output").toContain("Stopped before the end");
  await user.click("Reset");
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByRole("button", { name: "Run" }).click();
  await user.shows("#trace-range").toBe("Rows 1 to 250");
  await user.shows("#status").toBe("Running…");

  // An edit ends the run too, so nothing of it can arrive later.
  const busy = page.workers();
  await user.type(triangle);
  await user.shows("#output").toBe("t = 10");
  await eventually(() => page.workers().filter((worker) => busy.includes(worker)).length).toBe(0);
});

browserTest("bounds the memory of a recursion, and the output of a long file", async (page) => {
  const user = await visitPlayground(page);
  await user.type(
    "macro Deep\n  last : 0\n  rexec : $1 / 2\n  += $1\nend_macro\nx = mexec(Deep, 3, 8) + mexec(Deep, 4e7, 0)",
  );
  await user.shows("#output").toContain("not enough memory");
  await user.plot("state").toContain("4 points. From return 1: state 0, to return 4: state 14.");
  await user.type("x = 1; ".repeat(2500));
  await user.shows("#output li:last-child").toBe("Only the first 2,000 lines are shown.");
});

browserTest("plots what it can of zeros, infinities, NaN and extreme numbers", async (page) => {
  const user = await visitPlayground(page);
  for (const [clause, stop, stateNote, changeNote, charts] of [
    ["0", 5, "", "Not drawn: 5 zero.", 1],
    ["0 / 0", 5, "Not drawn: 5 NaN.", "Not drawn: 5 NaN.", 0],
    ["1 / (@0 - 2)", 5, "Not drawn: 1 infinite.", "Not drawn: 2 infinite.", 2],
    ["-1 ^ @0 * 1.7e308", 4, "", "Not drawn: 3 infinite.", 2],
    ["@1 * 5e-324", 4, "", "", 2],
    ["1 + @0 * 2.3e-16", 2, "", "", 2],
    ["7", 1, "", "", 2],
    ["7", 0, "", "", 0],
  ]) {
    await user.type(`macro M\n  ${clause}\nend_macro\nmexec(M, ${stop})`);
    await user.settled();
    expect(await page.locator("#plots .picture-caption").allTextContents(), clause).toEqual([
      stateNote,
      changeNote,
      "",
    ]);
    expect(
      await page.locator('#plots [data-message=""]:not([aria-label="An empty plot"]):visible').count(),
      clause,
    ).toBe(charts);
  }

  await user.type("macro Root\n  first : 1\n  sqrt($1)\nend_macro\nmexec(Root, 1e-9, 0.25)");
  await user.shows("#sweep-plot .picture-caption").toMatch(/^200 points failed\. Root: diverged.*\(at \$1 = -1\)$/);
  await user.plot("sweep").toContain("to $1 = 1: result 1.");
  await page.getByRole("textbox", { name: "from" }).fill("1");
  await user.plot("sweep").toBe("A sweep needs two different, finite ends.");
  await user.shows("#result").toBe("0.5");
});

browserTest("bounds a sweep that nobody has asked for, and says what it has left out", async (page) => {
  const user = await visitPlayground(page);
  const caption = () => user.shows("#sweep-plot .picture-caption");
  // Below 0 there is no root, and the steps wander for ever.
  await user.type("macro Newton(x)\n  first : 1\n  (&0 + x / &0) / 2\nend_macro\nmexec(Newton, 1e-12, 0.5)");
  await user.settled();
  await caption().toMatch(/^(19\d|200) points left out, with no result within 100,000 iterations/);
  await user.plot("sweep").toContain("to x = 1: result 1.");

  await user.type("macro Flip\n  $1 - &0\nend_macro\nmexec(Flip, 0.001, 0)");
  await caption().toMatch(/^400 points failed.*cycle/);

  await user.type("macro Count\n  += $1\nend_macro\nmexec(Count, 200000, 1)");
  await caption().toMatch(/^401 points left out/);
  await user.shows("#result").toBe("200000");
  await user.click("Sweep in full");
  await user.plot("sweep").toContain("to $1 = 1: result 200000.");
});

browserTest("says at each press why there is no module, and no longer once there is one", async (page) => {
  const user = await visitPlayground(page);
  await user.type("a = 1\nb = sine(1)");
  for (const _ of [1, 2]) {
    await user.click("Download module");
    await user.shows("#notices").toMatch(/There is no module.* line 2/);
    await user.click("Dismiss");
  }
  await user.click("Download module");
  await user.shows("#notices").toContain("There is no module");
  await user.type(triangle);
  expect(await page.innerText("#notices")).toBe("");
  const { name, text } = await user.download("Download module");
  await user.shows("#notices").toContain("The module is roots.mjs.");

  // As `npm init` leaves a project.
  const cwd = scratchFolder({ [name]: text, "package.json": '{ "type": "commonjs" }' });
  const script = `import("./${name}").then(({ Triangle }) => console.log(String(Triangle(100, 1))))`;
  expect(execFileSync(process.execPath, ["-e", script], { cwd, encoding: "utf8", ...againstHangs })).toBe("5050\n");
});

browserTest("the fields are those of the chosen macro, also while the source has an error", async (page) => {
  const user = await visitPlayground(page);
  const source = `${triangle}\nmacro Count(a, b)\n  += a + b\nend_macro\nc = mexec(Count, 3, 1, 1)`;
  await user.type(source);
  await user.shows("#output").toBe("t = 10\nc = 6");
  await user.type(`${source} +`);
  await user.shows("#status").toBe("Waiting for a fix");
  await page.selectOption("#macro", "Count");
  expect(await page.locator("#arguments span").allTextContents()).toEqual(["a", "b"]);
  await user.shows("#result").toBe("");
  await page.getByLabel("Stop at").fill("50");
  await user.type(source);
  await user.shows("#result").toBe("100");
  await page.selectOption("#macro", "Triangle");
  await user.shows("#result").toBe("10");
});
