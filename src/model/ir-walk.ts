// Searches and rewrites of the intermediate form.
import type { Body, Expression, Statement } from "./ir.js";

/** Whether an expression, or one that is evaluated as a part of it, passes a test. A field is a function of its own. */
export function someWithin(node: Expression, test: (node: Expression) => boolean): boolean {
  return test(node) || operandsOf(node).some((operand) => someWithin(operand, test));
}

function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "subroutine":
    case "helper":
      return node.args;
    case "list":
      return node.items;
    case "record":
      return Object.values(node.fields).flatMap((value) => value ?? []);
    case "deferred":
    case "flag":
      return [node.value];
    case "unary":
      return [node.operand];
    case "property":
      return [node.object];
    case "binary":
      return [node.left, node.right];
    default:
      return [];
  }
}

/** The expressions of a statement itself, without those of the statements inside it. */
export function expressionsOf(node: Statement): Expression[] {
  const value = "call" in node ? node.call : "test" in node ? node.test : "value" in node ? node.value : undefined;
  return value ? [value] : [];
}

export function someStatement(body: Body, test: (node: Statement) => boolean): boolean {
  return body.some((node) => {
    if (test(node)) return true;
    if (node.kind === "if") return someStatement(node.consequent, test) || someStatement(node.alternate, test);
    if (node.kind === "suspend") return someStatement(node.onTrue ?? [], test);
    return "body" in node && someStatement(node.body, test);
  });
}

export function mapStatements(body: Body, change: (node: Statement) => Statement): Body {
  const inner = (nested: Body): Body => mapStatements(nested, change);
  return body.map((node) => {
    if (node.kind === "if")
      return change({ ...node, consequent: inner(node.consequent), alternate: inner(node.alternate) });
    return change("body" in node ? { ...node, body: inner(node.body) } : node);
  });
}
