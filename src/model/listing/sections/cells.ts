// What the converters of all sections share: going through records, and reading the common kinds of cell.
import { type Problem, type ProblemLog, ProblemSignal } from "../../../source/problem.js";
import { tokenize } from "../../syntax/lexer.js";
import type { Token } from "../../syntax/token.js";
import { type Headings, readTable } from "../layout/columns.js";
import type { Section } from "../layout/frames.js";
import { type Cell, type LogicLine, part, reworded } from "../layout/line.js";
import { says } from "../layout/phrases.js";
import { groupLines, type Row, readRow } from "../layout/records.js";
import { damagedName } from "../names.js";
import * as problems from "../problems.js";
import type { Piece, Writer } from "../writer.js";

export interface Conversion {
  readonly out: Writer;
  readonly log: ProblemLog;
  /** For what a listing cannot hold, and the user must add to the `.sim` file. None while that file is being written. */
  readonly gaps: ProblemLog | undefined;
  /** Speeds and the unit of distance matter only then. */
  readonly hasNetworks: boolean;
  /** By folded name. They are written last, once all their tables are read. */
  readonly networks: Map<string, { readonly head: Piece; readonly lines: Piece[] }>;
  /** The first location that has several units, and all after it. */
  readonly shiftedLocations: Cell[];
}

export type Converter = (section: Section, conversion: Conversion) => void;

export type Rows<Key extends string> = readonly [Row<Key>, ...Row<Key>[]];

export function refuse(problem: Problem): never {
  throw new ProblemSignal(problem);
}

/**
 * Converts a table record by record. Only logic and the columns in `continued` may go on below a record's first row,
 * so no cell can be overlooked. A record starts where its first column is filled, or the column `leader`.
 */
export function table<Key extends string>(
  headings: Headings<Key>,
  convert: (rows: Rows<Key>, conversion: Conversion) => void,
  continued: readonly NoInfer<Key>[] = [],
  leader?: NoInfer<Key>,
): Converter {
  const keys = Object.keys(headings) as Key[];
  const single = keys.filter((key): key is Exclude<Key, "logic"> => key !== "logic" && !continued.includes(key));
  return (section, conversion) => {
    const { out, log } = conversion;
    const layout = readTable(section, headings, log);
    for (const { notes, lines } of groupLines(layout, leader)) {
      out.notes(notes);
      log.attempt(() => {
        const [first, ...rest] = lines.map((line) => readRow(line, layout, keys));
        for (const row of rest) for (const key of single) if (row[key].text) refuse(problems.strayCell(row[key]));
        if (first) convert([first, ...rest], conversion);
      });
    }
  };
}

export const nameHeading = "Name|ID|Nombre";
export const typeHeading = "Type|Tipo";
export const entityHeading = "Entity|Entidad";
export const locationHeading = "Location|Loc|Locación|Localización|Ubicación";
export const resourceHeading = "Res|Resource|Rec|Recurso";
export const nodeHeading = "Node|Nodo";
export const statsHeading = "Stats|Statistics|Estadíst|Estadísticas";
export const costHeading = "Cost|Costs|Costos|Costo";
export const logicHeading = "Logic|Lógica";
export const disableHeading = "Disable|Disabled|Deshabilitar|Desactivar|Inhabilitar";
export const cumulativeHeading = "Cumulative|Acumulativa|Acumulativo|Acumulada|Acumulado";
export const frequencyHeading = "Frequency|Frecuencia";
export const firstTimeHeading = "First Time|First Occurrence|First|Primera Vez|Primera Ocurrencia";

const namePattern = new RegExp(`^${damagedName}(?:\\.\\d+)?$`, "u");

export function isName({ text }: Cell): boolean {
  return namePattern.test(text);
}

/** A name, or one unit such as `Mill.2`. */
export function nameIn(cell: Cell, wanted = "a name"): Cell {
  if (!cell.text) refuse(problems.emptyCell(wanted, cell.span));
  return isName(cell) ? cell : refuse(problems.notName(cell));
}

