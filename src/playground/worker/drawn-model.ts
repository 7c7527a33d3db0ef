// A model as the playground runs it, for a report or for a film.
import { FlowCounter } from "../../animation/flows.js";
import { layOut } from "../../animation/layout/index.js";
import { sketchWith } from "../../animation/sketch.js";
import { compileVariant } from "../../model/compile.js";
import { type Attach, listenTo } from "../../model/events/listen.js";
import type { RunOptions } from "../../model/index.js";
import type { FlowDiagram } from "../../model/report/flow-diagram.js";
import { createStudies, type Studies } from "../../model/run-length/model.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import type { Variants } from "../../model/runtime/study/settings.js";
import { createTables } from "../../model/tables/tables.js";
import { SourceFile } from "../../source/source-file.js";
import type { Source, StudyRequest } from "../protocol.js";
import { evaluateWhole } from "./fields.js";

const tables = createTables(() => {
  throw new Error("the playground has no workbooks; export to a .csv file, or use `mexec simulate`");
});

/** A model whose flows are counted in the first replication of each scenario. */
export class DrawnModel {
  readonly file: SourceFile;
  readonly variants: Variants;
  readonly studies: Studies;
  readonly counters = new Map<string | undefined, FlowCounter>();

  constructor({ name, text }: Source, attach: Attach = () => undefined) {
    this.file = new SourceFile(text, name);
    const count: Attach = (sim) => {
      if (sim.settings.replication > 1) return undefined;
      const counter = new FlowCounter(sim);
      this.counters.set(sim.settings.scenario, counter);
      return counter.listener;
    };
    this.variants = (texts) => listenTo(listenTo(compileVariant(this.file, texts).definition, count), attach);
    this.studies = createStudies(() => ({ baseline: this.variants(new Map()), variants: this.variants, tables }));
  }

  diagramOf({ scenario, parameters }: ScenarioResult): FlowDiagram {
    const flows = this.counters.get(scenario)?.flows ?? [];
    return { flows, diagrams: layOut(sketchWith(this.file, parameters), flows) };
  }
}

/** What a report and a film have in common, so that they are of the same run. */
export function runOptionsOf({ seed, runLength }: StudyRequest): RunOptions {
  return {
    seed: evaluateWhole(seed, "The seed", 0, Number.MAX_SAFE_INTEGER),
    runLength: runLength.trim() || undefined,
    readFile() {
      throw new Error("the playground has no files; use `mexec simulate`");
    },
  };
}
