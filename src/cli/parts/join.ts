// The executor of `mexec merge`. It runs nothing: the parts have the outcome of each job, in order.
import { isDeepStrictEqual } from "node:util";
import type { WrittenFile } from "../../model/runtime/results/outbox.js";
import type { Comparison, ReplicationDriver, RunResult } from "../../model/studies/driver.js";
import { drive } from "../../model/studies/jobs.js";
import { handIn } from "../../model/studies/protocol.js";
import { SourceFile } from "../../source/source-file.js";
import { Failure } from "../failure.js";
import { inputName } from "../input.js";
import type { Stored } from "../simulate/session.js";
import type { Oversight } from "../simulate/threads.js";
import { type Label, readEntries, readLabel, release } from "./part-file.js";

/** Their paths are in the order of their numbers. */
export interface Parts extends Stored {
  /** That of the first. The others agree with it. */
  readonly label: Label;
  drive(driver: ReplicationDriver, oversight: Oversight): Promise<RunResult | Comparison>;
}

const maxMissingNamed = 10;

/** Refuses anything but every part of one study, once. */
export async function gatherParts(paths: readonly string[]): Promise<Parts> {
  const byNumber = new Map<number, { readonly path: string; readonly label: Label }>();
  for (const path of paths) {
    const label = await readLabel(path);
    if (label.release !== release)
      throw new Failure(
        `error: ${path} was written by mexec ${label.release}, and this is ${release}; merge with that`,
      );
    const [other] = byNumber.values();
    const difference = other && differenceBetween(label, other.label);
    if (difference) throw new Failure(`error: ${path} is not of the same study as ${other.path}: ${difference}`);
    const { number, count } = label.shard;
    const twin = byNumber.get(number);
    if (twin) throw new Failure(`error: part ${number} of ${count} is given twice, as ${twin.path} and as ${path}`);
    byNumber.set(number, { path, label });
  }
  const parts = [...byNumber].sort(([left], [right]) => left - right).map(([, part]) => part);
  const { label } = parts[0] as (typeof parts)[number];
  const { count } = label.shard;
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter((number) => !byNumber.has(number));
  const source = new SourceFile(label.text, inputName(label.path));
  const ordered = parts.map(({ path }) => path);
  if (missing.length === 0)
    return { label, source, paths: ordered, drive: (driver, oversight) => replay(driver, ordered, oversight) };
  const more = missing.length > maxMissingNamed ? ` and ${missing.length - maxMissingNamed} more` : "";
  const named = missing.slice(0, maxMissingNamed).join(", ") + more;
  throw new Failure(`error: of ${count} parts, ${missing.length > 1 ? "these are" : "this is"} missing: ${named}`);
}

function differenceBetween(one: Label, other: Label): string | undefined {
  if (one.text !== other.text) return "the model's text differs";
  if (one.shard.count !== other.shard.count)
    return `it is one of ${one.shard.count} parts, not of ${other.shard.count}`;
  const differing = (table: "flags" | "data"): string | undefined =>
    Object.keys({ ...one[table], ...other[table] }).find(
      (key) => !isDeepStrictEqual(one[table][key], other[table][key]),
    );
  const [flag, file] = [differing("flags"), differing("data")];
  if (flag) return `--${flag.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)} differs`;
  return file && `the file ${file} differs`;
}

function replay(
  driver: ReplicationDriver,
  paths: readonly string[],
  oversight: Oversight,
): Promise<RunResult | Comparison> {
  const declared = driver.study.plans.flatMap(({ definition }) => definition.files);
  const isDeclared = (file: WrittenFile): boolean =>
    declared.some(({ mode, path }) => mode === "write" && path === file.path);
  const { request, signal, onNote, onArrivals } = oversight;
  return drive(driver, async (round) => {
    for (const path of paths) {
      for await (const entry of readEntries(path)) {
        if (signal?.aborted) return;
        // Only the paths that the model declares have been checked.
        if (entry.kind === "done" && !entry.outcome.written.every(isDeclared))
          throw new Failure(`error: ${path} writes a file that its model does not declare`);
        // A part holds what any output needs, and one run would have gathered only what was asked for.
        if (entry.kind === "note" && entry.note.kind === "text" && request.showing?.isJson) continue;
        if (entry.kind === "done" && !round.jobAt(entry.index).timeline)
          Object.assign(entry.outcome, { timeline: undefined });
        handIn(entry, round, onNote);
        onArrivals?.([entry]);
      }
    }
  });
}
