import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { eventually, visitPlayground } from "../playground/support.js";
import { browserTest, colorSchemes } from "../support/browser.js";
import { cli, scratchFolder } from "../support/cli.js";
import { mill, rework, standoff } from "./support.js";

function simulate(source: string, args: string, name = "m.sim") {
  const cwd = scratchFolder({ [name]: source });
  const path = (file) => join(cwd, file);
  return {
    ...cli(["simulate", name, ...args.split(" ")], { cwd }),
    path,
    read: (file) => readFileSync(path(file), "utf8"),
  };
}

async function watch(page, source: string, name?: string) {
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || problems.push(request.url()));
  onTestFinished(() => expect(problems).toEqual([]));
  await page.goto(pathToFileURL(simulate(source, "--animate m.html", name).path("m.html")).href);
  return (selector: string) => eventually(() => page.locator(selector).innerText());
}

test("--events writes the rows of onEvent, whatever the threads, and changes nothing that is printed", () => {
  const source = mill.replace("every 1 occurrences 3", "every E(5) occurrences 2500");
  const rows = ["replication,clock,entity,type,event,location,resource,line"];
  compileModel(source).run({ replications: 3, onEvent: (row) => rows.push(Object.values(row).join()) });
  const { read, stdout } = simulate(source, "--events e.csv --replications 3 --threads 3");
  expect(read("e.csv").length).toBeGreaterThan(2_000_000);
  expect(read("e.csv") === `${rows.join("\n")}\n`).toBe(true);
  expect(stdout).toBe(simulate(source, "--replications 3").stdout);
});

test("the log can be narrowed, and names the scenarios of a comparison", () => {
  const source = `${mill.replace("FOR 4", "FOR Work")}parameter Work = 4\nscenario Quick\nWork = 3\nend_scenario`;
  expect(simulate(source, "--events e.csv --compare --entity 1 --location store --from 6 --to 6").read("e.csv")).toBe(
    `replication,clock,entity,type,event,location,resource,line,scenario
1,6,1,Part,enter,Store,,16,Baseline
1,6,1,Part,work,Store,,19,Baseline
1,6,1,Part,leave,Store,,21,Quick
1,6,1,Part,exit,Store,,21,Quick
`,
  );
});

test("what leads up to a fault is kept", () => {
  const { status, stderr, read } = simulate(
    mill.replace("WAIT 1", "WAIT 1 / (Made - 1)"),
    "--events e.csv --animate m.html",
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("the run up to here is in e.csv, m.html")]);
  expect(read("e.csv")).toMatch(/1,6,1,Part,enter,Store,,16\n$/);
  expect(read("m.html")).toContain("<title>m.sim</title>");
});

test.each([
  ["--from 3", 2, "--from narrows --events, --trace or --animate"],
  ["--animate e.csv --entity 1", 2, "--entity narrows --events or --trace,"],
  ["--events e.csv --to soon", 2, "to must be a time"],
  ["--events e.csv --location Lathe", 1, "The model has no location `Lathe`"],
  ["--events e.csv --animate e.csv", 1, "also writes it"],
  ["--events other.sim", 1, "a name for a source file"],
])("refuses %s", (args, expected, message) => {
  const { status, stderr, path } = simulate(mill, args);
  expect([status, stderr, existsSync(path("e.csv"))]).toEqual([expected, expect.stringContaining(message), false]);
});

test("the report has the diagram, with flows and utilization", () => {
  const [diagram] = /<svg class="broad".*?<\/svg>/s.exec(simulate(mill, "--report r.html").read("r.html"));
  const texts = Array.from(diagram.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);
  // Of 15 minutes, the bin holds parts for 3 + 6 in its 5 places, the mill for 12 and the store for 3.
  expect(texts).toEqual(["Bin", "12.0%", "Mill", "80.0%", "Store", "20.0%", "3", "3", "3", "3"]);
});

test("the report's diagram marks the direction of one-way paths", () => {
  const heads = (way: string) => {
    const source = `${mill}\nnetwork Net\npath A to B length 1 ${way}\npath B to C length 1\nend_network`;
    const [diagram] = /<div class="scroll flow".*?<\/svg>/s.exec(simulate(source, "--report r.html").read("r.html"));
    return diagram.match(/class="head"/g).length;
  };
  expect(heads("oneway")).toBe(heads("") + 1);
});

