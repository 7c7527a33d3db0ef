// The logarithms and powers that `pow` starts from. Working them out takes less room than writing them down.

/** The entries. The table holds their leading parts, and then what those lack. */
export const tableLength = 512;

/** Fixed-point numbers with 120 bits after the point. */
const fractionBits = 120n;

let table: Float64Array | undefined;

/**
 * Entry j is 2^(j / 128) for j up to 127, with a leading part of 21 bits. For j from 181 to 362 it is log(256 / j), with a
 * leading part that is a multiple of 2^-42.
 */
export function powerTable(): Float64Array {
  table ??= fillTable();
  return table;
}

export function leadingPart(entry: number): number {
  return powerTable()[entry | 0] as number;
}

export function trailingPart(entry: number): number {
  return powerTable()[(entry | 0) + tableLength] as number;
}

function fillTable(): Float64Array {
  const entries = new Float64Array(2 * tableLength);
  const one = 1n << fractionBits;
  const enter = (entry: number, value: bigint, leadingBits: bigint): void => {
    const dropped = BigInt.asUintN(Number(fractionBits - leadingBits), value);
    entries[entry] = Number(value - dropped) / Number(one);
    entries[entry + tableLength] = Number(dropped) / Number(one);
  };

  // log((j + 1) / j) is 2 atanh(1 / (2j + 1)). From 181 to 362, these steps add up to log(2).
  const sums = [0n];
  for (let odd = 363n; odd < 724n; odd += 2n) {
    let sum = sums.at(-1) as bigint;
    for (let term = (2n * one) / odd, k = 1n; term > 0n; term /= odd * odd, k += 2n) sum += term / k;
    sums.push(sum);
  }
  for (const [step, sum] of sums.entries()) enter(181 + step, (sums[256 - 181] as bigint) - sum, 42n);

  const exponent = (sums[181] as bigint) / 128n;
  let root = 0n;
  for (let term = one, k = 1n; term > 0n; term = (term * exponent) / one / k++) root += term;
  for (let entry = 0, power = one; entry < 128; entry++, power = (power * root) / one) enter(entry, power, 20n);
  return entries;
}
