// Reads cells as numbers and dates. Alone, `1,234` and `01/02/2027` can mean two things, so a table's other cells decide.
import { quote } from "../source/wording.js";
import { type DateOrder, readDate } from "./dates.js";
import { type DecimalMark, readNumeral, whyNoNumber } from "./numerals.js";
import {
  type Cell,
  type Delimiter,
  EmptyCellError,
  type Moment,
  type Place,
  type Row,
  TableError,
  textOf,
} from "./sheet.js";
import { unguard } from "./write.js";

/** Undefined for a blank cell. */
export type Value = Cell | undefined;

export interface CellOptions {
  readonly delimiter?: Delimiter | undefined;
  /** Where the user has said which it is. */
  readonly decimal?: DecimalMark | undefined;
  /** How the user can say it, such as a flag. */
  readonly decimalSetting?: string | undefined;
  /** By column, for messages. */
  readonly headings: readonly string[];
}

type Readings<Way extends string> = Readonly<Record<Way, number | undefined>>;

/** One of two ways of writing, to which a whole table must keep. */
class Habit<Way extends string> {
  way: Way | undefined;
  /** Why it is that way, to end a sentence. */
  witness = "";

  constructor(
    readonly ways: readonly [Way, Way],
    readonly describe: (way: Way) => string,
  ) {}

  /** The way that the readings prove, if they do. */
  provenBy(readings: Readings<Way>): Way | undefined {
    const possible = this.ways.filter((way) => readings[way] !== undefined);
    return possible.length === 1 ? possible[0] : undefined;
  }

  settle(way: Way | undefined, text: string, row: Row): void {
    if (this.way !== undefined || way === undefined) return;
    this.way = way;
    this.witness = `${quote(text)} in row ${row.number} is read with ${this.describe(way)}`;
  }
}

const plainNumber = /^-?\d{1,300}(?:\.\d+)?$/;
const wholeNumber = /^-?\d{1,300}$/;

export class CellReader {
  readonly #options: CellOptions;
  readonly #decimal = new Habit<DecimalMark>(["point", "comma"], (mark) => `a decimal ${mark}`);
  readonly #order = new Habit<DateOrder>(["day", "month"], (first) => `the ${first} first`);

  constructor(options: CellOptions) {
    this.#options = options;
    this.#decimal.way = options.decimal;
    this.#decimal.witness = `a decimal ${options.decimal} was asked for`;
  }

  /** Learns the table's habits from a cell that is yet to be read. */
  survey(row: Row, column: number): void {
    const cell = row.cells[column];
    if (typeof cell !== "string" || wholeNumber.test(cell)) return;
    if (this.#decimal.way && (this.#order.way || plainNumber.test(cell))) return;
    const text = cell.trim();
    const numeral = readNumeral(text);
    const date = numeral ? undefined : readDate(text);
    if (numeral) this.#decimal.settle(this.#decimal.provenBy(numeral), text, row);
    if (typeof date === "object") this.#order.settle(this.#order.provenBy(date), text, row);
  }

  /** A number or a date where the cell has the shape of one, or else its text. */
  value(row: Row, column: number): Value {
    const cell = row.cells[column];
    if (typeof cell !== "string") return cell;
    if ((this.#decimal.way === "point" ? plainNumber : wholeNumber).test(cell)) return Number(cell);
    const text = cell.trim();
    if (text === "") return undefined;
    return this.#numeral(text, row, column) ?? this.#date(text, row, column) ?? unguard(textOf(text));
  }

  number(row: Row, column: number): number {
    const value = this.value(row, column);
    if (typeof value === "number") return value;
    if (value === undefined) throw new EmptyCellError(this.#place(row, column));
    const why = typeof value === "string" ? whyNoNumber(value) : "is a date, and a number is needed";
    throw this.fault(row, column, `${quote(textOf(row.cells[column]))} ${why}`);
  }

  fault(row: Row, column: number, reason: string): TableError {
    return new TableError(reason, this.#place(row, column));
  }

  #place(row: Row, column: number): Place {
    return { row: row.number, column, heading: this.#options.headings[column] };
  }

  #numeral(text: string, row: Row, column: number): number | undefined {
    const { delimiter } = this.#options;
    // With nothing else between columns, `100 200` may well be two of them.
    const readings =
      delimiter === undefined && text.includes(" ") && !text.includes(",") ? undefined : readNumeral(text);
    if (!readings) return undefined;
    const value = this.#choose(this.#decimal, readings, usualMark(text, delimiter), row, column);
    if (value === undefined) {
      const [small, large] = [readings.point ?? 0, readings.comma ?? 0].sort((a, b) => Math.abs(a) - Math.abs(b));
      const reason = `${quote(text)} could be ${small} or ${large}, and no other cell tells which`;
      const { decimalSetting } = this.#options;
      const advice = decimalSetting ? `say it with ${decimalSetting}` : `write ${large}, or ${text}0 for the fraction`;
      throw this.fault(row, column, `${reason}; ${advice}`);
    }
    if (!Number.isFinite(value) && /\d/.test(text)) throw this.fault(row, column, `${quote(text)} is too large`);
    return value;
  }

  #date(text: string, row: Row, column: number): Moment | undefined {
    const readings = readDate(text);
    if (!readings) return undefined;
    if (readings === "zoned")
      throw this.fault(row, column, `${quote(text)} has a time zone; give the local time alone`);
    if ((readings.day ?? readings.month) === undefined) {
      throw this.fault(row, column, `there is no such date or time as ${quote(text)}`);
    }
    const milliseconds = this.#choose(this.#order, readings, undefined, row, column);
    if (milliseconds !== undefined) return { milliseconds };
    const [one, other] = [readings.day, readings.month].map((time = 0) => textOf({ milliseconds: time }).slice(0, 10));
    const reason = `${quote(text)} could have the day or the month first, and no other cell tells which`;
    throw this.fault(row, column, `${reason}; write ${one} or ${other}`);
  }

  /** Undefined where nothing decides. */
  #choose<Way extends string>(
    habit: Habit<Way>,
    readings: Readings<Way>,
    usual: Way | undefined,
    row: Row,
    column: number,
  ): number | undefined {
    const [one, other] = habit.ways;
    if (Object.is(readings[one], readings[other])) return readings[one];
    const proven = habit.provenBy(readings);
    if (habit.way === undefined) habit.settle(proven ?? usual, textOf(row.cells[column]), row);
    if (proven !== undefined && proven !== habit.way) {
      const reason = `${quote(textOf(row.cells[column]))} has ${habit.describe(proven)}, but ${habit.witness}`;
      throw this.fault(row, column, reason);
    }
    return habit.way && readings[habit.way];
  }
}

/** Where the comma marks decimals, spreadsheets put semicolons between cells. So the delimiter is evidence too. */
function usualMark(text: string, delimiter: Delimiter | undefined): DecimalMark | undefined {
  if (delimiter === ",") return "point";
  if (delimiter === ";") return text.includes(",") ? "comma" : undefined;
  return text.includes(".") ? "point" : undefined;
}
