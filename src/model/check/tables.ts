// Lowers the declarations of data, locations and resources.
import * as ir from "../ir.js";
import { maxArrayCells, maxCapacity, maxUnits, maxUnitsInAll, streamCount } from "../runtime/kernel/limits.js";
import type { Place } from "../syntax/token.js";
import type { Declaration, Expression } from "../syntax/tree.js";
import { type CountRange, lowerCount } from "./amounts.js";
import { checkRange, constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { lowerLocationRules, lowerServeRule } from "./decisions.js";
import type { Element } from "./elements.js";
import { convert, lowerNumber } from "./expressions.js";
import { type Import, importsAmong, lowerTransfers } from "./intake/sheets.js";
import * as problems from "./problems.js";
import { type Checking, refuse, Section } from "./section.js";
import { lowerCells, lowerDistribution, lowerTable } from "./values.js";

const maxDimensions = 20;

function define({ slot, name }: Element, value: ir.Expression): ir.Statement {
  return { kind: "define", slot, value, place: name.span };
}

function nameOf({ name }: Element): ir.Expression {
  return ir.literal(name.text);
}

function eachRow<Row>({ log }: Checking, rows: readonly Row[], lower: (row: Row) => ir.Statement | undefined): ir.Body {
  return rows.flatMap((row) => log.attempt(() => lower(row)) ?? []);
}

/** A whole number from 1 that is fixed before any data exists. The index of an element is a fair value for it. */
function lowerFixed(model: Checking, node: Expression, what: string, high: number): ir.Expression {
  return checkRange(lowerNumber(new Section(model, contexts.size), node), 1, high, what, node.span);
}

/** Everything that exists before any expression that can read data is evaluated. */
export function lowerData(model: Checking, declarations: readonly Declaration[]): ir.Body {
  const { elements } = model;
  const imports = importsAmong(model, declarations);
  return [
    ...lowerStreams(model, declarations),
    ...elements.table("entity").map((type) => define(type, ir.helper("addEntityType", ir.sim, nameOf(type)))),
    ...elements
      .table("file")
      .map((file) => define(file, ir.helper("addFile", ir.sim, ir.literal(file.path), ir.literal(file.mode)))),
    ...elements
      .attributes("location")
      .map((row) => define(row, ir.helper("addLocationAttribute", ir.literal(row.index)))),
    ...eachRow(model, elements.table("array"), (array) => lowerArray(model, array, imports.get(array.name.key))),
    ...lowerTransfers(model, declarations, imports),
    ...eachRow(model, elements.table("distribution"), (row) => define(row, lowerDistribution(model, row))),
    ...eachRow(model, elements.table("table"), (row) => define(row, lowerTable(model, row))),
    ...elements
      .table("variable")
      .map((row) => define(row, ir.helper("addVariable", ir.sim, nameOf(row), ir.literal(row.type === "integer")))),
    ...eachRow(model, elements.table("variable"), (variable) => lowerInitialValue(model, variable)),
  ];
}

function lowerStreams(model: Checking, declarations: readonly Declaration[]): ir.Body {
  const fixed = (node: Expression, what: string): ir.Expression => lowerFixed(model, node, what, streamCount);
  const declared = new Map<number, Place>();
  const streams = declarations.filter((node) => node.kind === "stream");
  return eachRow(model, streams, (node) => {
    const [number, seed] = [fixed(node.number, "A stream number"), fixed(node.seed ?? node.number, "A stream's seed")];
    const constant = constantValue(number);
    if (constant !== undefined) {
      const whole = Math.trunc(constant);
      const earlier = declared.get(whole);
      if (earlier) model.log.report(problems.repeatedStream(whole, node.span, earlier));
      declared.set(whole, node.span);
    }
    return ir.perform(node.reset ? "addResetStream" : "addStream", ir.sim, number, seed, ir.site(node.span));
  });
}

function lowerArray(model: Checking, array: Element<"array">, source: Import | undefined): ir.Statement {
  const { sizes, name } = array;
  if (sizes.length > maxDimensions) refuse(problems.tooMany("dimension", maxDimensions, name.span));
  const dimensions = sizes.map((size) => lowerFixed(model, size, "A dimension", maxArrayCells));
  const blank = ir.helper("addArray", ir.sim, nameOf(array), ir.list(dimensions), ir.site(name.span));
  const cells = dimensions.reduce((product, size) => product * Math.trunc(constantValue(size) ?? Infinity), 1);
  return define(array, lowerCells(model, array, blank, cells, source));
}

function lowerInitialValue(
  model: Checking,
  { initial, type, slot, index }: Element<"variable">,
): ir.Statement | undefined {
  if (!initial) return undefined;
  const section = new Section(model, contexts.setup);
  section.earlierVariables = index;
  return ir.perform("initializeVariable", ir.read(slot), convert(lowerNumber(section, initial), type, initial.span));
}

/** 1 if it is not given. */
function lowerSize(model: Checking, node: Expression | undefined, range: CountRange): ir.Expression {
  return node ? lowerCount(new Section(model, contexts.setup), node, range) : ir.literal(1);
}

export function lowerFacilities(model: Checking): ir.Body {
  let total = 0;
  const units = (node: Expression | undefined, low: number): ir.Expression => {
    const value = lowerSize(model, node, { what: "The number of units", low, high: maxUnits });
    const before = total;
    total += Math.trunc(constantValue(value) ?? low);
    if (node && before <= maxUnitsInAll && total > maxUnitsInAll)
      refuse(problems.tooManyUnits(maxUnitsInAll, node.span));
    return value;
  };
  const rows = <Row>(table: readonly Row[], lower: (row: Row) => ir.Body): ir.Body =>
    table.flatMap((row) => model.log.attempt(() => lower(row)) ?? []);
  return [
    ...rows(model.elements.table("location"), (location) => {
      const row = ir.record({
        name: nameOf(location),
        capacity: lowerSize(model, location.capacity, { what: "A capacity", low: 1, high: maxCapacity }),
        units: units(location.units, 1),
        site: ir.site(location.name.span),
      });
      return [define(location, ir.helper("addLocation", ir.sim, row)), ...lowerLocationRules(model, location)];
    }),
    ...rows(model.elements.table("resource"), (resource) => {
      const columns = [nameOf(resource), units(resource.units, 0), ir.site(resource.name.span)];
      return [define(resource, ir.helper("addResource", ir.sim, ...columns)), ...lowerServeRule(model, resource)];
    }),
  ];
}
