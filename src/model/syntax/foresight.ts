// What the parser must know of the whole model before it reads the first line.
import { type Token, writtenKey } from "./token.js";

export interface Foresight {
  /** `GET 2 Crane` and `GET Crane X = 1` can be told apart only by knowing the resources. */
  readonly resources: ReadonlySet<string>;
  /** Subroutines, tables and distributions. Before a `(`, such a name hides a keyword that is not reserved. */
  readonly callables: ReadonlySet<string>;
}

export function foresee(tokens: readonly Token[]): Foresight {
  return {
    resources: namesDeclared(tokens, "resource"),
    callables: namesDeclared(tokens, "subroutine", "table", "distribution"),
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
