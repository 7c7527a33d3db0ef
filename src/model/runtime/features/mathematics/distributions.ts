// Each takes its parameters, then the stream and the place of the call. Shifts are added by the generated code.
import { cos, exp, log, log1p, pow } from "../../../../math/index.js";
import { scaledLog } from "../../../../math/logarithm.js";
import { Fault, type Site } from "../../kernel/fault.js";
import type { Stream } from "../../kernel/streams.js";

function invalid(call: string, args: readonly number[], rule: string, site: Site): Fault {
  return new Fault("invalid-argument", `${call}(${args.join(", ")}) is not a distribution: ${rule}.`, site);
}

function requirePositive(call: string, args: readonly number[], site: Site): void {
  if (!args.every((arg) => arg > 0 && arg < Infinity))
    throw invalid(call, args, "its parameters must be above 0", site);
}

/** Box and Muller's method. It always takes two draws, which keeps scenarios in step with each other. */
function standardNormal(stream: Stream): number {
  return Math.sqrt(-2 * log(stream.next())) * cos(2 * Math.PI * stream.next());
}

/** Marsaglia and Tsang's method. */
function standardGamma(shape: number, stream: Stream): number {
  if (shape < 1) return standardGamma(shape + 1, stream) * pow(stream.next(), 1 / shape);
  const centre = shape - 1 / 3;
  for (;;) {
    const normal = standardNormal(stream);
    const cube = pow(1 + normal / Math.sqrt(9 * centre), 3);
    if (cube > 0 && log(stream.next()) < (normal * normal) / 2 + centre * (1 - cube + log(cube))) {
      return centre * cube;
    }
  }
}

/** In logarithms, since gamma variates of a small shape underflow to 0. */
function standardBeta(first: number, second: number, stream: Stream): number {
  const logGamma = (shape: number): number => log(standardGamma(shape + 1, stream)) + log(stream.next()) / shape;
  return 1 / (1 + exp(logGamma(second) - logGamma(first)));
}

export function sampleRand(limit: number, stream: Stream): number {
  return limit * stream.next();
}

export function sampleUniform(mean: number, halfRange: number, stream: Stream, site: Site): number {
  if (!(halfRange >= 0)) throw invalid("U", [mean, halfRange], "the half range cannot be negative", site);
  return mean + halfRange * (2 * stream.next() - 1);
}

export function sampleNormal(mean: number, deviation: number, stream: Stream, site: Site): number {
  if (!(deviation >= 0)) throw invalid("N", [mean, deviation], "the deviation cannot be negative", site);
  return mean + deviation * standardNormal(stream);
}

export function sampleExponential(mean: number, stream: Stream, site: Site): number {
  if (!(mean >= 0)) throw invalid("E", [mean], "the mean cannot be negative", site);
  // A draw is positive and normal, which is all that `log` would ask first.
  return -mean * scaledLog(stream.next(), 0);
}

export function sampleTriangular(low: number, mode: number, high: number, stream: Stream, site: Site): number {
  if (!(low <= mode && mode <= high)) throw invalid("T", [low, mode, high], "it needs min <= mode <= max", site);
  const draw = stream.next();
  const range = high - low;
  if (draw * range < mode - low) return low + Math.sqrt(draw * range * (mode - low));
  return high - Math.sqrt((1 - draw) * range * (high - mode));
}

export function sampleLognormal(mean: number, deviation: number, stream: Stream, site: Site): number {
  if (!(mean > 0 && deviation >= 0)) {
    throw invalid("L", [mean, deviation], "the mean must be above 0, and the deviation at least 0", site);
  }
  const variance = log1p((deviation / mean) * (deviation / mean));
  return mean * exp(Math.sqrt(variance) * standardNormal(stream) - variance / 2);
}

