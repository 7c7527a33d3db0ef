// What the parser must know of the whole model before it reads the first line.
import { type Token, writtenKey } from "./token.js";
import { plantClosers, sectionClosers } from "./words.js";

export interface Foresight {
  /** `GET 2 Crane` and `GET Crane X = 1` can be told apart only by knowing the resources. */
  readonly resources: ReadonlySet<string>;
  /** Subroutines, tables and distributions. Before a `(`, such a name hides a keyword that is not reserved. */
  readonly callables: ReadonlySet<string>;
  /** Variables and attributes. Before a `:`, such a name begins a time. */
  readonly quantities: ReadonlySet<string>;
  /** The names before a `:` that a GOTO of their section jumps to. These are labels, whatever else they name. */
  readonly targets: ReadonlySet<Token>;
}

export function foresee(tokens: readonly Token[]): Foresight {
  return {
    resources: namesDeclared(tokens, "resource"),
    callables: namesDeclared(tokens, "subroutine", "table", "distribution"),
    quantities: namesDeclared(tokens, "variable", "attribute"),
    targets: findTargets(tokens),
  };
}

function namesDeclared(tokens: readonly Token[], ...keywords: readonly string[]): Set<string> {
  const names = new Set<string>();
  tokens.forEach((token, index) => {
    if (!token.startsLine || !keywords.includes(writtenKey(token))) return;
    const name = tokens[index + (token.standsFor?.tokenCount ?? 1)];
    if (name?.kind === "word") names.add(name.key);
  });
  return names;
}

function findTargets(tokens: readonly Token[]): Set<Token> {
  const targets = new Set<Token>();
  const jumps = new Set<string>();
  let candidates: Token[] = [];
  tokens.forEach((token, index) => {
    const next = tokens[index + 1];
    if (next?.key === ":") candidates.push(token);
    if (next && token.key === "goto") jumps.add(next.key);
    const isCloser =
      sectionClosers.has(token.key) || (plantClosers.has(token.key) && token.startsLine && next?.startsLine);
    if (next && !isCloser) return;
    for (const candidate of candidates) if (jumps.has(candidate.key)) targets.add(candidate);
    candidates = [];
    jumps.clear();
  });
  return targets;
}
