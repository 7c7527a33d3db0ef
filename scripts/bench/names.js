// Variables, lists and sequences, beside the JavaScript that one would write for them.
import { readFileSync } from "node:fs";
import { compile } from "../../dist/index.js";
import { callerOf } from "./kernels.js";
import { assertSame, figure, printTable, race, times } from "./measure.js";

let copies = 0;

/** A macro of the examples. Each is compiled anew, so that it has met only one kind of array. */
function example(file, name) {
  const source = readFileSync(new URL(`../../examples/${file}`, import.meta.url));
  return compile(source, { filename: `copy ${copies++}` }).macros[name];
}

/** The same for a function that is written by hand. */
const copyOf = (original) => new Function(`return ${original} // ${copies++}`)();

function lorenz(count, sigma, rho, beta, dt) {
  let x = 1;
  let y = 1;
  let z = 1;
  for (let k = 0; k < count; k++) {
    const nextX = x + dt * sigma * (y - x);
    const nextY = y + dt * (x * (rho - z) - y);
    z += dt * (x * y - beta * z);
    x = nextX;
    y = nextY;
  }
  return z;
}

function lorenzTable(count, sigma, rho, beta, dt) {
  const [state, xs, ys, zs] = Array.from({ length: 4 }, () => new Float64Array(count));
  let x = 1;
  let y = 1;
  let z = 1;
  for (let k = 0; k < count; k++) {
    const nextX = x + dt * sigma * (y - x);
    const nextY = y + dt * (x * (rho - z) - y);
    z += dt * (x * y - beta * z);
    xs[k] = x = nextX;
    ys[k] = y = nextY;
    state[k] = zs[k] = z;
  }
  return { state, variables: { x: xs, y: ys, z: zs } };
}

function horner(count, x, c) {
  let sum = 0;
  for (let k = 0; k < count; k++) sum = sum * x + c[k];
  return sum;
}

function orbit(count, rate) {
  const states = new Float64Array(count);
  let x = 0.5;
  states[0] = x;
  for (let k = 1; k < count; k++) states[k] = x = rate * x * (1 - x);
  return states;
}

function balances(count, loan, rate, payment) {
  const states = new Float64Array(count);
  let owed = loan;
  states[0] = owed;
  for (let k = 1; k < count; k++) {
    states[k] = owed = owed * (1 + rate) - payment;
    if (owed < 0.005) return states.slice(0, k + 1);
  }
  return states;
}

const n = 100_000;
const lorenzArguments = [10, 28, 8 / 3, 0.005];
const coefficients = (length) => Array.from({ length }, (_, index) => Math.sin(index + 1));

/** Many calls from a loop of their own; `xs` vary, and the other arguments do not. */
function calls(name, macro, byHand, stop, xs, ...others) {
  const columns = [xs, ...others.map((other) => Array.from(xs, () => other))];
  return { name, mexec: callerOf(macro, { stop, columns }), byHand: callerOf(copyOf(byHand), { stop, columns }) };
}

function polynomial(name, list, xs) {
  return calls(name, example("polynomials.hmd", "Polynomial"), horner, list.length, xs, list);
}

function sequence(name, run, byHand, ...call) {
  const copy = copyOf(byHand);
  return { name, mexec: () => run(...call), byHand: () => copy(...call) };
}

export function benchNames() {
  const points = Float64Array.from({ length: 10_000 }, (_, index) => index / 10_000);
  const contests = [
    calls("Lorenz", example("attractor.hmd", "Lorenz"), lorenz, n, [10], ...lorenzArguments.slice(1)),
    polynomial("Horner, 100,000 in a `Float64Array`", Float64Array.from(coefficients(n)), [0.999]),
    polynomial("Horner, 100,000 in an array", coefficients(n), [0.999]),
    polynomial("Horner, 12 in an array, at 10,000 points", coefficients(12), points),
    sequence("`sequence` of the logistic map", example("chaos.hmd", "Orbit").sequence, orbit, n, 3.9),
    sequence("... of 200 iterations", example("chaos.hmd", "Orbit").sequence, orbit, 200, 3.9),
    sequence("... of a loan that a `term` ends", example("loan.hmd", "Months").sequence, balances, n, 9e4, 1e-7, 1),
    sequence("`table` of Lorenz", example("attractor.hmd", "Lorenz").table, lorenzTable, n, ...lorenzArguments),
  ];
  const rows = contests.map(({ name, mexec, byHand }) => {
    const [actual, expected] = [mexec(), byHand()].map((result) => result.variables?.x ?? result);
    assertSame(`The length of ${name}`, actual.length, expected.length);
    for (const [index, value] of actual.entries()) assertSame(name, value, expected[index]);
    const best = race({ mexec, byHand });
    return [name, figure(1000 * best.mexec), figure(1000 * best.byHand), times(best.mexec / best.byHand)];
  });
  printTable("Variables, lists and sequences", ["Kernel", "mexec (µs)", "By hand (µs)", "Ratio"], rows);
}
