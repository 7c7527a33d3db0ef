// What the macro benchmarks compute. Each kernel has
//   clauses   the macro
//   byHand    the fastest JavaScript we could write that gives the same bits, and fails where the macro fails
//   shortCut  faster still, by doing less than the macro promises
//   formula   the same for the peers: `start` and `step` assign in order, for k from `from` to `to(stop)`,
//             and `until` ends early; or `sum` gives the term
//   scalar    the stop and the arguments that single calls are timed on; `batch`, those for `map`
const n = 100_000;

export function spread(from, to, length) {
  return Float64Array.from({ length }, (_, index) => from + ((to - from) * (index + 0.5)) / length);
}

function complexGrid(side) {
  const reals = spread(-2, 0.6, side);
  const imaginaries = spread(-1.2, 1.2, side);
  const column = (valueAt) => Float64Array.from({ length: side * side }, (_, index) => valueAt(index));
  return [column((index) => reals[index % side]), column((index) => imaginaries[Math.floor(index / side)])];
}

const wholeNumbers = (length) => Float64Array.from({ length }, (_, index) => index + 2);
const sweep = (from, to) => ({ stop: 200, columns: [spread(from, to, 20_000)] });
const once = (...args) => ({ stop: n, columns: args.map((arg) => Float64Array.of(arg)) });
const handStack = new Float64Array(n);

