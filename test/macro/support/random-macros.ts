// Random macros as plain structures, and their source text.
import fc from "fast-check";
import { extend } from "./random-extensions.js";

const numbers = fc
  .constantFrom(0, 1, 1, 2, 2, 3, 4, 0.5, 0.25, 0.1, 0.9, 7, 1e-3, 1e308, 5e-324)
  .map((number) => ({ number }));
export const inputs = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -40, max: 40 }).map((tenths) => tenths / 10) },
  { weight: 3, arbitrary: fc.integer({ min: -3, max: 9 }) },
  { weight: 1, arbitrary: fc.constantFrom(-0, NaN, Infinity, -Infinity, 2 ** 40, -5e-324) },
);
export const stops = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: 0, max: 24 }) },
  { weight: 6, arbitrary: fc.constantFrom(0.5, 0.05, 1e-4) },
  { weight: 1, arbitrary: fc.constantFrom(-0, 2.7, -1, NaN) },
);

const symbol = (name, ...values) => fc.constantFrom(...values).map((n) => ({ symbol: name, n }));
const often = (weight, arbitrary) => ({ weight, arbitrary });
const counters = fc.oneof(often(8, symbol("@", 0, 0, 1, 3, -1, -2)), often(1, symbol("%", 0, 0, 2, -1)));
const coreLeaves = fc.oneof(
  often(5, numbers),
  often(5, symbol("$", 0, 1, 1, 2)),
  often(5, symbol("&", 0, 0, 0, 1, 1, 2, 7, 9, 12)),
  often(1, symbol("&1", 0)),
  often(3, counters),
  often(3, symbol("_", 1, 1, 2, 3, 4)),
  often(2, symbol("stack", 0, 0, 1, 2, 10, 25)),
);

const unary =
  "sin cos tan asin acos atan exp exp10 log log10 inv sqrt abs floor ceil trunc round sign sinh cosh tanh log2 " +
  "cbrt log1p expm1 asinh acosh atanh";
const call = (names, ...args) => fc.record({ call: fc.constantFrom(...names.split(" ")), args: fc.tuple(...args) });
const operation = (operators, ...args) =>
  fc.record({ operator: fc.constantFrom(...operators), args: fc.tuple(...args) });
const comparisons = (operand) =>
  fc.oneof(
    call("below above", operand, operand),
    call("inside outside", operand, operand, operand),
    operation(["<", "<=", ">", ">=", "==", "!="], operand, operand),
  );
// Small enough that the Stirling numbers are below 2^53, where they must be exact.
const smallCounter = counters.map((counter) => ({ call: "min", args: [counter, { number: 15 }] }));

// A macro with `names` has the head `(a, b)` and three variables. With `lists` its head is `(a, b, c[], d[])`.
const parameterNames = ["a", "b", "c", "d"];
// One hides a constant, one is a label and one a function.
const variableNames = ["e", "term", "sin"];
export const lists = fc.array(inputs, { maxLength: 30, size: "max" });
const parameter = (...positions) =>
  fc.record({ symbol: fc.constant("$"), n: fc.constantFrom(...positions), byName: fc.boolean() });
const list = parameter(3, 4);

function leavesWith({ names, lists }) {
  if (!names) return coreLeaves;
  const indices = fc.oneof(
    symbol("@", 0, 0, 0, 1),
    fc.nat(2).map((number) => ({ number })),
  );
  return fc.oneof(
    often(10, coreLeaves),
    often(6, symbol("var", 0, 0, 1, 1, 2)),
    often(2, parameter(1, 2)),
    often(lists ? 3 : 0, call("element", list, indices)),
    often(lists ? 1 : 0, call("length", list)),
  );
}

/** The first values of the three variables. */
function declarations(callees, features) {
  const first = (earlier) => {
    const leaf = fc.oneof(numbers, parameter(1, 2), ...(earlier > 0 ? [symbol("var", 0, earlier - 1)] : []));
    const passed = features.lists ? [list, list] : [];
    return fc.oneof(
      often(1, fc.constant(undefined)),
      often(4, leaf),
      often(3, operation("+*/", leaf, leaf)),
      often(features.lists ? 1 : 0, call("element", list, numbers)),
      often(
        callees > 0 ? 1 : 0,
        fc.record({
          call: fc.constant("mexec"),
          macro: fc.constant(0),
          args: fc.tuple(fc.constant({ number: 2 }), leaf, leaf, ...passed),
        }),
      ),
    );
  };
  return fc.tuple(first(0), first(1), first(2));
}

