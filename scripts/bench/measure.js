import { Bench } from "tinybench";

/**
 * The time in milliseconds of one run of each contender. They take turns, so that a busy moment on the machine
 * hits them all, and the fastest sample counts, since noise only ever adds.
 */
export function race(contenders, { time = 40, rounds = 6, warmup = true } = {}) {
  const best = Object.fromEntries(Object.keys(contenders).map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time,
      iterations: 1,
      warmup: warmup && round === 0,
      warmupTime: 100,
      warmupIterations: 3,
      throws: true,
    });
    for (const [name, run] of Object.entries(contenders)) bench.add(name, run, { async: false });
    for (const { name, result } of bench.runSync()) best[name] = Math.min(best[name], result.latency.min);
  }
  return best;
}

/** The processor time of this process, with that of its collector and compiler threads. */
export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Stops the benchmark if a contender computes something else. */
export function assertSame(what, actual, expected, tolerance = 0) {
  if (Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance * Math.abs(expected)) return;
  throw new Error(`${what} gives ${actual}, and not ${expected}.`);
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const figure = (value) => (value >= 100 ? Math.round(value).toLocaleString("en-US") : value.toPrecision(3));

export const times = (ratio) => `${figure(ratio)}x`;

/** Prints a Markdown table, as docs/performance.md holds them. */
export function printTable(title, headings, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const ruler = headings.map((_, column) => (column === 0 ? "---" : "---:"));
  console.log([`\n${title}\n`, line(headings), line(ruler), ...rows.map(line)].join("\n"));
}
