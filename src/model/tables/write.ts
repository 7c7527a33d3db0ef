// Lays out what a study has exported to one file.
import { TableError } from "../../table/sheet.js";
import type { SheetToWrite } from "../../table/workbook/index.js";
import { csvRow } from "../../table/write.js";
import type { ExportedSheet } from "../runtime/kernel/tables.js";

interface Runs {
  /** By scenario, and then by replication. */
  readonly sheets: readonly ExportedSheet[];
  readonly scenarios: readonly string[];
  readonly areSeveral: boolean;
}

function runsOf(all: readonly ExportedSheet[]): Runs {
  const scenarios = [...new Set(all.map(({ scenario }) => scenario))];
  const rank = ({ scenario }: ExportedSheet): number => scenarios.indexOf(scenario);
  return {
    sheets: all.toSorted((left, right) => rank(left) - rank(right) || left.replication - right.replication),
    scenarios,
    areSeveral: scenarios.length > 1 || all.some(({ replication }) => replication !== all[0]?.replication),
  };
}

export function csvOf(all: readonly ExportedSheet[]): string {
  const { sheets, areSeveral } = runsOf(all);
  const lines = sheets.flatMap(({ scenario, replication, left, rows }) => {
    const start = [...new Array<string>(left).fill(""), ...(areSeveral ? [scenario, replication] : [])];
    return rows.map((row) => csvRow([...start, ...row]));
  });
  return "\n".repeat(all[0]?.top ?? 0) + lines.join("");
}

/** Arrays that name the same sheet share it. */
export function sheetsOf(all: readonly ExportedSheet[]): [SheetToWrite, ...SheetToWrite[]] {
  const { sheets, scenarios, areSeveral } = runsOf(all);
  const grids = new Map<string, { name: string; rows: (string | number | undefined)[][] }>();
  for (const { name, scenario, replication, top, left, rows } of sheets) {
    const title = areSeveral ? `${name}(S${scenarios.indexOf(scenario) + 1}, R${replication})` : name;
    const grid = grids.get(title.toLowerCase()) ?? { name: title, rows: [] };
    grids.set(title.toLowerCase(), grid);
    for (const [index, row] of rows.entries()) {
      const cells = grid.rows[top + index] ?? [];
      grid.rows[top + index] = cells;
      for (const [offset, value] of row.entries()) {
        const place = { row: top + index + 1, column: left + offset };
        if (cells[place.column] !== undefined) throw new TableError(`two exports to ${name} overlap here`, place);
        cells[place.column] = value;
      }
    }
  }
  return [...grids.values()] as unknown as [SheetToWrite, ...SheetToWrite[]];
}
