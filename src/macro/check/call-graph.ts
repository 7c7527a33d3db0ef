import type { Problem, ProblemLog } from "../../source/problem.js";
import { limits } from "../limits.js";
import { type MacroCall, type Statement, valuesOf } from "../syntax/tree.js";
import * as problems from "./problems.js";
import type { Macro } from "./program.js";
import { widestOf } from "./width.js";

/** The most that any one chain of calls holds, from some macro down. */
interface Chain {
  readonly macros: number;
  readonly clauses: number;
  readonly width: number;
}

/** The statements of a file, and the calls among them. */
interface Script {
  readonly statements: readonly Statement[];
  readonly calls: readonly MacroCall[];
}

const noChain: Chain = { macros: 0, clauses: 0, width: 0 };
const refused: Chain = { ...noChain, macros: Number.POSITIVE_INFINITY };

/** Reports cycles, and chains of calls too long for the JavaScript stack. Returns the longest chain's length. */
export function checkCallGraph(macros: ReadonlyMap<string, Macro>, script: Script, log: ProblemLog): number {
  const chains = new Map<Macro, Chain>();
  const path: Macro[] = [];
  // No expression is too wide on its own, so a file without calls is spared the measuring.
  const hasCalls = script.calls.length > 0 || [...macros.values()].some(({ calls }) => calls.length > 0);
  const widthIn: typeof widestOf = hasCalls ? widestOf : () => 0;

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
      below = mostOf(below, measure(callee));
    }
    path.pop();

    const chain = {
      macros: below.macros + 1,
      clauses:
        below.clauses + macro.clauses.length + macro.declarations.length + macro.contracts.length + macro.writtenOut,
      width: below.width + widthIn(valuesOf(macro)),
    };
    chains.set(macro, chain);
    return chain;
  }

  let longest = 0;
  // Every caller of a macro that is past a limit is past it too, so one report is enough.
  let excess: Problem | undefined;
  for (const macro of macros.values()) {
    const chain = measure(macro);
    longest = Math.max(longest, chain.macros);
    excess ??= excessOf(chain, macro);
  }

  const scriptWidth = widthIn(script.statements.map(({ value }) => value));
  for (const call of script.calls) {
    const callee = macros.get(call.macro.text);
    if (callee && scriptWidth + measure(callee).width > limits.width) excess ??= problems.chainTooWide(call.span);
  }
  if (excess) log.report(excess);
  return longest;
}

function mostOf(left: Chain, right: Chain): Chain {
  return {
    macros: Math.max(left.macros, right.macros),
    clauses: Math.max(left.clauses, right.clauses),
    width: Math.max(left.width, right.width),
  };
}

function excessOf(chain: Chain, { span, writtenOut }: Macro): Problem | undefined {
  if (chain.macros > limits.callChain) return problems.chainTooLong(span);
  if (chain.clauses > limits.clauses) return problems.tooManyClauses(span, writtenOut > 0);
  return chain.width > limits.width ? problems.chainTooWide(span) : undefined;
}
