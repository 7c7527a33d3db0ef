// The Cost cells of locations, entities and resources: `30/hr`, `4/use`, or an amount alone.
import { type Cell, part } from "../layout/line.js";
import { meaningOf } from "../layout/phrases.js";
import type { Piece } from "../writer.js";
import { numberIn } from "./cells.js";

const units = {
  sec: "sec|seg",
  min: "min",
  hr: "hr|hour|hora",
  day: "day|día",
  wk: "wk|sem",
  use: "use|uso",
};

/** A cost of 0 is left out, so that the model has no figures of costs. */
function amountIn(cell: Cell): Cell | undefined {
  return /^(?:0+(?:[.,]0*)?)?$/.test(cell.text) ? undefined : numberIn(cell, "a cost");
}

export function rateClause(cell: Cell): Piece {
  const slash = cell.text.lastIndexOf("/");
  const unit = slash < 0 ? undefined : meaningOf(part(cell, slash + 1), units);
  const amount = /^0+(?:[.,]0*)? ?\/ ?\w+$/.test(cell.text) ? undefined : amountIn(unit ? part(cell, 0, slash) : cell);
  if (unit === "use") return amount && [" use_cost ", amount];
  return amount && [" cost ", amount, unit && unit !== "hr" && ` per ${unit}`];
}
