// The oracle: a direct reading of docs/reference/macros.md. It shares no code with the compiler, not even the parser:
// it walks the structures from which `random-macros.ts` prints source text.
// Only the special functions and the draws are the product's own: other tests hold those to published values.
import { erf, erfc, gamma, lgamma, normal, random } from "../../../src/math/index.js";

export class Fault extends Error {
  constructor(readonly code: string) {
    super(code);
  }
}

const stirlingMemo = new Map();

/** Exact, from the defining recurrences. */
export function stirlingExact(kind: 1 | 2, n: number, k: number): bigint {
  if (k < 0 || k > n) return 0n;
  if (k === 0 || k === n) return k === n ? 1n : 0n;
  const key = `${kind} ${n} ${k}`;
  if (!stirlingMemo.has(key)) {
    const factor = kind === 1 ? -BigInt(n - 1) : BigInt(k);
    stirlingMemo.set(key, stirlingExact(kind, n - 1, k - 1) + factor * stirlingExact(kind, n - 1, k));
  }
  return stirlingMemo.get(key);
}

const stirling = (kind) => (n, k) =>
  Number.isInteger(n) && Number.isInteger(k) ? Number(stirlingExact(kind, n, k)) : NaN;

function mod(a, b) {
  const remainder = a % b;
  if (remainder === 0) return 0 * Math.sign(b);
  return Math.sign(remainder) === Math.sign(b) ? remainder : remainder + b;
}

/** From the exact decimal expansion of `x`, which its bits give. */
function roundToDigits(x, digits) {
  if (!Number.isInteger(digits)) return NaN;
  if (!Number.isFinite(x) || digits >= 1074) return x;
  const bits = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer)[0];
  const exponent = bits >> 52n;
  const units = exponent === 0n ? bits : (2n ** 52n + (bits % 2n ** 52n)) << (exponent - 1n);
  const expansion = String(units * 5n ** 1074n).padStart(1500, "0");
  const cut = Math.max(1, 1500 - 1074 + digits);
  const kept = BigInt(expansion.slice(0, cut)) + (expansion[cut] >= "5" ? 1n : 0n);
  return Math.sign(x) * Number(`${kept}e${1500 - 1074 - cut}`);
}

function round(x, digits) {
  if (digits !== undefined) return roundToDigits(x, digits);
  const whole = Math.trunc(x);
  return Math.abs(x - whole) >= 0.5 ? whole + Math.sign(x) : whole;
}

/** On the 15 digits that a spreadsheet sees. */
function roundDecimal(x, digits) {
  if (!Number.isFinite(x) || Math.abs(x) >= 10 ** (15 - digits)) return roundToDigits(x, digits);
  const [mantissa, exponent] = Math.abs(x).toExponential(14).split("e");
  const unit = 10n ** BigInt(14 - Number(exponent) - digits);
  const kept = (2n * BigInt(mantissa.replace(".", "")) + unit) / (2n * unit);
  return kept === 0n ? 0 : Math.sign(x) * Number(`${kept}e${-digits}`);
}

const onWholes =
  (exact) =>
  (...values) =>
    values.every(Number.isSafeInteger) ? Number(exact(...values.map(BigInt))) : NaN;
const euclid = (a, b) => (b === 0n ? (a < 0n ? -a : a) : euclid(b, a % b));

const reducers = {
  sum: [0, (a, b) => a + b],
  product: [1, (a, b) => a * b],
  min: [Infinity, Math.min],
  max: [-Infinity, Math.max],
};

const functions = {
  ...{ erf, erfc, gamma, lgamma, normal, random },
  not: (x) => Number(x === 0),
  list: (...elements) => elements,
  round_decimal: roundDecimal,
  gcd: onWholes(euclid),
  // The random macros give these two only positive numbers.
  mulmod: onWholes((a, b, m) => (a * b) % m),
  powmod: onWholes((a, b, m) => a ** b % m),
  exp10: (x) => (Number.isInteger(x) ? Number(`1e${BigInt(x)}`) : 10 ** x),
  inv: (x) => 1 / x,
  stirling1: stirling(1),
  stirling2: stirling(2),
  below: (a, b) => Number(a < b),
  above: (a, b) => Number(a > b),
  inside: (x, low, high) => Number(x >= low && x <= high),
  outside: (x, low, high) => Number(x < low || x > high),
  mod,
  round,
  length: (list) => list.length,
  element(list, index) {
    if (!Number.isInteger(index) || index < 0 || index >= list.length) throw new Fault("bad-index");
    return list.at(index);
  },
};

const comparisons = {
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
};