browserTest("the page is worked by keyboard, keeps text as text, and waits under reduced motion", async (page) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const shows = await watch(page, mill.replace("FOR 4", "FOR 4 # </script><u id=stray>"), "a&lt;.sim");
  await shows(".play").toBe("Play");
  await shows(".extent").toBe("Holds the whole run, 15 min.");
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "n", "n"]) await page.locator("canvas").press(key);
  await shows(".clock").toBe("4.00 min");
  await shows(".variables").toBe("Made 1");
  await shows(".now").toMatch(
    /Part #2 works at Mill, with Fitter\.\s+Line 13 USE Fitter FOR 4 # <\/script><u id=stray>/,
  );
  await shows(".history").toMatch(/4\.00\s+works at Mill.*1\.00\s+is blocked at Bin, and waits for room at Mill/s);
  expect([await page.locator("#stray").count(), await page.title()]).toEqual([0, "a&lt;.sim"]);

  const picture = () => page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  const light = await picture();
  await page.emulateMedia({ colorScheme: "dark" });
  if (colorSchemes.includes("dark")) await eventually(async () => (await picture()) === light).toBe(false);
  await page.getByRole("slider").fill("800");
  await shows(".clock").toBe("12.00 min");
  for (const key of ["ArrowUp", "ArrowUp", " "]) await page.locator("canvas").press(key);
  await shows(".clock").toBe("15.00 min");
  await shows(".now").toContain("has left the model");
});

browserTest("a deadlock is shown where it stands, and a click chooses an entity", async (page) => {
  const shows = await watch(page, standoff());
  await shows(".trouble").toContain("Deadlock: 2 entities are stuck.");
  await shows(".now").toContain("Left #1 is blocked at A, and waits for room at B");
  // The second type's colour is #b8339b.
  const position = await page.locator("canvas").evaluate((canvas) => {
    const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const index = pixels.indexOf(0xff9b33b8);
    return { x: index % canvas.width, y: Math.floor(index / canvas.width) };
  });
  await page.locator("canvas").click({ position });
  await shows(".now").toContain("Right #2 is blocked at B, and waits for room at A");

  // An upright window gets the diagram that runs down, and all of it.
  await page.locator("canvas").press("+");
  await eventually(() => page.locator("canvas.zoomed").count()).toBe(1);
  await page.setViewportSize({ width: 200, height: 1200 });
  await eventually(() => page.locator("canvas.zoomed").count()).toBe(0);
});

browserTest("the page opens when the deadlock formed, and not at the end of the run", async (page) => {
  const shows = await watch(page, rework(100));
  await shows(".clock").toBe("8.00 min");
  await shows(".trouble").toContain("It formed at clock 8 min.");
  await shows(".history").toMatch(/^8\.00\s+is blocked at Inspect, and waits for room at Mill/);
});

async function expectReadable(page) {
  for (const [width, height] of [
    [1366, 625],
    [844, 390],
    [568, 320],
  ]) {
    await page.setViewportSize({ width, height });
    await page.locator(".player").scrollIntoViewIfNeeded();
    const [host, words, stage] = await Promise.all(
      [".player", ".now", ".stage"].map((part) => page.locator(part).boundingBox()),
    );
    expect(words.y + words.height, `${width}`).toBeLessThanOrEqual(host.y + host.height);
    expect(stage.height, `${width}`).toBeGreaterThan(100);
    // What does not fit is scrolled to, and not drawn over the page's own text.
    const spills = (player) =>
      player.scrollHeight > player.clientHeight && getComputedStyle(player).overflowY === "visible";
    expect(await page.locator(".player").evaluate(spills), `${width}`).toBe(false);
  }
}

browserTest("the inspector can be read in a low window", async (page) => {
  await (await watch(page, rework(100)))(".now").toContain("Part #1");
  await expectReadable(page);
});

browserTest("the playground opens at the deadlock too, and has room for the inspector", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await user.type(rework(100));
  await page.getByRole("tab", { name: "Animation" }).click();
  await user.shows(".clock").toBe("8.00 min");
  await expectReadable(page);
});

browserTest("the playground plays a model, and leads to an entity's line", async (page) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await user.type(mill);
  await eventually(() => page.locator(".flow > .broad").textContent()).toContain("80.0%");
  await page.getByRole("tab", { name: "Animation" }).click();
  await user.shows(".extent").toBe("Holds the whole run, 15 min.");
  await page.locator("#screen canvas").press("n");
  await page.getByRole("button", { name: "Line 13" }).click();
  await user.shows("#editor .cm-activeLine").toContain("USE Fitter FOR 4");
  await page.locator("#film-from").fill("8");
  await page.locator("#film-from").press("Enter");
  await user.shows(".extent").toBe("Holds 8 to 15 min of a run of 15 min.");
});
