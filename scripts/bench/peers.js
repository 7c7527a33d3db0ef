// Each peer turns a kernel's `formula` into a function (stop, a, b) => number, in every ordinary way that it offers.
// The benchmark takes the fastest.
import { Parser } from "expr-eval";
import * as mathjs from "mathjs/number";

// It asks for a newer Node than mexec does, so it is not among the project's own packages.
const { ComputeEngine, compile } = await import("@cortex-js/compute-engine").catch((cause) => {
  throw new Error("This benchmark needs one more package: run `npm install --prefix scripts/bench`.", { cause });
});

const asLoop = (formula) =>
  formula.sum ? { ...formula, start: { x: "0" }, step: { x: `x + ${formula.sum}` } } : formula;

const heads = { "+": "Add", "-": "Subtract", "*": "Multiply", "/": "Divide", "^": "Power", "%": "Mod" };
const otherHeads = { "<": "Less", ">": "Greater", "!=": "NotEqual", sin: "Sin", abs: "Abs" };

function toMathJson(node) {
  if (node.isConstantNode) return node.value;
  if (node.isSymbolNode) return node.name;
  if (node.isParenthesisNode) return toMathJson(node.content);
  if (node.isConditionalNode) return ["If", ...[node.condition, node.trueExpr, node.falseExpr].map(toMathJson)];
  const name = node.op ?? node.name;
  return [node.fn === "unaryMinus" ? "Negate" : (heads[name] ?? otherHeads[name]), ...node.args.map(toMathJson)];
}

/** The whole loop is compiled to JavaScript. Its bounds have to be literals, which can only help it. */
function computeEngine(formula, stop) {
  const json = (text) => toMathJson(mathjs.parse(text));
  const assign = (assignments) => Object.entries(assignments).map(([name, text]) => ["Assign", name, json(text)]);
  const { start, step, until, from, to, sum } = asLoop(formula);
  const body = ["Block", ...assign(step), ...(until ? [["If", json(until), ["Break"]]] : [])];
  const loop = [
    "Block",
    ...Object.keys(start).map((name) => ["Declare", name, "real"]),
    ...assign(start),
    ["Loop", body, ["Element", "k", ["Range", from, to(stop)]]],
    "x",
  ];
  return [loop, ...(sum ? [["Sum", json(sum), ["Limits", "k", from, to(stop)]]] : [])].map((expression) => {
    const engine = new ComputeEngine();
    for (const name of ["a", "b"]) engine.declare(name, "real");
    const { run } = compile(engine.box(expression), { fallback: false });
    return (_stop, a, b = 0) => run({ a, b });
  });
}

/** These peers have no loops: each expression is compiled once, and JavaScript drives them. */
function driven(formula, compileOne, { newScope, set, get }) {
  const { start, step, until, from, to } = asLoop(formula);
  const compileAll = (assignments) => Object.entries(assignments).map(([name, text]) => [name, compileOne(text)]);
  const [starts, steps, ends] = [compileAll(start), compileAll(step), until && compileOne(until)];
  return (stop, a, b = 0) => {
    const scope = newScope({ a, b });
    for (const [name, evaluate] of starts) set(scope, name, evaluate(scope));
    for (let k = from, last = to(stop); k <= last; k++) {
      set(scope, "k", k);
      for (const [name, evaluate] of steps) set(scope, name, evaluate(scope));
      if (ends?.(scope)) break;
    }
    return get(scope, "x");
  };
}

const mapScopes = {
  newScope: (values) => new Map(Object.entries(values)),
  set: (scope, name, value) => scope.set(name, value),
  get: (scope, name) => scope.get(name),
};
const objectScopes = { newScope: (values) => values, set: Reflect.set, get: Reflect.get };

/** Exact comparisons, like everyone else's. */
const exactMathjs = mathjs.create(mathjs.all, { relTol: Number.MIN_VALUE, absTol: 0 });

function exprEvalAsFunction(text) {
  const expression = Parser.parse(text);
  const names = expression.variables();
  const run = expression.toJSFunction(names.join(","));
  return (scope) => run(scope[names[0]], scope[names[1]], scope[names[2]], scope[names[3]]);
}

function exprEvalAsTree(text) {
  const expression = Parser.parse(text);
  return (scope) => expression.evaluate(scope);
}

export const peers = [
  { name: "compute-engine", ways: computeEngine },
  {
    name: "mathjs",
    ways: (formula) => [driven(formula, (text) => exactMathjs.compile(text).evaluate, mapScopes)],
  },
  {
    name: "expr-eval",
    ways: (formula) =>
      [exprEvalAsTree, exprEvalAsFunction].map((compileOne) => driven(formula, compileOne, objectScopes)),
  },
];
