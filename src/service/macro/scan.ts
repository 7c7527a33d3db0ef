// Divides a macro file into macros and lines. Unlike the parser, it gives up on no line.
import { joinLines } from "../../macro/syntax/continuation.js";
import { bracketChange, endsLine, type Token, tokenize } from "../../macro/syntax/lexer.js";
import { contractWords } from "../../macro/syntax/parse-clause.js";
import { joinSpans, type Span } from "../../source/source-file.js";

/** A head, a clause, a definition or a statement, with the lines that continue it. It is never empty. */
export interface Line {
  readonly kind: "head" | "var" | "contract" | "clause" | "end" | "constant" | "function" | "statement";
  readonly tokens: readonly Token[];
  readonly span: Span;
  /** The `for` and `to` of its ranges. Anywhere else, these words are names. */
  readonly rangeWords: ReadonlySet<Token>;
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
      rangeWords: rangeWordsIn(own),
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

function kindOf(tokens: readonly Token[], isInMacro: boolean): Line["kind"] {
  const [first, second] = tokens;
  if (first?.key === "macro" && (!second || second.kind === "word")) return "head";
  if (!isInMacro) {
    if (first?.key === "const" && second?.kind === "word") return "constant";
    const isHead = first?.kind === "word" && second?.key === "(";
    return isHead && tokens[tokens.findIndex(({ key }) => key === ")") + 1]?.key === "=" ? "function" : "statement";
  }
  if (contractWords.includes(first?.key ?? "") && second?.key === ":") return "contract";
  if (first?.key === "end_macro") return "end";
  return first?.key === "var" && (!second || second.kind === "word") ? "var" : "clause";
}

function rangeWordsIn(tokens: readonly Token[]): Set<Token> {
  const words = new Set<Token>();
  let open = 0;
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1] as Token;
    const isDeclared = index === 1 && /^(?:macro|var|const)$/.test(previous.key);
    const opensRange = token.key === "for" && tokens[index + 1]?.kind === "word" && tokens[index + 2]?.key === "=";
    if (!(opensRange || endsValue(previous)) || words.has(previous) || isDeclared) return;
    if (token.key !== "for" && (token.key !== "to" || open === 0)) return;
    words.add(token);
    open += token.key === "for" ? 1 : -1;
  });
  return words;
}

export function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== "punctuation" || bracketChange(token) < 0);
}
