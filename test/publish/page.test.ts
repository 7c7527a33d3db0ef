// The published page, opened from the disk. Its numbers are held against those of `mexec simulate --json`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { writeWorkbook } from "../../src/table/workbook/index.js";
import { browserName, browserTest, downloadOf } from "../support/browser.js";
import { root } from "../support/cli.js";
import { cardOf, desk, publish, read } from "./support.js";

const timeInSystem = ({ entities }) => entities.Call.averageTimeInSystem;

browserTest("the scenarios have the command's figures and differences, and the flags carry over", async (page) => {
  const flags = ["--replications", "6", "--seed", "7", "--run", "2 hr", "--set", "wrap_up=0.5", "--confidence", "90%"];
  const { address, simulate } = publish({ "model.sim": desk }, "--title", "Desk", ...flags);
  const reader = await read(page, address);
  expect(await reader.text("header")).toMatch(/^Desk\s+A help desk, for one day.$/);
  expect(await reader.text(".settings")).toMatch(
    /Third Agent\s+One more.*Agents\s+How many.*Mean Gap\s+Minutes between/s,
  );

  await page.getByLabel("Compare all scenarios").check();
  expect(await reader.run()).toBe("Finished.");
  const { scenarios } = simulate("--compare", ...flags);
  expect(await reader.card("Call", "time in the system")).toEqual(cardOf(scenarios, timeInSystem));
  expect(await reader.card("Agent")).toEqual(cardOf(scenarios, ({ resources }) => resources.Agent.utilization));
  expect(await reader.text("#results")).toContain("90% confidence");
  expect(await reader.text(".report")).toContain("Scenarios side by side");

  await reader.press("Watch");
  await page.getByRole("button", { name: "Step forward" }).waitFor();
});

browserTest("the call centre's cards are its measures, with their comments and the command's numbers", async (page) => {
  const example = (name: string) => readFileSync(join(root, "examples", name));
  const files = { "model.sim": example("call-centre.sim"), "call-centre.csv": example("call-centre.csv") };
  const { address, simulate } = publish(files, "--replications", "3");
  const reader = await read(page, `${address}#scenario=One_More`);
  expect(await reader.run()).toBe("Finished.");
  const { scenarios } = simulate("--compare", "--scenario", "One_More", "--replications", "3");
  expect(await page.locator(".card h3").allTextContents()).toEqual(["Service", "Worst Hour", "Lost Share", "Wages"]);
  expect(await reader.card("Worst Hour", "The goal")).toEqual(cardOf(scenarios, ({ measures }) => measures.Worst_Hour));
  // Each of 5 days has 24 more hours of an agent, at 24 an hour, and overtime adds a little.
  const [, , dearer] = await reader.card("Wages");
  expect(dearer / (5 * 24 * 24)).toBeCloseTo(1, 1);
});

browserTest("changes to a scenario are run as --set would, and the address keeps them", async (page) => {
  const { address, simulate } = publish({ "model.sim": desk }, "--replications", "3");
  const reader = await read(page, address);
  await page.getByLabel("Quiet").check();
  await reader.field("Talk").fill("U(4, 2)");
  await reader.field("Wrap Up").fill("0,25");
  await page.getByRole("slider", { name: "Agents" }).press("ArrowRight");
  await expect.poll(() => page.evaluate(() => location.hash)).toContain("set.Agents=3");

  await page.reload();
  expect(await reader.field("Mean Gap").inputValue()).toBe("6");
  await reader.field("Agents").press("Enter");
  expect(await reader.ended()).toBe("Finished.");
  const sets = ["Talk=U(4, 2)", "Wrap_Up=0.25", "Agents=3"].flatMap((text) => ["--set", text]);
  const means = [[], ["--scenario", "Quiet", ...sets]].map(
    (flags) => timeInSystem(simulate("--replications", "3", ...flags).summary).mean,
  );
  const [baseline, own, difference] = await reader.card("Call", "time in the system");
  expect([baseline, own]).toEqual(means);
  expect(difference).toBeCloseTo(own - baseline, 10);
});

browserTest("results are marked while the settings ask for others, and a mistake is not run", async (page) => {
  const { address } = publish(
    { "model.sim": desk },
    "--replications",
    "2",
    "--vary",
    "Agents",
    "--vary",
    "Wrap_Up=0,2",
  );
  const reader = await read(page, `${address}#set.Talk=1`);
  expect(await reader.text("#page > .warning")).toContain("leaves out: Talk = 1");
  const isMarked = () => page.getByText("The settings have changed").first().isVisible();
  await reader.run();
  expect(await isMarked()).toBe(false);
  await page.getByLabel("Wrap Up").selectOption("2");
  expect([await isMarked(), await reader.status.innerText()]).toEqual([true, ""]);
  await reader.press("Reset");
  expect(await isMarked()).toBe(false);

  for (const text of ["7", "2.5", "", "1,000"]) {
    await reader.field("Agents").fill(text);
    await reader.press("Run");
    expect([await isMarked(), await reader.status.innerText()]).toEqual([true, "Correct the marked setting first."]);
    expect(await page.locator(":focus").getAttribute("aria-invalid")).toBe("true");
  }
});

