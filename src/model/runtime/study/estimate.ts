/** One figure over independent replications. */
export interface Estimate {
  /** The replications that observed it. An average of nothing is no observation. */
  count: number;
  /** 0 without observations. */
  mean: number;
  /** The sample standard deviation. Null with fewer than two observations. */
  deviation: number | null;
  /** The confidence interval of the mean (95% by default), by Student's t. Null with fewer than two observations. */
  interval: [low: number, high: number] | null;
}

export const defaultConfidence = 0.95;
/** Each takes time in proportion to the replications, and a summary asks for the same few with every figure. */
let criticalValues: Map<string, number> | undefined;

/** Welford's method, which gives a figure that never varies a deviation of exactly 0. */
export class Estimator {
  count = 0;
  mean = 0;
  #squares = 0;

  /** NaN stands for no observation. */
  add(value: number): void {
    if (Number.isNaN(value)) return;
    const gap = value - this.mean;
    this.mean += gap / ++this.count;
    this.#squares += gap * (value - this.mean);
  }

  get deviation(): number {
    return Math.sqrt(this.#squares / (this.count - 1));
  }

  estimate(confidence = defaultConfidence): Estimate {
    const { count, mean, deviation } = this;
    if (count < 2) return { count, mean, deviation: null, interval: null };
    const margin = (criticalValue(count - 1, confidence) * deviation) / Math.sqrt(count);
    return { count, mean, deviation, interval: [mean - margin, mean + margin] };
  }
}

/** The t within which Student's distribution stays, either way, with the probability `confidence`. */
export function criticalValue(freedom: number, confidence: number): number {
  criticalValues ??= new Map();
  const key = `${freedom} ${confidence}`;
  const known = criticalValues.get(key);
  if (known !== undefined) return known;
  // The widest t is that of one degree of freedom: 12.7 at 95%, and 6,366.2 at 99.99%. At 95% none is below 1.95.
  let [low, high] = confidence === defaultConfidence ? [1.9, 13] : [0, 6400];
  for (let step = 0; step < 44; step++) {
    const middle = (low + high) / 2;
    if (probabilityWithin(middle, freedom) < confidence) low = middle;
    else high = middle;
  }
  criticalValues.set(key, high);
  return high;
}

/** P(|T| < t), which for whole degrees of freedom is a finite series in the cosine of atan(t / sqrt(freedom)). */
function probabilityWithin(t: number, freedom: number): number {
  const cosineSquared = freedom / (freedom + t * t);
  const sine = t / Math.sqrt(freedom + t * t);
  const isOdd = freedom % 2 === 1;
  let term = isOdd ? Math.sqrt(cosineSquared) : 1;
  let sum = 0;
  for (let power = freedom % 2; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosineSquared * (power + 1)) / (power + 2);
  }
  return isOdd ? (Math.asin(sine) + sine * sum) / (Math.PI / 2) : sine * sum;
}
