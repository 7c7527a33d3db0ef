import type { Statement, Variable } from "../nodes.js";
import { callsOut } from "../obstacle.js";
import { someOperand } from "../walk.js";

/** A statement, for one of the vectors in flight. One that all elements share is for the first. */
interface Turn {
  readonly statement: Statement;
  readonly copy: number;
}

/** A run of assignments is written vector after vector, so that one's temporaries die before the next needs any. */
export function inTurns(
  statements: readonly Statement[],
  { varying, vectors }: { readonly varying: ReadonlySet<Variable>; readonly vectors: number },
): Turn[] {
  const turns: Turn[] = [];
  let run: Statement[] = [];
  const endRun = (): void => {
    for (let copy = 0; copy < vectors; copy++) for (const statement of run) turns.push({ statement, copy });
    run = [];
  };
  for (const statement of statements) {
    if (statement.kind === "assign" && varying.has(statement.target)) {
      // A call out of the kernel may be made for all the vectors at once.
      const isCall = someOperand(statement, callsOut);
      if (isCall) endRun();
      run.push(statement);
      if (isCall) endRun();
    } else {
      endRun();
      turns.push({ statement, copy: 0 });
    }
  }
  endRun();
  return turns;
}
