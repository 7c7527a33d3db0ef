// Turns a ProModel listing into the text of a `.sim` file, as pieces that know their place in the listing.
import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { isListing } from "./detect.js";
import { type Section, splitSections } from "./layout/frames.js";
import { type Cell, type Line, splitLines } from "./layout/line.js";
import { says } from "./layout/phrases.js";
import { mendNames } from "./names.js";
import * as problems from "./problems.js";
import { knownSections, listingTitle } from "./sections/catalogue.js";
import { type Conversion, refuse } from "./sections/cells.js";
import { convertGeneral } from "./sections/general.js";
import { Writer } from "./writer.js";

/** The result means nothing if errors were reported. */
export function convertListing(file: SourceFile, log: ProblemLog): Cell[] {
  const out = new Writer();
  log.attempt(() => {
    if (!isListing(file.text)) refuse(problems.notListing());
    const lines = splitLines(file);
    const { preamble, sections } = splitSections(lines);
    refuseCollapsed(lines, sections);
    const [first] = sections;
    if (!first) refuse(problems.notListing());

    const above = preamble.filter((line) => !line.isEmpty).map((line) => line.cell());
    const unmarked = above.find(({ text }) => !text.startsWith("#"));
    if (unmarked) log.report(problems.assumedTitle(unmarked));
    out.notes(above);
    if (!says(first.title, listingTitle)) log.report(problems.assumedMinutes(first.title.span));
    convertSections(sections, { out, log });
  });
  return log.hasErrors ? [] : mendNames(out, log);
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
