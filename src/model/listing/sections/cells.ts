// Reads the kinds of cell that many sections have.
import { type ProblemLog, refuse } from "../../../source/problem.js";
import { tokenize } from "../../syntax/lexer.js";
import type { Token } from "../../syntax/token.js";
import { type Cell, type LogicLine, part, reworded } from "../layout/line.js";
import { says } from "../layout/phrases.js";
import { damagedName } from "../names.js";
import * as problems from "../problems.js";
import type { Piece, Writer } from "../writer.js";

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
