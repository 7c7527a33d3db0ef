// What listening to a run costs, and how long the player takes over a frame.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compileModel } from "../../dist/model/index.js";
import { launchChromium } from "./chromium.js";
import { figure, printTable, race, times } from "./measure.js";
import { queue } from "./models.js";

/** So many entities go round four halls, and are under way half of the time. */
function roundabout(entities) {
  const halls = ["A", "B", "C", "D"].map(
    (name, index) => `
location ${name} capacity inf
process Walker at ${name}
  WAIT E(10)
routing 1
  Walker to ${"BCDA"[index]} do MOVE FOR U(10, 5)
end_process`,
  );
  return `run 60\nentity Walker\narrival Walker at A quantity ${entities}${halls.join("")}`;
}

/** Runs in the page: the milliseconds from each frame to the next, and those that the player's script takes. */
async function timeFrames(count) {
  const request = requestAnimationFrame;
  const [gaps, scripts] = [[], []];
  globalThis.requestAnimationFrame = (draw) =>
    request((now) => {
      const start = performance.now();
      draw(now);
      scripts.push(performance.now() - start);
    });
  for (let last = await new Promise(request); gaps.length < count; last += gaps.at(-1)) {
    gaps.push((await new Promise(request)) - last);
  }
  return { gaps, scripts };
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

export async function benchWatching() {
  const model = compileModel(queue(20_000));
  const { plain, logged } = race({ plain: () => model.run(), logged: () => model.run({ onEvent() {} }) });
  printTable("M/M/1", ["Run", "Time, over a plain run"], [["With `onEvent`", times(logged / plain)]]);

  const browser = await launchChromium();
  if (!browser) return;
  const folder = mkdtempSync(join(tmpdir(), "mexec-"));
  const [source, output] = [join(folder, "round.sim"), join(folder, "round.html")];
  try {
    const rows = [];
    for (const entities of [200, 2000, 10_000]) {
      writeFileSync(source, roundabout(entities));
      execFileSync(process.execPath, ["dist/cli/mexec.cjs", "simulate", source, "--animate", output]);
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      await page.goto(pathToFileURL(output).href);
      await page.getByRole("slider").fill("500");
      await page.getByRole("combobox").selectOption({ label: "1 min/s" });
      const { gaps, scripts } = await page.evaluate(timeFrames, 120);
      const cells = [quantile(scripts, 0.5), quantile(gaps, 0.5), quantile(gaps, 0.95)];
      rows.push([entities.toLocaleString("en-US"), ...cells.map(figure)]);
      await page.close();
    }
    printTable(
      "The player, in ms",
      ["Entities in view", "Script, median", "Frame, median", "Frame, 95th percentile"],
      rows,
    );
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}
