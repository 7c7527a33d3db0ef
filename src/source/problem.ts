import type { Span } from "./source-file.js";

/** A mistake as a compiler stage reports it: by offsets. It becomes a `Diagnostic` on its way to the user. */
export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly span: Span;
  /** An error unless said otherwise. */
  readonly severity?: "error" | "warning";
  readonly suggestion?: string | undefined;
  /** Edits that would each mend it, the likeliest first. */
  readonly fixes?: readonly Fix[] | undefined;
  /** Related places, such as an earlier definition. */
  readonly notes?: readonly { readonly message: string; readonly span: Span }[];
}

/** `text` takes the place of `span`, or with `isLineBelow` becomes a new line below the one on which `span` ends. */
export interface Fix {
  readonly span: Span;
  readonly text: string;
  readonly isLineBelow?: true;
}

/** What a problem says about mending it. */
export type Advice = Pick<Problem, "suggestion" | "fixes">;

/** Abandons the construct being read. A parser catches it where it can pick up again. */
export class ProblemSignal {
  constructor(readonly problem: Problem) {}
}

/** Gives up the statement, declaration or record at hand. `ProblemLog.attempt` reports the problem, and goes on. */
export function refuse(problem: Problem): never {
  throw new ProblemSignal(problem);
}

const maxProblemsOfASeverity = 100;

/** Collects the problems of one compilation. It keeps the first 100 errors, and as many warnings. */
export class ProblemLog {
  readonly #errors: Problem[] = [];
  readonly #warnings: Problem[] = [];

  report(problem: Problem): void {
    const list = problem.severity === "warning" ? this.#warnings : this.#errors;
    if (list.length < maxProblemsOfASeverity) list.push(problem);
  }

  /** Runs `read`; if that signals a problem, reports it and returns undefined. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof ProblemSignal)) throw thrown;
      this.report(thrown.problem);
      return undefined;
    }
  }

  get hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  /** Whether further errors would be dropped, so that a stage may as well stop. */
  get isFull(): boolean {
    return this.#errors.length >= maxProblemsOfASeverity;
  }

  /** Whether such a problem would not be kept, so that no time need be spent on its advice. */
  wouldDrop(_code: string, _span: Span): boolean {
    return this.isFull;
  }

  /** All problems, in the order of the text. If the log is full, a last warning says so. */
  get problems(): Problem[] {
    const sorted = [...this.#errors, ...this.#warnings].sort((left, right) => left.span.start - right.span.start);
    const last = sorted.at(-1);
    return last && this.isFull ? [...sorted, tooManyErrors(last.span)] : sorted;
  }
}

function tooManyErrors(span: Span): Problem {
  const message = `Checking stopped after ${maxProblemsOfASeverity} errors; there may be more.`;
  return { severity: "warning", code: "too-many-errors", message, span };
}
