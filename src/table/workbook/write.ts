// Writes a workbook of plain values. The spreadsheet library searches all earlier parts for each one that it adds, which
// takes minutes for the thousands of sheets that a study exports.
import { strToU8, zipSync } from "fflate";
import { countOf, formatNumber, quote } from "../../source/wording.js";
import { columnName } from "../range.js";
import { TableError } from "../sheet.js";
import { maxColumns, maxRows, maxSheetNameLength, maxSheets, maxTextLength } from "./limits.js";

const schemas = "http://schemas.openxmlformats.org";
const main = `${schemas}/spreadsheetml/2006/main`;
const relationships = `${schemas}/officeDocument/2006/relationships`;

export interface SheetToWrite {
  /** It is shortened, and its forbidden characters are replaced, as far as the format demands. */
  readonly name: string;
  readonly rows: readonly (readonly (string | number | undefined)[])[];
  /** Where the first cell goes, from 0. */
  readonly top?: number | undefined;
  readonly left?: number | undefined;
}

/**
 * Numbers read back exactly, and text stays text, whatever it starts with.
 * @throws {TableError} for more than a sheet or a cell can hold.
 */
export function writeWorkbook(sheets: readonly [SheetToWrite, ...SheetToWrite[]]): Uint8Array {
  if (sheets.length > maxSheets) throw new TableError(`a workbook holds at most ${countOf(maxSheets, "sheet")}`);
  const taken = new Set<string>();
  const entries = sheets.map(
    ({ name }, index) =>
      `<sheet name="${escaped(legalName(name, taken))}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  const members: Part[] = [
    ...sheets.map((sheet, index) => ({
      path: `worksheets/sheet${index + 1}.xml`,
      kind: "worksheet",
      xml: sheetXml(sheet),
    })),
    { path: "styles.xml", kind: "styles", xml: plainStyles },
  ];
  const xml = `<workbook xmlns="${main}" xmlns:r="${relationships}"><sheets>${entries.join("")}</sheets></workbook>`;
  const parts = [{ path: "workbook.xml", kind: "sheet.main", xml }, ...members];
  const files: [path: string, xml: string][] = [
    ["[Content_Types].xml", typesOf(parts)],
    ["_rels/.rels", linksTo([{ path: "xl/workbook.xml", kind: "officeDocument" }])],
    ["xl/_rels/workbook.xml.rels", linksTo(members)],
    ...parts.map((part): [string, string] => [`xl/${part.path}`, part.xml]),
  ];
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  const contents = files.map(([path, text]) => [path, strToU8(declaration + text)]);
  // A fixed date, so that the same cells give the same bytes.
  return zipSync(Object.fromEntries(contents), { mtime: new Date(2000, 0, 1) });
}

/** A file in the archive's folder `xl`. */
interface Part {
  readonly path: string;
  readonly kind: string;
  readonly xml: string;
}

const plainStyles = [
  `<styleSheet xmlns="${main}">`,
  '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>',
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  '<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>',
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
  "</styleSheet>",
].join("");

function typesOf(parts: readonly Part[]): string {
  const prefix = "application/vnd.openxmlformats-";
  const types = parts.map(
    ({ path, kind }) =>
      `<Override PartName="/xl/${path}" ContentType="${prefix}officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  const links = `<Default Extension="rels" ContentType="${prefix}package.relationships+xml"/>`;
  const others = '<Default Extension="xml" ContentType="application/xml"/>';
  return `<Types xmlns="${schemas}/package/2006/content-types">${links}${others}${types.join("")}</Types>`;
}

function linksTo(parts: readonly Omit<Part, "xml">[]): string {
  const links = parts.map(
    ({ path, kind }, index) => `<Relationship Id="rId${index + 1}" Type="${relationships}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${schemas}/package/2006/relationships">${links.join("")}</Relationships>`;
}

function sheetXml({ name, rows, top = 0, left = 0 }: SheetToWrite): string {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  if (top + rows.length > maxRows || left + width > maxColumns) {
    const limits = `${countOf(maxRows, "row")} and ${countOf(maxColumns, "column")}`;
    throw new TableError(`the sheet ${quote(name)} is too large: a sheet has ${limits}`);
  }
  const lines = rows.map((values, index) => {
    const row = top + index + 1;
    const cells = values.map((value, offset) => (value === undefined ? "" : cellXml(value, row, left + offset)));
    return `<row r="${row}">${cells.join("")}</row>`;
  });
  const corners = `${columnName(left)}${top + 1}:${columnName(left + width - 1)}${top + Math.max(rows.length, 1)}`;
  return `<worksheet xmlns="${main}"><dimension ref="${corners}"/><sheetData>${lines.join("")}</sheetData></worksheet>`;
}

function cellXml(value: string | number, row: number, column: number): string {
  const address = `${columnName(column)}${row}`;
  if (Number.isFinite(value)) return `<c r="${address}"><v>${value}</v></c>`;
  const text = typeof value === "number" ? formatNumber(value) : value;
  if (text.length > maxTextLength) {
    throw new TableError(`a cell holds at most ${countOf(maxTextLength, "character")}`, { row, column });
  }
  return `<c r="${address}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

const entities: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** The format writes a character that XML cannot hold as `_x000D_`, so text that looks like that needs an escape too. */
function escaped(text: string): string {
  const hex = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return text.replace(
    /[&<>"]|_(?=x[\da-f]{4}_)|(?![\t\n])[\uFFFE\uFFFF\p{Cs}\p{Cc}]/giu,
    (character) => entities[character] ?? `_x${hex(character)}_`,
  );
}

/** A long name loses its middle, since its end tells one run from another. */
function legalName(name: string, taken: Set<string>): string {
  const plain = name.replace(/[\\/?*[\]:\p{Cc}]|^'|'$/gu, "_").replace(/^history$/i, "$&_") || "Sheet";
  for (let copy = 1; ; copy++) {
    const whole = copy === 1 ? plain : `${plain} ${copy}`;
    const half = (maxSheetNameLength - 1) / 2;
    const short = whole.length > maxSheetNameLength ? `${whole.slice(0, half)}~${whole.slice(-half)}` : whole;
    if (taken.has(short.toLowerCase())) continue;
    taken.add(short.toLowerCase());
    return short.replace(/\p{Cs}/gu, "_");
  }
}
