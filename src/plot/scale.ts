// Maps any doubles onto an axis, and finds round numbers along it.

export interface Tick {
  /** From 0 to 1. */
  readonly place: number;
  readonly label: string;
}

export interface Scale {
  readonly low: number;
  readonly high: number;
  readonly isLogarithmic: boolean;
  /** 0 for `low` and 1 for `high`. */
  place(value: number): number;
  /** No more than about `count`. */
  ticks(count: number): Tick[];
}

export type Extent = readonly [low: number, high: number];

/** Of the finite values; from 0 to 0 if there are none. */
export function extentOf(...lists: readonly ArrayLike<number>[]): Extent {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (let index = 0; index < list.length; index++) {
      const value = list[index] as number;
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

interface LinearOptions {
  /** Room at each end, as a fraction of the extent. */
  readonly margin?: number;
  readonly isWhole?: boolean;
}

export function linearScale([from, to]: Extent, { margin = 0, isWhole = false }: LinearOptions = {}): Scale {
  const size = Math.max(Math.abs(from), Math.abs(to));
  // Halves, since the distance between two doubles can overflow.
  const reach = to / 2 - from / 2;
  const isFlat = reach <= size * 1e-14 || reach < 1e-320;
  const room = isFlat ? (size < 1e-300 ? 1 : size / 10) : reach * (2 * margin);
  const low = Math.max(from - room, -Number.MAX_VALUE);
  const high = Math.min(to + room, Number.MAX_VALUE);
  const half = high / 2 - low / 2;
  const place = (value: number): number => (value / 2 - low / 2) / half;
  const ticks = (count: number): Tick[] =>
    labelled(roundNumbers(low, high, Math.max(half / (count / 2), isWhole ? 1 : size * 1e-15)), place);
  return { low, high, isLogarithmic: false, place, ticks };
}

/** For two positive ends, at least a factor of 10 apart. */
export function logScale([low, high]: Extent): Scale {
  const [first, last] = [Math.log10(low), Math.log10(high)];
  const place = (value: number): number => (Math.log10(value) - first) / (last - first);
  function ticks(count: number): Tick[] {
    const powers = roundNumbers(Math.floor(first), last, Math.max(1, (last - first) / count));
    const digits = 3 * (last - first) <= count ? [1, 2, 5] : [1];
    const values = powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)));
    return values.filter((value) => value >= low && value <= high).flatMap((value) => labelled([value], place));
  }
  return { low, high, isLogarithmic: true, place, ticks };
}

/** The multiples of 1, 2 or 5 times a power of ten. They are read from decimal text, so that each prints as it is meant. */
function roundNumbers(low: number, high: number, leastStep: number): number[] {
  const power = Math.floor(Math.log10(Math.min(leastStep, 1e308)));
  const digit = [1, 2, 5].find((each) => Number(`${each}e${power}`) >= leastStep) ?? 10;
  const step = Math.min(Number(`${digit}e${power}`), Number.MAX_VALUE);
  const first = Math.floor(low / step);
  const length = Math.ceil(high / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(`${(first + index) * digit}e${power}`)).filter(
    (value) => value >= low && value <= high,
  );
}

/** In one notation, and with the same decimals. */
function labelled(values: readonly number[], place: (value: number) => number): Tick[] {
  const size = Math.max(0, ...values.map(Math.abs));
  const isPlain = size >= 1e-4 && size < 1e7;
  const decimalsOf = (value: number): number => {
    const [digits = "", power] = Math.abs(value).toExponential().split("e");
    return Math.max(0, digits.length - 2) - Number(power);
  };
  const decimals = Math.max(0, ...values.map(decimalsOf));
  return values.map((value) => {
    const text = isPlain ? value.toFixed(decimals) : value === 0 ? "0" : value.toExponential().replace("e+", "e");
    return { place: place(value), label: text.replaceAll("-", "\u2212") };
  });
}
