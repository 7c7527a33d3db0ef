// Runs a model as the page's fields ask, for its report or for the film of one replication.
import { openModel } from "../../model/open.js";
import { reportMarkup } from "../../model/report/page.js";
import { growthWarnings } from "../../model/report/run-length.js";
import { distinctWarnings } from "../../model/report/warnings.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import { ReplicationDriver, type RunOptions } from "../../model/studies/driver.js";
import { hostWith } from "../../pages/host.js";
import { filmRun, runStudy } from "../../pages/studies.js";
import { SourceFile } from "../../source/source-file.js";
import { countOf } from "../../source/wording.js";
import { allScenarios, type Job, limits, type RunWarning, type StudyRequest } from "../protocol.js";
import { evaluateWhole } from "./fields.js";
import { printer } from "./replies.js";

const absence = "the page does not have this file; choose it under Data, or drop it on the page";

export const simulate: Job<"simulate"> = async (request, send) => {
  const replications = evaluateWhole(request.replications, "Replications", 1, limits.replications);
  const isComparison = request.scenario === allScenarios;
  const print = printer(send);
  let current = 0;
  let characters = 0;
  function onMessage(message: string, replication: number): void {
    characters += message.length + 1;
    if (characters > limits.outputCharacters) {
      throw new Error(`The playground takes at most ${countOf(limits.outputCharacters, "character")} of messages.`);
    }
    if (isComparison) return;
    if (replications > 1 && replication !== current) print(`Replication ${replication}`, undefined, "note");
    current = replication;
    print(message);
  }

  const file = new SourceFile(request.text, request.name);
  const host = hostWith(request.files, absence);
  const model = openModel(file, host);
  const options = { ...optionsOf(request), replications, timeline: true };
  const driver = new ReplicationDriver(model, isComparison ? "compare" : "run", options);
  const { result, diagramOf } = await runStudy(file, model, driver, {
    workerCode: request.workerCode,
    readFile: host.readFile,
    onMessage,
    onFailure(job) {
      const { replication, scenario } = driver.study.describeJob(job);
      send({ kind: "failed", run: { replication, scenario: isComparison ? scenario : undefined } });
    },
  });
  if (isComparison && characters > 0) send({ kind: "note", text: "The report has each scenario's messages." });
  send({
    kind: "report",
    markup: reportMarkup(result, { diagramOf }),
    files: { ...result.files, ...result.workbooks },
    warnings: [...doubtsAbout(request), ...warningsOf("scenarios" in result ? result.scenarios : [result])],
  });
};

/** `8:00` is minutes and seconds, as in logic, but whoever types it is likely to mean hours. */
function doubtsAbout({ runLength }: StudyRequest): RunWarning[] {
  const time = runLength.trim();
  if (!/^\d\d?:\d\d$/.test(time)) return [];
  return [{ text: `The run length ${time} is read as minutes and seconds; ${time}:00 would be hours.` }];
}

/** Those of the report. One of entities that are stuck names the first run in which that can be watched. */
function warningsOf(results: readonly ScenarioResult[]): RunWarning[] {
  const isComparison = results.length > 1;
  const ofRuns = results.flatMap((result) =>
    distinctWarnings([result]).map(({ code, message }): RunWarning => {
      const scenario = isComparison ? result.scenario : undefined;
      const first = result.replications.find(({ warnings }) => warnings.some((warning) => warning.code === code));
      const isWorthWatching = first !== undefined && (code === "deadlock" || code === "standstill");
      return {
        text: isComparison ? `${scenario}: ${message}` : message,
        run: isWorthWatching ? { replication: first.replication, scenario } : undefined,
      };
    }),
  );
  return [...ofRuns, ...growthWarnings(results).map((text) => ({ text }))];
}

export const animate: Job<"animate"> = (request, send) => {
  const firstReplication = evaluateWhole(request.replication, "The replication", 1, limits.replications);
  const file = new SourceFile(request.text, request.name);
  const options = { ...optionsOf(request), firstReplication };
  send(filmRun(file, hostWith(request.files, absence), options, request.from));
};

/** What a report and a film have in common, so that they are of the same run. */
function optionsOf({ seed, runLength, scenario }: StudyRequest): RunOptions {
  return {
    seed: evaluateWhole(seed, "The seed", 0, Number.MAX_SAFE_INTEGER),
    runLength: runLength.trim() || undefined,
    scenario: (scenario !== allScenarios && scenario) || undefined,
  };
}
