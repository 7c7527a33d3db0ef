// Kernels for `map` whose loops call library functions. `array_peers.py` has the same ones in NumPy.
import { spread } from "./kernels.js";

const elements = 102_400;
const over = (from, to) => ({ stop: 20, columns: [spread(from, to, elements)] });

export const functionKernels = [
  { name: "Kepler's equation", clauses: ["first : $1", "$1 + 0.6 * sin(&0)"], batch: over(0, 6.28) },
  { name: "Ricker map", clauses: ["first : 0.5", "&0 * exp($1 * (1 - &0))"], batch: over(1.5, 3.5) },
  {
    name: "Lyapunov exponent",
    clauses: ["var x = 0.4, sum", "x = $1 * x * (1 - x)", "sum += log(abs($1 - 2 * $1 * x))", "last : sum / @0"],
    batch: over(3, 4),
  },
  {
    name: "standard map",
    clauses: ["var angle = $1, speed = 0.5", "speed += 1.2 * sin(angle)", "angle += speed", "last : angle"],
    batch: over(0, 6.28),
  },
];

/** Nothing was tuned on these, and they were chosen before any was timed. */
export const untunedFunctionKernels = [
  { name: "Curie-Weiss magnet, with tanh", clauses: ["first : 0.9", "tanh($1 * &0 + 0.01)"], batch: over(0.2, 3) },
  {
    name: "Colebrook's friction, with log10",
    clauses: ["first : 7", "-2 * log10(0.0001 / 3.7 + 2.51 * &0 / $1)"],
    batch: over(4e3, 1e7),
  },
  {
    name: "Lambert's W by Newton, with exp",
    clauses: ["first : log1p($1)", "&0 - (&0 - $1 * exp(-&0)) / (&0 + 1)"],
    batch: over(0.1, 100),
  },
  {
    name: "pursuit curve, with atan2, cos and sin",
    clauses: [
      "var x, y, heading",
      "heading = atan2($1 * @1 - y, 30 - x)",
      "x += cos(heading)",
      "y += sin(heading)",
      "last : y",
    ],
    batch: over(0.1, 2),
  },
  {
    name: "Solow growth, with ^ (portable)",
    clauses: ["first : 1", "0.95 * &0 + $1 * &0 ^ 0.3"],
    batch: over(0.05, 0.5),
    math: "portable",
  },
];
