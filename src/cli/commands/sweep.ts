import type { compile } from "../../macro/compile.js";
import { type Cost, type Origin, originOf, unknownCost } from "../../macro/origin.js";
import { checkCall } from "../../parallel/map.js";
import { unpackFault } from "../../parallel/protocol.js";
import { countOf } from "../../source/wording.js";
import { readLists } from "../arguments.js";
import { Failure, faultLine, usageError, withCodeFrames } from "../failure.js";
import { findMacro, loadMacroFile, type MacroFlags } from "../macro-file.js";
import { distinctHeadings, printTable } from "../number-table.js";
import { inert } from "../output.js";
import { openPlot } from "../plot-file.js";
import { Progress } from "../progress.js";
import type { TableLayout } from "../row-encoder.js";
import { parseSources, placeSources, withHeadings } from "../sweep/inputs.js";
import { Picture } from "../sweep/picture.js";
import { gridOf, type Input, type SweepAnswer, type SweepBrief } from "../sweep/protocol.js";
import { type FileFlags, fileRows, gridRows } from "../sweep/rows.js";
import { runSweep } from "../sweep/schedule.js";
import { noteHugeDividend, noteInexact } from "../values.js";

interface SweepFlags extends MacroFlags, FileFlags {
  input?: string;
  column?: string[];
  variables?: boolean;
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
  const { given, paths } = await readLists(argumentTexts, { decimal: flags.decimal, decimalSetting: "--decimal" });
  refuseIdleFlags(flags, { readsLists: paths.length > 0 });
  const sources = parseSources(stopText, given, { hasFile, math: flags.math });
  const savePlot = flags.plot === undefined ? undefined : openPlot(flags.plot, [path, input ?? path, ...paths]);
  const { file, program } = await loadMacroFile(path, flags, flags.native ? await nativeCompiler() : undefined);
  const macro = findMacro(program, name, file);
  const inputs = withHeadings(placeSources(sources, macro.parameters, { hasFile }), flags.column ?? []);
  await withCodeFrames(file, () => checkCall(macro, inputs.map(withoutRows)));

  const picture = savePlot && new Picture(macro.name, inputs, last);
  const rows = input === undefined ? gridRows(gridOf(inputs)) : await fileRows(input, inputs, flags);
  const variables = flags.variables ? macro.variables : [];
  const showsVariables = variables.length > 0;
  if (flags.variables && !showsVariables) console.error(`note: ${macro.name} has no variables`);
  const layout = picture && !flags.json ? undefined : layoutOf(inputs, { variables, kept: rows.kept }, flags);
  const origin = originOf(macro) as Origin;
  const { recipe } = origin;
  const cost = last === undefined ? costOf(origin, inputs) : unknownCost;
  const brief: SweepBrief = {
    recipe,
    inputs,
    last,
    keepsGoing,
    showsVariables,
    layout,
    collects: picture?.collects ?? "nothing",
  };

  const progress = new Progress((count) => describeProgress(count, rows.total));
  const failed = new FailedRows();
  let done = 0;
  let isInexact = false;
  let hasHugeDividend = false;
  async function run(print?: (text: Uint8Array) => Promise<void>): Promise<void> {
    try {
      await runSweep(brief, rows, { threads: flags.threads, cost }, async (answer) => {
        const { text, faults } = answer;
        if ((text && process.stdout.isTTY) || faults.length > 0 || answer.unread) progress.clear();
        if (text) await print?.(text);
        isInexact ||= answer.isInexact;
        hasHugeDividend ||= answer.hasHugeDividend === true;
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
    if (hasHugeDividend) noteHugeDividend();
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

/** A flag that would do nothing is likely to be a mistake. */
function refuseIdleFlags(flags: SweepFlags, { readsLists }: { readsLists: boolean }): void {
  const { input, decimal, column, keepColumns, variables, last, plot, json } = flags;
  const forFile =
    (decimal && !readsLists && "--decimal") || (column && "--column") || (keepColumns && "--keep-columns");
  if (forFile && input === undefined) throw usageError(`${forFile} is for the file of --input, but there is none`);
  const forRows = (variables && "--variables") || (keepColumns && "--keep-columns");
  if (forRows && plot !== undefined && !json) {
    throw usageError(`${forRows} adds to the rows, which --plot prints only with --json`);
  }
  if (variables && last !== undefined) throw usageError("--variables gives final values, so it cannot go with --last");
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

/** Where headings clash, ours keep their names, then the arguments', then the variables'. */
function layoutOf(
  [stop, ...args]: readonly Input[],
  { variables, kept }: Record<"variables" | "kept", readonly string[]>,
  { json, last }: SweepFlags,
): TableLayout {
  const names = args.filter(({ isShown }) => isShown).map(({ name }) => name);
  const outputs = last === undefined ? ["result"] : ["iteration", "state"];
  const own = distinctHeadings(distinctHeadings(stop?.isShown ? ["stop"] : [], names, outputs), variables, []);
  return { format: json ? "json" : "csv", headings: distinctHeadings([], kept, own) };
}

function describeProgress(done: number, total: number | undefined): string {
  return total === undefined
    ? countOf(done, "row")
    : `${Math.floor((100 * done) / total)}% of ${countOf(total, "row")}`;
}

/** More would push the results off the screen. */
const mostOnTerminal = 20;

/** The rows that fail under `--keep-going`. */
class FailedRows {
  readonly #mostShown = process.stderr.isTTY ? mostOnTerminal : Number.POSITIVE_INFINITY;
  #count = 0;

  async report({ faults, unread = [] }: SweepAnswer): Promise<void> {
    const messages = [...unread, ...faults.map((fault) => faultLine(fault.filename, fault))];
    const lines = messages.slice(0, Math.max(0, this.#mostShown - this.#count)).map((message) => `${message}\n`);
    this.#count += messages.length;
    if (lines.length === 0) return;
    await new Promise((written) => process.stderr.write(inert(lines.join("")), written));
  }

  throwIfAny(total: number): void {
    if (this.#count === 0) return;
    const hint = this.#count > this.#mostShown ? "; send standard error to a file to see them all" : "";
    throw new Failure(`error: ${this.#count.toLocaleString("en-US")} of ${countOf(total, "row")} failed${hint}`);
  }
}