export function sampleErlang(mean: number, phases: number, stream: Stream, site: Site): number {
  if (!(mean >= 0 && phases >= 1 && phases < Infinity)) {
    throw invalid("ER", [mean, phases], "the mean must be at least 0, and the shape at least 1", site);
  }
  return (mean / Math.trunc(phases)) * standardGamma(Math.trunc(phases), stream);
}

export function sampleGamma(shape: number, scale: number, stream: Stream, site: Site): number {
  requirePositive("G", [shape, scale], site);
  return scale * standardGamma(shape, stream);
}

export function sampleWeibull(shape: number, scale: number, stream: Stream, site: Site): number {
  requirePositive("W", [shape, scale], site);
  return scale * pow(-log(stream.next()), 1 / shape);
}

export function sampleBeta(
  first: number,
  second: number,
  low: number,
  high: number,
  stream: Stream,
  site: Site,
): number {
  if (!(first > 0 && second > 0 && first + second < Infinity && low <= high)) {
    throw invalid("B", [first, second, low, high], "the shapes must be above 0, and low <= high", site);
  }
  return low + (high - low) * standardBeta(first, second, stream);
}

/** Counts above this are halved by order statistics (Knuth, volume 2, 3.4.1), so that the work is logarithmic. */
const countedDirectly = 32;

function binomial(trials: number, probability: number, stream: Stream): number {
  if (trials > countedDirectly) {
    const rank = Math.floor(trials / 2) + 1;
    const median = standardBeta(rank, trials + 1 - rank, stream);
    if (median >= probability) return binomial(rank - 1, probability / median, stream);
    return rank + binomial(trials - rank, (probability - median) / (1 - median), stream);
  }
  let successes = 0;
  for (let trial = 0; trial < trials; trial++) if (stream.next() < probability) successes++;
  return successes;
}

export function sampleBinomial(trials: number, probability: number, stream: Stream, site: Site): number {
  if (!(trials >= 0 && trials <= Number.MAX_SAFE_INTEGER && probability >= 0 && probability <= 1)) {
    throw invalid("BI", [trials, probability], "it needs a count of trials, and a probability from 0 to 1", site);
  }
  return binomial(Math.trunc(trials), probability, stream);
}

export function samplePoisson(mean: number, stream: Stream, site: Site): number {
  if (!(mean >= 0 && mean <= Number.MAX_SAFE_INTEGER)) {
    throw invalid("P", [mean], "the mean must be from 0 to 2 ** 53", site);
  }
  if (mean > countedDirectly) {
    const events = Math.floor(mean * 0.875);
    const time = standardGamma(events, stream);
    return time < mean ? events + samplePoisson(mean - time, stream, site) : binomial(events - 1, mean / time, stream);
  }
  const threshold = exp(-mean);
  let count = 0;
  for (let product = stream.next(); product > threshold; product *= stream.next()) count++;
  return count;
}

export function sampleGeometric(probability: number, stream: Stream, site: Site): number {
  if (!(probability > 0 && probability <= 1)) {
    throw invalid("GEO", [probability], "the probability must be above 0, and at most 1", site);
  }
  return 1 + Math.floor(log(stream.next()) / log1p(-probability));
}

/** The method of Michael, Schucany and Haas. */
export function sampleInverseGaussian(shape: number, mean: number, stream: Stream, site: Site): number {
  requirePositive("IG", [shape, mean], site);
  const normal = standardNormal(stream);
  const half = (mean * (normal * normal)) / (2 * shape);
  const ratio = 1 + half + Math.sqrt(half * (half + 2));
  return stream.next() * (ratio + 1) <= ratio ? mean / ratio : mean * ratio;
}

export function samplePearson5(shape: number, scale: number, stream: Stream, site: Site): number {
  requirePositive("P5", [shape, scale], site);
  return scale / standardGamma(shape, stream);
}

export function samplePearson6(first: number, second: number, scale: number, stream: Stream, site: Site): number {
  requirePositive("P6", [first, second, scale], site);
  return (scale * standardGamma(first, stream)) / standardGamma(second, stream);
}
