// Judges a line of a model by its first tokens.
import type { Token } from "../../model/syntax/token.js";
import { declarationWords, reservedWords } from "../../model/syntax/words.js";
import { textDefinitions } from "./glossary/declarations.js";
import { timeUnits } from "./glossary/keyword.js";
import { operators, statements } from "./glossary/statements.js";
import type { Area } from "./steps.js";

/** Undefined if the line has ended before that token. */
export function keyOnLine(tokens: readonly Token[], index: number): string | undefined {
  const token = tokens[index];
  return !token || token.startsLine ? undefined : token.key;
}

function isNameOnLine(tokens: readonly Token[], index: number): boolean {
  const key = keyOnLine(tokens, index);
  return key !== undefined && tokens[index]?.kind === "word" && !reservedWords.has(key);
}

export function atTextDefinition(tokens: readonly Token[], index: number): boolean {
  if (!textDefinitions.has(tokens[index]?.key ?? "") || !isNameOnLine(tokens, index + 1)) return false;
  return tokens[index + 1]?.key !== "to" || (keyOnLine(tokens, index + 2) ?? "=") === "=";
}

/** Whether a line that starts with a declaration's word is one, although the declaration above has not ended. */
export function atDeclaration(tokens: readonly Token[], index: number, area: Area): boolean {
  const key = tokens[index]?.key ?? "";
  const next = keyOnLine(tokens, index + 1);
  if (next === undefined) return key === "initialization" || key === "termination";
  if (key === "warmup" || timeUnits.has(next) || (next === "to" && keyOnLine(tokens, index + 2) !== "at")) return false;
  return (area === "row" || declarationWords.has(key)) && (next === "all" || isNameOnLine(tokens, index + 1));
}

export function atRoutingHead(tokens: readonly Token[], index: number): boolean {
  const next = keyOnLine(tokens, index + 1);
  return (
    tokens[index]?.key === "routing" &&
    (next === undefined || next === "" || (next !== "to" && isNameOnLine(tokens, index + 1)))
  );
}

/** Among routing lines, a line is one too, unless move logic is under way. */
export function atRoutingLine(tokens: readonly Token[], index: number, isLogicDue: boolean): boolean {
  const { kind, key } = tokens[index] as Token;
  if (kind !== "word" || (reservedWords.has(key) && key !== "all")) return false;
  return !isLogicDue || (keyOnLine(tokens, index + 1) === "to" && !statements.has(key));
}

/** Whether an operator, a comma or an open bracket ties the line that starts at `index` to the one above. */
export function isContinued(tokens: readonly Token[], index: number, brackets: number): boolean {
  const [previous, token] = [tokens[index - 1], tokens[index] as Token];
  if (
    !previous ||
    (reservedWords.has(token.key) && !operators.has(token.key) && token.key !== "not" && !token.key.startsWith("inf"))
  ) {
    return false;
  }
  if (awaitsOperand(previous)) return true;
  // A sign may also begin a row of a table.
  const isInfix = operators.has(token.key) || (token.kind === "symbol" && !"({}^:-+".includes(token.key));
  return isInfix || (brackets > 0 && token.kind !== "word");
}

export function awaitsOperand({ kind, key }: Token): boolean {
  return kind === "symbol" ? !")]{}:".includes(key) : operators.has(key) || key === "not";
}
