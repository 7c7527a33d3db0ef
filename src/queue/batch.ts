// What a coordinator and its workers hand each other. One job of BullMQ is a batch of a study's jobs.
import type { Job, Round, Setup } from "../model/studies/jobs.js";
import type { Notice, Supply } from "../model/studies/protocol.js";
import { fromJson, type Json, toJson } from "./encoding.js";

/** All that the jobs of a study need. It is stored once, and each worker fetches it once. It holds no JavaScript. */
export interface Parcel<Extra> {
  readonly filename: string;
  readonly text: string;
  /** What reading each of the model's files gave, by its declared path. */
  readonly files: readonly (readonly [path: string, content: Supply])[];
  readonly hasWorkbooks: boolean;
  /** For whoever has equipped the worker's threads. */
  readonly extra: Extra;
}

/** The jobs of a round from `start` on. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

/** The data of a job of BullMQ. */
export interface Order extends Span {
  readonly study: string;
  readonly areTrials: boolean;
  readonly jobs: Json;
}

/** What a job of BullMQ returns. The outcomes are not in it, since BullMQ copies it into a stream that outlives the study. */
export interface Receipt {
  /** How long the jobs took, if they were all run. */
  readonly milliseconds?: number;
  readonly cutOff?: { readonly index: number; readonly reason: string };
}

/** What is stored of a finished batch: all that its thread had to tell, as `Dispatch`es. */
export type Outcomes<Note> = readonly { readonly notices: readonly Notice<Note>[]; readonly numbers: number[] }[];

/** `round` is a digest of the round's jobs. So an id says what its outcomes are, whoever ordered them, and whenever. */
export function batchId(study: string, round: string, { start, length }: Span): string {
  return [study, round, start, length].join("-");
}

export function readBatchId(id: string): Span & { readonly study: string; readonly round: string } {
  const [study = "", round = "", start, length] = id.split("-");
  return { study, round, start: Number(start), length: Number(length) };
}

type JobRow = readonly [setup: number, replication: number, timeline: boolean];

/** Each setup is written once. */
export function packJobs(round: Round, { start, length }: Span): Json {
  const setups = new Map<Setup, number>();
  const rows = Array.from({ length }, (_, place): JobRow => {
    const { setup, replication, timeline } = round.jobAt(start + place);
    if (!setups.has(setup)) setups.set(setup, setups.size);
    return [setups.get(setup) as number, replication, timeline];
  });
  return toJson([[...setups.keys()], rows]);
}

export function unpackJobs(packed: Json): Job[] {
  const [setups, rows] = fromJson(packed) as [Setup[], JobRow[]];
  return rows.map(([setup, replication, timeline]) => ({ setup: setups[setup] as Setup, replication, timeline }));
}
