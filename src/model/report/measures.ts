// A model's own measures, with which its report begins.
import type { ScenarioResult } from "../runtime/study/results.js";
import { barsByScenario } from "./bars.js";
import { plural } from "./format.js";
import { type Content, html } from "./markup.js";
import { tile } from "./overview.js";

const maxTiles = 24;
const maxPanels = 6;

export function measureTiles({ summary, replications }: ScenarioResult): Content {
  const tiles = Object.entries(summary.measures ?? {})
    .slice(0, maxTiles)
    .map(([name, estimate]) => {
      const lacking = replications.length - estimate.count;
      return tile(name, lacking > 0 ? `no value in ${plural(lacking, "replication")}` : "measure", estimate, "number");
    });
  return tiles.length > 0 && html`<div class="tiles">${tiles}</div>`;
}

/** For each of the first measures, a bar for each scenario. */
export function measureBars(results: readonly ScenarioResult[]): Content {
  const names = [...new Set(results.flatMap(({ summary }) => Object.keys(summary.measures ?? {})))];
  const panels = names
    .slice(0, maxPanels)
    .map((element) => barsByScenario(results, { table: "measures", element, key: "" }, ""));
  return panels.some(Boolean) && html`<div class="panels headline">${panels}</div>`;
}
