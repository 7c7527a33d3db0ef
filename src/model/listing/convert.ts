// Turns a ProModel listing into the text of a `.sim` file, as pieces that know their place in the listing.
import { type Problem, type ProblemLog, refuse } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { foldName } from "../runtime/kernel/names.js";
import type { Token } from "../syntax/token.js";
import { isListing } from "./detect.js";
import { type Section, splitSections } from "./layout/frames.js";
import { type Cell, type Line, splitLines } from "./layout/line.js";
import { says } from "./layout/phrases.js";
import { mendNames } from "./names.js";
import { tokenizeInPlace } from "./origins.js";
import * as problems from "./problems.js";
import { hasRows, knownSections, listingTitle, networksTitle } from "./sections/catalogue.js";
import type { Conversion } from "./sections/conversion.js";
import { convertGeneral } from "./sections/general.js";
import { writeNetworks } from "./sections/networks.js";
import { Writer } from "./writer.js";

/** The result means nothing if errors were reported. `gaps` is told of what the model needs, and no listing holds. */
export function convertListing(file: SourceFile, log: ProblemLog, gaps?: ProblemLog): Cell[] {
  const out = new Writer();
  const shiftedLocations: Cell[] = [];
  log.attempt(() => {
    if (!isListing(file.text)) refuse(problems.notListing());
    const lines = splitLines(file);
    const { preamble, sections, broken } = splitSections(lines);
    refuseCollapsed(lines, sections);
    if (broken) refuse(problems.brokenFrame(broken.cell().span));
    const [first] = sections;
    if (!first) refuse(problems.notListing());

    const above = preamble.filter((line) => !line.isEmpty).map((line) => line.cell());
    const unmarked = above.find(({ text }) => !text.startsWith("#"));
    if (unmarked) log.report(problems.assumedTitle(unmarked));
    out.notes(above);
    if (!says(first.title, listingTitle)) log.report(problems.assumedMinutes(first.title.span));
    const hasNetworks = sections.some((section) => says(section.title, networksTitle) && hasRows(section));
    const conversion: Conversion = { out, log, gaps, hasNetworks, networks: new Map(), shiftedLocations };
    convertSections(sections, conversion);
    writeNetworks(conversion);
  });
  if (!log.hasErrors) {
    const cells = mendNames(out, log);
    const doubt = shiftedLocations.length > 0 && findUseOfIndex(tokenizeInPlace(cells, file.text), shiftedLocations);
    if (doubt) log.report(doubt);
    return cells;
  }
  // UTF-8 that was read as Windows-1252 has two characters for each accent, which shifts the columns.
  const garbled = file.text.search(/\u00C3[\u00A0-\u00BF]/);
  if (garbled >= 0) log.report(problems.garbledAccents({ start: garbled, end: garbled + 2 }));
  return [];
}

/** Frames and tables are padded, so a listing in which no two spaces meet has lost its padding. */
function refuseCollapsed(lines: readonly Line[], sections: readonly Section[]): void {
  if (lines.some(({ grid }) => grid.trimStart().includes("  "))) return;
  const place = sections[0]?.title ?? lines.find(({ grid }) => /\*{20} \*/.test(grid))?.cell();
  if (place) refuse(problems.collapsedSpace(place.span));
}

function convertSections(sections: readonly Section[], conversion: Conversion): void {
  const { out, log } = conversion;
  const known = knownSections();
  for (const section of sections) {
    if (log.isFull) return;
    const { title, subtitles, lines } = section;
    out.gap();
    out.notes(subtitles);
    log.attempt(() => {
      if (says(title, listingTitle)) return convertGeneral(section, conversion);
      const [, convert] = known.find(([titles]) => says(title, titles)) ?? refuse(problems.unknownSection(title));
      if (lines.some((line) => !line.isEmpty)) convert(section, conversion);
    });
  }
}

const operators = new Set("= <> < <= > >= + - * / [ ]".split(" "));

/**
 * In ProModel each unit of a location has an index of its own, which shifts those of the locations after it.
 * `shifted` are the first location with several units, and those after it. Finds the first use of an index.
 */
function findUseOfIndex(tokens: readonly Token[], shifted: readonly Cell[]): Problem | undefined {
  const [first] = shifted;
  const later = new Set(shifted.slice(1).map(({ text }) => foldName(text)));
  const spells = (start: number, ...keys: string[]): boolean =>
    keys.every((key, at) => tokens[start + at]?.key === key);
  // The location where the entity is, whatever its index.
  const isHere = (start: number): boolean => spells(start, "loc", "(", "location", "(", ")", ")");
  const isOperator = (index: number): boolean => operators.has(tokens[index]?.key ?? "");
  const use = tokens.find(({ key, unit }, index) => {
    if (spells(index, "loc", "(")) return !isHere(index);
    if (spells(index, "location", "(", ")")) return !isHere(index - 2);
    const isOperand = (isOperator(index - 1) && !spells(index - 1, "]")) || isOperator(index + 1);
    return later.has(key) && unit === undefined && isOperand;
  });
  return first && use && problems.assumedOneIndex(use.span, first);
}