const operators = {
  ...comparisons,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

function mentions(node, test) {
  return test(node) || (node.args ?? []).some((child) => mentions(child, test));
}

const reads = (macro, test) =>
  [...macro.clauses, ...(macro.contracts ?? [])].some(({ value }) => mentions(value, test));

const assigns = ({ call }) => call === "assign" || call === "put";
const named = (definitions, name) => definitions.find((definition) => definition.name === name).value;

function isCondition(node, macro) {
  if (node.call === "apply") return isCondition(named(macro.functions, node.name), macro);
  return (
    ["below", "above", "inside", "outside", "and", "or", "not"].includes(node.call) || node.operator in comparisons
  );
}

/** Runs `macros[index]`. `onRow` sees each clause that this macro runs, and `onState` each row of its table. */
export function interpret(
  macros,
  index,
  stop,
  args,
  { maxIterations = undefined, onRow = undefined, onState = undefined } = {},
) {
  const budget = { left: maxIterations ?? Infinity };
  return new Run(macros, macros[index], budget, onRow, onState).start(stop, args);
}

class Run {
  history = [];
  stack = [];

  constructor(
    readonly macros,
    readonly macro,
    readonly budget,
    readonly onRow,
    readonly onState,
  ) {
    this.term = macro.clauses.find(({ label }) => label === "term");
    this.last = macro.clauses.find(({ label }) => label === "last");
    this.unlabelled = macro.clauses.filter(({ label }) => label === undefined);
    this.isCondition = this.term !== undefined && isCondition(this.term.value, macro);
  }

  start(stop, args) {
    if (args.length < this.macro.named || reads(this.macro, (node) => node.symbol === "$" && node.n > args.length))
      throw new Fault("missing-argument");
    if (!(stop >= 0 && stop < 2 ** 53)) throw new Fault("invalid-stop");
    const isRecursive = this.macro.clauses.some(({ value }) => value.call === "rexec");
    if (stop > 0 && stop < 1) {
      const onlyAssigns = this.unlabelled.length > 0 && this.unlabelled.every(({ value }) => assigns(value));
      if (reads(this.macro, (node) => node.symbol === "%") || ((isRecursive || onlyAssigns) && !this.term))
        throw new Fault("precision-unsupported");
      this.precision = stop;
      this.count = Infinity;
    } else {
      this.count = Math.abs(Math.trunc(stop));
    }
    // A count that nothing can cut short is paid for in advance.
    this.isPrepaid = !this.precision && !this.isCondition;
    if (this.isPrepaid) this.spend(this.count);
    return isRecursive ? this.recurse(0, args) : this.loop(args);
  }

  spend(iterations) {
    this.budget.left -= iterations;
    if (this.budget.left < 0) throw new Fault("iteration-limit");
  }

  newFrame(k, args) {
    const frame = { k, args, state: 0, lines: new Map(), variables: [] };
    for (const first of this.macro.variables ?? [])
      frame.variables.push(first ? this.evaluate(first, undefined, frame) : 0);
    if (k > 0) return frame;
    if (this.macro.arraySize) {
      const size = this.evaluate(this.macro.arraySize, undefined, frame);
      if (!Number.isInteger(size) || size < 0 || size > 2 ** 27) throw new Fault("bad-size");
      this.array = new Float64Array(size);
    }
    this.enforce("require", frame);
    return frame;
  }

  enforce(kind, frame) {
    for (const contract of this.macro.contracts ?? []) {
      if (contract.kind === kind && !this.evaluate(contract.value, undefined, frame)) throw new Fault("contract");
    }
  }

  /** Calls `visit` with a frame for each index of the range, whose ends are the last two operands. */
  forEach({ name, args }, clause, frame, visit) {
    const [from, to] = args.slice(-2).map((end) => this.evaluate(end, clause, frame));
    if (!(Math.abs(from) < 2 ** 53 && Math.abs(to) < 2 ** 53)) throw new Fault("bad-range");
    this.spend(Math.max(0, Math.floor(to - from) + 1));
    for (let index = from; index <= to; index++) visit({ ...frame, locals: { ...frame.locals, [name]: index } });
  }

  put(node, clause, frame) {
    let stored = 0;
    const once = (inner) => {
      const index = this.evaluate(node.args[0], clause, inner);
      const old = functions.element(this.array, index);
      const value = this.evaluate(node.args[1], clause, inner);
      stored = node.combine ? operators[node.combine](old, value) : value;
      this.array[index] = stored;
    };
    if (node.name) this.forEach(node, clause, frame, once);
    else once(frame);
    return stored;
  }

  finish({ state, variables }) {
    this.history.push(state);
    this.onState?.([state, ...variables]);
  }

  loop(args) {
    const frame = this.newFrame(0, args);
    for (let stops = false; !stops && frame.k < this.count; frame.k++) {
      if (!this.isPrepaid) this.spend(1);
      const claimed = this.macro.clauses.filter(({ label }) => label === frame.k + 1);
      for (const clause of claimed.length > 0 ? claimed : this.unlabelled) this.run(clause, frame);
      this.finish(frame);
      if (claimed.length > 0) continue;
      if (this.term) stops = this.termStops(frame);
      else if (this.precision && frame.k > 0) stops = this.isSmall(this.back(0) - this.back(1));
    }
    if (frame.k === 0) this.spend(1);
    if (this.last) this.run(this.last, frame, frame.k);
    this.enforce("ensure", frame);
    return frame.state;
  }

  recurse(k, args) {
    const frame = this.newFrame(k, args);
    if (k === this.count || (this.term && this.termStops(frame))) {
      if (k === 0) this.spend(1);
      this.run(this.last, frame);
      this.lastLine = frame.lines.get(this.last);
    } else {
      if (!this.isPrepaid) this.spend(1);
      for (const clause of this.unlabelled) this.run(clause, frame);
    }
    this.finish(frame);
    if (k === 0) this.enforce("ensure", frame);
    return frame.state;
  }

  termStops(frame) {
    const value = this.store(this.term, frame);
    this.report(this.term, frame, value, frame.k + 1);
    return this.isCondition ? value === 1 : this.precision !== undefined && this.isSmall(value);
  }

  isSmall(value) {
    if (Number.isNaN(value)) throw new Fault("diverged");
    return Math.abs(value) < this.precision;
  }

  store(clause, frame) {
    const value = this.evaluate(clause.value, clause, frame);
    frame.lines.set(clause, value);
    return value;
  }

  run(clause, frame, iteration = frame.k + 1) {
    const value = this.store(clause, frame);
    if (!assigns(clause.value))
      frame.state = clause.accumulator ? operators[clause.accumulator](frame.state, value) : value;
    this.report(clause, frame, value, iteration);
  }

  report(clause, { k, state }, value, iteration) {
    const down = this.precision ? {} : { down: this.count - k };
    this.onRow?.({ iteration, clause: this.macro.clauses.indexOf(clause), value, state, up: k, ...down });
  }

  back(depth) {
    return this.history.at(-1 - depth) ?? 0;
  }

  evaluate(node, clause, frame) {
    if ("number" in node) return node.number;
    if (node.symbol) return this.read(node, clause, frame);
    const evaluate = (child) => this.evaluate(child, clause, frame);
    if (node.call === "true" || node.call === "if") return evaluate(node.args[evaluate(node.args[0]) !== 0 ? 1 : 2]);
    if (node.call === "and") return Number(node.args.every((child) => evaluate(child) !== 0));
    if (node.call === "or") return Number(node.args.some((child) => evaluate(child) !== 0));
    if (node.call === "put") return this.put(node, clause, frame);
    if (node.call === "range") {
      let [total, combine] = reducers[node.reducer];
      this.forEach(node, clause, frame, (inner) => {
        total = combine(total, this.evaluate(node.args[0], clause, inner));
      });
      return total;
    }

    const values = node.args.map(evaluate);
    if (node.operator) return values.length === 1 ? -values[0] : operators[node.operator](...values);
    if (node.call === "apply") {
      return this.evaluate(named(this.macro.functions, node.name), undefined, {
        locals: { x: values[0], a: values[1] },
      });
    }
    if (node.call === "rexec") return this.recurse(frame.k + 1, [...values, ...frame.args.slice(values.length)]);
    if (node.call === "mexec")
      return new Run(this.macros, this.macros[node.macro], this.budget).start(values[0], values.slice(1));
    if (node.call === "assign") {
      node.targets.forEach((n, position) => {
        frame.variables[n] = node.combine
          ? operators[node.combine](frame.variables[n], values[position])
          : values[position];
      });
      return frame.variables[node.targets[0]];
    }
    if (node.call === "push") {
      this.stack.push(values[0]);
      return values[0];
    }
    return (functions[node.call] ?? Math[node.call])(...values);
  }

  read({ symbol, n, name }, clause, frame) {
    switch (symbol) {
      case "local":
        return frame.locals[name];
      case "constant":
        return this.evaluate(named(this.macro.constants, name));
      case "array":
        return this.array;
      case "$":
        return n === 0 ? frame.state : frame.args[n - 1];
      case "var":
        return frame.variables[n];
      case "&":
        return this.back(n);
      case "&1":
        return this.back(0) - this.back(1);
      case "@":
        return frame.k + n;
      case "%":
        return this.count - frame.k + n;
      case "stack":
        return this.stack.at(-1 - n) ?? 0;
      default: {
        const target = this.macro.clauses[this.macro.clauses.indexOf(clause) - n];
        return (target === this.last ? this.lastLine : frame.lines.get(target)) ?? 0;
      }
    }
  }
}
