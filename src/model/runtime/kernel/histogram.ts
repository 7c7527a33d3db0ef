/** The least values that 50, 90, 95 and 99 in a hundred observations do not exceed, to within 1%. 0 without any. */
export interface Percentiles {
  p50: number;
  p90: number;
  p95: number;
  p99: number;
}

/** `count` observations, which are all within 1% of `value`. */
export interface Bin {
  value: number;
  count: number;
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function keyOf(value: number): number {
  bits.setFloat64(0, value);
  return bits.getInt32(0) >> 13;
}

/**
 * Observations share a bin if they agree in sign, in exponent and in seven bits of the fraction. So there are at most
 * 128 bins for each doubling of the values, and those in one differ by less than 0.8%. A bin stands for them by the
 * latest, which keeps a value that never varies exact.
 */
export class Histogram {
  readonly #byKey = new Map<number, Bin>();

  record(value: number): void {
    const key = keyOf(value);
    const bin = this.#byKey.get(key) ?? this.#open(key);
    bin.value = value;
    bin.count++;
  }

  /** In rising order. A typed array sorts several times as fast as a comparison function does. */
  get bins(): readonly Bin[] {
    const values = new Float64Array([...this.#byKey.values()].map(({ value }) => value)).sort();
    const bins: Bin[] = [];
    for (const value of values) bins.push(this.#byKey.get(keyOf(value)) as Bin);
    return bins;
  }

  /** `total` is the number of observations. */
  percentiles(total: number, convert = (value: number): number => value): Percentiles {
    const { bins } = this;
    let [index, below] = [0, 0];
    const next = (percent: number): number => {
      while (100 * below < percent * total) below += (bins[index++] as Bin).count;
      return convert(bins[index - 1]?.value ?? 0);
    };
    return { p50: next(50), p90: next(90), p95: next(95), p99: next(99) };
  }

  #open(key: number): Bin {
    const bin = { value: Number.NaN, count: 0 };
    this.#byKey.set(key, bin);
    return bin;
  }
}
