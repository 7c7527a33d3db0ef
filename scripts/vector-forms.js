// Derives the vector form of each library function from its one definition in src/math.
//
// The function is run on symbols. Calls are inlined, loops unrolled, and both sides of a branch computed and selected
// between, which leaves a graph of operations. Anything that is not understood is refused.
// `src/macro/ir/vectors/library.ts` reads the text that is written here, and describes it.
import { parse } from "acorn";

/** The functions with a vector form, by the operator that each stands for. */
const functions = {
  ...Object.fromEntries(
    "sin cos tan asin acos atan atan2 exp expm1 sinh cosh tanh log log1p log2 log10 erf erfc random normal"
      .split(" ")
      .map((name) => [name, name]),
  ),
  power: "pow",
  hypot: "hypot2",
};

/** `bundle` is the text of src/math as one module. Returns a line for each function. */
export function vectorForms(bundle) {
  const globals = new Map();
  for (const node of parse(bundle, { ecmaVersion: 2022, sourceType: "module" }).body) {
    if (node.type === "FunctionDeclaration") globals.set(node.id.name, node);
    for (const { id, init } of node.declarations ?? []) globals.set(id.name, init);
  }
  const lines = Object.entries(functions).map(([operator, name]) => {
    const definition = globals.get(name);
    const parameters = definition.params.map(() => ({ operator: "parameter", operands: [] }));
    const run = new SymbolicRun(globals, bundle);
    const value = run.call({ definition, scope: new Map() }, parameters);
    return [operator, ...write(parameters, [value, run.needsScalar])].join(" ");
  });
  return lines.join("\n");
}

// The graph. A value is a node, a constant, or a record or array of those. Equal operations are one node.

const nodes = new Map();
const numbering = new Map();
const isNode = (value) => typeof value === "object" && "operator" in value;

function keyOf(value) {
  if (!isNode(value)) return spell(value);
  if (!numbering.has(value)) numbering.set(value, `#${numbering.size}`);
  return numbering.get(value);
}

const spell = (constant) => (Object.is(constant, -0) ? "-0" : String(constant));

const folds = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  less: (a, b) => a < b,
  not: (a) => !a,
};

function apply(operator, ...operands) {
  if (operator in folds && !operands.some(isNode)) return folds[operator](...operands);
  const key = [operator, ...operands.map(keyOf)].join();
  if (!nodes.has(key)) nodes.set(key, { operator, operands });
  return nodes.get(key);
}

function select(test, then, otherwise) {
  if (!isNode(test)) return test ? then : otherwise;
  if (then === true && otherwise === false) return test;
  return Object.is(then, otherwise) ? then : apply("select", test, then, otherwise);
}

/** Joins two values, or two records of them, with `join`. */
function merge(then, otherwise, join) {
  if (Object.is(then, otherwise)) return then;
  if (typeof then !== "object" || isNode(then)) return join(then, otherwise);
  return Object.fromEntries(Object.keys(then).map((key) => [key, merge(then[key], otherwise[key], join)]));
}

/** Like `select`, for all the values that one rare branch changes. They are worked out together, and only if needed. */
function rareJoin(test) {
  const branch = { test, outcomes: [] };
  return (then, otherwise) => {
    const outcome = { operator: "rare", operands: [test, then, otherwise], branch };
    branch.outcomes.push(outcome);
    return outcome;
  };
}

function withBits(high, low = 0) {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setUint32(0, high);
  bytes.setUint32(4, low);
  return bytes.getFloat64(0);
}

/** Added to a whole number, it leaves that number in the low bits of the sum. */
const toLowBits = 1.5 * 2 ** 52;
const lowHalf = withBits(0, 0xffffffff);
const product = (word, constant) => apply("wordProduct", word, withBits(constant, constant));
const intoExponent = (whole) => apply("shiftLeft", whole, 52);

