// Runs what the reader has asked for, and tells the page how that goes.
import { type OpenModel, openModel } from "../../model/open.js";
import { reportMarkup } from "../../model/report/page.js";
import { SimulationError } from "../../model/runtime/run/errors.js";
import { planRun } from "../../model/runtime/study/settings.js";
import { type Comparison, ReplicationDriver, type RunOptions } from "../../model/studies/driver.js";
import type { Arrival } from "../../model/studies/protocol.js";
import type { Job } from "../../pages/orders.js";
import { runStudy, type Studied } from "../../pages/studies.js";
import type { Alternative, Findings, Jobs, Request, StudyUpdate } from "../protocol.js";
import type { PackedModel } from "../publication.js";
import { cardsMarkup } from "./cards.js";
import { faultIn, refusalOf, warningsIn } from "./troubles.js";
import { unpack } from "./unpack.js";

export function optionsFor(
  { options }: PackedModel,
  { seed, runLength }: Request,
  { scenario, changes }: Alternative,
): RunOptions {
  return { ...options, seed, runLength, scenario, set: { ...options.set, ...Object.fromEntries(changes) } };
}

export const study: Job<Jobs, "study"> = async ({ model: packed, request, workerCode }, send) => {
  const { alternatives } = request;
  const { file, host } = await unpack(packed);
  const model = openModel(file, host);
  let failed = 0;
  try {
    const driver = driverFor(model, packed, request);
    const progress = new Progress(driver);
    const studied = await runStudy(file, model, driver, {
      workerCode,
      readFile: host.readFile,
      onArrivals: (arrivals) => send(progress.after(arrivals)),
      onFailure(job) {
        failed = job % alternatives.length;
      },
    });
    send({ kind: "findings", findings: findingsOf(studied, packed) });
  } catch (error) {
    // The command has compiled each scenario, so only the reader's own changes can be refused, and they come last.
    const trouble =
      error instanceof SimulationError
        ? faultIn(alternatives[failed] as Alternative, failed, error)
        : refusalOf(alternatives.at(-1) as Alternative, error);
    send({ kind: "fault", trouble });
  }
};

/** The alternatives take the place of the model's scenarios, and are compared as those would be. */
function driverFor(model: OpenModel, packed: PackedModel, request: Request): ReplicationDriver {
  const { alternatives, replications, seed, runLength } = request;
  const scenarios = alternatives.map((alternative) => {
    const { parameters } = planRun(model.baseline, optionsFor(packed, request, alternative), model.variants);
    return { name: alternative.label, texts: Object.entries(parameters) };
  });
  const names = scenarios.map(({ name }) => name);
  const driver = new ReplicationDriver(
    { ...model, baseline: { ...model.baseline, scenarios } },
    names.length > 1 ? "compare" : "run",
    { ...packed.options, set: {}, seed, runLength, replications, scenario: names[0], scenarios: names, timeline: true },
  );
  // The report shows only the messages of the first replication.
  driver.onReplication = (results) => {
    if (driver.finished > 1) for (const result of results) result.output = [];
  };
  return driver;
}

class Progress {
  readonly #driver: ReplicationDriver;
  /** How far each job has come, from 0 to 1. */
  readonly #underWay = new Map<number, number>();
  #done = 0;

  constructor(driver: ReplicationDriver) {
    this.#driver = driver;
  }

  after(arrivals: readonly Arrival<unknown>[]): StudyUpdate {
    for (const arrival of arrivals) {
      if (arrival.kind === "progress") this.#underWay.set(arrival.index, arrival.clock / arrival.end || 0);
      if (arrival.kind !== "done") continue;
      this.#underWay.delete(arrival.index);
      this.#done++;
    }
    const { finished, study } = this.#driver;
    const jobs = [...this.#underWay.values()].reduce((sum, part) => sum + part, this.#done);
    return { kind: "progress", finished, share: jobs / study.jobCount };
  }
}

function findingsOf({ result, diagramOf }: Studied, { remarks }: PackedModel): Findings {
  const comparison: Comparison =
    "scenarios" in result ? result : { ...result, scenarios: [{ ...result, differences: null }] };
  return {
    troubles: warningsIn(comparison.scenarios),
    cards: cardsMarkup(comparison, new Map(remarks)),
    report: reportMarkup(result, { diagramOf }),
    files: Object.entries({ ...result.files, ...result.workbooks }),
  };
}
