import type { CellRange } from "../../../table/range.js";
import type { CellRole } from "../../runtime/kernel/tables.js";
import type { Place } from "../token.js";
import type { Moment } from "./dates.js";
import type { Expression, Flag, Name, Node, Quoted, Time } from "./expressions.js";

/** A single cell is a range of one. */
export type Cells = CellRange & { readonly span: Place };

/** An expression from a cell of a table. `place` is that of the first cell to hold it. */
export type CellFormula = { readonly role: CellRole; readonly text: string; readonly place: string } & (
  | { readonly number: Expression }
  | { readonly time: Time }
  | { readonly moment: Moment }
);

export interface Formulas {
  /** Known only once the table has been read, which is just before a run. */
  readonly formulas?: readonly CellFormula[] | undefined;
}

interface Transfer {
  readonly array: Name;
  readonly path: Quoted;
  readonly sheet?: Quoted;
  readonly cells?: Cells;
}

export type SheetDeclaration = Node<"import", Transfer & Formulas> | Node<"export", Transfer & { final?: Flag }>;