function expressions(depth, callees, features) {
  const leaves = leavesWith(features);
  if (depth === 0) return leaves;
  const operand = fc.oneof(leaves, expressions(depth - 1, callees, features));
  const wrapped = fc.tuple(list, counters).map(([each, counter]) => ({
    call: "element",
    args: [each, { call: "mod", args: [counter, { call: "length", args: [each] }] }],
  }));
  const nestedStop = fc.oneof(
    often(
      8,
      fc.constantFrom(0, 1, 2, 3, 0.3).map((number) => ({ number })),
    ),
    often(1, symbol("@", -1)),
  );
  const nested = fc.record({
    call: fc.constant("mexec"),
    macro: fc.nat(Math.max(0, callees - 1)),
    args: fc.tuple(nestedStop, operand, operand, ...(features.lists ? [list, list] : [])),
  });
  return fc.oneof(
    often(4, leaves),
    often(16, operation("++-**/", operand, operand)),
    often(1, operation("^", operand, operand)),
    often(2, operation("^", operand, fc.constant({ number: 2 }))),
    often(1, operation("^", fc.constant({ operator: "-", args: [{ number: 1 }] }), fc.oneof(counters, operand))),
    often(1, operation("-", operand)),
    often(
      2,
      operand.map((twice) => ({ operator: "+", args: [twice, { operator: "*", args: [twice, { number: 3 }] }] })),
    ),
    often(3, call(unary, operand)),
    often(1, call("atan2 mod min max hypot", operand, operand)),
    often(1, call("round", operand, fc.oneof(numbers, symbol("@", -2)))),
    often(features.lists ? 2 : 0, fc.oneof(often(3, wrapped), often(1, call("element", list, operand)))),
    often(1, fc.oneof(call("min max", operand, operand, operand), call("stirling1 stirling2", smallCounter, leaves))),
    often(1, comparisons(operand)),
    often(2, call("true", fc.oneof(operand, comparisons(operand)), operand, operand)),
    often(callees > 0 ? 3 : 0, nested),
  );
}

function macros(callees, features) {
  const expression = expressions(3, callees, features);
  const value = fc.oneof(often(5, expression), often(1, call("push", expression)));
  const accumulator = fc.constantFrom(undefined, undefined, undefined, undefined, "+", "+", "+", "-", "*", "/", "^");
  const assignment = fc
    .tuple(fc.shuffledSubarray([0, 1, 2], { minLength: 1 }), accumulator, fc.tuple(expression, expression, expression))
    .map(([targets, combine, values]) => ({ call: "assign", targets, combine, args: values.slice(0, targets.length) }));
  const clause = (label) =>
    fc.oneof(
      often(3, fc.record({ label, accumulator, value })),
      often(features.names ? 2 : 0, fc.record({ label, value: assignment })),
    );
  const clauses = (label, minLength, maxLength) => fc.array(clause(label), { minLength, maxLength });
  const passed = features.lists
    ? fc
        .tuple(fc.tuple(expression, expression, list, list), fc.constantFrom(0, 1, 3, 4, 4))
        .map(([all, count]) => all.slice(0, count))
    : fc.array(expression, { maxLength: 3 });
  const term = fc.array(fc.record({ label: fc.constant("term"), value: fc.oneof(value, comparisons(expression)) }), {
    maxLength: 1,
  });
  const rexec = fc.record({
    accumulator,
    value: fc.record({ call: fc.constant("rexec"), args: passed }),
  });
  // Without this, few assignments would reach the result.
  const harvest = fc.record({ accumulator: fc.constant("+"), value: symbol("var", 0, 1, 2) });
  const unlabelled = fc
    .tuple(clauses(fc.constant(undefined), 0, 4), ...(features.names ? [harvest] : []))
    .map((parts) => parts.flat());
  const claims = fc.oneof(
    often(5, clauses(fc.constantFrom(1, 1, 1, 2, 2, 3, 6), 0, 3)),
    often(1, clauses(fc.integer({ min: 1, max: 22 }), 5, 9)),
  );
  const looping = fc.tuple(unlabelled, claims, term, clauses(fc.constant("last"), 0, 1));
  const recursive = fc.tuple(unlabelled, rexec, term, clauses(fc.constant("last"), 1, 1));
  return fc
    .oneof(often(3, looping), often(2, recursive))
    .map((parts) => parts.flat())
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }))
    .map((all) => all.map((clause, position) => ({ ...clause, value: withinMacro(clause.value, position) })))
    .chain((all) =>
      fc.record({
        named: fc.constant(features.lists ? 4 : features.names ? 2 : 0),
        variables: features.names ? declarations(callees, features) : fc.constant([]),
        clauses: fc.constant(all),
      }),
    );
}

/** Replaces any `_n` that would point above the first clause. */
function withinMacro(node, position) {
  if (node.symbol === "_" && node.n > position) return position > 0 ? { ...node, n: position } : { symbol: "$", n: 1 };
  return node.args ? { ...node, args: node.args.map((child) => withinMacro(child, position)) } : node;
}

/** One to three macros, each of which may call those before it. Tests run the last. */
function programsWith(features) {
  const [first, second, third] = [0, 1, 2].map((callees) => macros(callees, features));
  return fc.oneof(often(4, fc.tuple(first)), fc.tuple(first, second), fc.tuple(first, second, third));
}

/** These take two numbers. */
export const programs = fc.oneof(programsWith({}), programsWith({ names: true }));
/** These take two numbers and two lists. */
export const programsWithLists = programsWith({ names: true, lists: true });