/** src/math/primitives.ts and `Math`, on a vector unit. A word is the low half of a lane, and the rest is ignored. */
const primitives = {
  highWord: (x) => apply("shiftRight", x, 32),
  lowWord: (x) => x,
  highPart: (x) => apply("bitsClear", x, lowHalf),
  exponentOf(x, carry) {
    const field = apply("shiftRight", carry === 0 ? x : apply("bitsAdd", x, withBits(carry)), 52);
    return apply("subtract", apply("bitsOr", field, 2 ** 52), 2 ** 52 + 1023);
  },
  powerOfTwo: (exponent) => intoExponent(apply("add", exponent, toLowBits + 1023)),
  withoutExponent: (x, exponent) => apply("bitsAdd", x, intoExponent(apply("subtract", toLowBits, exponent))),
  timesSignOf: (x, value) => apply("bitsXor", value, apply("bitsAnd", x, -0)),
  negatedIf: (test, value) => apply("bitsXor", value, select(test, -0, 0)),
  hasBit: (whole, bit) => apply("notEqual", apply("bitsAnd", apply("add", whole, 2 ** 52), 2 ** 52 + bit), 2 ** 52),
  addToWord: (word, constant) => apply("bitsAdd", word, withBits(0, constant)),
  multiplyHigh: (word, constant) => apply("shiftRight", product(word, constant), 32),
  withFraction(high, low) {
    const upper = apply("shiftRight", apply("shiftLeft", high, 44), 12);
    return apply("bitsOr", apply("bitsOr", upper, apply("bitsAnd", low, lowHalf)), 1);
  },
  leadingPart: (entry) => apply("leadingPart", entry),
  trailingPart: (entry) => apply("trailingPart", entry),
  "Math.imul": product,
  "Number.isNaN": (x) => apply("notEqual", x, x),
  ...Object.fromEntries(
    ["abs", "floor", "trunc", "sqrt", "min", "max"].map((name) => [`Math.${name}`, (...args) => apply(name, ...args)]),
  ),
};

const infix = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "^": "bitsXor",
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "===": "equal",
  "!==": "notEqual",
};

/** The test inside `marker(test)`, if that is what the node is. */
const markedAs = (marker, node) => (node.callee?.name === marker ? node.arguments[0] : undefined);
const mayReturn = (node) =>
  node.type === "ReturnStatement" || [node.body ?? [], node.consequent ?? []].flat().some(mayReturn);

class SymbolicRun {
  /** The test for arguments that take a branch which has no vector form. */
  needsScalar = false;
  #globals;
  #text;

  constructor(globals, text) {
    this.#globals = globals;
    this.#text = text;
  }

  call({ definition: { params, body }, scope }, args) {
    const own = new Map(scope);
    for (const [index, parameter] of params.entries()) this.#bind(parameter, args[index], own);
    return body.type === "BlockStatement" ? this.#statements(body.body, own) : this.#expression(body, own);
  }

