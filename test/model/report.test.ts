import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileModel, renderReport, transpileModel } from "../../src/model/index.js";
import { reportMarkup, reportStyles } from "../../src/model/report/page.js";
import { browserTest, colorSchemes, serve } from "../support/browser.js";
import { cli, scratchFolder } from "../support/cli.js";
import { jobs, press, startingWith } from "./support/models.js";

const shop = compileModel(readFileSync("examples/job-shop.sim"));
const options = { replications: 3, timeline: true };

browserTest("the page fetches nothing, fits a phone, and is light or dark", async (page) => {
  const address = await serve({ "index.html": renderReport(shop.compare(options)) });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.setViewportSize({ width: 340, height: 700 });
  await page.goto(address);
  await page.getByText("Third_Mill 2400 min").click();
  const headings = await page.locator("h2:visible").allTextContents();
  expect(headings.join()).toBe(
    "Scenarios side by side,Each scenario,Utilization,States,Over time,Warm-up,Histograms,Intervals,Tables,Messages",
  );
  expect([requests, await page.locator("script").count()]).toEqual([[address], 0]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(340);

  const redOfText = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.querySelector('h1')).color")));
  };
  expect(await redOfText("light")).toBeLessThan(60);
  if (colorSchemes.includes("dark")) expect(await redOfText("dark")).toBeGreaterThan(200);
});

browserTest("bars and curves are drawn to scale, also when embedded under a strict CSP", async (page) => {
  // The Press works from 16 to 32 of 64 minutes, and is down from 48 to 56.
  const downtime = "downtime Press every 99 first 48\nWAIT 8\nend_downtime";
  const model = compileModel(press(`run 64\nlocation Press\n${downtime}`, { A: [16, 0, "WAIT 16"] }));
  const files = {
    "index.html": `<link rel="stylesheet" href="report.css">${reportMarkup(model.run({ timeline: true }))}`,
    "report.css": reportStyles,
  };
  await page.goto(await serve(files, { "content-security-policy": "default-src 'none'; style-src 'self'" }));
  const span = async (bar, part) => {
    const [whole, piece] = [await bar.boundingBox(), await bar.locator(part).boundingBox()];
    return [piece.x - whole.x, piece.width].map((length) => Math.round((64 * length) / whole.width));
  };
  const states = page.getByRole("img", { name: "Operation 25.0%, Down 12.5%, Idle 62.5%" });
  expect(await span(page.locator(".bar").first(), ".operation")).toEqual([0, 16]);
  expect(await span(states, ".down rect")).toEqual([16, 8]);

  const band = page.getByRole("img", { name: "Press over time" }).locator(".line");
  const highAt = (path) => [100, 260, 490, 520].map((x) => path.isPointInFill(new DOMPoint(x, 100)));
  expect(await band.evaluate(highAt)).toEqual([false, true, true, false]);
});

browserTest("the text of a model stays text", async (page) => {
  const text = "</pre></title></style><img src=x onerror=alert(1)> &amp; <!--";
  const logic = `DISPLAY "${text}" LOG "${text}", 0 REPORT AS "${text}"`;
  const declarations = `parameter Note = "${text}"\nscenario Other\nNote = "<i>"\nend_scenario`;
  const comparison = compileModel(jobs(declarations, { A: [1, logic] })).compare(options);
  await page.setContent(renderReport(comparison, { title: text, notice: text }));
  expect(await page.locator("img, body i:not([class])").count()).toBe(0);
  expect(await page.title()).toBe(text);
  for (const place of ["h1", ".warning", "td", "th", "summary", "pre"]) {
    expect((await page.locator(place).allTextContents()).join()).toContain(text);
  }
});

test("a big model gets a page of bounded size, which picks out its bottleneck", () => {
  const count = 300;
  const stations = Array.from({ length: count }, (_, index) => {
    const next = index + 1 < count ? `S${index + 1}` : "EXIT";
    const time = index === 217 ? 2 : "U(0.5, 0.2)";
    return `location S${index} units 1\nprocess A at S${index}\nWAIT ${time}\nrouting 1\nA to ${next}\nend_process`;
  });
  const source = `entity A\nresource Crowd units 5000\narrival A at S0 every 2.1 occurrences 60\n${stations.join("\n")}`;
  const page = renderReport(compileModel(source).run({ replications: 2, timeline: true }));
  expect(page.length).toBeLessThan(600_000);
  expect(page).toContain("The 24 busiest of 300");
  expect(page).toContain("and 4,980 more units");
  expect(page).toMatch(/title="S217">S217<\/span><svg class="bar"/);
  expect(page.match(/<figure/g)).toHaveLength(1 + 48 + 2);
});

