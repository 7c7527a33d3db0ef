import { type EntityCue, type Film, maxClosingEntities, maxCues } from "../film.js";

const decimals = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const digits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const fixed = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export function amountText(value: number): string {
  return (Math.abs(value) < 1 ? digits : decimals).format(value);
}

/** Keeps its width while it runs. */
export function clockText(time: number): string {
  return time > 0 && time < 0.1 ? digits.format(time) : fixed.format(time);
}

/** How much of the run a film holds. */
export function extentText({ start, end, length, timeUnit, isFull, closing, trouble }: Film): string {
  const [from, to, whole] = [start, end, length].map(amountText);
  if (start === 0 && end === length && !isFull) return `Holds the whole run, ${whole} ${timeUnit}.`;
  const span = start === end && end === length && !isFull ? "only the end" : `${from} to ${to} ${timeUnit}`;
  const isCrowded = (trouble?.entities.length ?? 0) > maxClosingEntities;
  const last = closing
    ? `, and its last moment${isCrowded ? ` with the oldest ${amountText(maxClosingEntities)} entities` : ""}`
    : "";
  const limit = isFull ? ` That fills the limit of ${amountText(maxCues)} changes.` : "";
  return `Holds ${span} of a run of ${whole} ${timeUnit}${last}.${limit}`;
}

/** Such as "works at Mill, with Fitter". */
export function doingText({ cast }: Film, { doing, unit, seat, inside, waitsFor, holds }: EntityCue): string {
  if (inside !== undefined) return `is inside #${inside}`;
  const place = cast.units[unit]?.name;
  const isUnderWay = doing === "move" && seat === 0;
  const verb = { work: "works", block: "is blocked", move: "is ready to go", wait: "is", board: "is" }[doing];
  const what = isUnderWay
    ? `moves to ${place ?? "the exit"}`
    : `${verb} ${seat > 0 ? "at" : "beside"} ${place ?? "the exit"}`;
  const units = holds ? `, with ${holds.map((index) => cast.resourceUnits[index]?.name).join(", ")}` : "";
  return `${what}${units}${waitsFor ? `, and waits for ${waitsFor}` : ""}`;
}
