import type { ProblemLog } from "../../source/problem.js";

/** Lowers each row that has no mistake, and reports the mistakes of the others. */
export function lowerEach<Row, Result>(
  { log }: { readonly log: ProblemLog },
  rows: readonly Row[],
  lower: (row: Row, index: number) => Result | readonly Result[] | undefined,
): Result[] {
  return rows.flatMap((row, index) => log.attempt(() => lower(row, index)) ?? []);
}