test.each([
  ["nothing happens", startingWith("DISPLAY 1")],
  ["no time passes", jobs("resource R units 0", { A: [0, ""] })],
  ["values are extreme", jobs("variable X real", { A: [1e-7, "X = 1e300 WAIT 1e9 X = -1e-300"] })],
])("a run in which %s has a sound page", (_, source) => {
  expect(renderReport(compileModel(source).run(options))).not.toMatch(/NaN|undefined|null|Infinity|false|\[object/);
});

// 1 March 2027 is a Monday.
test.each([
  ["2027-03-01 08:00", "108 hr", "from Mon 1 Mar 2027, 08:00", "Mon,Tue,Wed,Thu,Fri"],
  ["Fri 21:30", "9 hr", "from Fri 21:30", "22:00,Sat,02:00,04:00"],
  ["2027-03-03 00:00", "4 wk", "from Wed 3 Mar 2027, 00:00", "8 Mar,15 Mar,22 Mar"],
  ["2027-09-15 00:00", "52 wk", "from Wed 15 Sep 2027, 00:00", "Nov,2028,Mar,May,Jul"],
  ["Mon 00:00", "4 wk", "with the clock in min", "0,20,000,40,000"],
])("the charts of a run that starts on %s and lasts %s", (start, length, note, labels) => {
  const source = jobs(`start "${start}"\nrun ${length}`, { A: [1, "WAIT 5"] });
  const [, charts] = renderReport(compileModel(source).run({ timeline: true })).split("<h2>Over time</h2>");
  const [, axis] = /<svg class="axis".*?>(.*?)<\/svg>/.exec(charts);
  expect(charts).toContain(`Replication 1, ${note}.`);
  expect(Array.from(axis.matchAll(/>([^<]+)</g), ([, label]) => label).join()).toBe(labels);
});

test("renderReport refuses a part of a result, and options that it does not have", () => {
  const result = shop.run();
  const [scenario] = shop.compare().scenarios;
  for (const wrong of [undefined, shop, result.summary, result.replications[0], scenario, JSON.stringify(result)]) {
    expect(() => renderReport(wrong)).toThrow("renderReport takes the whole result of `run`, `compare` or `optimize`.");
  }
  expect(() => renderReport(result, "Shop")).toThrow("The options must be an object.");
  expect(() => renderReport(result, { titel: "Shop" })).toThrow("There is no option `titel`");
  expect(() => renderReport(result, { notice: ["a"] })).toThrow("The option notice must be a string.");
  expect(renderReport(JSON.parse(JSON.stringify(result)), { title: undefined })).toBe(renderReport(result));
});

browserTest("a headline figure has its interval beside it", async (page) => {
  await page.setViewportSize({ width: 900, height: 700 });
  await page.setContent(renderReport(shop.run({ replications: 10 })));
  const heights = await page.locator(".tile").evaluateAll((tiles) => tiles.map((tile) => tile.offsetHeight));
  expect(new Set(heights).size).toBe(1);
});

test("a precompiled model holds no report", () => {
  expect(transpileModel(readFileSync("examples/job-shop.sim")).code).not.toContain("mexec-report");
});

test("--report writes the page of renderReport with a diagram, and leaves nothing else behind", () => {
  const cwd = scratchFolder({ "shop.sim": readFileSync("examples/job-shop.sim") });
  expect(cli(["simulate", "shop.sim", "--replications", "3", "--report", "out/r.html"], { cwd }).status).toBe(0);
  const parts = readFileSync(join(cwd, "out/r.html"), "utf8").split(/<section><h2>Flow<.*?<\/section>/s);
  expect(parts).toHaveLength(2);
  expect(parts.join("")).toBe(renderReport(shop.run(options), { title: "shop.sim" }));
  expect(readdirSync(join(cwd, "out"))).toEqual(["r.html"]);
});

test.each([
  ["m.sim", "it is the input m.sim"],
  ["linked.html", "it is the input m.sim"],
  ["lib.cjs", "it is the input lib.cjs"],
  ["in.txt", "the model reads it"],
  ["out.txt", "the model also writes it"],
  [".", "not a regular file"],
  ["reports/", "not a regular file"],
  ["other.sim", "a name for a source file"],
  ["other.HMD", "a name for a source file"],
  ["in.txt/r.html", "in.txt is not a folder"],
])("--report %s is refused before the run", (path, reason) => {
  const source = startingWith('DISPLAY "ran"', 'file In read "in.txt"\nfile Out write "out.txt"');
  const cwd = scratchFolder({ "m.sim": source, "in.txt": "1", "lib.cjs": "" });
  linkSync(join(cwd, "m.sim"), join(cwd, "linked.html"));
  const ended = cli(["simulate", "m.sim", "--externals", "lib.cjs", "--report", path], { cwd });
  expect(ended).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
});
