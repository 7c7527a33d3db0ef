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

/** Such as "Tue 09:30", with the date if the model has one. Empty beyond the reach of dates. */
export function momentText({ calendar: { moment, isDated, unit } }: Film, clock: number): string {
  const date = new Date(moment + Math.round(clock * unit));
  if (Number.isNaN(date.getTime())) return "";
  const [day, time = ""] = date.toISOString().split("T");
  return `${date.toUTCString().slice(0, 3)} ${isDated ? `${day} ` : ""}${time.slice(0, 5)}`;
}

/** How much of the run a film holds. */
export function extentText(film: Film): string {
  const { start, end, length, timeUnit, isFull, closing, isClosingCrowded, trouble } = film;
  const [from, to, whole] = [start, end, length].map(amountText);
  if (start === 0 && end === length && !isFull) return `Holds the whole run, ${whole} ${timeUnit}.`;
  const span = start === end && end === length && !isFull ? "only the end" : `${from} to ${to} ${timeUnit}`;
  const last = closing
    ? `, and its last moment${isClosingCrowded ? ` with the oldest ${amountText(maxClosingEntities)} entities` : ""}`
    : "";
  const limit = isFull ? ` That fills the limit of ${amountText(maxCues)} changes.` : "";
  const isMissed = trouble && (closing ? trouble.time < length : trouble.time < start);
  const missed = isMissed ? ` The deadlock formed outside that, at ${amountText(trouble.time)} ${timeUnit}.` : "";
  return `Holds ${span} of a run of ${whole} ${timeUnit}${last}.${limit}${missed}`;
}

/** Such as "works at Mill, with Fitter". */
export function doingText({ cast }: Film, cue: EntityCue): string {
  const { unit, inside, waitsFor, holds } = cue;
  if (inside !== undefined) return `is inside #${inside}`;
  const units = holds ? `, with ${holds.map((index) => cast.resourceUnits[index]?.name).join(", ")}` : "";
  return `${verbOf(cue)} ${cast.units[unit]?.name ?? "the exit"}${units}${waitsFor ? `, and waits for ${waitsFor}` : ""}`;
}

function verbOf({ doing, seat, motion, time }: EntityCue): string {
  if (doing === "move") return seat > 0 ? "is about to leave" : "moves to";
  if (doing === "work" && motion?.along === "lane" && motion.end > time) return "moves along";
  return `${doing === "work" ? "works" : doing === "block" ? "is blocked" : "is"} ${seat > 0 ? "at" : "beside"}`;
}
