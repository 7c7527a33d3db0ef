// Checks the declarations of data: streams, arrays, tables of values, variables, and the files that a model touches.
import { refuse } from "../../source/problem.js";
import { countOf } from "../../source/wording.js";
import { cycleFlaw } from "../runtime/features/cycles/cycles.js";
import { surplusValues } from "../runtime/features/data/indirect.js";
import { distributionFlaw, type Flaw, tableFlaw } from "../runtime/features/mathematics/tables.js";
import { maxArrayCells, streamCount } from "../runtime/kernel/limits.js";
import { isWorkbook } from "../runtime/kernel/tables.js";
import type { DeclaredFile } from "../runtime/run/definition.js";
import { inCell } from "../syntax/parse-cells.js";
import type { Place } from "../syntax/token.js";
import type { CellFormula, Quoted } from "../syntax/tree.js";
import { contexts } from "./contexts.js";
import type { DeclarationOf, Element } from "./elements.js";
import { ExpressionChecker } from "./expressions.js";
import type { CodeChecker } from "./logic.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";
import { doubtFewValues } from "./whole-arrays.js";

const maxDimensions = 20;

export type Imports = ReadonlyMap<Element<"array">, DeclarationOf<"import">>;

export function checkData(scope: Scope, code: CodeChecker): Imports {
  const { elements } = scope;
  const imports = checkTransfers(scope);
  checkStreams(scope, code.field(contexts.size));
  for (const array of elements.table("array")) checkArray(array, imports.get(array), scope, code);
  const constants = code.field(contexts.constant);
  for (const node of [...elements.table("distribution"), ...elements.table("table")]) {
    const rows = node.points.map(([left, right]): Row => [constants.number(left), constants.number(right), left.span]);
    checkRows(node, rows, scope, node.kind === "table" ? tableFlaw : (...sides) => distributionFlaw(node, ...sides));
  }
  const fixed = code.field(contexts.setup);
  for (const cycle of elements.table("cycle")) checkCycle(cycle, fixed);
  for (const { initial, index } of elements.table("variable")) {
    if (!initial) continue;
    const values = code.field(contexts.setup);
    values.usage.earlierVariables = index;
    values.number(initial);
  }
  for (const { path, formulas = [] } of elements.table("arrival file")) {
    const [fields, logic] = [code.field(contexts.arrivalField), code.field(contexts.arrival)];
    for (const formula of formulas) checkFormula(formula, path, formula.role === "value" ? logic : fields);
  }
  return imports;
}

function checkStreams(scope: Scope, sizes: ExpressionChecker): void {
  const declared = new Map<number, Place>();
  for (const { number, seed, span } of scope.elements.all("stream")) {
    const whole = Math.trunc(sizes.whole(number, "A stream number", 1, streamCount) ?? Number.NaN);
    sizes.whole(seed, "A stream's seed", 1, streamCount);
    const earlier = declared.get(whole);
    if (earlier && !Number.isNaN(whole)) scope.report(problems.repeatedStream(whole, span, earlier));
    declared.set(whole, span);
  }
}

function checkArray(
  array: Element<"array">,
  source: DeclarationOf<"import"> | undefined,
  scope: Scope,
  code: CodeChecker,
): void {
  const { name, type, sizes, values, keep, isIncomplete } = array;
  if (sizes.length > maxDimensions) scope.report(problems.tooMany("dimension", maxDimensions, name.span));
  const fixed = code.field(contexts.size);
  const dimensions = sizes.map((size) => fixed.whole(size, "A dimension", 1, maxArrayCells));
  const cells = dimensions.reduce<number>((product, size) => product * Math.trunc(size ?? Infinity), 1);
  const surplus = !isIncomplete && values[cells];
  if (surplus) scope.report(problems.invalidTable(surplusValues(name.text, cells, values.length), surplus.span));
  const extra = source?.columns?.[Math.trunc(dimensions[1] ?? Infinity)];
  if (extra) {
    const message = `There is no room for this column, since \`${name.text}\` has ${countOf(dimensions[1] as number, "column")}.`;
    scope.report(problems.invalidTable(message, extra.span));
  }
  const checker = type === "expression" ? code.field(undefined, scope, array) : code.field(contexts.constant);
  for (const value of values) checker[type === "string" ? "text" : "number"](value);
  if (type !== "expression") return;
  if (source) for (const formula of source.formulas ?? []) checkFormula(formula, source.path, checker);
  if (keep) scope.report(problems.needlessKeep(name));
}

