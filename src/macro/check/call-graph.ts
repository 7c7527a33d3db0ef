import type { ProblemLog } from "../../source/problem.js";
import { limits } from "../limits.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";

/** The most that any one chain of calls holds, from some macro down. */
interface Chain {
  readonly macros: number;
  readonly clauses: number;
}

const noChain: Chain = { macros: 0, clauses: 0 };
const refused: Chain = { macros: Number.POSITIVE_INFINITY, clauses: Number.POSITIVE_INFINITY };

/** Reports cycles, and chains of calls too long for the JavaScript stack. Returns the longest chain's length. */
export function checkCallGraph(macros: ReadonlyMap<string, Macro>, log: ProblemLog): number {
  const chains = new Map<Macro, Chain>();
  const path: Macro[] = [];
  let isTooLong = false;

  function measure(macro: Macro): Chain {
    const known = chains.get(macro);
    if (known) return known;
    if (path.length >= limits.callChain) return refused;

    path.push(macro);
    let below = noChain;
    for (const call of macro.calls) {
      const callee = macros.get(call.macro.text);
      if (!callee) continue;
      if (path.includes(callee)) {
        log.report(problems.callCycle(path.slice(path.indexOf(callee)), call.span));
        continue;
      }
      const chain = measure(callee);
      below = { macros: Math.max(below.macros, chain.macros), clauses: Math.max(below.clauses, chain.clauses) };
    }
    path.pop();

    const chain = { macros: below.macros + 1, clauses: below.clauses + macro.clauses.length };
    chains.set(macro, chain);
    return chain;
  }

  let longest = 0;
  for (const macro of macros.values()) {
    const chain = measure(macro);
    longest = Math.max(longest, chain.macros);
    // Every caller of such a macro is past the limit too, so one report is enough.
    if (isTooLong) continue;
    isTooLong = chain.macros > limits.callChain || chain.clauses > limits.clauses;
    if (chain.macros > limits.callChain) log.report(problems.chainTooLong(macro.span));
    else if (isTooLong) log.report(problems.tooManyClauses(macro.span));
  }
  return longest;
}
