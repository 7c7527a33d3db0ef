// Lowers the declarations of data: streams, entity types, files, attributes, arrays, tables and variables.

import type { CheckedModel } from "../check/check.js";
import type { DeclarationOf, Element, Elements } from "../check/elements.js";
import * as ir from "../ir.js";
import { call, literal, perform, sim, site } from "../ir.js";
import { type ElementNames, isCorner, sheetRows, type TablePlace, type TableSource } from "../runtime/kernel/tables.js";
import type { CellFormula, Quoted, SheetDeclaration } from "../syntax/tree.js";
import { convert, type ExpressionLowering } from "./expressions.js";
import type { Routines } from "./logic.js";
import type { Held } from "./slots.js";

/** Everything that exists before any expression that can read data is evaluated. */
export function lowerData(values: ExpressionLowering, routines: Routines, macros: readonly string[]): ir.Body {
  const { slots, model } = values;
  const { elements } = model;
  const define = <Kind extends keyof Held>(element: Element & { kind: Kind }, value: ir.Expression<Held[Kind]>) =>
    ir.define(slots.of<Kind>(element), value, element.name.span);
  const columns = ({ points, name }: Element<"distribution" | "table">) =>
    [points.map(([x]) => values.number(x)), points.map(([, y]) => values.number(y)), site(name.span)] as const;
  const [arrays, variables] = [elements.table("array"), elements.table("variable")];
  for (const array of arrays) if (array.type === "expression") routines.add(lowerFormulas(array, values), array);
  return [
    ...elements.all("stream").map(({ number, seed = number, reset, span }) => {
      return perform[reset ? "addResetStream" : "addStream"](
        sim,
        values.number(number),
        values.number(seed),
        site(span),
      );
    }),
    ...elements.table("entity").map((type) => define(type, call.addEntityType(sim, type.name.text))),
    ...elements.table("file").map((file) => define(file, call.addFile(sim, file.path, file.mode))),
    ...elements.attributes("location").map((row) => define(row, call.addLocationAttribute(row.index))),
    ...arrays.map((array) => define(array, lowerArray(array, values))),
    ...arrays.flatMap((array) => lowerFilling(array, values, macros)),
    ...elements.all("export").map((node) => lowerExport(node, values)),
    ...elements.table("distribution").map((row) => {
      const { isContinuous, isCumulative } = row;
      return define(row, call.addDistribution({ isContinuous, isCumulative }, ...columns(row)));
    }),
    ...elements.table("table").map((row) => define(row, call.addTable(...columns(row)))),
    ...variables.map((row) => define(row, call.addVariable(sim, row.name.text, row.type === "integer"))),
    ...variables.flatMap((row) => {
      const { initial, type } = row;
      return initial
        ? perform.initializeVariable(slots.of(row), convert(values.number(initial), type, initial.span))
        : [];
    }),
  ];
}

export function isKept({ keep, type }: Element<"array">): boolean {
  return Boolean(keep) && type !== "expression";
}

function lowerArray({ name, type, sizes, values: cells }: Element<"array">, values: ExpressionLowering) {
  const here = site(name.span);
  const dimensions = sizes.map((size) => values.number(size));
  const blank = call.addArray(sim, name.text, dimensions, here);
  if (type === "expression") return call.withRoomFor(blank, cells.length, here);
  if (type !== "string") {
    const numbers = cells.map((cell) => convert(values.number(cell), type, cell.span));
    return numbers.length > 0 ? call.withValues(blank, numbers, here) : blank;
  }
  const texts = cells.map((cell) => values.text(cell));
  return call.withTexts(sim, blank, texts, here);
}

/** A subroutine that finds the expression for an offset by bisection. Cells past the last are 0. */
function lowerFormulas(array: Element<"array">, values: ExpressionLowering): ir.Routine {
  const source = values.model.imports.get(array);
  const [own, offset] = [values.slots.of(array), ir.slot("offset")];
  const rank = source ? ir.slot("rank") : offset;
  const cells = [
    ...array.values.map((cell) => values.number(cell)),
    source ? call.getCell(own, offset) : literal(0),
    ...(source?.formulas ?? []).map((formula) => lowerFormula(formula, values)),
  ];
  function bisect(low: number, high: number): ir.Body {
    if (high - low === 1) return [{ kind: "return", value: cells[low] }];
    const middle = (low + high) >> 1;
    return [ir.when(ir.binary("<", rank, literal(middle)), bisect(low, middle)), ...bisect(middle, high)];
  }
  const ranking = source ? [ir.assign(rank, call.formulaAt(own, offset, array.values.length))] : [];
  return {
    slot: values.slots.formulaOf(array),
    parameters: [offset],
    locals: source ? [rank] : [],
    temporaries: [],
    body: [...ranking, ...bisect(0, cells.length)],
    place: array.name.span,
  };
}

function lowerFormula(formula: CellFormula, values: ExpressionLowering): ir.Numeric {
  if ("number" in formula) return values.number(formula.number);
  return values.time("time" in formula ? formula.time : formula.moment);
}

