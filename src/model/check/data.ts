// Lowers the declarations of data: streams, entity types, files, attributes, arrays, tables and variables.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import { maxArrayCells, streamCount } from "../runtime/kernel/limits.js";
import type { Place } from "../syntax/token.js";
import type { Declaration, Expression } from "../syntax/tree.js";
import { checkRange, constantValue } from "./constants.js";
import { contexts } from "./contexts.js";
import { defineElement, type Element, nameOf } from "./elements.js";
import { convert, lowerNumber } from "./expressions.js";
import { type Import, importsAmong, lowerTransfers } from "./intake/sheets.js";
import { lowerEach } from "./lower-each.js";
import * as problems from "./problems.js";
import { type Checking, Section } from "./section.js";
import { lowerCells, lowerDistribution, lowerTable } from "./values.js";

const maxDimensions = 20;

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
    ...elements.table("entity").map((type) => defineElement(type, ir.helper("addEntityType", ir.sim, nameOf(type)))),
    ...elements
      .table("file")
      .map((file) => defineElement(file, ir.helper("addFile", ir.sim, ir.literal(file.path), ir.literal(file.mode)))),
    ...elements
      .attributes("location")
      .map((row) => defineElement(row, ir.helper("addLocationAttribute", ir.literal(row.index)))),
    ...lowerEach(model, elements.table("array"), (array) => lowerArray(model, array, imports.get(array.name.key))),
    ...lowerTransfers(model, declarations, imports),
    ...lowerEach(model, elements.table("distribution"), (row) => defineElement(row, lowerDistribution(model, row))),
    ...lowerEach(model, elements.table("table"), (row) => defineElement(row, lowerTable(model, row))),
    ...elements
      .table("variable")
      .map((row) =>
        defineElement(row, ir.helper("addVariable", ir.sim, nameOf(row), ir.literal(row.type === "integer"))),
      ),
    ...lowerEach(model, elements.table("variable"), (variable) => lowerInitialValue(model, variable)),
  ];
}

function lowerStreams(model: Checking, declarations: readonly Declaration[]): ir.Body {
  const fixed = (node: Expression, what: string): ir.Expression => lowerFixed(model, node, what, streamCount);
  const declared = new Map<number, Place>();
  const streams = declarations.filter((node) => node.kind === "stream");
  return lowerEach(model, streams, (node) => {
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
  return defineElement(array, lowerCells(model, array, blank, cells, source));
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
