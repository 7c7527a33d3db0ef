import { zeros } from "./numbers.js";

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

const binsPerOctave = 128;

/** The bins of the values that have one sign and one exponent. */
class Octave {
  /** A count and a value for each. */
  readonly cells = zeros(2 * binsPerOctave);

  constructor(
    readonly key: number,
    readonly next: Octave | undefined,
  ) {}

  /** The bits of a negative number grow with its magnitude. */
  get rank(): number {
    return this.key < 0 ? this.key ^ 0x7ff : this.key;
  }
}

const slotCount = 32;

/**
 * Observations share a bin if they agree in sign, in exponent and in seven bits of the fraction. So there are at most
 * 128 bins for each doubling of the values, and those in one differ by less than 0.8%. A bin stands for them by the
 * latest, which keeps a value that never varies exact.
 */
export class Histogram {
  /** Chains, by the low bits of the exponent. A `Map` of the bins took a twentieth of a simple model's time. */
  readonly #slots = new Array<Octave | undefined>(slotCount);

  record(value: number): void {
    const key = keyOf(value);
    const { cells } = this.#octaveOf(key >> 7);
    const cell = 2 * (key & (binsPerOctave - 1));
    (cells[cell] as number)++;
    cells[cell + 1] = value;
  }

  /** In rising order. */
  get bins(): Bin[] {
    const octaves: Octave[] = [];
    for (let octave of this.#slots) for (; octave !== undefined; octave = octave.next) octaves.push(octave);
    const bins: Bin[] = [];
    for (const { key, cells } of octaves.sort((left, right) => left.rank - right.rank)) {
      for (let step = 0; step < binsPerOctave; step++) {
        const cell = 2 * (key < 0 ? binsPerOctave - 1 - step : step);
        if (cells[cell] !== 0) bins.push({ value: cells[cell + 1] as number, count: cells[cell] as number });
      }
    }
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

  #octaveOf(key: number): Octave {
    const slot = key & (slotCount - 1);
    for (let octave = this.#slots[slot]; octave !== undefined; octave = octave.next) {
      if (octave.key === key) return octave;
    }
    this.#slots[slot] = new Octave(key, this.#slots[slot]);
    return this.#slots[slot];
  }
}