/** An array that is kept is imported only for the first replication. */
function lowerFilling(array: Element<"array">, values: ExpressionLowering, macros: readonly string[]): ir.Body {
  const source = values.model.imports.get(array);
  const filling = source ? [lowerImport(source, array, values, macros)] : [];
  if (!isKept(array)) return filling;
  const isFirst = call.keepArray(sim, values.slots.of(array), site(array.name.span));
  return [source ? ir.when(isFirst, filling) : ir.evaluate(isFirst)];
}

function lowerImport(
  node: DeclarationOf<"import">,
  array: Element<"array">,
  { slots, model }: ExpressionLowering,
  macros: readonly string[],
): ir.Statement {
  const [source, here] = [placeOfTable(node), site(node.path.span)];
  if (array.type === "string")
    return perform.importTexts(sim, slots.ofTexts(array), { ...source, holds: "texts" }, here);
  if (array.type !== "expression")
    return perform.importNumbers(sim, slots.of(array), source, array.type === "integer", here);
  const texts = (node.formulas ?? []).map(({ text }) => text);
  return perform.importFormulas(sim, slots.of(array), expressionSource(node, model, macros), texts, here);
}

function lowerExport(node: DeclarationOf<"export">, { slots, model }: ExpressionLowering): ir.Statement {
  const array = model.bindings.known(node.array, "array");
  const { path, sheet = array.name.text, range = { top: 0, left: 0, bottom: 0, right: 0 } } = placeOfTable(node);
  const isFinal = node.final !== undefined;
  return perform.exportArray(sim, slots.of(array), { path, sheet, range, isFinal, site: site(node.path.span) });
}

export function lowerCycle(cycle: Element<"cycle">, values: ExpressionLowering): ir.Statement {
  const { rows, source, name, measure, isCumulative } = cycle;
  const [own, form, here] = [values.slots.of(cycle), { measure, isCumulative }, site(name.span)];
  if (source) {
    const array = values.slots.named(source.array, "array");
    return ir.define(own, call.addArrayCycle(sim, form, array, values.time(source.every), here));
  }
  const [ends, amounts] = [rows.map(({ end }) => values.time(end)), rows.map(({ amount }) => values.number(amount))];
  return ir.define(own, call.addCycle(sim, form, ends, amounts, here));
}

export function lowerArrivalFile(
  { path, formulas = [] }: Element<"arrival file">,
  values: ExpressionLowering,
): ir.Plain<ir.Takes<"addArrivalFile">[1]> {
  return {
    source: arrivalSource(path, values.model),
    areIntegers: values.model.elements.attributes("entity").map(({ type }) => type === "integer"),
    formulas: formulas.map((formula) => [formula.role, formula.text, ir.field(lowerFormula(formula, values))] as const),
    site: site(path.span),
  };
}

export function findFormulaTables(model: CheckedModel, macros: readonly string[]): ir.FormulaTable[] {
  return model.elements.all("import", "arrival file").flatMap((node, number) => {
    if (node.kind === "arrival file") return { number, source: arrivalSource(node.path, model) };
    const array = model.bindings.known(node.array, "array");
    if (array.type !== "expression") return [];
    const shape = node.cells && isCorner(node.cells) && { sizes: largestSizes(array) };
    return { number, source: { ...expressionSource(node, model, macros), ...shape } };
  });
}

/** From a corner an array takes a block of its shape. A size that only the run knows may reach the edge of the sheet. */
function largestSizes({ sizes }: Element<"array">): number[] {
  return sizes.map((size) => (size.kind === "number" && size.parameter === undefined ? size.value : sheetRows));
}

function placeOfTable({ path, sheet, cells, columns }: SheetDeclaration): TablePlace {
  const range = cells && { top: cells.top, left: cells.left, bottom: cells.bottom, right: cells.right };
  const headings = columns && { columns: columns.map(({ value }) => value) };
  return { path: path.value, ...(sheet && { sheet: sheet.value }), ...(range && { range }), ...headings };
}

function expressionSource(node: SheetDeclaration, { elements }: CheckedModel, macros: readonly string[]): TableSource {
  const names = [...elements.names("variable", "attribute", "array", "subroutine", "table"), ...macros];
  return { ...placeOfTable(node), holds: "expressions", names, ...elementNames(elements) };
}

function elementNames(elements: Elements): ElementNames {
  const resources = elements.names("resource");
  const places = { entities: elements.names("entity"), locations: elements.names("location") };
  return resources.length > 0 ? { ...places, resources } : places;
}

function arrivalSource(path: Quoted, { elements, clock }: CheckedModel): TableSource & { holds: "arrivals" } {
  return {
    path: path.value,
    holds: "arrivals",
    ...elementNames(elements),
    attributes: elements.attributes("entity").map(({ name }) => name.text),
    timeUnit: clock.timeUnit,
  };
}
