// Stirling numbers. All sums here have positive terms only, so nothing cancels: a result below 2^53 is made of
// integers below 2^53 and is exact, and a larger one is off by a few roundings.

/** Rows of a triangle of numbers, built as far as they are asked for. */
type Triangle = Float64Array[];

/** The first kind counts arrangements in cycles, and the second in subsets. */
type Kind = 1 | 2;

const cycles: Triangle = [];
const subsets: Triangle = [];
const properCycles: Triangle = [];
const properSubsets: Triangle = [];

/** Past this row, a finite number is at the edge of the triangle or at most `widestGap` from its diagonal. */
const lastTabledRow = 1030;
const widestGap = 80;

/** Signed, of the first kind. */
export function stirling1(n: number, k: number): number {
  const magnitude = stirling(n, k, 1);
  return magnitude > 0 && n % 2 !== k % 2 ? -magnitude : magnitude;
}

export function stirling2(n: number, k: number): number {
  return stirling(n, k, 2);
}

function stirling(n: number, k: number, kind: Kind): number {
  if (!Number.isInteger(n) || !Number.isInteger(k)) return Number.NaN;
  if (k < 0 || k > n) return 0;
  if (k === n || (k === 1 && kind === 2)) return 1;
  if (k === 0) return 0;
  if (n <= lastTabledRow) return stirlingRow(n, kind)[k] as number;
  return n - k > widestGap ? Number.POSITIVE_INFINITY : nearDiagonal(n, n - k, kind);
}

function stirlingRow(n: number, kind: Kind): Float64Array {
  const triangle = kind === 1 ? cycles : subsets;
  return triangle[n] ?? extend(triangle, n, (row, k, left, above) => left + (kind === 1 ? row - 1 : k) * above);
}

/**
 * With n - k = gap, all blocks but j (1 <= j <= gap) are single elements. Choose the gap + j elements of those
 * j blocks, and multiply by the ways to arrange them in j blocks of two or more.
 */
function nearDiagonal(n: number, gap: number, kind: Kind): number {
  const ways = properRow(gap, kind);
  let choices = 1;
  let sum = 0;
  for (let size = 1; size <= 2 * gap; size++) {
    choices = (choices * (n - size + 1)) / size;
    if (size > gap) sum += choices * (ways[size - gap] as number);
  }
  return sum;
}

function properRow(gap: number, kind: Kind): Float64Array {
  const triangle = kind === 1 ? properCycles : properSubsets;
  return (
    triangle[gap] ??
    extend(triangle, gap, (row, j, left, above) => (row + j - 1) * left + (kind === 1 ? row + j - 1 : j) * above)
  );
}

/** Builds rows up to `wanted`, each entry from the two over it. Row 0 is [1], and later rows start with 0. */
function extend(
  triangle: Triangle,
  wanted: number,
  entry: (row: number, column: number, left: number, above: number) => number,
): Float64Array {
  for (let row = triangle.length; row <= wanted; row++) {
    const previous = triangle[row - 1];
    const values = new Float64Array(row + 1);
    if (!previous) values[0] = 1;
    for (let column = 1; previous && column <= row; column++) {
      values[column] = entry(row, column, previous[column - 1] ?? 0, previous[column] ?? 0);
    }
    triangle.push(values);
  }
  return triangle[wanted] as Float64Array;
}
