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

/** A bin, and the next one in its slot. */
class Entry implements Bin {
  value = Number.NaN;
  count = 0;

  constructor(
    readonly key: number,
    readonly next: Entry | undefined,
  ) {}
}

const slotMask = 511;

/**
 * Observations share a bin if they agree in sign, in exponent and in seven bits of the fraction. So there are at most
 * 128 bins for each doubling of the values, and those in one differ by less than 0.8%. A bin stands for them by the
 * latest, which keeps a value that never varies exact.
 */
export class Histogram {
  /** By the low bits of the key. A `Map` would spend longer on growing than a short run spends on its entities. */
  readonly #slots = new Array<Entry | undefined>(slotMask + 1);
  #size = 0;

  record(value: number): void {
    const entry = this.#entryFor(value);
    entry.value = value;
    entry.count++;
  }

  /** In rising order. */
  get bins(): Bin[] {
    return Array.from(this.#sortedValues(), (value) => ({ value, count: this.#entryFor(value).count }));
  }

  /** `total` is the number of observations. */
  percentiles(total: number, convert = (value: number): number => value): Percentiles {
    const values = this.#sortedValues();
    let [index, below] = [0, 0];
    const next = (percent: number): number => {
      while (100 * below < percent * total) below += this.#entryFor(values[index++] as number).count;
      return convert(values[index - 1] ?? 0);
    };
    return { p50: next(50), p90: next(90), p95: next(95), p99: next(99) };
  }

  #entryFor(value: number): Entry {
    const key = keyOf(value);
    const first = this.#slots[key & slotMask];
    for (let entry = first; entry !== undefined; entry = entry.next) if (entry.key === key) return entry;
    const entry = new Entry(key, first);
    this.#slots[key & slotMask] = entry;
    this.#size++;
    return entry;
  }

  /** A typed array sorts several times as fast as a comparison function does. */
  #sortedValues(): Float64Array {
    const values = new Float64Array(this.#size);
    let count = 0;
    for (let entry of this.#slots) for (; entry !== undefined; entry = entry.next) values[count++] = entry.value;
    return values.sort();
  }
}
