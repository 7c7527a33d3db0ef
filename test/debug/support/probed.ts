import { openModel, openWith } from "../../../src/model/open.js";
import { compileProbed } from "../../../src/model/probes/compile.js";
import { Tracker } from "../../../src/model/probes/frames.js";
import { Tracer } from "../../../src/model/probes/trace.js";
import { ReplicationDriver } from "../../../src/model/studies/driver.js";
import { Runner } from "../../../src/model/studies/jobs.js";
import { SourceFile } from "../../../src/source/source-file.js";

function firstJob(model, options) {
  const driver = new ReplicationDriver(model, "run", options);
  return {
    job: driver.rounds().next().value.jobAt(0),
    texts: new Map(Object.entries(driver.study.plans[0].parameters)),
  };
}

/** The outcome of one replication as a plain run gives it, or its fault. */
export function runPlain(source: string, options = {}, host = {}) {
  const model = openModel(new SourceFile(source, "test.sim"), host);
  return new Runner(model.definitionOf, { host }).run(firstJob(model, options).job);
}

export function openProbed(source: string, options = {}, host = {}) {
  const model = openWith(compileProbed, new SourceFile(source, "test.sim"), host);
  const { job, texts } = firstJob(model, options);
  return { job, subject: { model: model.compile(job.setup.variant), texts } };
}

/** The lines have single spaces between their columns. */
export function runTraced(source: string, { filter = {}, options = {}, host = {} } = {}) {
  const { job, subject } = openProbed(source, options, host);
  const lines: string[] = [];
  let tracer: Tracer | undefined;
  const attach = (sim) => {
    tracer = new Tracer(sim, filter, (line) => lines.push(line.replace(/^ *(\S+) +(.*?) +(\d+):/, "$1 $2 $3:")));
    return void new Tracker(sim, tracer);
  };
  const outcome = new Runner(() => subject.model.definition, { host, watchersOf: () => [attach] }).run(job);
  tracer?.flush();
  return { lines, outcome };
}
