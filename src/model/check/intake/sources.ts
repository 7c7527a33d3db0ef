// What the compiler knows of a model's tables: their paths, and what their reader is told.
import * as ir from "../../ir.js";
import { isWorkbook, type TableSource } from "../../runtime/kernel/tables.js";
import type { DeclaredFile } from "../../runtime/run/definition.js";
import { inCell, tablesAmong } from "../../syntax/parse-cells.js";
import type { Place } from "../../syntax/token.js";
import type { CellFormula, Declaration, Quoted, SheetDeclaration } from "../../syntax/tree.js";
import { lowerMoment } from "../calendars/dates.js";
import type { Element } from "../elements.js";
import { lowerNumber, lowerTime } from "../expressions.js";
import * as problems from "../problems.js";
import type { Checking, Section } from "../section.js";

/** Plain data as an expression. */
export function lowerPlain(value: unknown): ir.Expression {
  if (Array.isArray(value)) return ir.list(value.map(lowerPlain));
  if (typeof value !== "object" || value === null) return ir.literal(value as string | number | boolean);
  return ir.record(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, lowerPlain(item)])));
}

function namesOf(elements: readonly Element[]): string[] {
  return elements.map(({ name }) => name.text);
}

export function placeOfTable({ path, sheet, cells }: SheetDeclaration): Pick<TableSource, "path" | "sheet" | "range"> {
  const range = cells && { top: cells.top, left: cells.left, bottom: cells.bottom, right: cells.right };
  return { path: path.value, ...(sheet && { sheet: sheet.value }), ...(range && { range }) };
}

export function expressionSource({ elements, macros }: Checking, node: SheetDeclaration): TableSource {
  const names = [...elements.names("variable", "attribute", "array", "subroutine", "table"), ...macros];
  return { ...placeOfTable(node), holds: "expressions", names };
}

export function arrivalSource({ elements, timeUnit }: Checking, path: Quoted): TableSource {
  return {
    path: path.value,
    holds: "arrivals",
    entities: namesOf(elements.table("entity")),
    locations: namesOf(elements.table("location")),
    attributes: namesOf(elements.attributes("entity")),
    timeUnit,
  };
}

export function findFormulaTables(model: Checking, declarations: readonly Declaration[]): ir.FormulaTable[] {
  return tablesAmong(declarations).flatMap((node, number) => {
    if (node.kind === "arrival file") return { number, source: arrivalSource(model, node.path) };
    const array = model.elements.find(node.array);
    return array?.kind === "array" && array.type === "expression"
      ? { number, source: expressionSource(model, node) }
      : [];
  });
}

export function lowerFormula(section: Section, formula: CellFormula, path: Quoted): ir.Expression {
  const lower = (): ir.Expression => {
    if ("moment" in formula) return lowerMoment(section.model, formula.moment);
    return "time" in formula ? lowerTime(section, formula.time) : lowerNumber(section, formula.number);
  };
  return section.model.log.attempt(() => inCell(formula, path, lower)) ?? ir.literal(0);
}

interface Use extends DeclaredFile {
  readonly span: Place;
  /** Exports can share a workbook. */
  readonly isSheet: boolean;
}

function useOf(node: Declaration): Use | [] {
  if (node.kind === "file") return { path: node.path, mode: node.mode, span: node.name.span, isSheet: false };
  if (node.kind !== "import" && node.kind !== "export" && node.kind !== "arrival file") return [];
  const { value: path, span } = node.path;
  return {
    path,
    span,
    mode: node.kind === "export" ? "write" : "read",
    isSheet: node.kind === "export" && isWorkbook(path),
  };
}

/** Every file that the model touches. One that is written has no other use. */
export function declaredFiles({ log }: Checking, declarations: readonly Declaration[]): DeclaredFile[] {
  const byPath = new Map<string, Use>();
  return declarations.flatMap(useOf).flatMap((use) => {
    const { path, mode } = use;
    const earlier = byPath.get(path);
    byPath.set(path, use);
    if (earlier?.isSheet && use.isSheet) return [];
    if (earlier && [earlier.mode, mode].includes("write"))
      log.report(problems.sharedPath(path, use.span, earlier.span));
    return { path, mode };
  });
}
