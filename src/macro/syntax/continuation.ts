// A clause or statement goes on to the next line inside brackets, and after an operator or a comma.
import { isAssigning, type Token } from "./lexer.js";

/**
 * Drops the line ends that end nothing. A line that can only be the start of something new is never joined to the one
 * above, so a forgotten operand or bracket is reported where it is missing, and costs no other line.
 */
export function joinLines(tokens: readonly Token[]): readonly Token[] {
  const { joints } = findJoints(tokens);
  return joints.size === 0 ? tokens : tokens.filter((token) => !joints.has(token));
}

/** Whether a further line could continue the last. */
export function isUnfinished(tokens: readonly Token[]): boolean {
  return findJoints(tokens).isOpen;
}

function findJoints(tokens: readonly Token[]): { joints: Set<Token>; isOpen: boolean } {
  const joints = new Set<Token>();
  /** For each open bracket, the line ends right inside it. They are joints once it is closed. */
  const brackets: Token[][] = [];
  let lineEnds: Token[] = [];
  let previous: Token | undefined;
  tokens.forEach((token, position) => {
    if (token.kind === "newline") lineEnds.push(token);
    if (token.kind === "newline" || token.kind === "end") return;
    if (lineEnds.length > 0) {
      // Nearly anything may follow a comma: think of `var x,` and `nth : 4,`.
      const isListed = previous?.key === "," && brackets.length === 0 && token.key !== "end_macro";
      const isIndex = previous?.key === "for" && brackets.length > 0;
      if (!isListed && !isIndex && startsAnew(token, tokens[position + 1] as Token)) brackets.length = 0;
      else if (wantsOperand(previous)) for (const end of lineEnds) joints.add(end);
      else for (const end of lineEnds) brackets.at(-1)?.push(end);
      lineEnds = [];
    }
    if (token.key === "(" || token.key === "[") brackets.push([]);
    if (token.key === ")" || token.key === "]") for (const end of brackets.pop() ?? []) joints.add(end);
    previous = token;
  });
  return { joints, isOpen: brackets.length > 0 || wantsOperand(previous) };
}

function wantsOperand(token: Token | undefined): boolean {
  return token?.kind === "punctuation" && /^(?:[-+*/^<>=]=?|!=|,)$/.test(token.key);
}

/** Whether a line that begins with these tokens cannot be the rest of an expression. */
export function startsAnew(first: Token, second: Token): boolean {
  if (first.kind !== "word") return isAssigning(first);
  if (first.key === "macro" || first.key === "var") return second.kind === "word" || isAssigning(second);
  if (first.key === "const" && second.kind === "word" && !/^(?:for|to)$/.test(second.key)) return true;
  return first.key === "end_macro" || first.key === "rexec" || second.key === ":" || isAssigning(second);
}
