// Small ESTree constructors, imported as `js`, so that a generator resembles its output.
// Only `literal` and `table` accept user text. Names come from a `Scope`, or are spelt out in the compiler's source.
import type * as ES from "estree";
import type { Span } from "../source/source-file.js";

export type { CallExpression, Expression, FunctionDeclaration, Identifier, Program, Statement } from "estree";

const identifierPattern = /^[A-Za-z_$][\w$]*$/;

export function id(name: string): ES.Identifier {
  if (!identifierPattern.test(name)) throw new TypeError(`Not an identifier: ${JSON.stringify(name)}`);
  return { type: "Identifier", name };
}

/** Any primitive. Numbers that have no literal of their own (negative ones, -0, NaN) are spelt exactly. */
export function literal(value: string | number | boolean | null): ES.Expression {
  if (typeof value === "number") {
    if (value < 0 || Object.is(value, -0)) return unary("-", literal(-value));
    if (!Number.isFinite(value)) return id(String(value));
  }
  return { type: "Literal", value };
}

export function unary(operator: ES.UnaryOperator, argument: ES.Expression): ES.Expression {
  return { type: "UnaryExpression", operator, prefix: true, argument };
}

export function binary(operator: ES.BinaryOperator, left: ES.Expression, right: ES.Expression): ES.Expression {
  return { type: "BinaryExpression", operator, left, right };
}

export function logical(operator: ES.LogicalOperator, left: ES.Expression, right: ES.Expression): ES.Expression {
  return { type: "LogicalExpression", operator, left, right };
}

