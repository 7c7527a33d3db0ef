import type { Token } from "../../macro/syntax/lexer.js";
import { isUnderscoreSymbol } from "../../macro/syntax/symbols.js";
import type { Gloss } from "../glossary.js";
import { accumulators, constants, contracts, functions, keywords, labels } from "./glossary.js";
import type { Line } from "./scan.js";

/** Outside a macro, `_1` and `_A` are names. */
export function isSymbol({ macro }: Line, { kind, text }: Token): boolean {
  return kind === "symbol" || (macro !== undefined && isUnderscoreSymbol(text));
}

export function startsWithKeyword(kind: Line["kind"]): boolean {
  return kind !== "statement" && kind !== "clause" && kind !== "function";
}

/** The entry for a token that is no declared name. No word is reserved, so this depends on where it stands. */
export function glossOf({ kind, tokens, rangeWords }: Line, index: number): Gloss | undefined {
  const token = tokens[index] as Token;
  const { key } = token;
  if (rangeWords.has(token)) return keywords.get(key);
  if (kind === "contract" && index === 0) return contracts.get(key);
  const after = tokens[index + 1]?.key;
  const isKeyword = key === "rexec" ? kind === "clause" : index === 0 && startsWithKeyword(kind);
  if (isKeyword) return keywords.get(key);
  if (after === ":") return labels.get(key) ?? functions.get(key);
  return accumulators.get(key) ?? (after === "(" ? functions : constants).get(key);
}
