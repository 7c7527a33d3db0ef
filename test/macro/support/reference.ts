// The oracle: a direct reading of docs/reference/macros.md. It shares no code with the compiler, not even the parser:
// it walks the structures from which `random-macros.ts` prints source text.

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

const functions = {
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

const reads = (macro, test) => macro.clauses.some(({ value }) => mentions(value, test));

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
    this.isCondition =
      ["below", "above", "inside", "outside"].includes(this.term?.value.call) ||
      this.term?.value.operator in comparisons;
  }

  start(stop, args) {
    if (args.length < this.macro.named || reads(this.macro, (node) => node.symbol === "$" && node.n > args.length))
      throw new Fault("missing-argument");
    if (!(stop >= 0 && stop < 2 ** 53)) throw new Fault("invalid-stop");
    const isRecursive = this.macro.clauses.some(({ value }) => value.call === "rexec");
    if (stop > 0 && stop < 1) {
      const onlyAssigns = this.unlabelled.length > 0 && this.unlabelled.every(({ value }) => value.call === "assign");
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
    return frame;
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
    if (clause.value.call !== "assign")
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
    if (node.call === "true") return evaluate(node.args[evaluate(node.args[0]) !== 0 ? 1 : 2]);

    const values = node.args.map(evaluate);
    if (node.operator) return values.length === 1 ? -values[0] : operators[node.operator](...values);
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

  read({ symbol, n }, clause, frame) {
    switch (symbol) {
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
