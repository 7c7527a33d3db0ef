// Paper neither scrolls nor unfolds. Whatever a report can show on a screen must be found in the text of its PDF.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileModel, renderReport } from "../../src/model/index.js";
import { browserTest, chromiumTest } from "../support/browser.js";
import { againstHangs } from "../support/cli.js";

const canReadPdf = spawnSync("pdftotext", ["-v"], againstHangs).error === undefined;

function printTest(name: string, run: Parameters<typeof browserTest>[1]) {
  if (canReadPdf) return chromiumTest(name, run);
  process.stderr.write(`Skipped, since there is no pdftotext on PATH: ${name}\n`);
  test.skip(name);
}

const withoutSpaces = (text: string) => text.replace(/\s+/g, "");
const countOf = (part: string, text: string) => text.split(part).length - 1;

function tally(items: readonly string[]) {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** Prints a report on A4, and returns what is on the paper less often than on the screen, where all is unfolded. */
async function lostOnPaper(page, report: string) {
  await page.setContent(report);
  const pdf = await page.pdf({ format: "A4" });
  const printed = execFileSync("pdftotext", ["-raw", "-", "-"], { input: pdf, encoding: "utf8", ...againstHangs });
  const textsOf = (selector: string): Promise<string[]> =>
    page.locator(selector).evaluateAll((elements) =>
      elements.flatMap((element) => {
        if (element.closest(".on-paper")) return [];
        for (const gap of element.querySelectorAll("wbr")) gap.remove();
        element.normalize();
        return Array.from(element.childNodes, (node) => node.textContent.trim()).filter(Boolean);
      }),
    );
  // A figure is looked for as a whole word, so that "±7" does not pass for "±7.44". A name may be wrapped anywhere.
  const figures = (await textsOf("td:not(.text, .words), .value, .tile b")).flatMap((text) => text.split(/\s+/));
  const names = (await textsOf("th, td.text, td.words, .name, h2, h3, summary")).map(withoutSpaces);
  const lines = (await textsOf("pre")).flatMap((text) => text.split("\n")).map(withoutSpaces);
  expect(figures.length).toBeGreaterThan(50);
  const [words, letters] = [tally(printed.split(/\s+/)), withoutSpaces(printed)];
  return [
    ...[...tally(figures)].filter(([figure, count]) => (words.get(figure) ?? 0) < count),
    ...[...tally([...names, ...lines])].filter(([name, count]) => countOf(name, letters) < count),
  ];
}

const jobShop = readFileSync("examples/job-shop.sim", "utf8");
const longName = (index: number) => `Three_mills_and_two_machinists_on_the_late_shift_${index}`;

/** With its baseline it has six scenarios. */
const stall = compileModel(`run 200
  period 50
  measure Buyers_served_for_each_seller_on_duty = entities.Buyer.exits / Sellers
  entity Buyer\nlocation Stall capacity inf\nresource Seller units Sellers
  parameter Sellers = 1 from 1 to 6\nparameter Pace = 1
  arrival Buyer at Stall every E(2)
  process Buyer at Stall\nUSE Seller FOR E(Pace)\nOBSERVE "Served at", CLOCK()\nrouting 1\nBuyer to EXIT\nend_process
  ${[2, 3, 4, 5, 6].map((count) => `scenario ${longName(count)}\nSellers = ${count}\nPace = ${count}\nend_scenario`).join("\n")}`);

printTest("every figure of the job shop is printed", async (page) => {
  const result = compileModel(jobShop).run({ replications: 5, timeline: true });
  expect(await lostOnPaper(page, renderReport(result))).toEqual([]);
});

printTest("six scenarios are printed side by side, and each with its charts and tables", async (page) => {
  const report = renderReport(stall.compare({ replications: 3, timeline: true }));
  expect(await lostOnPaper(page, report)).toEqual([]);
  expect(await page.locator("h2").allTextContents()).toContain("By period");
  expect(await page.locator(".scenarios > details:has(.chart):not([open])").count()).toBe(6);
});

printTest("so are many saved reports, large figures and a long message", async (page) => {
  const source = `run 1300000\nentity Grain\nlocation Silo capacity inf cost 1234 per min
    arrival Grain at Silo every E(9000)
    process Grain at Silo\nWAIT E(7000)\nrouting 1\nGrain to EXIT\nend_process
    initialization\nACTIVATE Monthly()\nDISPLAY "${"a long line ".repeat(30)}end"\nend_initialization
    subroutine Monthly()\nWHILE 1 = 1 DO BEGIN\nWAIT 130000\nREPORT AS "Month_" $ CLOCK()\nEND\nend_subroutine`;
  expect(await lostOnPaper(page, renderReport(compileModel(source).run({ replications: 2 })))).toEqual([]);
});

printTest("an optimisation without a feasible setting names its constraints, on paper too", async (page) => {
  const subjectTo = ["entities.Buyer.exits >= 1000", "resources.Seller.utilization <= 1", "clock >= 1", "clock <= 999"];
  const report = renderReport(stall.optimize({ vary: ["Sellers"], minimize: "Sellers", subjectTo, budget: 60 }));
  expect(await lostOnPaper(page, report)).toEqual([]);
  expect(await page.locator("thead th:visible").allTextContents()).toEqual(expect.arrayContaining(subjectTo));
  const warning = await page.locator(".warning").textContent();
  expect(warning).toContain("entities.Buyer.exits >= 1000 is met by none of 6 settings.");
  expect(warning).toContain("clock >= 1 is met by 6 of 6 settings. Its left side was 200.");
});

browserTest("no name is cut off in a chart, on a phone or on a wide screen", async (page) => {
  await page.setContent(renderReport(stall.compare({ replications: 2 })));
  for (const width of [360, 1366]) {
    await page.setViewportSize({ width, height: 700 });
    const names = page.locator(".headline .name");
    expect(await names.allTextContents()).toContain(longName(6));
    expect(await names.evaluateAll((all) => all.filter((name) => name.scrollWidth > name.clientWidth).length)).toBe(0);
  }
});
