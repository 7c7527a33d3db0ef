import type { CompiledMacro } from "../../macro/interface.js";
import { isMacroError, reasonAt } from "../../macro/runtime/batch.js";
import { countOf, formatNumber, quote } from "../../source/wording.js";
import { parseNumber } from "../arguments.js";
import { usageError, withCodeFrames } from "../failure.js";
import { findMacro, loadMacroFile, type MacroFlags } from "../macro-file.js";
import { writeOut } from "../output.js";
import { Progress } from "../progress.js";

/** The values that one argument takes. A plain number is a range of one. */
interface Range {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

const largestChunk = 16_384;
const chunkMilliseconds = 50;

/** Prints a CSV row for each combination of the arguments' values, the last argument changing fastest. */
export async function sweep(
  path: string,
  name: string,
  stopText: string,
  argumentTexts: readonly string[],
  flags: MacroFlags,
): Promise<void> {
  const stop = parseNumber(stopText, "the stop");
  const ranges = argumentTexts.map((text, index) => parseRange(text, `argument $${index + 1}`));
  const total = combinations(ranges);
  if (!Number.isSafeInteger(total)) throw usageError("the ranges give more than 2^53 - 1 rows");
  const { file, program } = await loadMacroFile(path, flags);
  const macro = findMacro(program, name, file);

  const progress = new Progress((done) => `${Math.floor((100 * done) / total)}% of ${countOf(total, "row")}`);
  await withCodeFrames(file, async () => {
    // An empty batch checks the call before anything is printed.
    macro.map(stop, ...ranges.map(() => []));
    await writeOut(`${[...ranges.map((_, index) => `x${index + 1}`), "result"].join(",")}\n`);
    try {
      // Chunks start small and grow while they are quick, so slow rows still appear, and move the progress, in time.
      for (let done = 0, size = 1; done < total; ) {
        const started = performance.now();
        const length = Math.min(size, total - done);
        const { text, fault } = computeRows(macro, stop, columnsOf(ranges, done, length), done);
        if (performance.now() - started < chunkMilliseconds) size = Math.min(2 * size, largestChunk);
        if (process.stdout.isTTY) progress.clear();
        await writeOut(text);
        if (fault) throw fault;
        done += length;
        progress.show(done);
      }
    } finally {
      progress.clear();
    }
  });
}

function parseRange(text: string, what: string): Range {
  const parts = text.split(":");
  if (parts.length !== 1 && parts.length !== 3) {
    throw usageError(`${what} must be a number or a range from:to:count, but it is ${quote(text)}`);
  }
  const label = parts.length === 1 ? what : `each part of ${what}`;
  const [from = 0, to = from, count = 1] = parts.map((part) => parseNumber(part, label));
  if (parts.length === 1) return { from, to, count };
  if (!Number.isFinite(to - from)) throw usageError(`the range ${quote(text)} needs finite ends`);
  // One value cannot include two ends, so that 1 is meant as a step.
  const fewest = from === to ? 1 : 2;
  if (!Number.isSafeInteger(count) || count < fewest) {
    throw usageError(
      `the range ${quote(text)} needs a whole count of at least ${fewest}${hintForStep(from, to, count)}`,
    );
  }
  return { from, to, count };
}

function hintForStep(from: number, to: number, step: number): string {
  const steps = Math.round(Math.abs((to - from) / step));
  if (!Number.isSafeInteger(steps) || steps < 1) return "";
  const range = [from, to, steps + 1].map(formatNumber).join(":");
  return `; its third part is the number of values, not a step: try ${quote(range)}`;
}

function combinations(ranges: readonly Range[]): number {
  return ranges.reduce((product, { count }) => product * count, 1);
}

function valueAt({ from, to, count }: Range, step: number): number {
  if (step === 0) return from;
  if (step === count - 1) return to;
  // Dividing last makes 0:1:11 give 0.3, and not 0.30000000000000004.
  const scaled = (to - from) * step;
  return from + (Number.isFinite(scaled) ? scaled / (count - 1) : (to - from) * (step / (count - 1)));
}

function columnsOf(ranges: readonly Range[], firstRow: number, length: number): Float64Array[] {
  return ranges.map((range, position) => {
    const repeats = combinations(ranges.slice(position + 1));
    return new Float64Array(length).map((_, row) =>
      valueAt(range, Math.floor((firstRow + row) / repeats) % range.count),
    );
  });
}

/** The rows up to the first that fails, and then its error, reworded for the whole sweep. */
function computeRows(
  macro: CompiledMacro,
  stop: number,
  columns: readonly Float64Array[],
  firstRow: number,
): { text: string; fault?: Error } {
  const inputsOf = (row: number): string => columns.map((column) => formatNumber(column[row] ?? 0)).join(",");
  try {
    const rows = Array.from(macro.map(stop, ...columns), (result, row) => `${inputsOf(row)},${formatNumber(result)}\n`);
    return { text: rows.join("") };
  } catch (error) {
    if (!isMacroError(error) || error.element === undefined) throw error;
    const row = error.element;
    const before = columns.map((column) => column.subarray(0, row));
    const reason = reasonAt(error, `row ${firstRow + row + 1}: ${inputsOf(row)}`);
    return { text: computeRows(macro, stop, before, firstRow).text, fault: Object.assign(error, { reason }) };
  }
}