browserTest("a run uses every core, and a stopped one leaves no results", async (page) => {
  const { address } = publish({ "model.sim": desk }, "--replications", "2");
  const reader = await read(page, address);
  await reader.run();
  await page.getByText("Replications, seed and length").click();
  await page.getByLabel("Quiet").check();
  await reader.field("Run length").fill("1e12");
  await reader.press("Run");
  await page.locator("progress[value]").waitFor();
  // Beside the page's own worker. There are four jobs, as two replications of two alternatives.
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  if (browserName === "chromium") await expect.poll(() => page.workers().length).toBe(1 + Math.min(cores, 4));
  expect(await reader.text("#results")).toContain("from an earlier run");
  await reader.press("Stop");
  expect(await reader.ended()).toBe("Stopped after 0 of 2 replications.");
  expect(await page.locator(".card, .report").count()).toBe(0);
  await expect.poll(() => page.workers()).toEqual([]);

  await reader.field("Run length").fill("60");
  expect(await reader.run()).toBe("Finished.");
});

browserTest("tables of both kinds come along, are read anew for another size, and files can be saved", async (page) => {
  const model = `run 100
entity Call
location Line capacity inf
parameter Count = 2 from 1 to 4
array Gaps[Count] real
array Talks[4] real
import Gaps from "plan.xlsx" sheet "Gaps" cells "A1"
import Talks from "talks.csv"
export Gaps to "used.csv"
arrival Call at Line every E(Gaps[Count])
process Call at Line
    WAIT Talks[Count] * RAND(1)
routing 1
    Call to EXIT
end_process`;
  const workbook = writeWorkbook([{ name: "Gaps", rows: [[1], [2], [3], [4]] }]);
  const files = { "model.sim": model, "plan.xlsx": workbook, "talks.csv": "Minutes\r\n5\r\n6\r\n7\r\n8\r\n" };
  const { address, simulate, stderr } = publish(files, "--replications", "2");
  expect(stderr).toMatch(/plan.xlsx \(.*\), with all its sheets/);
  const reader = await read(page, `${address}#set.Count=4`);
  expect(await reader.run()).toBe("Finished.");
  const [, own] = await reader.card("Call", "time in the system");
  expect(own).toBe(timeInSystem(simulate("--replications", "2", "--set", "Count=4").summary).mean);
  const { bytes } = await downloadOf(page, () => page.getByText("Save used.csv").click());
  expect(String(bytes)).toMatch(/^Baseline,2,2$.*^Your settings,2,4$/ms);
});

browserTest("a deadlock, a fault and text that cannot compile are told in plain words", async (page) => {
  const model = `run 100
entity Job
location Bench capacity inf
resource Tool units Tools
array Times[2] real = 1, 2
parameter Tools = 99 from 1 to 99
parameter Which = 1
parameter Rest = E(1)
arrival Job at Bench every 10
process Job at Bench
    GET Tool
    WAIT Times[Which] + Rest
    GET Tool
    FREE ALL
routing 1
    Job to EXIT
end_process`;
  const reader = await read(page, `${publish({ "model.sim": model }, "--replications", "2").address}#set.Tools=1`);
  expect(await reader.run()).toMatch(/^Finished, with/);
  expect(await reader.text(".troubles")).toMatch(/^Your settings: the system jammed/);
  await reader.press("Watch it happen");
  await page.locator(".screen").getByText("Deadlock").first().waitFor();

  await reader.press("Reset");
  await reader.field("Which").fill("3");
  expect(await reader.run()).toBe("The run failed.");
  expect(await reader.text(".troubles")).toMatch(/^Your settings: the simulation failed in replication 1.*Times/);
  expect(await page.locator(".card, .report").count()).toBe(0);

  await reader.field("Rest").fill("Soon");
  await reader.run();
  expect(await reader.text(".troubles")).toMatch(/^The model cannot run with Which = 3, Rest = Soon. .*`Soon`/);
});

browserTest("markup in names, comments, cells and the address stays text, on a phone too", async (page) => {
  const markup = "</script><!--<script><img src=x onerror=alert(1)>";
  const model = `// ${markup}

run 10
entity Call
location Line capacity inf
array Labels[1] string
import Labels from "labels.csv"
parameter Label = "${markup}" // ${markup}
parameter __proto__ = 1 from 1 to 2
arrival Call at Line every 1
process Call at Line
    WAIT __proto__
    DISPLAY Labels[1]
    LOG Label, 0
routing 1
    Call to EXIT
end_process`;
  const { address } = publish({ "model.sim": model, "labels.csv": `${markup}\n` }, "--title", markup);
  await page.setViewportSize({ width: 360, height: 740 });
  const reader = await read(page, `${address}#set.__proto__=2&${encodeURIComponent(markup)}`);
  expect([await page.title(), await reader.text("h1"), await reader.text(".introduction")]).toEqual([
    markup,
    markup,
    markup,
  ]);
  expect(await reader.text("#page > .warning")).toContain(markup);
  expect(await reader.run()).toBe("Finished.");
  expect((await reader.card("Call", "time in the system")).slice(0, 2)).toEqual([1, 2]);
  expect(await reader.card(markup)).not.toEqual([]);
  expect(await page.locator(".report pre").first().textContent()).toContain(markup);
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
});
