// Arrival cycles, and the clauses by which an arrival follows one.
import { parseTime } from "./parse-expression.js";
import { nameOnLine, newName, numberField, refuseWithout } from "./parse-head.js";
import { parseRows } from "./parse-section.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { CycleClauses, CycleRow, Declaration, Name } from "./tree.js";

export function parseCycle(reader: Reader, span: Place): Declaration {
  const name = newName(reader);
  const measure = reader.expectOnLine("percent", "quantity", "poisson");
  const isCumulative = reader.eatOnLine("cumulative") !== undefined;
  const rows = parseRows(reader, "cycle", span, parseRow);
  if (rows.length === 0) reader.refuse(problems.clauseNeeds("cycle", "at least one row of a time and an amount", span));
  return { kind: "cycle", name, measure, isCumulative, rows, span };
}

function parseRow(reader: Reader): CycleRow {
  const end = parseTime(reader);
  reader.expectOnLine(",");
  return { end, amount: numberField(reader) };
}

export const cycleClauses = { cycle: (reader: Reader): Name => nameOnLine(reader, "a cycle"), stream: numberField };

export function checkCycleClauses(reader: Reader, { cycle, stream }: CycleClauses): void {
  if (!cycle) refuseWithout(reader, "a `cycle`", { stream });
}
