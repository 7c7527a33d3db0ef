import { join } from "node:path";
import { isatty } from "node:tty";
import type { ReplicationResult } from "../../model/index.js";
import { isListing } from "../../model/listing/detect.js";
import type { OpenModel } from "../../model/open.js";
import { csvFileNames } from "../../model/report/csv.js";
import { plural } from "../../model/report/format.js";
import { maxDots } from "../../model/report/intervals.js";
import { precisionText } from "../../model/report/run-length.js";
import type { StoppingRule } from "../../model/run-length/until.js";
import { SimulationError } from "../../model/runtime/run/errors.js";
import { baselineName, isBaseline } from "../../model/runtime/study/settings.js";
import { type Comparison, ReplicationDriver, type RunResult } from "../../model/studies/driver.js";
import { describeFault, exitStatus, Failure, ModelFailure, usageError } from "../failure.js";
import type { Parts } from "../parts/join.js";
import type { ShardFlags } from "../parts/shard.js";
import { checkOutputName } from "../simulate/files.js";
import { present } from "../simulate/present.js";
import { driveAsAsked } from "../simulate/queue.js";
import { type ModelFlags, noteIfTimeOfDay, runOptions, type Session, withModel } from "../simulate/session.js";
import type { Note } from "../simulate/showing.js";
import { Prompter, StudyProgress } from "../simulate/terminal.js";
import type { Oversight } from "../simulate/threads.js";
import { Viewing, type ViewingFlags, viewingOutputs, whatToWatch } from "../simulate/viewing.js";

export interface SimulateFlags extends ModelFlags, ViewingFlags, ShardFlags {
  replications?: number;
  replication?: number;
  until?: string[];
  maxReplications?: number;
  scenario?: string[];
  compare?: boolean;
  csv?: string;
}

/** With `parts`, the replications are taken from those, and not run. */
export async function simulate(path: string, flags: SimulateFlags, parts?: Parts): Promise<void> {
  const { report, csv, shard } = flags;
  checkOutputName("--csv", csv, "a folder to write in");
  noteIfTimeOfDay("--from", flags.from);
  noteIfTimeOfDay("--to", flags.to);
  const outputs = csv === undefined ? [] : csvFileNames().map((name) => join(csv, name));
  if (!shard && flags.out !== undefined)
    throw usageError("--out names the part that --shard writes, which is not given");
  const part = shard && (await import("../parts/shard.js")).planPart(path, shard, flags.out);
  await withModel(path, flags, [...outputs, ...viewingOutputs(flags), ...(part ? [part.path] : [])], act, parts);

  async function act(session: Session): Promise<void> {
    const { source, interrupt } = session;
    const model = session.open((unread) => driverFor(unread, flags).study.plans);
    const driver = driverFor(model, flags);
    const isJson = flags.json ?? false;
    const viewing = new Viewing(flags, source, driver.study);
    driver.onReplication = (results) => {
      viewing.lookForDeadlock(results);
      if (driver.finished > maxDots && !isJson && csv === undefined) results.forEach(forgetTables);
    };
    const study = { path, flags, session, model, driver };
    if (part) return part.write(study);
    const result = await viewing.during(() => run({ ...study, viewing, parts }), interrupt);
    const diagrams = report === undefined ? undefined : await viewing.diagrams();

    const { finished, rule, isComplete } = driver;
    const extent = rule
      ? plural(finished, "replication")
      : `${finished} of ${plural(flags.replications ?? 1, "replication")}`;
    const notice = isComplete ? undefined : `Interrupted: ${extent} finished.`;
    if (finished === 0) throw new Failure(`\n${notice}`, exitStatus.interrupted);
    await present(result, { path, filename: source.filename, isJson, notice, report, diagrams, csv });
    for (const note of viewing.notes()) console.error(`note: ${note}`);
  }
}

function driverFor(model: OpenModel, flags: SimulateFlags): ReplicationDriver {
  const { replications, replication: firstReplication, until, maxReplications, compare, scenario: named = [] } = flags;
  const withBaseline = named.length > 0 ? [baselineName, ...named.filter((name) => !isBaseline(name))] : undefined;
  return new ReplicationDriver(model, compare || named.length > 1 ? "compare" : "run", {
    ...runOptions(flags),
    ...{ replications, firstReplication, until, maxReplications },
    scenario: named[0],
    scenarios: compare ? withBaseline : named,
    timeline: flags.report !== undefined || flags.shard !== undefined,
  });
}

interface Run {
  readonly path: string;
  readonly flags: SimulateFlags;
  readonly session: Session;
  readonly model: OpenModel;
  readonly driver: ReplicationDriver;
  readonly viewing: Viewing;
  readonly parts: Parts | undefined;
}

/** Runs the study on threads, with its progress, messages and questions on the terminal. */
async function run({ path, flags, session, model, driver, viewing, parts }: Run): Promise<RunResult | Comparison> {
  const { threads, externals, json: isJson = false, replication: firstReplication = 1 } = flags;
  const { source, interrupt } = session;
  const { study, rule } = driver;
  const progress = new StudyProgress(study, rule && (() => progressTowards(rule, driver.finished)));
  const prompter = new Prompter();

  /** The job sleeps meanwhile, so nothing that comes after it is shown. */
  async function answer({ prompt, answer }: Extract<Note, { kind: "prompt" }>): Promise<void> {
    const given = await progress.hiddenDuring(() => prompter.ask(prompt, interrupt));
    if (interrupt.aborted) return;
    answer.value[0] = given ?? prompt.value;
    Atomics.store(answer.isGiven, 0, 1);
    Atomics.notify(answer.isGiven, 0);
  }

  const showing = { firstReplication, isJson, canPrompt: isatty(0) && isatty(2), ...whatToWatch(flags) };
  const errand = { flags, source, question: [study.jobCount, flags.until] };
  const drive = (oversight: Oversight): Promise<RunResult | Comparison> =>
    parts ? parts.drive(driver, oversight) : driveAsAsked(driver, model, errand, oversight);
  try {
    return await drive({
      threads,
      request: { path, externals, showing },
      signal: interrupt,
      // External functions act on the world, so they must not be called for a replication that is not needed.
      isLockstep: rule !== undefined && externals !== undefined,
      onNote(note, job) {
        if (note.kind !== "text" && note.kind !== "prompt") return viewing.take(job, note);
        progress.introduce(job);
        if (note.kind === "text") progress.print(note.text);
        else if (!interrupt.aborted) void answer(note);
      },
      onArrivals(arrivals) {
        for (const arrival of arrivals) {
          if (arrival.kind === "done") progress.finish(arrival.index);
          if (arrival.kind === "progress") progress.advance(arrival.index, arrival.clock, arrival.end);
        }
        progress.flush();
      },
    });
  } catch (error) {
    if (!(error instanceof SimulationError)) throw error;
    const lacksLength = error.code === "endless-run" && isListing(source.text);
    const help = lacksLength ? '\n  help: a listing cannot hold a run length; give it with `--run "8 hr"`' : "";
    throw new ModelFailure(describeFault(error, source) + help, error.replication);
  } finally {
    progress.close();
    prompter.close();
  }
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
