import type { compile } from "../../macro/compile.js";
import { type Cost, type Origin, originOf, unknownCost } from "../../macro/origin.js";
import { checkCall } from "../../parallel/map.js";
import { unpackFault } from "../../parallel/protocol.js";
import { countOf } from "../../source/wording.js";
import { usageError, withCodeFrames } from "../failure.js";
import { findMacro, loadMacroFile, type MacroFlags } from "../macro-file.js";
import { distinctHeadings, printTable } from "../number-table.js";
import { openPlot } from "../plot-file.js";
import { Progress } from "../progress.js";
import type { TableLayout } from "../row-encoder.js";
import { FailedRows } from "../sweep/failures.js";
import { parseSources, placeSources } from "../sweep/inputs.js";
import { Picture } from "../sweep/picture.js";
import { gridOf, type Input, type SweepBrief } from "../sweep/protocol.js";
import { type FileFlags, fileRows, gridRows } from "../sweep/rows.js";
import { runSweep } from "../sweep/schedule.js";
import { noteInexact } from "../values.js";

interface SweepFlags extends MacroFlags, FileFlags {
  input?: string;
  last?: number;
  plot?: string;
  json?: boolean;
  threads?: number;
  native?: boolean;
}

/** Prints or plots a row for each combination of the arguments' values, or for each row of a file. */
export async function sweep(
  path: string,
  name: string,
  stopText: string,
  argumentTexts: readonly string[],
  flags: SweepFlags,
): Promise<void> {
  const { input, last, keepGoing: keepsGoing = false } = flags;
  const hasFile = input !== undefined;
  if (input === "-" && path === "-") throw usageError("the macro file and --input cannot both be standard input");
  if (!hasFile && flags.decimal) throw usageError("--decimal is for the file of --input, but there is none");
  const sources = parseSources(stopText, argumentTexts, { hasFile });
  const savePlot = flags.plot === undefined ? undefined : openPlot(flags.plot, [path, input ?? path]);
  const { file, program } = await loadMacroFile(path, flags, flags.native ? await nativeCompiler() : undefined);
  const macro = findMacro(program, name, file);
  const inputs = placeSources(sources, macro.parameters, { hasFile });
  await withCodeFrames(file, () => checkCall(macro, inputs.map(withoutRows)));

  const picture = savePlot && new Picture(macro.name, inputs, last);
  const layout = picture && !flags.json ? undefined : layoutOf(inputs, flags);
  const origin = originOf(macro) as Origin;
  const { recipe } = origin;
  const cost = last === undefined ? costOf(origin, inputs) : unknownCost;
  const brief: SweepBrief = { recipe, inputs, last, keepsGoing, layout, collects: picture?.collects ?? "nothing" };
  const rows = input === undefined ? gridRows(gridOf(inputs)) : await fileRows(input, inputs, flags);

  const progress = new Progress((count) => describeProgress(count, rows.total));
  const failed = new FailedRows();
  let done = 0;
  let isInexact = false;
  async function run(print?: (text: Uint8Array) => Promise<void>): Promise<void> {
    try {
      await runSweep(brief, rows, { threads: flags.threads, cost }, async (answer) => {
        const { text, faults } = answer;
        if ((text && process.stdout.isTTY) || faults.length > 0 || answer.unread) progress.clear();
        if (text) await print?.(text);
        isInexact ||= answer.isInexact;
        if (faults[0] && !keepsGoing) throw unpackFault(faults[0]);
        await failed.report(answer);
        picture?.add(answer);
        done += answer.length;
        progress.show(done);
      });
    } finally {
      progress.clear();
      rows.close();
    }
  }
  try {
    await withCodeFrames(file, () => (layout ? printTable(layout, run) : run()));
  } finally {
    if (isInexact) noteInexact();
  }
  if (picture) await savePlot(picture.figure);
  failed.throwIfAny(done);
}

/** Undefined, with a word of why, if WebAssembly has to do. */
async function nativeCompiler(): Promise<typeof compile | undefined> {
  const native = await import("../../native/index.js");
  const support = native.nativeSupport();
  if (support.available) return native.compile;
  console.error(`note: WebAssembly runs in the place of native kernels: ${support.reason}`);
  return undefined;
}

function withoutRows(input: Input, place: number): unknown {
  if (place === 0 && input.kind === "range") return input.range.from;
  return "value" in input ? input.value : [];
}

/** Only neighbours with the same stop are run together. */
function costOf(origin: Origin, [stop, ...args]: readonly Input[]): Cost {
  if (stop?.kind === "number") return origin.costOf(stop.value);
  if (stop?.kind !== "range" || gridOf(args).length === 0) return unknownCost;
  return { ...unknownCost, width: origin.costOf(stop.range.from).width };
}

function layoutOf([stop, ...args]: readonly Input[], { json, last }: SweepFlags): TableLayout {
  const names = args.filter(({ isShown }) => isShown).map(({ name }) => name);
  const outputs = last === undefined ? ["result"] : ["iteration", "state"];
  return { format: json ? "json" : "csv", headings: distinctHeadings(stop?.isShown ? ["stop"] : [], names, outputs) };
}

function describeProgress(done: number, total: number | undefined): string {
  return total === undefined
    ? countOf(done, "row")
    : `${Math.floor((100 * done) / total)}% of ${countOf(total, "row")}`;
}
