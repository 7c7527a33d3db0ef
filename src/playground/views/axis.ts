// Makes any doubles safe to draw. A chart library's arithmetic overflows near 1e308, and finds no ticks between
// numbers that differ in their last bits.

export interface Axis {
  /** Multiples of `unit`; null for what cannot be drawn. */
  readonly values: (number | null)[];
  readonly unit: number;
  readonly range: [low: number, high: number];
}

/** `margin` is the room to leave at each end, as a fraction of the range. */
export function fitAxis(numbers: ArrayLike<number>, margin: number): Axis {
  const all = Array.from(numbers);
  const finite = all.filter(Number.isFinite);
  const size = Math.max(0, ...finite.map(Math.abs));
  const isModerate = size === 0 || (size > 1e-3 && size < 1e9);
  const unit = isModerate ? 1 : Number(`1e${Math.max(-307, Math.floor(Math.log10(size)))}`);
  const low = finite.length > 0 ? Math.min(...finite) / unit : 0;
  const high = finite.length > 0 ? Math.max(...finite) / unit : 0;
  const isFlat = high - low <= 1e-9 * Math.max(1, size / unit);
  const room = isFlat ? Math.max(Math.abs(high) / 10, size / unit < 1e-3 ? 1 : 0) : (high - low) * margin;
  const values = all.map((number) => (Number.isFinite(number) ? number / unit : null));
  return { values, unit, range: [low - room, high + room] };
}

/** For a logarithmic axis, given at least one finite logarithm. It ends at whole powers of ten. */
export function fitPowers(logarithms: readonly number[]): Axis {
  const finite = logarithms.filter(Number.isFinite);
  const values = logarithms.map((number) => (Number.isFinite(number) ? number : null));
  return { values, unit: 1, range: [Math.floor(Math.min(...finite) - 0.1), Math.ceil(Math.max(...finite) + 0.1)] };
}

export function tickLabel(value: number): string {
  if (!Number.isFinite(value)) return "";
  const rounded = Number(value.toPrecision(12));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}
