// The expressions in the cells of a model's tables. Each is parsed alone, so that a cell can be nothing but a value.
import { type Problem, type ProblemLog, ProblemSignal } from "../../source/problem.js";
import { countOf, quote } from "../../source/wording.js";
import type { CellRole } from "../runtime/kernel/tables.js";
import type { ParameterDefinition } from "../runtime/run/definition.js";
import type { Expanded } from "./expand.js";
import { tokenize } from "./lexer.js";
import { momentField } from "./parse-dates.js";
import { parseExpression, parseTime } from "./parse-expression.js";
import { Reader } from "./reader.js";
import type { Token } from "./token.js";
import type { CellFormula, Declaration, Quoted } from "./tree.js";

/** An expression as a table has it. `table` counts the declarations that read one, from 0. */
export interface CellText {
  readonly table: number;
  readonly role: CellRole;
  readonly text: string;
  /** Such as "row 3, column F". */
  readonly place: string;
}

type TableDeclaration = Declaration & { readonly kind: "import" | "arrival file" };

const maxFormulas = 20_000;
const weekdayAndTime = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]* +\d\d?:\d\d(:\d\d)?$/i;

export function tablesAmong(declarations: readonly Declaration[]): TableDeclaration[] {
  return declarations.filter((node) => node.kind === "import" || node.kind === "arrival file");
}

/** Shows a problem of a cell at the path of its file. */
export function inCell<Result>(
  { text, place }: Pick<CellText, "text" | "place">,
  path: Quoted,
  read: () => Result,
): Result {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof ProblemSignal)) throw thrown;
    const message = `In ${path.value}, ${place} holds ${quote(text)}. ${thrown.problem.message}`;
    throw new ProblemSignal({ ...thrown.problem, message, span: path.span, fixes: undefined });
  }
}

/** Gives the declarations of tables their `formulas`. A parameter in a cell may need its slot narrowed. */
export function withFormulas(
  model: { readonly declarations: readonly Declaration[]; readonly parameters: readonly ParameterDefinition[] },
  cells: readonly CellText[],
  expand: (tokens: readonly Token[]) => Expanded,
  log: ProblemLog,
): typeof model {
  const tables = tablesAmong(model.declarations);
  const pathOf = ({ table }: CellText): Quoted => (tables[table] as TableDeclaration).path;
  const surplus = cells[maxFormulas];
  if (surplus) log.report(tooManyFormulas(pathOf(surplus)));
  const expanded = surplus ? undefined : expand(cells.flatMap((cell) => tokensOf(cell, pathOf(cell))));
  if (!expanded || log.hasErrors) return model;
  const formulas = new Map<Declaration | undefined, CellFormula[]>(tables.map((node) => [node, []]));
  let start = 0;
  for (const cell of cells) {
    let end = start;
    while (expanded.tokens[end++]?.kind !== "end");
    const reader = new Reader(expanded.tokens.slice(start, end), log);
    const formula = log.attempt(() => inCell(cell, pathOf(cell), () => parseCell(reader, cell)));
    if (formula) formulas.get(tables[cell.table])?.push(formula);
    start = end;
  }
  return {
    declarations: model.declarations.map((node) =>
      formulas.has(node) ? { ...node, formulas: formulas.get(node) } : node,
    ),
    parameters: model.parameters.map((own, index) => (own.slot === "any" && expanded.parameters[index]) || own),
  };
}

function tooManyFormulas({ value, span }: Quoted): Problem {
  const message = `With ${value}, the tables hold more than ${countOf(maxFormulas, "different expression")}.`;
  return { code: "too-many", message, span };
}

/** They end with an "end" token. */
function tokensOf({ role, text }: CellText, { span }: Quoted): Token[] {
  const isMoment = role === "first" && weekdayAndTime.test(text);
  return tokenize(isMoment ? `"${text}"` : text.replace(/\s+/g, " ")).map((token) => ({
    ...token,
    span,
    startsLine: token.kind === "end",
  }));
}

function parseCell(reader: Reader, { role, text, place }: CellText): CellFormula {
  const value =
    role === "first" && reader.peek().kind === "string"
      ? { moment: momentField(reader) }
      : role === "first" || role === "time"
        ? { time: parseTime(reader) }
        : { number: parseExpression(reader) };
  if (!reader.atEnd) reader.fail("the end of the cell");
  return { role, text, place, ...value };
}
