import { type Problem, type ProblemLog, ProblemSignal } from "../../source/problem.js";

/** Gives up the statement or declaration at hand. `attempt` and `lowerEach` report the problem, and go on. */
export function refuse(problem: Problem): never {
  throw new ProblemSignal(problem);
}

/** Lowers each row that has no mistake, and reports the mistakes of the others. */
export function lowerEach<Row, Result>(
  { log }: { readonly log: ProblemLog },
  rows: readonly Row[],
  lower: (row: Row, index: number) => Result | readonly Result[] | undefined,
): Result[] {
  return rows.flatMap((row, index) => log.attempt(() => lower(row, index)) ?? []);
}