export const kernels = [
  {
    name: "sum of 1/k²",
    clauses: ["+= $1 / @1 ^ 2"],
    byHand(count, x) {
      let sum = 0;
      for (let k = 1; k <= count; k++) sum += x / (k * k);
      return sum;
    },
    formula: { from: 1, to: (count) => count, sum: "a / k ^ 2" },
    scalar: once(1),
    batch: sweep(1, 2),
  },
  {
    name: "alternating sum",
    clauses: ["+= -1 ^ @0 / (2 * @0 + $1)"],
    byHand(count, x) {
      let sum = 0;
      for (let k = 0, sign = 1; k < count; k++, sign = -sign) sum += sign / (2 * k + x);
      return sum;
    },
    formula: { from: 0, to: (count) => count - 1, sum: "(-1) ^ k / (2 * k + a)" },
    scalar: once(1),
    batch: sweep(1, 2),
  },
  {
    name: "sum with an invariant sine",
    clauses: ["+= sin($1) / @1"],
    byHand(count, x) {
      const sine = Math.sin(x);
      let sum = 0;
      for (let k = 1; k <= count; k++) sum += sine / k;
      return sum;
    },
    formula: { start: { y: "sin(a)", x: "0" }, step: { x: "x + y / k" }, from: 1, to: (count) => count },
    scalar: once(1.3),
    batch: sweep(1, 2),
  },
  {
    name: "logistic map",
    clauses: ["first : 0.5", "$1 * &0 * (1 - &0)"],
    byHand(count, rate) {
      let x = 0.5;
      for (let k = 1; k < count; k++) x = rate * x * (1 - x);
      return x;
    },
    formula: { start: { x: "0.5" }, step: { x: "a * x * (1 - x)" }, from: 2, to: (count) => count },
    scalar: once(3.2),
    batch: { stop: 200, columns: [spread(2.8, 4, 100_000)] },
  },
  {
    name: "Newton, to a precision",
    clauses: ["first : $1", "(&0 + $1 / &0) / 2"],
    byHand(precision, square) {
      let x = square;
      for (let k = 1; k < 100_000_000; k++) {
        const next = (x + square / x) * 0.5;
        const change = Math.abs(next - x);
        if (change < precision) return next;
        if (Number.isNaN(change)) break;
        x = next;
      }
      throw new Error("no convergence");
    },
    shortCut: {
      name: "with no test for NaN and no limit",
      run(precision, square) {
        for (let x = square; ; ) {
          const next = (x + square / x) * 0.5;
          if (Math.abs(next - x) < precision) return next;
          x = next;
        }
      },
    },
    formula: {
      start: { x: "a", y: "0" },
      step: { y: "x", x: "(x + a / x) / 2" },
      until: "abs(x - y) < 1e-9",
      from: 1,
      to: () => 1000,
    },
    scalar: { stop: 1e-9, columns: [spread(1, 1e4, 2000)] },
    batch: { stop: 1e-9, columns: [spread(1, 1e4, 100_000)] },
  },
  {
    name: "two-term recurrence",
    clauses: ["first : 1", "second : $1", "2 * $1 * &0 - &01"],
    byHand(count, x) {
      const twice = 2 * x;
      let before = 1;
      let current = x;
      for (let k = 2; k < count; k++) {
        const next = twice * current - before;
        before = current;
        current = next;
      }
      return current;
    },
    formula: {
      start: { c: "2 * a", y: "1", x: "a", z: "0" },
      step: { z: "c * x - y", y: "x", x: "z" },
      from: 3,
      to: (count) => count,
    },
    scalar: once(0.3),
    batch: sweep(-0.9, 0.9),
  },
  {
    name: "history 24 deep",
    clauses: ["first : $1", "0.5 * &0 + 0.5 * &023"],
    byHand(count, start) {
      const ring = new Float64Array(32);
      let x = start;
      for (let k = 1; k < count; k++) {
        ring[k & 31] = x;
        x = 0.5 * x + 0.5 * ring[(k - 23) & 31];
      }
      return x;
    },
    scalar: once(1.5),
    batch: sweep(1, 2),
  },
  {
    name: "stack (rotation)",
    clauses: ["first : push : 1", "push : _B - $1 * _A", "push : _B + $1 * _A"],
    byHand(count, step) {
      let u = 0;
      let v = 1;
      for (let k = 1; k < count; k++) {
        u -= step * v;
        v += step * u;
      }
      return v;
    },
    formula: { start: { y: "0", x: "1" }, step: { y: "y - a * x", x: "x + a * y" }, from: 2, to: (count) => count },
    scalar: once(0.01),
    batch: sweep(0.01, 0.5),
  },
  {
    name: "conditional (tent map)",
    clauses: ["first : 0.3", "true : below(&0, 0.5), $1 * &0, $1 * (1 - &0)"],
    byHand(count, slope) {
      let x = 0.3;
      for (let k = 1; k < count; k++) x = x < 0.5 ? slope * x : slope * (1 - x);
      return x;
    },
    formula: { start: { x: "0.3" }, step: { x: "x < 0.5 ? a * x : a * (1 - x)" }, from: 2, to: (count) => count },
    scalar: once(1.9),
    batch: sweep(1.1, 1.9),
  },
  {
    name: "TERM (Mandelbrot)",
    clauses: [
      "_B ^ 2 - _A ^ 2 + $1",
      "2 * _B * _A + $2",
      "push : _2",
      "push : _2",
      "term : above : _B ^ 2 + _A ^ 2, 4",
      "last : @0",
    ],
    byHand(count, real, imaginary) {
      let x = 0;
      let y = 0;
      let xx = 0;
      let yy = 0;
      let k = 0;
      while (k < count) {
        y = 2 * x * y + imaginary;
        x = xx - yy + real;
        xx = x * x;
        yy = y * y;
        k++;
        if (xx + yy > 4) break;
      }
      return k;
    },
    formula: {
      start: { u: "0", v: "0", z: "0", x: "0" },
      step: { z: "u * u - v * v + a", v: "2 * u * v + b", u: "z", x: "k" },
      until: "u * u + v * v > 4",
      from: 1,
      to: (count) => count,
    },
    scalar: { stop: 200, columns: complexGrid(30) },
    batch: { stop: 200, columns: complexGrid(300) },
  },
  {
    name: "TERM (Collatz)",
    clauses: ["first : $1", "true : mod(&0, 2), 3 * &0 + 1, &0 / 2", "term : below : &0, 2", "last : @01"],
    byHand(count, start) {
      let x = start;
      let steps = 0;
      while (steps < count - 1) {
        x = ((x | 0) === x ? x & 1 : x % 2) !== 0 ? 3 * x + 1 : x / 2;
        steps++;
        if (x < 2) break;
      }
      return steps;
    },
    shortCut: {
      name: "right for whole numbers only",
      run(count, start) {
        let x = start;
        let steps = 0;
        while (steps < count - 1) {
          x = x & 1 ? 3 * x + 1 : x / 2;
          steps++;
          if (x < 2) break;
        }
        return steps;
      },
    },
    formula: {
      start: { y: "a", x: "0" },
      step: { y: "y % 2 != 0 ? 3 * y + 1 : y / 2", x: "k" },
      until: "y < 2",
      from: 1,
      to: (count) => count - 1,
    },
    scalar: { stop: 1000, columns: [wholeNumbers(2000)] },
    batch: { stop: 1000, columns: [wholeNumbers(20_000)] },
  },
  {
    name: "REXEC (Horner)",
    clauses: ["last : 1", "rexec", "1 + $1 * &0"],
    byHand(count, x) {
      let sum = 1;
      for (let j = 0; j < count; j++) sum = 1 + x * sum;
      return sum;
    },
    formula: { start: { x: "1" }, step: { x: "1 + a * x" }, from: 1, to: (count) => count },
    scalar: once(0.99999),
    batch: sweep(-0.9, 0.9),
  },
  {
    name: "REXEC, carrying a value",
    clauses: ["last : 0", "rexec : 0.999 * $1 + 0.5", "$1 + 0.5 * &0"],
    byHand(count, start) {
      let x = start;
      for (let k = 0; k < count; k++) {
        handStack[k] = x;
        x = 0.999 * x + 0.5;
      }
      let sum = 0;
      for (let k = count - 1; k >= 0; k--) sum = handStack[k] + 0.5 * sum;
      return sum;
    },
    scalar: { stop: 20_000, columns: [spread(1, 2, 5)] },
    batch: sweep(1, 2),
  },
];

export function sourceOf({ clauses }) {
  return `macro Kernel\n${clauses.join("\n")}\nend_macro\n`;
}

let callers = 0;

/** A loop that fills `results` by calling `run`. Each is code of its own, so that no call site sees two callees. */
export function callerOf(run, { stop, columns }) {
  const names = columns.map((_, index) => `column${index}`);
  const call = `run(stop, ${names.map((name) => `${name}[i]`).join(", ")})`;
  const loop = new Function(
    "run",
    "stop",
    ...names,
    `const results = new Float64Array(column0.length); // ${callers++}
     for (let i = 0; i < results.length; i++) results[i] = ${call};
     return results;`,
  );
  return () => loop(run, stop, ...columns);
}
