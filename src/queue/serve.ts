// The side of a worker that runs in each of its threads. Unlike a pool's thread it has the compiler, since what comes
// from a queue is source text, and never code.
import { openModel } from "../model/open.js";
import type { Host } from "../model/runtime/kernel/host.js";
import type { TableData, Tables } from "../model/runtime/kernel/tables.js";
import { type Equipment, Runner } from "../model/studies/jobs.js";
import { type Dispatch, redeem } from "../model/studies/protocol.js";
import { Courier, jobRunner } from "../model/studies/serve.js";
import { serve } from "../parallel/crew/serve.js";
import { SourceFile } from "../source/source-file.js";
import { type Order, type Outcomes, type Parcel, unpackJobs } from "./batch.js";
import { compress, decode, toText } from "./encoding.js";

export interface BatchBrief {
  readonly parcel: Uint8Array;
}

export interface BatchAnswer {
  readonly outcomes: Uint8Array;
  /** What the jobs took, without the compiler. */
  readonly milliseconds: number;
}

interface Outfit<Extra, Note> {
  readonly tables: Tables;
  /** Is set to the index of each job as it begins. */
  readonly currentJob: Int32Array;
  /** Is called for each batch. Whatever it says of files is overruled. */
  equip(extra: Extra, courier: Courier<Note>): Equipment;
}

/** Runs the batches that `startWorker` sends, until the thread is ended. */
export function serveBatches<Extra, Note>({ tables, currentJob, equip }: Outfit<Extra, Note>): void {
  serve<BatchBrief, Order>(({ parcel: bytes }) => {
    const parcel = decode<Parcel<Extra>>(bytes);
    const files = filesIn(parcel, tables);
    const model = openModel(new SourceFile(parcel.text, parcel.filename), files);

    return ({ start, areTrials, jobs }): BatchAnswer => {
      const startTime = performance.now();
      const dispatches: Dispatch<Note>[] = [];
      const courier = new Courier<Note>((dispatch) => dispatches.push(dispatch));
      const run = jobRunner(courier, () => {
        const equipment = equip(parcel.extra, courier);
        return new Runner(model.definitionOf, { ...equipment, host: { ...equipment.host, ...files } });
      });
      for (const [place, job] of unpackJobs(jobs).entries()) {
        Atomics.store(currentJob, 0, start + place);
        run(job, start + place, areTrials);
      }
      courier.send();
      const outcomes: Outcomes<Note> = dispatches.flatMap(({ notices: all, numbers }) => {
        const notices = all.filter(({ kind }) => kind !== "progress");
        return notices.length > 0 ? { notices, numbers: [...numbers] } : [];
      });
      return { outcomes: compress(toText(outcomes)), milliseconds: performance.now() - startTime };
    };
  });
}

/** A model can read only what came with it. Each table is parsed once. */
function filesIn({ files, hasWorkbooks }: Parcel<unknown>, tables: Tables): Pick<Host, "readFile" | "tables"> {
  const contents = new Map(files);
  const parsed = new Map<string, TableData>();
  const read: Tables["read"] = (content, source) => {
    const key = JSON.stringify(source);
    if (!parsed.has(key)) parsed.set(key, tables.read(content, source));
    return parsed.get(key) as TableData;
  };
  return { readFile: (path) => redeem(contents.get(path)), tables: { ...tables, hasWorkbooks, read } };
}
