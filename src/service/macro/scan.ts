// Divides a macro file into macros and lines. Unlike the parser, it gives up on no line.
import { type Token, tokenize } from "../../macro/syntax/lexer.js";
import type { Span } from "../../source/source-file.js";

/** A head, a clause or a statement, with the lines that continue it. It is never empty. */
export interface Line {
  readonly kind: "head" | "var" | "clause" | "end" | "statement";
  readonly tokens: readonly Token[];
  readonly span: Span;
  /** The blanks and comments in front of it. */
  readonly lead: Span;
  readonly macro: MacroLines | undefined;
}

/** From the head through `end_macro`, if there is one. */
export type MacroLines = readonly Line[];

export interface Scan {
  readonly text: string;
  /** Without line ends. */
  readonly tokens: readonly Token[];
  readonly lines: readonly Line[];
}

export function scanMacros(text: string): Scan {
  const tokens = tokenize(text).filter(({ kind }) => kind !== "newline" && kind !== "end");
  const lines: Line[] = [];
  let open: Line[] | undefined;
  for (let first = 0; first < tokens.length; ) {
    if (tokens[first]?.key === ";") {
      first++;
      continue;
    }
    const end = lineEnd(text, tokens, first);
    const own = tokens.slice(first, end);
    const kind = kindOf(own, open !== undefined);
    if (kind === "head") open = [];
    const span = { start: (own[0] as Token).span.start, end: (own.at(-1) as Token).span.end };
    const line = {
      kind,
      tokens: own,
      span,
      lead: { start: tokens[first - 1]?.span.end ?? 0, end: span.start },
      macro: open,
    };
    lines.push(line);
    open?.push(line);
    if (kind === "end") open = undefined;
    first = end;
  }
  return { text, tokens, lines };
}

function kindOf([first, second]: readonly Token[], isInMacro: boolean): Line["kind"] {
  if (first?.key === "macro" && (!second || second.kind === "word")) return "head";
  if (!isInMacro) return "statement";
  if (first?.key === "end_macro") return "end";
  return first?.key === "var" && (!second || second.kind === "word") ? "var" : "clause";
}

function lineEnd(text: string, tokens: readonly Token[], first: number): number {
  let depth = 0;
  for (let index = first; ; index++) {
    const token = tokens[index] as Token;
    const next = tokens[index + 1];
    depth += bracketChange(token);
    if (!next || next.key === ";" || next.key === "end_macro") return index + 1;
    if (!text.slice(token.span.end, next.span.start).includes("\n")) continue;
    // A bracket that is still to be closed must not swallow what plainly starts afresh.
    const startsAfresh = next.key === "macro" || tokens[index + 2]?.key === "=" || tokens[index + 2]?.key === ":";
    if (startsAfresh || !(depth > 0 || isOperator(token))) return index + 1;
  }
}

export function bracketChange({ key }: Token): number {
  return key === "(" || key === "[" ? 1 : key === ")" || key === "]" ? -1 : 0;
}

const operators = new Set(["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!="]);

export function isOperator({ key }: Token): boolean {
  return operators.has(key);
}

export function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== "punctuation" || bracketChange(token) < 0);
}
