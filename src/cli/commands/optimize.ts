import { basename } from "node:path";
import type { Optimization } from "../../model/optimize/interface.js";
import type { Optimizer } from "../../model/optimize/optimizer.js";
import { plural } from "../../model/report/format.js";
import * as wording from "../../model/report/optimization/wording.js";
import { renderReport } from "../../model/report/page.js";
import { planRun } from "../../model/runtime/study/settings.js";
import { OptimizationDriver } from "../../model/studies/driver.js";
import { exitStatus, Failure } from "../failure.js";
import { toJson, writeLines, writeOut } from "../output.js";
import { Progress } from "../progress.js";
import { driveAsAsked } from "../simulate/queue.js";
import { type ModelFlags, runOptions, withModel } from "../simulate/session.js";
import { aligned } from "../simulate/tables.js";
import { writeFiles } from "../writer.js";

interface OptimizeFlags extends ModelFlags {
  vary: string[];
  minimize?: string;
  maximize?: string;
  subjectTo?: string[];
  budget?: number;
  scenario?: string;
}

const maxListed = 15;
const tickMilliseconds = 100;

export async function optimize(path: string, flags: OptimizeFlags): Promise<void> {
  await withModel(path, flags, [], async ({ source, open, interrupt }) => {
    const { filename } = source;
    const { vary, minimize, maximize, subjectTo, budget, scenario, externals, threads, report } = flags;
    const options = { ...runOptions(flags), vary, minimize, maximize, subjectTo, budget, scenario };
    const model = open(({ baseline, variants }) => [planRun(baseline, options, variants)]);
    const driver = new OptimizationDriver(model, options);
    const line = new Progress((done) => progressText(driver.optimizer, done));
    let finished = 0;
    const timer = setInterval(() => line.show(finished), tickMilliseconds);
    const errand = { flags, source, question: options };
    const result = await driveAsAsked(driver, model, errand, {
      threads,
      request: { path, externals },
      signal: interrupt,
      onArrivals(arrivals) {
        finished += arrivals.filter(({ kind }) => kind !== "progress").length;
      },
    }).finally(() => {
      clearInterval(timer);
      line.clear();
    });

    const notice = result.isInterrupted
      ? `Interrupted after ${plural(result.replications, "replication")}.`
      : undefined;
    if (result.candidates.length === 0) throw new Failure(`\n${notice}`, exitStatus.interrupted);
    try {
      const title = basename(filename);
      if (report !== undefined) writeFiles([{ path: report, content: renderReport(result, { title, notice }) }], []);
    } finally {
      await (flags.json ? writeOut(toJson(result)) : writeLines(describe(result)));
    }
    for (const warning of wording.warningsOf(result)) console.error(`${filename}: warning: ${warning}`);
    if (notice) throw new Failure(`\n${notice} That is the best found so far.`, exitStatus.interrupted);
    if (!result.best) process.exitCode = exitStatus.fault;
  });
}

function progressText({ progress: { budget, leader } }: Optimizer, done: number): string {
  const best = leader
    ? `; best so far ${wording.estimateText(leader.objective)}, at ${wording.settingText(leader)}`
    : "";
  return `${done.toLocaleString("en-US")} of at most ${budget.toLocaleString("en-US")} replications${best}`;
}

function* describe(result: Optimization): Generator<string> {
  const { best, candidates, varied, objective, isInterrupted } = result;
  if (isInterrupted) yield "";
  yield `Varied ${varied.map(wording.rangeText).join("; ")}.`;
  yield wording.effortText(result);
  if (best) {
    yield "";
    yield `Best: ${wording.settingText(best)}`;
    yield `  ${objective} is ${wording.estimateText(best.objective)}.`;
    for (const text of wording.constraintTexts(best)) yield `  ${text}`;
    yield `  ${wording.evidenceText(result)}`;
    yield `  ${wording.tiesText(result)}`;
  }
  const sound = candidates.filter(({ status }) => status !== "failed");
  const listed = sound.slice(0, maxListed);
  if (listed.length === 0) return;
  if (best && listed.length > 1) yield* ["", wording.pairingText];
  const labels = ["In the search", ...listed.map(({ status }) => wording.statusWords[status])];
  yield* aligned(wording.candidateCells(result, listed).map((cells, index) => [labels[index] as string, ...cells]));
  if (sound.length > listed.length) yield `and ${sound.length - listed.length} more, which --json lists`;
}
