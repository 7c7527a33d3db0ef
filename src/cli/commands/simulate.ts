import { join } from "node:path";
import { isatty } from "node:tty";
import type { ReplicationResult } from "../../model/index.js";
import { csvFileNames } from "../../model/report/csv.js";
import { plural } from "../../model/report/format.js";
import { maxDots } from "../../model/report/intervals.js";
import { precisionText } from "../../model/report/run-length.js";
import { StoppingRule } from "../../model/run-length/until.js";
import { Differences } from "../../model/runtime/study/comparison.js";
import { baselineName, isBaseline } from "../../model/runtime/study/settings.js";
import type { SourceFile } from "../../source/source-file.js";
import { checkOutputName } from "../simulate/files.js";
import { filesInUse, openStudy } from "../simulate/open.js";
import { present } from "../simulate/present.js";
import type { StudyRequest } from "../simulate/protocol.js";
import { type ModelFlags, noteIfTimeOfDay, runOptions, withModel } from "../simulate/session.js";
import { runOnThreads } from "../simulate/threads.js";
import { Viewing, type ViewingFlags, viewingOutputs, whatToWatch } from "../simulate/viewing.js";

interface SimulateFlags extends ModelFlags, ViewingFlags {
  replications?: number;
  until?: string[];
  maxReplications?: number;
  scenario?: string[];
  compare?: boolean;
  csv?: string;
}

export async function simulate(path: string, flags: SimulateFlags): Promise<void> {
  const { report, csv } = flags;
  checkOutputName("--csv", csv, "a folder to write in");
  noteIfTimeOfDay("--from", flags.from);
  noteIfTimeOfDay("--to", flags.to);
  const outputs = csv === undefined ? [] : csvFileNames().map((name) => join(csv, name));
  await withModel(
    path,
    flags,
    [...outputs, ...viewingOutputs(flags)],
    async ({ source, crew, interrupt, checkFiles }) => {
      const rule = StoppingRule.of(flags);
      const planned = rule?.maximum ?? flags.replications ?? 1;
      const request = describeStudy(path, source, { ...flags, replications: planned });
      checkFiles(filesInUse(request));
      const study = openStudy(request);
      const differences = request.comparison && new Differences(study);
      rule?.watch(study.plans);

      let finished = 0;
      let isEnough = false;
      function onRound(results: readonly ReplicationResult[]): boolean {
        differences?.add(results);
        isEnough = rule?.add(results) ?? false;
        if (++finished > maxDots && !request.isJson && csv === undefined) results.forEach(forgetTables);
        return isEnough;
      }
      const describeProgress = rule && (() => progressTowards(rule, finished));
      const viewing = new Viewing(flags, source, study);
      const oversight = { interrupt, onRound, onSighting: viewing.take.bind(viewing), describeProgress };
      await viewing.during(() => runOnThreads(study, request, crew, oversight), interrupt);
      const diagrams = report === undefined ? undefined : await viewing.diagrams();

      const extent = rule ? plural(finished, "replication") : `${finished} of ${plural(planned, "replication")}`;
      const notice = isEnough || finished === planned ? undefined : `Interrupted: ${extent} finished.`;
      await present(study, request, {
        finished,
        notice,
        differences,
        precision: rule?.precision,
        report,
        diagrams,
        csv,
      });
    },
  );
}

function describeStudy(path: string, { filename, text }: SourceFile, flags: SimulateFlags): StudyRequest {
  const { replications, until, externals } = flags;
  const named = flags.scenario ?? [];
  const withBaseline = named.length > 0 ? [baselineName, ...named.filter((name) => !isBaseline(name))] : undefined;
  const comparison = flags.compare ? { scenarios: withBaseline } : named.length > 1 ? { scenarios: named } : undefined;
  const extent = { replications, until };
  return {
    ...{ path, filename, text, comparison, externals },
    options: { ...runOptions(flags), ...extent, scenario: named[0], timeline: flags.report !== undefined },
    canPrompt: isatty(0) && isatty(2),
    isJson: flags.json ?? false,
    watch: whatToWatch(flags),
  };
}

/** Once they are in the summary, nothing that is printed needs them, and memory would grow with every replication. */
function forgetTables(result: ReplicationResult): void {
  for (const [key, part] of Object.entries(result)) {
    if (typeof part === "object" && key !== "warnings") Reflect.set(result, key, undefined);
  }
}

function progressTowards({ precision }: StoppingRule, finished: number): string {
  const unmet = precision.find(({ isMet, estimate }) => !isMet && estimate.interval);
  return `${plural(finished, "replication")} finished${unmet ? `; ${precisionText(unmet)}` : ""}`;
}