/** `Mill` for `Mill.2`. */
export function withoutUnit({ text }: Cell): string {
  return text.replace(/\.\d+$/, "");
}

export function declare(cell: Cell, out: Writer): Cell {
  out.names.push(nameIn(cell));
  return cell;
}

/** The tokens of a cell, with offsets into its text. */
export function tokensIn({ text, span }: Cell): Token[] {
  const tokens = tokenize(text).slice(0, -1);
  // Left open, it would take in the records that follow.
  if (tokens.at(-1)?.text === "/*" && tokens.at(-1)?.kind === "invalid") refuse(problems.unterminatedComment(span));
  return tokens;
}

/** An expression, without any comment behind it, which would hide the rest of the declaration. */
export function expressionIn(cell: Cell): Cell | undefined {
  const last = tokensIn(cell).at(-1);
  return last && part(cell, 0, last.span.end);
}

/** A clause of a declaration. It is left out if the cell is empty, or says what is the default. */
export function clause(keyword: string, cell: Cell, byDefault?: string): Piece {
  const value = expressionIn(cell);
  if (!value || value.text === byDefault) return undefined;
  return [` ${keyword} `, says(value, "INF|INFINITE|INFINITO|INFINITA") ? reworded(value, "inf") : value];
}

/** A number that ProModel prints itself, and so perhaps with a decimal comma. */
export function numberIn(cell: Cell, wanted: string): Cell {
  if (/^-?\d+,\d+$/.test(cell.text)) return reworded(cell, cell.text.replace(",", "."));
  return expressionIn(cell) ?? refuse(problems.emptyCell(wanted, cell.span));
}

/** The tokens of some lines of logic. */
export function tokensOfLogic(lines: readonly LogicLine[]): Token[] {
  const place = lines.findLast(({ text }) => text.includes("/*")) ?? lines[0];
  return place ? tokensIn(reworded(place, lines.map(({ text }) => text).join("\n"))) : [];
}

export function logicIn(rows: readonly { readonly logic: readonly LogicLine[] }[]): LogicLine[] {
  const lines = rows.flatMap(({ logic }) => logic);
  // For its refusal of a comment that is left open.
  if (lines.some(({ text }) => text.includes("/*"))) tokensOfLogic(lines);
  return lines;
}

const statisticsLevels =
  "|None|Basic|Time Series|Summary|By Unit|Ninguna|Ninguno|Básica|Básicas|Básico|Series de tiempo|Resumen|Por Unidad";

/** The level says only what ProModel would report. */
export function checkStatistics(cell: Cell, log: ProblemLog): void {
  if (!says(cell, statisticsLevels)) log.report(problems.unknownStatistics(cell));
}

/** The parts of a cell between the commas that are outside brackets. */
export function splitAtCommas(cell: Cell): Cell[] {
  const parts: Cell[] = [];
  let start = 0;
  let depth = 0;
  for (const { key, span } of tokensIn(cell)) {
    if (key === "(" || key === "[") depth++;
    if (key === ")" || key === "]") depth--;
    if (key !== "," || depth > 0) continue;
    parts.push(part(cell, start, span.start));
    start = span.end;
  }
  return [...parts, part(cell, start)];
}

/** The names in a list, which may end with a comma and go on in the next row. */
export function namesIn(cell: Cell): Cell[] {
  return splitAtCommas(cell).flatMap((item) => (item.text ? nameIn(item) : []));
}

export function commaList(cells: readonly Cell[]): Piece {
  return cells.map((cell, index) => [index > 0 && ", ", cell]);
}

/** A path, in quotes. */
export function pathIn(cell: Cell): Cell {
  if (!/^[^"]*[^"\\]$/.test(cell.text)) refuse(problems.emptyCell("the name of a file, without quotes", cell.span));
  return reworded(cell, `"${cell.text}"`);
}
