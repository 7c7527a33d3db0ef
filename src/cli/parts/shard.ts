// `simulate --shard K/N`: runs a share of the replications, and writes down all that they tell, for `mexec merge`.
import { parse } from "node:path";
import type { OpenModel } from "../../model/open.js";
import { plural } from "../../model/report/format.js";
import { withCommas } from "../../model/runtime/kernel/fault.js";
import { SimulationError } from "../../model/runtime/run/errors.js";
import type { Study } from "../../model/runtime/study/study.js";
import type { ReplicationDriver } from "../../model/studies/driver.js";
import type { Driver, Round } from "../../model/studies/jobs.js";
import { attempt, packError } from "../../model/studies/protocol.js";
import { sourcePattern } from "../../source/extensions.js";
import { describeFault, exitStatus, Failure, usageError } from "../failure.js";
import { checkOutputName, fileReader } from "../simulate/files.js";
import type { ModelFlags, Session } from "../simulate/session.js";
import { acknowledge, type Note } from "../simulate/showing.js";
import { StudyProgress } from "../simulate/terminal.js";
import { driveOnThreads } from "../simulate/threads.js";
import { type ViewingFlags, whatToWatch } from "../simulate/viewing.js";
import { streamFiles } from "../writer.js";
import { type Label, PartWriter, release, type Shard } from "./part-file.js";

export interface ShardFlags {
  shard?: Shard;
  out?: string;
}

interface Share {
  readonly path: string;
  readonly flags: ModelFlags & ViewingFlags & ShardFlags;
  readonly session: Session;
  readonly model: OpenModel;
  readonly driver: ReplicationDriver;
}

interface PlannedPart {
  readonly path: string;
  write(share: Share): Promise<void>;
}

export function planPart(modelPath: string, shard: Shard, out: string | undefined): PlannedPart {
  checkOutputName("--out", out);
  const path = out ?? `${modelPath === "-" ? "model" : parse(modelPath).name}-${shard.number}-of-${shard.count}.part`;
  if (sourcePattern.test(path)) throw new Failure(`error: cannot write ${path}: that is a name for a source file`);
  return { path, write: (share) => writePart(path, shard, share) };
}

/** A fault ends the part, and is kept in it, so that merging fails as one run would. */
async function writePart(target: string, shard: Shard, share: Share): Promise<void> {
  const { path, flags, session, model, driver } = share;
  const { study } = driver;
  const [start, end] = jobsOf(shard, study);
  const numberOf = (job: number): string => withCommas(study.describeJob(job).replication);
  let next = start;
  const progress = new StudyProgress(
    study,
    () => `${withCommas(next - start)} of ${plural(end - start, "replication")} finished`,
  );
  let fault: SimulationError | undefined;

  await streamFiles([], async (open) => {
    const part = new PartWriter(open({ path: target }), labelOf(shard, share));
    const whole = driver.rounds().next().value as Round;
    const round: Round = {
      length: end - start,
      areTrials: false,
      jobAt: (place) => whole.jobAt(start + place),
      nameOf: (place) => whole.nameOf(start + place),
      take(place, outcome) {
        const index = start + place;
        if (outcome instanceof SimulationError) {
          fault = outcome;
          part.add({ index, kind: "failed", fault: packError(outcome) });
        } else part.add({ index, kind: "done", outcome });
        next++;
        return fault !== undefined;
      },
    };
    const once: Driver<void> = {
      setups: driver.setups,
      *rounds() {
        yield round;
      },
    };
    // Whatever `merge` may be asked for is gathered, and only the first part has the replication that is filmed.
    const watched = { ...whatToWatch(flags), flows: true, ...(shard.number > 1 && { film: undefined }) };
    const { replication: firstReplication } = study.describeJob(0);
    const showing = { ...watched, firstReplication, isJson: false, keepsMessages: true, canPrompt: false };
    await driveOnThreads(once, model, {
      threads: flags.threads,
      request: { path, externals: undefined, showing },
      signal: session.interrupt,
      onNote(note: Note, place) {
        part.add({ index: start + place, kind: "note", note: acknowledge(note) });
      },
    });
    if (!fault && next < end) throw new Failure(`\nInterrupted. Not written: ${target}.`, exitStatus.interrupted);
    part.close();
  }).finally(() => progress.close());

  if (fault) throw new Failure(`${describeFault(fault, session.source)}\n  note: the run up to here is in ${target}`);
  console.error(`Wrote ${target}, with replications ${numberOf(start)} to ${numberOf(end - 1)}.`);
}

/** A run of whole replications, each with a job for every scenario. */
function jobsOf({ number, count }: Shard, { jobCount, plans }: Study): [start: number, end: number] {
  const replications = jobCount / plans.length;
  if (plans.some(({ definition }) => definition.keepsArrays))
    throw usageError("--shard cannot be used with an array that has `keep`: each replication needs the one before");
  if (count > replications) throw usageError(`${plural(replications, "replication")} cannot make ${count} parts`);
  const before = (parts: number): number => Math.floor((parts * replications) / count) * plans.length;
  return [before(number - 1), before(number)];
}

function labelOf(shard: Shard, { path, flags, session, driver }: Share): Label {
  const { shard: _, out, threads, allowOutside, ...study } = flags;
  const read = fileReader(path);
  const { createHash } = process.getBuiltinModule("node:crypto");
  const digestOf = (file: string): string => {
    const content = attempt(() => read(file));
    return "value" in content ? createHash("sha256").update(content.value).digest("hex") : "";
  };
  const files = driver.study.plans.flatMap(({ definition }) => definition.files).filter(({ mode }) => mode === "read");
  const paths = new Set(files.map((file) => file.path));
  const data = Object.fromEntries(Array.from(paths, (file) => [file, digestOf(file)]));
  return { release, shard, path, text: session.source.text, flags: study, data };
}
