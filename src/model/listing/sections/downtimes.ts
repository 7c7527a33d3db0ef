// The tables of downtimes, for locations and for resources.

import { refuse } from "../../../source/problem.js";
import { maxUnits } from "../../runtime/kernel/limits.js";
import { foldName } from "../../runtime/kernel/names.js";
import type { Headings } from "../layout/columns.js";
import { type Cell, reworded } from "../layout/line.js";
import { isYes, says } from "../layout/phrases.js";
import type { Row } from "../layout/records.js";
import * as problems from "../problems.js";
import type { Piece } from "../writer.js";
import { clause, declare, logicIn, nameIn, splitAtCommas, withoutUnit } from "./cells.js";
import { type Conversion, type Converter, type Rows, table } from "./conversion.js";
import * as heading from "./headings.js";

const headings = {
  target: `${heading.location}|${heading.resource}`,
  frequency: heading.frequency,
  first: heading.firstTime,
  priority: "Priority|Prioridad",
  scheduled: "Scheduled|Programado|Programada",
  disable: heading.disable,
  logic: heading.logic,
  node: heading.node,
  list: "List|Lista",
  entity: heading.entity,
  prior: "Prior Entity|Prior|Entidad Anterior|Entidad Previa",
  name: heading.name,
} satisfies Headings<string>;

type Key = keyof typeof headings;
type Downtime = Row<Key>;

const allWords = "ALL|Todos|Todas|";
const typeIn = (cell: Cell): Cell => (says(cell, allWords) ? reworded(cell, "ALL") : nameIn(cell));
const timed = (keyword: string) => (row: Downtime) => [clause(keyword, row.frequency), clause("first", row.first)];

/** For each kind: the columns that make up its trigger, and the clauses that say so. */
const triggers = {
  clock: [["frequency", "first"], timed("every")],
  usage: [["frequency", "first"], timed("usage")],
  entry: [["frequency", "first"], timed("entries")],
  setup: [["entity", "prior"], ({ entity, prior }) => [" setup ", typeIn(entity), " after ", typeIn(prior)]],
  called: [["name"], ({ name }, { out }) => [" called ", declare(name, out)]],
} satisfies Record<string, [Key[], (row: Downtime, conversion: Conversion) => Piece]>;

type Kind = keyof typeof triggers;

export function convertDowntimes(kind: Kind): Converter {
  const keys = ["target", ...triggers[kind][0], "priority", "scheduled", "disable", "logic", "node", "list"] as const;
  const columns = Object.fromEntries(keys.map((key) => [key, headings[key]])) as Headings<Key>;
  const fields = keys.filter((key) => key !== "target" && key !== "logic");
  return (section, conversion) => {
    const seen = new Set<string>();
    const convertRecord = (rows: Rows<Key>): void => {
      const target = nameIn(rows[0].target, "a location or a resource");
      // Further downtimes of the same location or resource may leave its name out.
      const starts = rows.flatMap((row, index) => (index === 0 || fields.some((key) => row[key].text) ? index : []));
      for (const [position, start] of starts.entries()) {
        const row = { ...(rows[start] as Downtime), target, logic: logicIn(rows.slice(start, starts[position + 1])) };
        const contents = [...fields.map((key) => row[key]), ...row.logic].map(({ text }) => text).join("\n");
        const owner = withoutUnit(target);
        if (owner !== target.text && seen.has(foldName(`${owner}\n${contents}`))) {
          conversion.log.report(problems.assumedCopy(target));
        } else {
          seen.add(foldName(`${target.text}\n${contents}`));
          writeDowntime(kind, row, conversion);
        }
      }
    };
    table(columns, convertRecord, fields)(section, conversion);
  };
}

function writeDowntime(kind: Kind, row: Downtime, conversion: Conversion): void {
  const { out } = conversion;
  const { target, priority, scheduled, disable, node, list, logic } = row;
  if (isYes(disable)) {
    out.comment(`A disabled ${kind} downtime of ${target.text} is left out.`);
    return;
  }
  const trigger = triggers[kind][1](row, conversion);
  const head = [trigger, clause("priority", priority, "99"), isYes(scheduled) && " scheduled", clause("node", node)];
  for (const unit of unitsIn(list)) out.block("downtime", [" ", target, unit, head], () => out.logic(logic));
}

/** The suffix of each unit in a list such as `1, 3-5`; one empty suffix for all units. */
function unitsIn(list: Cell): string[] {
  if (says(list, allWords)) return [""];
  const units = new Set<number>();
  for (const item of splitAtCommas(list)) {
    const [, from, to = from] = /^(\d+)(?: ?- ?(\d+))?$/.exec(item.text) ?? [];
    const [low, high] = [Number(from), Number(to)];
    if (!(low <= high && high <= maxUnits)) refuse(problems.unknownValue(item, "list of units", ["All", "2", "1-3"]));
    for (let unit = low; unit <= high; unit++) units.add(unit);
  }
  return [...units].map((unit) => `.${unit}`);
}
