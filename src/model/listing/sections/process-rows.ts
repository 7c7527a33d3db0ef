// Reads the rows of Processing, where operation logic, routings and move logic run down the page side by side.
import { type ProblemLog, refuse } from "../../../source/problem.js";
import { readTable, type Table } from "../layout/columns.js";
import type { Section } from "../layout/frames.js";
import type { Cell, Line, LogicLine } from "../layout/line.js";
import { firstPhrase } from "../layout/phrases.js";
import { inMargin, misaligned } from "../layout/records.js";
import * as problems from "../problems.js";
import { isName, nameIn } from "./cells.js";
import * as heading from "./headings.js";

const headings = {
  entity: heading.entity,
  location: heading.location,
  operation: "Operation|Operación",
  block: "Blk|Block|Bloque",
  output: "Output|Salida",
  destination: "Destination|Destino",
  rule: "Rule|Regla",
  move: "Move Logic|Exit Logic|Lógica de Movimiento",
};

type Key = keyof typeof headings;

/** Where each column starts. */
export type Starts = Readonly<Record<Key, number>>;

export interface Routing {
  readonly block: Cell;
  readonly output: Cell;
  readonly destination: Cell;
  readonly rule: Cell;
  readonly move: LogicLine[];
}

export interface Process {
  readonly entity: Cell;
  readonly location: Cell;
  readonly operation: readonly LogicLine[];
  readonly routings: readonly Routing[];
}

export function readProcessTable(section: Section, log: ProblemLog): { table: Table<Key>; starts: Starts } {
  const table = readTable(section, headings, log);
  const known = table.columns.filter(({ key }) => key !== undefined);
  const starts = (Object.keys(headings) as Key[]).map((key, index) => {
    const column = known[index];
    if (column?.key === key) return [key, column.start];
    const isLeftOut = key === "move" && !column;
    return isLeftOut ? [key, Infinity] : refuse(problems.missingColumn(section.title, firstPhrase(headings[key])));
  });
  return { table, starts: Object.fromEntries(starts) };
}

export function readProcess(lines: readonly [Line, ...Line[]], at: Starts): Process {
  const [head] = lines;
  if (!head.isBlank(0, at.entity)) refuse(inMargin(head, at.entity));
  const crossed = [at.location, at.operation].find((start) => head.crosses(start));
  if (crossed !== undefined) refuse(misaligned(head, crossed));
  const operation: LogicLine[] = [];
  const routings: Routing[] = [];
  for (const line of lines) {
    if (line !== head && !line.isBlank(0, at.operation)) refuse(problems.strayCell(line.cell(0, at.operation)));
    const routing = readRouting(line, at);
    const above = routings.at(-1);
    let operationEnd = Infinity;
    if (routing) {
      routings.push(routing);
      operationEnd = at.block;
    } else if (above && continuesMove(line, above, at)) {
      above.move.push(...line.logic(at.move));
      operationEnd = at.move;
    }
    operation.push(...line.logic(at.operation, operationEnd));
  }
  const entity = nameIn(head.cell(at.entity, at.location), "an entity");
  return { entity, location: nameIn(head.cell(at.location, at.operation), "a location"), operation, routings };
}

/** What a routing that is out of its columns still looks like. No statement does. */
const strayRouting = /(?:^| )\d+\*? +[\p{L}_]\S* +[\p{L}_]\S* +(?:FIRST|MOST|TURN|RANDOM|JOIN|LOAD|SEND|0[.,]\d+) /u;

/** Long logic runs on through these columns too, but does not happen to fall into their cells. */
function readRouting(line: Line, at: Starts): Routing | undefined {
  const block = line.cell(at.block, at.output);
  const output = line.cell(at.output, at.destination);
  const destination = line.cell(at.destination, at.rule);
  const isInColumns = ![at.block, at.output, at.destination].some((start) => line.crosses(start));
  const hasCells = /^(?:\d+ ?\*?)?$/.test(block.text) && isName(output) && /^[\p{L}_\uFFFD]/u.test(destination.text);
  const rule = line.cell(at.rule, at.move);
  // Without a block number it takes more to tell a routing from deeply indented logic.
  const startsCells = [at.output, at.destination, at.rule].every((start) => !line.isBlank(start, start + 2));
  if (!isInColumns || !hasCells || (!block.text && (!startsCells || line.crosses(at.rule)))) {
    const stray = /["#/]/.test(line.grid) ? null : strayRouting.exec(line.grid.slice(at.operation));
    return stray ? refuse(misaligned(line, at.operation + stray.index + 2)) : undefined;
  }
  const crossed = [at.rule, at.move].find((start) => line.crosses(start));
  if (crossed !== undefined) refuse(misaligned(line, crossed));
  return { block, output, destination, rule, move: line.logic(at.move) };
}

function continuesMove(line: Line, above: Routing, at: Starts): boolean {
  const gapStart = above.move.length > 0 ? at.move - 2 : at.block;
  return line.isBlank(gapStart, at.move) && !line.isBlank(at.move, Infinity);
}
