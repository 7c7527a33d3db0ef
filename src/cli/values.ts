// Notes on the terminal about results that may be inexact.
import { takeHugeDividend } from "../macro/runtime/functions.js";

const exactDigits = 16;

/** Past 2^53 a double skips whole numbers, but still prints as one. A short form, like 6.02e+23, does not pass for a count. */
export function looksExactButIsNot(value: number): boolean {
  return Math.abs(value) > 2 ** 53 && String(Math.abs(value)).length >= exactDigits;
}

export function noteInexact(): void {
  console.error("note: a result is above 2^53, where doubles skip whole numbers; its last digits may be wrong");
}

/** One note, however many of the values call for it. */
export function noteIfInexact(values: readonly number[]): void {
  if (values.some(looksExactButIsNot)) noteInexact();
  if (takeHugeDividend()) noteHugeDividend();
}

export function noteHugeDividend(): void {
  console.error(
    "note: mod divided a number above 2^53, where doubles skip whole numbers, so the remainder may be wrong; mulmod and powmod are exact",
  );
}
