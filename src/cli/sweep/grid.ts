// Several ranges make a grid, in which the last changes fastest.

/** Evenly spaced values, both ends included. */
export interface Range {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export function sizeOf(grid: readonly Range[]): number {
  return grid.reduce((product, { count }) => product * count, 1);
}

/** For each range, its values in `length` rows from `start` on. */
export function columnsOf(grid: readonly Range[], start: number, length: number): Float64Array[] {
  return grid.map((range, position) => {
    const column = new Float64Array(length);
    const repeats = sizeOf(grid.slice(position + 1));
    let step = Math.floor(start / repeats) % range.count;
    let left = repeats - (start % repeats);
    for (let row = 0; row < length; left = repeats) {
      const value = valueAt(range, step);
      for (const end = Math.min(length, row + left); row < end; row++) column[row] = value;
      step = step + 1 === range.count ? 0 : step + 1;
    }
    return column;
  });
}

function valueAt({ from, to, count }: Range, step: number): number {
  if (step === 0) return from;
  if (step === count - 1) return to;
  // Dividing last makes 0:1:11 give 0.3, and not 0.30000000000000004.
  const scaled = (to - from) * step;
  return from + (Number.isFinite(scaled) ? scaled / (count - 1) : (to - from) * (step / (count - 1)));
}
