import * as js from "../../js/builders.js";
import * as ir from "../ir.js";
import { fixed, type Names } from "./names.js";

export interface Context extends Pick<ir.Model, "resumable" | "needless"> {
  readonly names: Names;
}

/** The function that code is being generated for. */
export interface Frame extends Context {
  /** In a journey: the index of each local that is kept in the task. */
  readonly kept: ReadonlyMap<ir.Slot, number> | undefined;
  readonly canYield: boolean;
  /** Whether it is a subroutine, and so knows how deeply it is nested. */
  readonly hasDepth: boolean;
}

export function frameOf(
  { names, resumable, needless }: Context,
  { kept, canYield = false, hasDepth = false }: Partial<Frame> = {},
): Frame {
  return { names, resumable, needless, kept, canYield, hasDepth };
}

const arithmetic: ReadonlySet<ir.Operator> = new Set(["+", "-", "*", "/"]);

export function generateValue(node: ir.Expression, frame: Frame): js.Expression {
  const { names } = frame;
  switch (node.kind) {
    case "literal":
      return js.literal(node.value);
    case "parameter":
      return js.index(fixed.parameters, js.literal(node.index));
    case "slot":
      return generateSlot(node, frame);
    case "reference":
      return names.helper(node.name);
    case "flag":
      return truthValue(node, frame);
    case "logic":
      return js.call(names.of(node.logic), [fixed.task]);
    case "task":
    case "sim":
      return fixed[node.kind];
    case "site":
      return names.site(node.place);
    case "property":
      return js.member(generateValue(node.object, frame), node.name);
    case "unary":
      return node.operator === "-" ? js.unary("-", generateValue(node.operand, frame)) : truthValue(node, frame);
    case "binary": {
      const { operator, left, right } = node;
      if (operator === "&&" || operator === "||" || !arithmetic.has(operator)) return truthValue(node, frame);
      return js.binary(operator, generateValue(left, frame), generateValue(right, frame));
    }
    case "helper":
      return js.call(names.helper(node.name), generateValues(node.args, frame));
    case "subroutine": {
      const depth = frame.hasDepth
        ? names.call("deeper", [fixed.task, fixed.depth, names.site(node.place)])
        : js.literal(1);
      const call = js.call(names.of(node.callee), [fixed.task, depth, ...generateValues(node.args, frame)]);
      if (!frame.resumable.has(node.callee)) return call;
      return frame.canYield ? js.yields(call, { delegate: true }) : names.call("withoutWaiting", [fixed.task, call]);
    }
    case "list":
      return js.array(generateValues(node.items, frame));
    case "record":
      return js.object(Object.fromEntries(node.fields.map(([key, value]) => [key, generateValue(value, frame)])));
    case "field":
      return js.arrow([fixed.task], generateValue(node.value, frameOf(frame, { kept: frame.kept })));
    case "deferred":
      if (mayYield(node.value, frame.resumable)) return names.call("evaluated", [generateValue(node.value, frame)]);
      return js.arrow([], generateValue(node.value, frame));
  }
}

function generateValues(nodes: readonly ir.Expression[], frame: Frame): js.Expression[] {
  return nodes.map((node) => generateValue(node, frame));
}

export function generateSlot(slot: ir.Slot, { kept, names }: Frame): js.Target {
  const index = kept?.get(slot);
  return index === undefined ? names.of(slot) : js.index(fixed.locals, js.literal(index));
}

function truthValue(node: ir.Expression, frame: Frame): js.Expression {
  return js.conditional(generateTest(node, frame), js.literal(1), js.literal(0));
}

/** An expression as a boolean: any number but 0 is true. */
export function generateTest(node: ir.Expression, frame: Frame): js.Expression {
  if (node.kind === "flag") return generateValue(node.value, frame);
  if (node.kind === "unary" && node.operator === "!") return js.unary("!", generateTest(node.operand, frame));
  if (node.kind !== "binary" || arithmetic.has(node.operator)) {
    return js.binary("!==", generateValue(node, frame), js.literal(0));
  }
  const { operator, left, right } = node;
  if (operator === "&&" || operator === "||")
    return js.logical(operator, generateTest(left, frame), generateTest(right, frame));
  return js.binary(operator, generateValue(left, frame), generateValue(right, frame));
}

export function mayYield(node: ir.Expression, resumable: ReadonlySet<ir.Slot>): boolean {
  return ir.someWithin(node, (inner) => inner.kind === "subroutine" && resumable.has(inner.callee));
}
