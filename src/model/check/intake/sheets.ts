// Lowers `import`, `export` and `keep`, and files of arrivals.

import { refuse } from "../../../source/problem.js";
import * as ir from "../../ir.js";
import { isWorkbook } from "../../runtime/kernel/tables.js";
import type { Declaration, SheetDeclaration } from "../../syntax/tree.js";
import { contexts } from "../contexts.js";
import type { Element } from "../elements.js";
import { lowerEach } from "../lower-each.js";
import * as problems from "../problems.js";
import { type Checking, Section } from "../section.js";
import { arrivalSource, expressionSource, lowerFormula, lowerPlain, placeOfTable } from "./sources.js";

export type Import = SheetDeclaration & { readonly kind: "import" };
type Export = SheetDeclaration & { readonly kind: "export" };

/** By the key of the array's name. */
export function importsAmong({ log }: Checking, declarations: readonly Declaration[]): Map<string, Import> {
  const imports = new Map<string, Import>();
  for (const node of declarations) {
    if (node.kind !== "import") continue;
    const earlier = imports.get(node.array.key);
    if (earlier) log.report(problems.repeatedDeclaration(`\`import ${node.array.text}\``, node.span, earlier.span));
    else imports.set(node.array.key, node);
  }
  return imports;
}

export function isKept({ keep, type }: Element<"array">): boolean {
  return Boolean(keep) && type !== "expression";
}

/** It follows the arrays, and comes before anything that can read them. */
export function lowerTransfers(
  model: Checking,
  declarations: readonly Declaration[],
  imports: ReadonlyMap<string, Import>,
): ir.Body {
  const { elements, log } = model;
  const filling = new Map(
    [...imports].map(([key, node]) => [key, log.attempt(() => [lowerImport(model, node)]) ?? []]),
  );
  const starts = elements.table("array").flatMap((array) => {
    const { name, slot, keep } = array;
    const body = filling.get(name.key) ?? [];
    if (keep && !isKept(array)) log.report(problems.needlessKeep(name));
    if (!isKept(array)) return body;
    const isFirst = ir.helper("keepArray", ir.sim, ir.read(slot), ir.site(name.span));
    return body.length > 0 ? ir.when(isFirst, body) : ir.evaluate(isFirst);
  });
  const exports = declarations.filter((node) => node.kind === "export");
  return [...starts, ...lowerEach(model, exports, (node) => lowerExport(model, node))];
}

function arrayOf({ elements }: Checking, { kind, array: name, path, sheet }: SheetDeclaration): Element<"array"> {
  const array = elements.expect(name, "array");
  if (array.sizes.length > 2) {
    const message = `A table has two dimensions, and \`${array.name.text}\` has ${array.sizes.length}.`;
    refuse(problems.invalidTable(message, name.span));
  }
  if (kind === "export" && !/\.(csv|xlsx)$/i.test(path.value)) {
    refuse(problems.invalidTable("The path of an export ends in .csv or .xlsx.", path.span));
  }
  if (sheet && !isWorkbook(path.value)) refuse(problems.invalidTable("Only a workbook has sheets.", sheet.span));
  return array;
}

function lowerImport(model: Checking, node: Import): ir.Statement {
  const { type, slot } = arrayOf(model, node);
  const [array, site] = [ir.read(slot), ir.site(node.path.span)];
  if (type === "expression") {
    const texts = lowerPlain((node.formulas ?? []).map(({ text }) => text));
    return ir.perform("importFormulas", ir.sim, array, lowerPlain(expressionSource(model, node)), texts, site);
  }
  const source = placeOfTable(node);
  if (type === "string")
    return ir.perform("importTexts", ir.sim, array, lowerPlain({ ...source, holds: "texts" }), site);
  return ir.perform("importNumbers", ir.sim, array, lowerPlain(source), ir.literal(type === "integer"), site);
}

function lowerExport(model: Checking, node: Export): ir.Statement {
  const { type, slot, name } = arrayOf(model, node);
  if (type === "expression") refuse(problems.wrongKind(node.array, "expression array", "array of numbers or strings"));
  const { path, sheet = name.text, range = { top: 0, left: 0, bottom: 0, right: 0 } } = placeOfTable(node);
  const row = ir.record({
    path: ir.literal(path),
    sheet: ir.literal(sheet),
    range: lowerPlain(range),
    isFinal: ir.literal(node.final !== undefined),
    site: ir.site(node.path.span),
  });
  return ir.perform("exportArray", ir.sim, ir.read(slot), row);
}

export function lowerArrivalFile(model: Checking, { path, formulas = [] }: Element<"arrival file">): ir.Expression {
  const [fields, logic] = [new Section(model, contexts.arrivalField), new Section(model, contexts.arrival)];
  const cells = formulas.map((formula) => {
    const value = lowerFormula(formula.role === "value" ? logic : fields, formula, path);
    return ir.list([ir.literal(formula.role), ir.literal(formula.text), ir.field(value)]);
  });
  return ir.record({
    source: lowerPlain(arrivalSource(model, path)),
    areIntegers: lowerPlain(model.elements.attributes("entity").map(({ type }) => type === "integer")),
    formulas: ir.list(cells),
    site: ir.site(path.span),
  });
}