export const extended = (plain, features) =>
  fc
    .tuple(
      plain,
      fc.integer({ min: 1, max: 2 ** 30 }).map((seed) => seed * 48271),
    )
    .map(([program, seed]) => program.map((macro, index) => extend(macro, index, seed, features)));

/** These take two numbers, and have functions, constants and contracts. */
export const programsWithFunctions = extended(programsWith({ names: true }), { loops: false });
/** These have ranges and arrays too. */
export const programsWithRanges = extended(programsWith({ names: true }), { loops: true });
/** And these take two lists as well. */
export const programsWithEverything = extended(programsWithLists, { loops: true });

const precedence = (node) =>
  node.operator ? (node.args.length === 1 ? 3 : ({ "+": 1, "-": 1, "*": 2, "/": 2, "^": 4 }[node.operator] ?? 0)) : 5;

/** With as few parentheses as the grammar allows, so that precedence is tested too. */
function printExpression(node, atLeast = 0) {
  if (precedence(node) < atLeast) return `(${printExpression(node)})`;
  if ("number" in node) return String(node.number);
  if (node.symbol) return printSymbol(node);
  const [left, right] = node.args;
  if (node.call === "element") return `${printExpression(left)}[${printExpression(right)}]`;
  if (node.call === "list") return `[${printList(node)}]`;
  if (node.call === "apply") return `${node.name}(${printList(node)})`;
  if (node.call === "range") return `${node.reducer}(${printExpression(left)}${printRange(node)})`;
  if (node.operator === "^") return `${printExpression(left, 5)} ^ ${printExpression(right, 3)}`;
  if (node.operator && right) {
    return `${printExpression(left, precedence(node) || 1)} ${node.operator} ${printExpression(right, precedence(node) + 1)}`;
  }
  if (node.operator) return `-${printExpression(left, left.operator === "^" && "number" in left.args[0] ? 5 : 3)}`;
  return `${node.call}(${node.call === "mexec" ? `M${node.macro}, ` : ""}${printList(node)})`;
}

const printList = ({ args }) => args.map((child) => printExpression(child)).join(", ");

const printRange = ({ name, args }) =>
  ` for ${name} = ${printExpression(args.at(-2))} to ${printExpression(args.at(-1))}`;

function printSymbol({ symbol, n, byName, name }) {
  if (name) return name;
  if (symbol === "var") return variableNames[n];
  if (byName) return parameterNames[n - 1];
  if (symbol === "&1") return symbol;
  if (symbol === "stack") return `_${String.fromCharCode(65 + n)}`;
  if (symbol === "&") return n === 0 ? "&0" : `&0${n}`;
  return n < 0 ? `${symbol}0${-n}` : `${symbol}${n}`;
}

function printClause({ label, accumulator, value }, position) {
  const word = [undefined, "first", "second", "third"][label] ?? label;
  const head = label === undefined ? "" : typeof word === "number" ? `nth : ${word}, ` : `${word} : `;
  if (value.call === "assign") {
    return `    ${head}${value.targets.map((n) => variableNames[n]).join(", ")} ${value.combine ?? ""}= ${printList(value)}\n`;
  }
  if (value.call === "put") {
    const [place, stored] = value.args.map((child) => printExpression(child));
    return `    v[${place}] ${value.combine ?? ""}= ${stored}${value.name ? printRange(value) : ""}\n`;
  }
  const hasColonForm = value.call && !["mexec", "element", "range"].includes(value.call);
  const takesColon = value.call === "rexec" || (hasColonForm && position % 2 === 0);
  const body = takesColon
    ? `${value.name ?? value.call}${value.args.length > 0 ? ` : ${printList(value)}` : ""}`
    : printExpression(value);
  return `    ${head}${accumulator ? `${accumulator}= ` : ""}${body}\n`;
}

function printMacro({ named, variables, clauses, constants = [], functions = [], contracts = [], arraySize }, index) {
  const head = ["a", "b", "c[]", "d[]"].slice(0, named).join(", ");
  const declared = variables.map((value, n) => variableNames[n] + (value ? ` = ${printExpression(value)}` : ""));
  if (arraySize) declared.push(`v[${printExpression(arraySize)}]`);
  const top = named ? `(${head})\n    var ${declared.join(", ")}` : "";
  const definitions = [
    ...functions.toReversed().map(({ name, value }) => `${name}(x, a) = ${printExpression(value)}\n`),
    ...constants.map(({ name, value }) => `const ${name} = ${printExpression(value)}\n`),
  ];
  const tests = contracts.map(({ kind, value }) => `    ${kind} : ${printExpression(value)}\n`);
  return `${definitions.join("")}macro M${index}${top}\n${tests.join("")}${clauses.map(printClause).join("")}end_macro\n`;
}

export const printProgram = (program) => program.map(printMacro).join("");

/** Breaks every third line that may be broken: after an operator or a comma, and inside brackets. */
export function wrapLines(source) {
  let count = 0;
  return source.replace(/ (?:[-+*/^<>]|[<>=!]=)(?= )|[,(]|(?=\))/g, (text) => (++count % 3 ? text : `${text} # on\n`));
}
