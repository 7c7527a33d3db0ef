// Functions, ranges and arrays beside hand-written JavaScript, and `formula` beside other evaluators.
import { readFileSync } from "node:fs";
import { Parser } from "expr-eval";
import { compile as compileMath } from "mathjs";
import { compile, formula } from "../../dist/index.js";
import { assertSame, figure, geometricMean, printTable, race, times } from "./measure.js";

const example = (name) => compile(readFileSync(new URL(`../../examples/${name}`, import.meta.url))).macros;

function swing(steps, start, arm, dt) {
  const factor = -9.81 / arm;
  const half = dt / 2;
  const sixth = dt / 6;
  let angle = start;
  let speed = 0;
  for (let step = 0; step < steps; step++) {
    const k1 = factor * Math.sin(angle);
    const k2 = factor * Math.sin(angle + half * speed);
    const k3 = factor * Math.sin(angle + half * (speed + half * k1));
    const k4 = factor * Math.sin(angle + dt * (speed + half * k2));
    angle += dt * (speed + sixth * (k1 + k2 + k3));
    speed += sixth * (k1 + 2 * k2 + 2 * k3 + k4);
  }
  return angle;
}

function americanPut(_count, spot, strike, rate, volatility, steps) {
  const up = Math.exp(volatility * Math.sqrt(1 / steps));
  const discount = Math.exp(-rate * (1 / steps));
  const p = (1 / discount - 1 / up) / (up - 1 / up);
  const q = 1 - p;
  const gain = new Float64Array(2 * steps + 1);
  const value = new Float64Array(steps + 1);
  for (let i = 0; i <= 2 * steps; i++) gain[i] = strike - spot * up ** (i - steps);
  for (let i = 0; i <= steps; i++) value[i] = Math.max(gain[2 * i], 0);
  for (let k = 1; k <= steps; k++) {
    for (let i = 0; i <= steps - k; i++) {
      const held = discount * (p * value[i + 1] + q * value[i]);
      const exercised = gain[2 * i + k];
      // biome-ignore lint/complexity/useMathMinMax: by hand one need not mind NaN, and this is quicker
      value[i] = held > exercised ? held : exercised;
    }
  }
  return value[0];
}

const convolution = `
macro Convolve(signal[], taps[])
    var out[length(signal)]
    out[@0] = sum(taps[j] * signal[@0 - j] for j = 0 to min(@0, length(taps) - 1))
    last : out[@0 - 1]
end_macro`;

function convolve(count, signal, taps) {
  const out = new Float64Array(signal.length);
  for (let k = 0; k < count; k++) {
    let total = 0;
    for (let j = 0, end = Math.min(k, taps.length - 1); j <= end; j++) total += taps[j] * signal[k - j];
    out[k] = total;
  }
  return out[count - 1];
}

export function benchExtensions() {
  const wave = (length) => Float64Array.from({ length }, (_, index) => Math.sin(index));
  const { Convolve } = compile(convolution).macros;
  const contests = [
    ["A pendulum by RK4, 10,000 steps", example("pendulum.hmd").Swing, swing, 10_000, 1.5, 1, 0.001],
    ["A binomial tree of 500 steps", example("option.hmd").AmericanPut, americanPut, 501, 100, 100, 0.05, 0.2, 500],
    ["A convolution of 10,000 by 64", Convolve, convolve, 10_000, wave(10_000), wave(64)],
  ];
  const rows = contests.map(([name, macro, byHand, ...call]) => {
    assertSame(name, macro(...call), byHand(...call));
    const best = race({ mexec: () => macro(...call), byHand: () => byHand(...call) });
    return [name, figure(1000 * best.mexec), figure(1000 * best.byHand), times(best.mexec / best.byHand)];
  });
  printTable("Functions, ranges and arrays", ["Work", "mexec (µs)", "By hand (µs)", "Ratio"], rows);
}

/** All three read these alike. */
const formulas = [
  "price * (1 + rate)",
  "price * count - min(price * count * rate, 50) + 4.95",
  "sqrt(price ^ 2 + count ^ 2) / (1 + rate)",
  "price * rate / 12 / (1 - (1 + rate / 12) ^ (0 - count))",
  "price * exp(0 - rate * count) * cos(count)",
];

const evaluations = 1000;

export function benchFormulas() {
  const records = Array.from({ length: evaluations }, (_, index) => ({
    price: 10.5 + index,
    rate: 0.01 + index / 1e4,
    count: 1 + (index % 60),
  }));
  // mathjs is quickest with a Map, which it would otherwise make at each call.
  const maps = records.map((record) => new Map(Object.entries(record)));
  // One loop for all, as an app has that cannot know its users' formulas. No evaluator is inlined in it.
  const total = (evaluate, inputs) => () => {
    let sum = 0;
    for (const input of inputs) sum += evaluate(input);
    return sum;
  };
  const results = formulas.map((text) => {
    const math = compileMath(text);
    const parsed = Parser.parse(text);
    const generated = parsed.toJSFunction("price,rate,count");
    const contenders = {
      mexec: total(formula(text), records),
      mathjs: total((scope) => math.evaluate(scope), maps),
      interpreted: total((values) => parsed.evaluate(values), records),
      generated: total(({ price, rate, count }) => generated(price, rate, count), records),
    };
    for (const [name, run] of Object.entries(contenders))
      assertSame(`${name} on ${text}`, run(), contenders.mexec(), 1e-12);
    const { mexec, ...others } = race(contenders, { time: 15 });
    return { time: (1e6 * mexec) / evaluations, ratios: Object.values(others).map((other) => other / mexec) };
  });
  const means = [0, 1, 2].map((peer) => times(geometricMean(results.map(({ ratios }) => ratios[peer]))));
  printTable(
    "One evaluation of a formula, and how many times as long the peers take",
    ["Formula", "mexec (ns)", "mathjs, compiled", "expr-eval, parsed", "expr-eval, `toJSFunction`"],
    [
      ...results.map(({ time, ratios }, row) => [`\`${formulas[row]}\``, figure(time), ...ratios.map(times)]),
      ["Geometric mean", "", ...means],
    ],
  );
}