  #refuse(node) {
    throw new Error(`This has no vector form: ${this.#text.slice(node.start, node.end)}`);
  }

  #bind(pattern, value, scope) {
    if (pattern.type === "Identifier") scope.set(pattern.name, value);
    else if (pattern.type !== "ObjectPattern") this.#refuse(pattern);
    else for (const { key, value: target } of pattern.properties) this.#bind(target, value[key.name], scope);
  }

  /** The value that they return, if they do. esbuild leaves the locals of nested blocks their names, so none may hide another. */
  #statements([statement, ...rest], scope) {
    switch (statement?.type) {
      case undefined:
        return undefined;
      case "ReturnStatement":
        return this.#expression(statement.argument, scope);
      case "BlockStatement":
        return this.#statements([...statement.body, ...rest], scope);
      case "VariableDeclaration":
        for (const { id, init } of statement.declarations) this.#bind(id, this.#expression(init, scope), scope);
        break;
      case "ExpressionStatement":
        this.#expression(statement.expression, scope);
        break;
      case "IfStatement": {
        if (statement.alternate) this.#refuse(statement);
        const after = mayReturn(statement) ? rest : [];
        const arms = [[statement.consequent, ...after], after].map((body) => (own) => this.#statements(body, own));
        const value = this.#branch(statement.test, arms, scope);
        if (mayReturn(statement)) return value;
        break;
      }
      case "ForStatement":
        this.#statements([statement.init], scope);
        while (this.#constant(statement.test, scope)) {
          this.#statements([statement.body], scope);
          this.#expression(statement.update, scope);
        }
        break;
      default:
        this.#refuse(statement);
    }
    return this.#statements(rest, scope);
  }

  #constant(node, scope) {
    const value = this.#expression(node, scope);
    return isNode(value) ? this.#refuse(node) : value;
  }

  /** Runs both arms, and joins what they give and what they assign. */
  #branch(condition, [then, otherwise], scope) {
    const scalarTest = markedAs("scalarOnly", condition);
    if (scalarTest) {
      const test = this.#expression(scalarTest, scope);
      this.needsScalar = select(this.needsScalar, true, test);
      return otherwise(scope);
    }
    const rareTest = markedAs("rarely", condition);
    const test = this.#expression(rareTest ?? condition, scope);
    const join = rareTest ? rareJoin(test) : (first, second) => select(test, first, second);
    const before = this.needsScalar;
    const [first, second] = [then, otherwise].map((arm) => {
      const own = new Map(scope);
      this.needsScalar = before;
      const value = arm(own);
      const variables = Object.fromEntries([...scope.keys()].map((name) => [name, own.get(name)]));
      return { value, variables, needsScalar: this.needsScalar };
    });
    const joined = merge(first, second, join);
    for (const [name, value] of Object.entries(joined.variables)) scope.set(name, value);
    this.needsScalar = joined.needsScalar;
    return joined.value;
  }

  #expression(node, scope) {
    const evaluate = (child) => this.#expression(child, scope);
    const assign = ({ name }, value) => (scope.has(name) ? void scope.set(name, value) : this.#refuse(node));
    switch (node.type) {
      case "Literal":
        return node.value;
      case "Identifier":
        if (scope.has(node.name)) return scope.get(node.name);
        if (node.name === "NaN" || node.name === "Infinity") return Number(node.name);
        return this.#expression(this.#globals.get(node.name) ?? this.#refuse(node), new Map());
      case "FunctionDeclaration":
      case "ArrowFunctionExpression":
        return { definition: node, scope };
      case "ArrayExpression":
        return node.elements.map(evaluate);
      case "ObjectExpression":
        return Object.fromEntries(node.properties.map(({ key, value }) => [key.name, evaluate(value)]));
      case "MemberExpression": {
        const object = node.object.name === "Math" ? Math : evaluate(node.object);
        return object[node.computed ? this.#constant(node.property, scope) : node.property.name] ?? this.#refuse(node);
      }
      case "UnaryExpression":
        return apply({ "-": "negate", "!": "not" }[node.operator] ?? this.#refuse(node), evaluate(node.argument));
      case "BinaryExpression":
        return apply(infix[node.operator] ?? this.#refuse(node), evaluate(node.left), evaluate(node.right));
      case "LogicalExpression": {
        const [left, right] = [node.left, node.right].map(evaluate);
        return node.operator === "&&" ? select(left, right, false) : select(left, true, right);
      }
      case "ConditionalExpression": {
        const arms = [node.consequent, node.alternate].map((arm) => (own) => this.#expression(arm, own));
        return this.#branch(node.test, arms, scope);
      }
      case "AssignmentExpression":
        return node.operator === "=" ? assign(node.left, evaluate(node.right)) : this.#refuse(node);
      case "UpdateExpression":
        return assign(node.argument, this.#constant(node.argument, scope) + (node.operator === "++" ? 1 : -1));
      case "CallExpression": {
        const args = node.arguments.map(evaluate);
        const primitive = primitives[this.#text.slice(node.callee.start, node.callee.end)];
        if (primitive) return primitive(...args);
        const callee = evaluate(node.callee);
        return callee.definition ? this.call(callee, args) : this.#refuse(node);
      }
      default:
        return this.#refuse(node);
    }
  }
}

/** The words of a form. A node that is used once is written where it is used, and any other gets a variable. */
function write(parameters, results) {
  const uses = new Map();
  const count = (value) => {
    if (!isNode(value)) return;
    uses.set(value, (uses.get(value) ?? 0) + 1);
    if (uses.get(value) === 1) value.operands.forEach(count);
  };
  results.forEach(count);

  const words = [];
  let known = new Map(parameters.map((parameter, index) => [parameter, index]));
  let variables = parameters.length;
  /** Words in which a variable is still its number, since how far back that lies depends on where they end up. */
  const say = (...some) =>
    words.push(...some.flat(Infinity).map((word) => (typeof word === "number" ? `$${variables - word}` : word)));
  const define = (node, term) => {
    say("let", term);
    known.set(node, variables++);
  };

  function termOf(value) {
    if (!isNode(value)) return spell(value);
    if (known.has(value)) return known.get(value);
    if (value.branch) writeBranch(value.branch);
    else if (uses.get(value) > 1) define(value, [value.operator, value.operands.map(termOf)]);
    return known.get(value) ?? [value.operator, value.operands.map(termOf)];
  }

  function writeBranch({ test, outcomes }) {
    const used = outcomes.filter((outcome) => uses.has(outcome));
    const usual = used.map(({ operands }) => termOf(operands[2]));
    for (const [index, outcome] of used.entries()) define(outcome, usual[index]);
    const term = termOf(test);
    if (!known.has(test)) define(test, term);
    const outside = new Map(known);
    say("if", termOf(test));
    for (const outcome of used) {
      const rare = termOf(outcome.operands[1]);
      say("set", termOf(outcome), "select", termOf(test), rare, termOf(outcome));
    }
    say("end");
    known = outside;
  }

  say("end", results.map(termOf));
  return words;
}
