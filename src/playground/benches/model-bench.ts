// Runs a model with its data files, for its output, its warnings, its report and its animation.
import { contentsFor, type DataFile } from "../documents/data.js";
import { byId } from "../dom.js";
import type { Fix } from "../editor/service.js";
import { allScenarios, type Report, type Run, type StudyRequest } from "../protocol.js";
import { AnimationView } from "../views/animation-view.js";
import { type DataEvents, DataList } from "../views/data-list.js";
import { type Choice, Fields } from "../views/fields.js";
import { fixButton, type ProblemsView } from "../views/problems.js";
import { ReportView } from "../views/report-view.js";
import type { Tabs } from "../views/tabs.js";
import { workerCode } from "../workers.js";
import type { Bench, Fittings, Program } from "./bench.js";

interface ModelFittings extends Fittings {
  readonly problems: ProblemsView;
  readonly tabs: Tabs;
  readonly dataEvents: DataEvents;
}

export class ModelBench implements Bench {
  readonly #fittings: ModelFittings;
  readonly #fields: Fields;
  readonly #data: DataList;
  readonly #report = new ReportView();
  readonly #animation: AnimationView;
  #program: Program | undefined;
  #paths: readonly string[] = [];
  #files: readonly DataFile[] = [];

  constructor(fittings: ModelFittings) {
    const { form, goTo, onBusyChange, dataEvents } = fittings;
    this.#fittings = fittings;
    this.#fields = new Fields(form, () => this.#runAgain());
    this.#data = new DataList(dataEvents);
    this.#animation = new AnimationView(form, goTo, onBusyChange);
  }

  get isBusy(): boolean {
    return this.#animation.isBusy;
  }

  /** `paths` are the files that the text reads. */
  expect(paths: readonly string[]): void {
    this.#paths = paths;
    this.#data.show(paths, this.#files);
  }

  supply(files: readonly DataFile[]): void {
    const [before, after] = [contentsFor(this.#paths, this.#files), contentsFor(this.#paths, files)];
    this.#files = files;
    this.#data.show(this.#paths, files);
    if (this.#paths.some((path) => before.get(path) !== after.get(path))) this.#runAgain();
  }

  clear(): void {
    this.cancel();
    this.#files = [];
    this.expect([]);
    this.#showFields([]);
    this.#report.clear();
    this.#animation.clear();
  }

  cancel(): void {
    this.#program = undefined;
    this.#animation.cancel();
  }

  expire(): void {
    for (const view of [this.#fittings.output, this.#fittings.problems, this.#report, this.#animation]) view.expire();
  }

  block(): void {
    this.#fittings.problems.showWarnings([]);
  }

  run(program: Program): void {
    const { fileWorker, output, problems } = this.#fittings;
    const { source, scenarios } = program;
    const study = { ...source, ...this.#showFields(scenarios), files: contentsFor(this.#paths, this.#files) };
    this.#program = program;
    this.#animation.show({ study, scenarios });
    let failed: Run | undefined;
    const abandon = (reason: string): void => {
      this.#report.clear(`There is no report, since the run ${reason}`);
      problems.showWarnings([]);
    };
    fileWorker.start(
      "simulate",
      { ...study, workerCode },
      {
        onUpdate: (update) => {
          if (update.kind === "report") this.#showReport(update);
          else if (update.kind === "failed") failed = update.run;
          else output.print(update);
        },
        onEnd: (fault) => {
          if (fault) abandon("failed. The output says why.");
          const aids = failed ? [" ", fixButton(this.#watching(failed))] : [];
          output.end(fault, "What the model shows with `DISPLAY` appears here.", ...aids);
        },
        onStop: () => {
          abandon("was stopped.");
          output.stop();
        },
      },
    );
  }

  stop(): void {
    this.#animation.stop();
  }

  #runAgain(): void {
    const program = this.#program;
    if (!program) return;
    this.#fittings.fileWorker.cancel();
    this.expire();
    this.#fittings.afterPause(() => this.run(program));
  }

  #showReport({ markup, files, warnings }: Report): void {
    const { output, problems } = this.#fittings;
    this.#report.show(markup);
    for (const [path, content] of Object.entries(files)) output.offerFile(path, content);
    problems.showWarnings(warnings.map(({ text, run }) => ({ text, action: run && this.#watching(run) })));
  }

  #watching(run: Run): Fix {
    return {
      name: `Watch replication ${run.replication}${run.scenario === undefined ? "" : ` of ${run.scenario}`}`,
      apply: () => {
        this.#animation.choose(run);
        this.#fittings.tabs.show("animation");
      },
    };
  }

  #showFields(scenarios: readonly string[]): Omit<StudyRequest, "files"> {
    byId("scenario-field").hidden = scenarios.length === 0;
    const choices: Choice[] = [["", "none"], ...scenarios.map((name): Choice => [name, name])];
    if (scenarios.length > 0) choices.push([allScenarios, "compare all"]);
    return {
      seed: this.#fields.bind(byId("seed"), "seed", "1"),
      replications: this.#fields.bind(byId("replications"), "replications", "1"),
      runLength: this.#fields.bind(byId("run-length"), "run", ""),
      scenario: this.#fields.choose(byId("scenario"), "scenario", choices),
    };
  }
}
