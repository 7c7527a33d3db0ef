// Hands the spreadsheet library only what bears on cells, and only once its size is known to be within the limits.
// docs/internals/model-architecture.md says why it does not get the file as it is.
import { read, type WorkBook } from "@e965/xlsx";
import { zipSync } from "fflate";
import { TableError } from "../sheet.js";
import { unpack } from "./archive.js";
import { damaged, maxElements, tooLarge } from "./limits.js";

const isXml = /\.(?:xml|rels)$/i;
/** Parts that can be large or unsound, and that the library does without. Any other may be one that it demands. */
const isAside =
  /(?:^|\/)(?:docProps|customXml|charts|drawings|externalLinks|pivotCache|pivotTables|richData|threadedComments|revisions|comments)\/|(?:^|\/)(?:calcChain|comments\d*)\.xml$|sheets\/_rels\//i;

/** What steers the library past its weak spots, by the name of the part. */
const repairs: readonly (readonly [RegExp, (xml: string) => string])[] = [
  // It follows a path from the archive's root only if that leads into `xl`.
  [/workbook[^/]*\.rels$/i, (xml) => xml.replaceAll('Target="/', 'Target="')],
  [/styles[^/]*\.xml$/i, withKnownFormats],
  [/sheet.*\.xml$/i, simplified],
];

export interface Opened {
  readonly sheetNames: readonly string[];
  /** The hidden ones among them. */
  readonly hidden: ReadonlySet<string>;
  /** The workbook, with the cells of that sheet alone. */
  withSheet(name: string): WorkBook;
}

export function openWorkbook(bytes: Uint8Array): Opened {
  const parts = unpack(bytes, (name) => isXml.test(name) && !isAside.test(name));
  if (![...parts.keys()].some((name) => /(?:^|\/)workbook[^/]*\.xml$/i.test(name))) {
    throw new TableError("this is not an .xlsx workbook");
  }
  let elements = 0;
  for (const [name, contents] of parts) {
    elements += countElements(contents);
    if (elements > maxElements) throw tooLarge(maxElements, "XML element");
    const repair = repairs.find(([pattern]) => pattern.test(name))?.[1];
    if (repair) parts.set(name, new TextEncoder().encode(repair(new TextDecoder().decode(contents))));
  }
  const archive = zipSync(Object.fromEntries(parts), { level: 0 });
  const parse = (sheets: string[]): WorkBook => {
    try {
      return read(archive, { sheets, dense: true, sheetStubs: true, cellNF: true, cellText: false, cellHTML: false });
    } catch {
      throw damaged();
    }
  };
  const { SheetNames: sheetNames, Workbook: outline } = parse([]);
  const hidden = new Set(sheetNames.filter((_, index) => outline?.Sheets?.[index]?.Hidden));
  return { sheetNames, hidden, withSheet: (name) => parse([name]) };
}

function countElements(xml: Uint8Array): number {
  const [opener, slash] = [60, 47];
  let count = 0;
  for (let at = 0; at < xml.length; at++) if (xml[at] === opener && xml[at + 1] !== slash) count++;
  return count;
}

export const formulaMarks = { noValue: "1", emptyValue: "2", zero: "0" } as const;

const link = /<(?:\w{1,20}:)?hyperlink\b/g;
const bareCell = /<((?:\w{1,20}:)?c)>/g;
const formula = /<((?:\w{1,20}:)?f)(?:\s[^<>]*?)?(?:\/>|>[^<]*<\/\1>)(\s*<(?:\w{1,20}:)?v(?:\s[^<>]*|\/)?>([^<]*))?/g;
/** The start of a cell that is a number by its type, and a value with a character that no number has. */
const badNumber =
  /(<(?:\w{1,20}:)?c\s(?![^<>]*\bt=["'][^n])[^<>]*>\s*<(?:\w{1,20}:)?v>)[-+.\dEe\s]*[^-+.\dEe\s<][^<]*/g;

/**
 * The library visits every cell in the range of a link or an array formula, which may be billions; it can lose a cell that
 * has no attributes; and it reads `1,5` as 1. A formula stays, as one of `formulaMarks`, only if its value may not be real.
 */
function simplified(xml: string): string {
  return xml
    .replace(link, "<link")
    .replace(bareCell, '<$1 t="n">')
    .replace(formula, (_, tag: string, element = "", value?: string) => {
      const stored = value?.trim();
      if (stored && Number(stored) !== 0) return element;
      const mark = formulaMarks[stored === undefined ? "noValue" : stored === "" ? "emptyValue" : "zero"];
      return `<${tag}>${mark}</${tag}>${element}`;
    })
    .replace(badNumber, "$1NaN");
}

/** The built-in formats of East Asian and Thai dates and times, each with a Western one that the library knows. */
const localFormats = [
  { known: 22, ids: [27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81] },
  { known: 21, ids: [32, 33, 75, 76] },
  { known: 46, ids: [78, 79, 80] },
];

function withKnownFormats(xml: string): string {
  const defined = new Set(Array.from(xml.matchAll(/numFmt\s[^<>]*?numFmtId="(\d+)"/g), ([, id]) => id));
  const known = (id: string) =>
    defined.has(id) ? id : (localFormats.find(({ ids }) => ids.includes(+id))?.known ?? id);
  return xml.replace(/(?<=numFmtId=")\d+/g, (id) => String(known(id)));
}
