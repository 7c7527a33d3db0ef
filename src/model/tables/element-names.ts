// Cells that hold only the name of an entity, a location or a resource. They are read as its number, with no compiler.
import { headingReach } from "../../table/layout.js";
import { type Sheet, textOf } from "../../table/sheet.js";
import { foldName } from "../runtime/kernel/names.js";
import type { ElementNames, TableCell } from "../runtime/kernel/tables.js";

export class ElementIndex {
  readonly #byKey: ReadonlyMap<string, { readonly kind: number; readonly number: number }>;

  constructor({ entities, locations, resources = [] }: ElementNames) {
    this.#byKey = new Map(
      [entities, locations, resources].flatMap((names, kind) =>
        names.map((name, index) => [foldName(name), { kind, number: index + 1 }] as const),
      ),
    );
  }

  /** Any other cell stays as it is. */
  resolve(cell: TableCell): TableCell {
    return typeof cell === "string" ? (this.#byKey.get(foldName(cell))?.number ?? cell) : cell;
  }

  /**
   * Tells a row of such names that is data from headings, such as those of the times at each location. In data, a
   * column has several names of one kind, unless the row is the last.
   */
  dataRule(sheet: Sheet): (cells: readonly string[]) => boolean {
    const top: string[][] = [];
    for (const { cells } of sheet.rows) if (top.push(Array.from(cells, textOf)) === headingReach) break;
    const kindOf = (text = ""): number | undefined => this.#byKey.get(foldName(text))?.kind;
    const recurs = (text: string, column: number): boolean =>
      text !== "" && top.filter((row) => kindOf(row[column]) === kindOf(text)).length > 1;
    return (cells) =>
      cells.every((text) => text === "" || kindOf(text) !== undefined) &&
      (cells.some(recurs) || cells.join() === top.at(-1)?.join());
  }
}
