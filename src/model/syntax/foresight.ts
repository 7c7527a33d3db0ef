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
  const [resources, callables, quantities] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const declared = new Map(
    Object.entries({
      resource: resources,
      subroutine: callables,
      table: callables,
      distribution: callables,
      variable: quantities,
      attribute: quantities,
    }),
  );
  const targets = new Set<Token>();
  /** Both are of the present section. */
  const jumps = new Set<string>();
  const candidates: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const next = tokens[index + 1];
    const name = token.startsLine ? tokens[index + (token.standsFor?.tokenCount ?? 1)] : undefined;
    if (name?.kind === "word") declared.get(writtenKey(token))?.add(name.key);
    if (next?.key === ":") candidates.push(token);
    if (next && token.key === "goto") jumps.add(next.key);
    if (jumps.size === 0 && candidates.length === 0) continue;
    const isCloser =
      sectionClosers.has(token.key) || (plantClosers.has(token.key) && token.startsLine && next?.startsLine);
    if (next && !isCloser) continue;
    for (const candidate of candidates.splice(0)) if (jumps.has(candidate.key)) targets.add(candidate);
    jumps.clear();
  }
  return { resources, callables, quantities, targets };
}
