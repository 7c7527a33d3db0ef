import { type Problem, ProblemSignal } from "../../source/problem.js";

/** Gives up on the record or the section that is being read. */
export function refuse(problem: Problem): never {
  throw new ProblemSignal(problem);
}
