// Divides a macro file into macros and lines. Unlike the parser, it gives up on no line.
import { joinLines } from "../../macro/syntax/continuation.js";
import { endsLine, type Token, tokenize } from "../../macro/syntax/lexer.js";
import { joinSpans, type Span } from "../../source/source-file.js";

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
  const tokens: Token[] = [];
  const lines: Line[] = [];
  let open: Line[] | undefined;
  let first = 0;
  const endLine = (): void => {
    const own = tokens.slice(first);
    const kind = kindOf(own, open !== undefined);
    if (kind === "head") open = [];
    const span = joinSpans((own[0] as Token).span, (own.at(-1) as Token).span);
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
  };
  for (const token of joinLines(tokenize(text))) {
    const isSeparator = endsLine(token) || token.key === ";";
    if ((isSeparator || (open && token.key === "end_macro")) && first < tokens.length) {
      endLine();
      first = tokens.length;
    }
    if (!endsLine(token)) tokens.push(token);
    if (isSeparator) first = tokens.length;
  }
  return { text, tokens, lines };
}

function kindOf([first, second]: readonly Token[], isInMacro: boolean): Line["kind"] {
  if (first?.key === "macro" && (!second || second.kind === "word")) return "head";
  if (!isInMacro) return "statement";
  if (first?.key === "end_macro") return "end";
  return first?.key === "var" && (!second || second.kind === "word") ? "var" : "clause";
}

export function bracketChange({ key }: Token): number {
  return key === "(" || key === "[" ? 1 : key === ")" || key === "]" ? -1 : 0;
}

export function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== "punctuation" || bracketChange(token) < 0);
}