export function conditional(test: ES.Expression, consequent: ES.Expression, alternate: ES.Expression): ES.Expression {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

export type Target = ES.Identifier | ES.MemberExpression;

export function assign(left: Target, right: ES.Expression, operator: ES.AssignmentOperator = "="): ES.Expression {
  return { type: "AssignmentExpression", operator, left, right };
}

export function update(operator: ES.UpdateOperator, argument: Target): ES.Expression {
  return { type: "UpdateExpression", operator, prefix: false, argument };
}

export function member(object: ES.Expression, name: string): ES.MemberExpression {
  return { type: "MemberExpression", object, property: id(name), computed: false, optional: false };
}

export function index(object: ES.Expression, property: ES.Expression): ES.MemberExpression {
  return { type: "MemberExpression", object, property, computed: true, optional: false };
}

export function call(callee: ES.Expression, args: readonly ES.Expression[] = []): ES.CallExpression {
  return { type: "CallExpression", callee, arguments: [...args], optional: false };
}

export function construct(callee: ES.Expression, args: readonly ES.Expression[] = []): ES.Expression {
  return { type: "NewExpression", callee, arguments: [...args] };
}

export function array(elements: readonly ES.Expression[]): ES.Expression {
  return { type: "ArrayExpression", elements: [...elements] };
}

/** An object whose keys the compiler chose. For keys that are user text, see `table`. */
export function object(fields: Readonly<Record<string, ES.Expression>>): ES.ObjectExpression {
  const properties = Object.entries(fields).map(([name, value]) => ({
    ...property(id(name), value),
    shorthand: value.type === "Identifier" && value.name === name,
  }));
  return { type: "ObjectExpression", properties };
}

/** An object keyed by user text. It has no prototype, so that `constructor` and `__proto__` are keys like any other. */
export function table(entries: Iterable<readonly [string, ES.Expression]>): ES.ObjectExpression {
  const properties = [...entries].map(([name, value]) => ({
    ...property(literal(name), value),
    computed: name === "__proto__",
  }));
  return { type: "ObjectExpression", properties: [property(id("__proto__"), literal(null)), ...properties] };
}

function property(key: ES.Expression, value: ES.Expression): ES.Property {
  return { type: "Property", key, value, kind: "init", method: false, shorthand: false, computed: false };
}

export function yields(argument: ES.Expression | null, { delegate = false } = {}): ES.Expression {
  return { type: "YieldExpression", argument, delegate };
}

export function arrow(params: readonly ES.Pattern[], body: ES.Expression | ES.BlockStatement): ES.Expression {
  return { type: "ArrowFunctionExpression", params: [...params], body, expression: body.type !== "BlockStatement" };
}

export function func(
  name: ES.Identifier,
  params: readonly ES.Pattern[],
  body: readonly ES.Statement[],
  { generator = false } = {},
): ES.FunctionDeclaration {
  return { type: "FunctionDeclaration", id: name, params: [...params], body: block(body), generator };
}

/** A function as a value, in the parentheses that tell an engine to compile it at once instead of reading it twice. */
export function eager(declaration: ES.FunctionDeclaration): ES.Expression {
  return { type: "SequenceExpression", expressions: [{ ...declaration, type: "FunctionExpression" }] };
}

export function statement(expression: ES.Expression): ES.Statement {
  return { type: "ExpressionStatement", expression };
}

export function declare(kind: "const" | "let", name: ES.Pattern, init?: ES.Expression): ES.VariableDeclaration {
  return { type: "VariableDeclaration", kind, declarations: [{ type: "VariableDeclarator", id: name, init }] };
}

export function block(body: readonly ES.Statement[]): ES.BlockStatement {
  return { type: "BlockStatement", body: [...body] };
}

/** A lone exit stays on the line of its test; anything else gets braces. */
export function when(
  test: ES.Expression,
  consequent: readonly ES.Statement[],
  alternate: readonly ES.Statement[] = [],
): ES.Statement {
  const [first] = consequent;
  const isGuard = consequent.length === 1 && alternate.length === 0 && first && exits.has(first.type);
  return {
    type: "IfStatement",
    test,
    consequent: isGuard ? first : block(consequent),
    alternate: alternate.length > 0 ? block(alternate) : null,
  };
}

const exits: ReadonlySet<string> = new Set([
  "ReturnStatement",
  "ThrowStatement",
  "BreakStatement",
  "ContinueStatement",
]);

export function whileLoop(test: ES.Expression, body: readonly ES.Statement[]): ES.Statement {
  return { type: "WhileStatement", test, body: block(body) };
}

export function forLoop(
  head: Pick<ES.ForStatement, "init" | "test" | "update">,
  body: readonly ES.Statement[],
): ES.Statement {
  return { type: "ForStatement", ...head, body: block(body) };
}

export function labelled(label: ES.Identifier, body: ES.Statement): ES.Statement {
  return { type: "LabeledStatement", label, body };
}

export function breaks(label?: ES.Identifier): ES.Statement {
  return { type: "BreakStatement", label };
}

export function continues(label?: ES.Identifier): ES.Statement {
  return { type: "ContinueStatement", label };
}

/** Each arm runs on into the next. */
export function switches(
  discriminant: ES.Expression,
  arms: readonly (readonly [test: ES.Expression, body: readonly ES.Statement[]])[],
): ES.Statement {
  const cases = arms.map(([test, body]): ES.SwitchCase => ({ type: "SwitchCase", test, consequent: [...body] }));
  return { type: "SwitchStatement", discriminant, cases };
}

export function returns(argument?: ES.Expression): ES.Statement {
  return { type: "ReturnStatement", argument };
}

export function throws(argument: ES.Expression): ES.Statement {
  return { type: "ThrowStatement", argument };
}

export function program(body: Readonly<ES.Program["body"]>): ES.Program {
  return { type: "Program", sourceType: "module", body: [...body] };
}

/** Marks a new statement or call with the source it stands for, which puts it in the source map. */
export function from<Node extends ES.Statement | ES.CallExpression>(span: Span | undefined, node: Node): Node {
  if (span) node.range = [span.start, span.end];
  return node;
}

/** Tells bundlers that they may drop a call whose result is not used. */
export function pure(node: ES.CallExpression): ES.CallExpression {
  return { ...node, leadingComments: [{ type: "Block", value: " @__PURE__ " }] };
}
