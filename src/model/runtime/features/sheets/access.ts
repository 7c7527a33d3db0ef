// How a replication gets at its tables: the host supplies each file, and `tables` reads it.
import { Fault, messageOf, type Site } from "../../kernel/fault.js";
import {
  isWorkbook,
  placeIn,
  type TableCell,
  type TableData,
  type TableMoment,
  type TableSource,
  type Tables,
} from "../../kernel/tables.js";
import type { Simulation } from "../../plant/simulation.js";
import { clockAt, millisecondsPerDay, startOf, ticksPerMillisecond } from "../dates/dates.js";

/** The day that spreadsheets count 1 January 1970 as. */
const serialOf1970 = 25_569;

export function tablesFor({ host: { tables } }: Simulation, path: string, site: Site): Tables {
  if (tables !== undefined && (tables.hasWorkbooks || !isWorkbook(path))) return tables;
  const reason = `${path} needs the option tables. Pass what "mexec/tables" exports under that name.`;
  throw new Fault("needs-tables", reason, site);
}

export class OpenTable {
  readonly data: TableData;
  #hasCutFraction = false;

  constructor(
    readonly sim: Simulation,
    readonly source: TableSource,
    readonly site: Site,
  ) {
    const { path } = source;
    const tables = tablesFor(sim, path, site);
    let code = "unreadable-file";
    try {
      const content = sim.host.readFile?.(path);
      if (!(ArrayBuffer.isView(content) || (typeof content === "string" && !isWorkbook(path)))) {
        throw new Error(`the option readFile must return its ${isWorkbook(path) ? "bytes" : "text or its bytes"}`);
      }
      code = "invalid-table";
      this.data = tables.read(content, source);
    } catch (cause) {
      throw new Fault(code, `Cannot read ${path}: ${messageOf(cause)}.`, site, cause);
    }
    for (const doubt of this.data.doubts ?? []) this.warn(doubt);
    if (this.data.clockDoubt && startOf(sim).moment % millisecondsPerDay !== 0) this.warn(this.data.clockDoubt);
  }

  warn(doubt: string): void {
    this.sim.warnings.push({ code: "doubtful-data", message: `In ${this.source.path}, ${doubt}.` });
  }

  /** A spreadsheet saves a date without a format as its count of days. That looks like a time, but far from the others. */
  checkForSerialDates(column: number, height: number, cellAt: (row: number) => TableCell): void {
    const { isDated, moment } = startOf(this.sim);
    if (!isDated) return;
    const today = Math.floor(moment / millisecondsPerDay) + serialOf1970;
    let suspect: number | undefined;
    for (let row = 0; row < height; row++) {
      const cell = cellAt(row);
      if (typeof cell !== "number") continue;
      if (cell >= today && cell < today + 400) suspect ??= row;
      else if (cell > today / 4) return;
    }
    if (suspect === undefined) return;
    const cell = `${cellAt(suspect)} in ${placeIn(this.data, suspect, column)}`;
    this.warn(`${cell} is read as a number, but looks like a date that has lost its format`);
  }

  fault(row: number, column: number, reason: string, code = "invalid-table"): Fault {
    return new Fault(
      code,
      `Cannot read ${this.source.path}: ${placeIn(this.data, row, column)}: ${reason}.`,
      this.site,
    );
  }

  /** For an expression that the model was not compiled with. */
  uncompiled(row: number, column: number): Fault {
    const reason = `\`${this.data.rows[row]?.[column]}\` is no number, and an expression needs compileModel`;
    return this.fault(row, column, reason, "needs-compiler");
  }

  /** A date is the time from the start of the run. So is a time of day, up to when the clock first shows it. */
  numberOf(cell: number | TableMoment, row: number, column: number): number {
    if (typeof cell === "number") return cell;
    const { sim, source, data, site } = this;
    if (cell.isTimeOfDay) {
      const wait = (cell.milliseconds - startOf(sim).moment) % millisecondsPerDay;
      return sim.toTime(((wait + millisecondsPerDay) % millisecondsPerDay) * ticksPerMillisecond);
    }
    const clock = clockAt(sim, cell.milliseconds);
    if (typeof clock === "number") return sim.toTime(clock);
    throw new Fault("invalid-moment", `In ${source.path}, the cell in ${placeIn(data, row, column)} ${clock}.`, site);
  }

  /** A fraction is cut off, as in an assignment, but not in silence. */
  integerOf(value: number, row: number, column: number, name: string): number {
    const whole = value | 0;
    if (whole === value) return whole;
    if (Math.abs(value - whole) >= 1) throw this.fault(row, column, `${value} does not fit in the integer ${name}`);
    if (!this.#hasCutFraction) {
      this.warn(`${value} in ${placeIn(this.data, row, column)} is read as ${whole}, since ${name} is an integer`);
    }
    this.#hasCutFraction = true;
    return whole;
  }
}
