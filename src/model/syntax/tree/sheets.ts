import type { CellRange } from "../../../table/range.js";
import type { Place } from "../token.js";
import type { Flag, Name, Node, Quoted } from "./expressions.js";

/** A single cell is a range of one. */
export type Cells = CellRange & { readonly span: Place };

interface Transfer {
  readonly array: Name;
  readonly path: Quoted;
  readonly sheet?: Quoted;
  readonly cells?: Cells;
}

export type SheetDeclaration = Node<"import", Transfer> | Node<"export", Transfer & { final?: Flag }>;