function checkCycle(cycle: Element<"cycle">, fixed: ExpressionChecker): void {
  const { scope } = fixed;
  if (!cycle.source) {
    const rows = cycle.rows.map(
      ({ end, amount }): Row => [fixed.time(end), fixed.amount(amount, "quantity"), end.span],
    );
    checkRows(cycle, rows, scope, (...sides) => cycleFlaw(cycle, ...sides));
    return;
  }
  const { array, every } = cycle.source;
  const amounts = scope.expectNumbers(array);
  // Initialization logic may fill the rest.
  if (amounts?.values.length && scope.elements.all("initialization").length === 0)
    doubtFewValues(amounts, "its cycle brings nothing", scope);
  const length = fixed.time(every) ?? 1;
  if (length <= 0) scope.report(problems.outOfRange("The length of an interval", "above 0", length, every.span));
}

type Row = readonly [left: number | undefined, right: number | undefined, span: Place];

/** Flaws are found now if every value is a constant, and in any case before the run. */
function checkRows(
  { name, isIncomplete }: Element,
  rows: readonly Row[],
  scope: Scope,
  findFlaw: (left: number[], right: number[]) => Flaw | undefined,
): void {
  const [left, right] = [rows.map((row) => row[0] ?? Number.NaN), rows.map((row) => row[1] ?? Number.NaN)];
  const flaw = !isIncomplete && !left.some(Number.isNaN) && !right.some(Number.isNaN) && findFlaw(left, right);
  if (flaw) scope.report(problems.invalidTable(flaw.reason, rows[flaw.row]?.[2] ?? name.span));
}

/** A mistake in a cell is shown at the path of its file. */
function checkFormula(formula: CellFormula, path: Quoted, { scope, usage, clock }: ExpressionChecker): void {
  const cell = scope.inner((problem) => scope.log.attempt(() => inCell(formula, path, () => refuse(problem))));
  const values = new ExpressionChecker(cell, usage, clock);
  if ("moment" in formula) values.moment(formula.moment);
  else if ("time" in formula) values.time(formula.time);
  else values.number(formula.number);
}

function checkTransfers(scope: Scope): Imports {
  const imports = new Map<Element<"array">, DeclarationOf<"import">>();
  const said = new Map<string, Place>();
  const invalid = (message: string, span: Place): void => scope.report(problems.invalidTable(message, span));
  for (const node of scope.elements.all("import", "export")) {
    const { array: name, path, sheet, span } = node;
    const array = scope.expect(name, "array");
    if (array && array.sizes.length > 2)
      invalid(`A table has two dimensions, and \`${array.name.text}\` has ${array.sizes.length}.`, name.span);
    if (node.kind === "export" && !/\.(csv|xlsx)$/i.test(path.value))
      invalid("The path of an export ends in .csv or .xlsx.", path.span);
    else if (sheet && !isWorkbook(path.value)) invalid("Only a workbook has sheets.", sheet.span);
    if (node.kind === "import") {
      if (scope.isFirst(said, name.key, `\`import ${name.text}\``, span) && array) imports.set(array, node);
    } else if (array?.type === "expression")
      scope.report(problems.wrongKind(name, "expression array", "array of numbers or strings"));
  }
  return imports;
}

/** Every file that the model touches. One that is written has no other use, but exports can share a workbook. */
export function checkFiles(scope: Scope): DeclaredFile[] {
  const byPath = new Map<string, DeclaredFile & { readonly span: Place; readonly isSheet: boolean }>();
  return scope.elements.all("file", "import", "export", "arrival file").flatMap((node) => {
    const { value: path, span } = node.kind === "file" ? { value: node.path, span: node.name.span } : node.path;
    const mode = node.kind === "file" ? node.mode : node.kind === "export" ? "write" : "read";
    const isSheet = node.kind === "export" && isWorkbook(path);
    const earlier = byPath.get(path);
    if (node.isIncomplete) return [];
    byPath.set(path, { path, mode, span, isSheet });
    if (earlier?.isSheet && isSheet) return [];
    if (earlier && [earlier.mode, mode].includes("write")) scope.report(problems.sharedPath(path, span, earlier.span));
    return { path, mode };
  });
}
