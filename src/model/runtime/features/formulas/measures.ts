// `measure`: the formulas that a model names.
import type { Site } from "../../kernel/fault.js";
import { lineAt, type Simulation } from "../../plant/simulation.js";
import type { Figures } from "../../results/figures.js";
import { Period } from "../../results/period.js";
import { FigureReader, pathText } from "./figure-reader.js";
import { evaluateFormula, type Formula } from "./formula.js";

export interface MeasureDefinition {
  readonly name: string;
  readonly formula: Formula;
  readonly site: Site;
}

/** Their ledger builds on all others. */
export function addMeasures(sim: Simulation, definitions: readonly MeasureDefinition[]): void {
  function report(figures: Figures): void {
    figures.measures = {};
    for (const definition of definitions) {
      const reader = new FigureReader(figures);
      const value = evaluateFormula(definition.formula, reader);
      // Assigning would not do for a measure that is called `__proto__`.
      const own = { value: Number.isFinite(value) ? value + 0 : null, enumerable: true, writable: true };
      Object.defineProperty(figures.measures, definition.name, { ...own, configurable: true });
      warnOfMissingFigures(sim, definition, reader);
    }
  }
  sim.part(Period).ledgers.push({ restart() {}, report });
}

/** The checks cannot know every figure: the states of a location, for one, depend on its capacity. */
function warnOfMissingFigures(sim: Simulation, { name, site }: MeasureDefinition, { deadEnds }: FigureReader): void {
  for (const [path, { lastKey }] of deadEnds) {
    // Which of these there are depends on what happened.
    if (lastKey === "logs" || lastKey === "periods") continue;
    const measure = `The measure ${name} (line ${lineAt(sim.definition, site)})`;
    const message = `${measure} uses \`${pathText(path)}\`, and this run has no such figure.`;
    if (!sim.warnings.some((it) => it.message === message)) sim.warnings.push({ code: "unknown-figure", message });
  }
}
