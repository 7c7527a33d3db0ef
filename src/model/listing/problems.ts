// Every mistake that reading a listing can find.
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { countOf, quote } from "../../source/wording.js";

export { unsupported, unterminatedComment } from "../syntax/problems.js";

interface Placed {
  readonly text: string;
  readonly span: Span;
}

function layout(message: string, span: Span, suggestion?: string): Problem {
  return { code: "listing-layout", message, span, suggestion };
}

function assumption(message: string, span: Span): Problem {
  return { severity: "warning", code: "listing-assumption", message, span };
}

export function notListing(): Problem {
  const message = "This is not a ProModel listing: it has no title in a frame of stars.";
  return { code: "not-a-listing", message, span: { start: 0, end: 0 } };
}

export function collapsedSpace(span: Span): Problem {
  const message = "The white space of this listing has been collapsed, so its columns cannot be told apart.";
  const suggestion = "use the text file that ProModel wrote, not a copy from a PDF or a web page";
  return { code: "collapsed-white-space", message, span, suggestion };
}

export function modelTooLarge(limit: number, span: Span): Problem {
  const message = `As a model file, the listing would be longer than the limit of ${countOf(limit, "character")}.`;
  return { code: "file-too-large", message, span };
}

export function brokenFrame(span: Span): Problem {
  return layout("These stars begin no frame around a title. The listing may have been cut short.", span);
}

export function garbledAccents(span: Span): Problem {
  const message = "The accents of this listing are garbled, as when a file mixes UTF-8 with Windows-1252.";
  return { code: "garbled-accents", message, span, suggestion: "save the whole file in one encoding" };
}

export function missingRuler(title: Placed): Problem {
  return layout(`The section ${quote(title.text)} has no ruler of dashes to give its columns.`, title.span);
}

export function unmatchedHeadings({ span }: Placed, headings: number, columns: number): Problem {
  return layout(
    `This reads as ${countOf(headings, "heading")}, but the ruler has ${countOf(columns, "column")}.`,
    span,
  );
}

export function missingColumn(title: Placed, heading: string): Problem {
  return layout(`The section ${quote(title.text)} needs the column ${heading}, in its usual place.`, title.span);
}

export function misalignedCell({ text, span }: Placed): Problem {
  return layout(`${quote(text)} does not line up with a column.`, span, "start each cell where its dashes start");
}

export function textInMargin({ text, span }: Placed): Problem {
  const suggestion = "delete it, or if it is a row, start each cell where its dashes start";
  return layout(`${quote(text)} starts to the left of the table.`, span, suggestion);
}

export function strayText({ text, span }: Placed): Problem {
  return layout(`${quote(text)} belongs to no record or setting.`, span, "delete it, or start its line with `#`");
}

export function strayCell({ text, span }: Placed): Problem {
  return layout(`${quote(text)} stands in a column that cannot go on from the row above.`, span);
}

export function emptyCell(wanted: string, span: Span): Problem {
  return layout(`This row needs ${wanted}.`, span);
}

export function notName({ text, span }: Placed): Problem {
  return layout(`${quote(text)} is not a name.`, span);
}

export function unknownSection({ text, span }: Placed): Problem {
  const suggestion = "if it changes no result, delete the section";
  return { code: "unknown-section", message: `The section ${quote(text)} is unknown.`, span, suggestion };
}

export function unknownColumn({ text, span }: Placed): Problem {
  const suggestion = "if it changes no result, blank out its cells";
  return { code: "unknown-column", message: `The column ${quote(text)} is unknown.`, span, suggestion };
}

export function unknownSetting({ text, span }: Placed): Problem {
  const suggestion = "if it changes no result, delete it";
  return { code: "unknown-setting", message: `The setting ${quote(text)} is unknown.`, span, suggestion };
}

export function unknownValue({ text, span }: Placed, noun: string, known: readonly string[]): Problem {
  const message = text ? `The ${noun} ${quote(text)} is unknown.` : `The ${noun} is missing.`;
  return { code: "unknown-value", message, span, suggestion: `write one of: ${known.join(", ")}` };
}

export function emptyUnknownColumn({ text, span }: Placed): Problem {
  return assumption(`The column ${quote(text)} is unknown. It is empty, and is passed over.`, span);
}

export function assumedColumn({ text, span }: Placed, heading: string): Problem {
  return assumption(`The heading ${quote(text)} is unknown. By its place, it is read as ${heading}.`, span);
}

export function assumedTitle({ text, span }: Placed): Problem {
  return assumption(`${quote(text)} stands above the listing, and is taken for a note.`, span);
}

export function assumedMinutes(span: Span): Problem {
  return assumption("The listing gives no time units, so minutes are assumed.", span);
}

export function assumedEndless(span: Span): Problem {
  return assumption("These arrivals have a frequency and no occurrences, so they are taken never to end.", span);
}

export function assumedCopy({ text, span }: Placed): Problem {
  return assumption(`This downtime of ${quote(text)} repeats that of all the units, and is counted once.`, span);
}

export function unknownStatistics({ text, span }: Placed): Problem {
  return assumption(`The level of statistics ${quote(text)} is unknown. All figures are collected anyway.`, span);
}

export function renamed({ text, span }: Placed, name: string, reason: string): Problem {
  return assumption(`${quote(text)} ${reason}, and is read as ${quote(name)}.`, span);
}

export function assumedShortest({ text, span }: Placed): Problem {
  const message = `Several mappings from ${quote(text)} name no destination. They are left out, for the shortest routes.`;
  return assumption(message, span);
}

export function assumedWholeSheet({ text, span }: Placed): Problem {
  return assumption(`The listing names no sheet or cells of ${quote(text)}, so the defaults are taken.`, span);
}

export function assumedOneIndex(span: Span, location: Placed): Problem {
  const message =
    `This uses the index of a location. In ProModel each unit of ${quote(location.text)} has an index of its own, ` +
    "which shifts those of later locations; here units have none.";
  return { ...assumption(message, span), notes: [{ message: "It has several units.", span: location.span }] };
}

export function unknownNetwork({ text, span }: Placed): Problem {
  return { code: "unknown-name", message: `No path network above is called ${quote(text)}.`, span };
}

export function repeatedNetwork({ text, span }: Placed): Problem {
  return { code: "duplicate-name", message: `The network ${quote(text)} is declared twice.`, span };
}

export function missingCalendar({ text, span }: Placed, name: string): Problem {
  const message =
    `The working hours are in the calendar file ${quote(text)}, ` +
    "which a listing does not hold and mexec cannot read.";
  const suggestion = `convert the listing with \`mexec import --no-check\`, and fill in \`calendar ${name}\``;
  return { code: "unsupported", message, span, suggestion };
}

export function calendarTime(span: Span): Problem {
  const message = "An arrival at a calendar time needs the start of the run, which a listing does not hold.";
  const suggestion = 'blank the cell, import the listing, and add `start "Mon 06:00"` and `first "Tue 09:30"`';
  return { code: "unsupported", message, span, suggestion };
}

export function unlabelledShiftLogic({ span }: Placed): Problem {
  const suggestion = "put `Pre-Off Shift:`, `Off Shift:`, `Pre-Break:` or `Break:` before it";
  return layout("Nothing says which of a shift's four kinds of logic this is.", span, suggestion);
}
