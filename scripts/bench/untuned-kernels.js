// Kernels for `map` on which nothing was tuned, and which were chosen before any was timed.
import { spread } from "./kernels.js";

const elements = 20_000;
/** Neighbours that are far apart, as in a Monte Carlo study. */
const scattered = (from, to, step) =>
  Float64Array.from({ length: elements }, (_, index) => from + (to - from) * (((index + 0.5) * step) % 1));

export const untunedKernels = [
  {
    name: "Hénon map",
    clauses: ["first : 0.1", "1 - $1 * &0 ^ 2 + 0.3 * &01"],
    batch: { stop: 200, columns: [spread(1, 1.4, elements)] },
  },
  {
    name: "exponential series, to a precision",
    clauses: ["first : push : 1", "+= push : _A * $1 / @0"],
    batch: { stop: 1e-15, columns: [spread(0.1, 20, elements)] },
  },
  {
    name: "continued fraction of tan",
    clauses: ["last : 0", "rexec", "$1 ^ 2 / (2 * @0 + 3 - &0)"],
    batch: { stop: 200, columns: [spread(0.1, 1.5, elements)] },
  },
  {
    name: "congruential generator",
    clauses: ["first : floor($1)", "mod : 48271 * &0, 2147483647"],
    batch: { stop: 50, columns: [spread(1, 1e9, elements)] },
  },
  {
    name: "driven oscillator, with sin(@0)",
    clauses: ["first : 0", "1.9 * &0 - 0.95 * &01 + $1 * sin(0.1 * @0)"],
    batch: { stop: 200, columns: [spread(0.1, 2, elements)] },
  },
  {
    name: "loan, rounded to cents",
    clauses: ["first : 2e7", "max : 0, round(&0 * (1 + $1)) - 120000"],
    batch: { stop: 200, columns: [spread(0.001, 0.006, elements)] },
  },
  {
    name: "Julia set, at scattered points",
    clauses: [
      "first : push : $1",
      "first : push : $2",
      "_B ^ 2 - _A ^ 2 - 0.8",
      "2 * _B * _A + 0.156",
      "push : _2",
      "push : _2",
      "term : above : _B ^ 2 + _A ^ 2, 4",
      "last : @0",
    ],
    batch: { stop: 500, columns: [scattered(-1.6, 1.6, Math.SQRT2), scattered(-1, 1, Math.E)] },
  },
  {
    name: "Kepler's equation, with sin(&0)",
    clauses: ["first : $1", "$1 + 0.3 * sin(&0)"],
    batch: { stop: 20, columns: [spread(0.1, 3, elements)] },
  },
];
