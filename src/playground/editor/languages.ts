// Highlighting, by the compilers' own lexers and word lists.
import { StreamLanguage } from "@codemirror/language";
import { isBuiltin } from "../../macro/builtins.js";
import { type Token as MacroToken, tokenize as tokenizeMacros } from "../../macro/syntax/lexer.js";
import { labelWords } from "../../macro/syntax/parse-clause.js";
import { isUnderscoreSymbol } from "../../macro/syntax/symbols.js";
import { isBuiltIn } from "../../model/check/built-ins.js";
import { tokenize as tokenizeModel } from "../../model/syntax/lexer.js";
import { isStatementWord } from "../../model/syntax/parse-statement.js";
import type { Token as ModelToken } from "../../model/syntax/token.js";
import { declarationWords, reservedWords, sectionClosers } from "../../model/syntax/words.js";
import type { Span } from "../../source/source-file.js";
import type { Language } from "../protocol.js";

/** The names of CodeMirror's tags. A symbol such as `&01` is an atom. */
type Style =
  "keyword" | "labelName" | "atom" | "number" | "string" | "operator" | "comment" | "macroName" | "className";

interface Stroke {
  readonly span: Span;
  readonly style: Style | undefined;
}

/** A line may begin or end inside something: a macro in the one language, a block comment in the other. */
type Painter = (line: string, isInside: boolean) => { strokes: readonly Stroke[]; isInside: boolean };

/** CodeMirror colours no more of a line than this. */
const longestLine = 10_000;

const paintMacros: Painter = (line, wasInside) => {
  const tokens = tokenizeMacros(line).slice(0, -1);
  const opens = tokens[0]?.key === "macro" && tokens[1]?.key !== "=";
  const isInside = opens || (wasInside && tokens[0]?.key !== "end_macro");
  const styleOf = ({ kind, key, text }: MacroToken, index: number): Style | undefined => {
    if (kind !== "word") return kind === "symbol" ? "atom" : kind === "number" ? kind : "operator";
    if (index === 0 && (opens || isInside !== wasInside)) return "keyword";
    if ((opens && index === 1) || tokens[index - 2]?.key === "mexec") return "className";
    if (isInside && isUnderscoreSymbol(text)) return "atom";
    if (isInside && (labelWords.includes(key) || key === "rexec")) return "labelName";
    const isCalled = ["(", ":"].includes(tokens[index + 1]?.key ?? "");
    return isCalled && (key === "mexec" || isBuiltin(key)) ? "macroName" : undefined;
  };
  return { strokes: tokens.map((token, index) => ({ span: token.span, style: styleOf(token, index) })), isInside };
};

/** Heads that the lists of declarations leave out, since they are read before or inside the others. */
const otherHeads = ["macro", "parameter", "scenario", "routing"];

const paintModel: Painter = (line, wasInside) => {
  const opener = wasInside ? "/* " : "";
  const tokens = tokenizeModel(opener + line).slice(0, -1);
  const opensComment = (token: ModelToken | undefined): boolean => token?.kind === "invalid" && token.text === "/*";
  const styleOf = (token: ModelToken, index: number): Style | undefined => {
    const { kind, key } = token;
    if (kind === "number" || kind === "string") return kind;
    if (kind !== "word") return opensComment(token) ? "comment" : "operator";
    const next = tokens[index + 1]?.key ?? "";
    const isHead = declarationWords.has(key) || sectionClosers.has(key) || otherHeads.includes(key);
    if (index === 0 && isHead && next !== "=") return "keyword";
    if (next === "(" && isBuiltIn(key)) return "macroName";
    // A statement's word that is not reserved may also be a name.
    const opensStatement = index === 0 || ["then", "else", "do", "begin", "{"].includes(tokens[index - 1]?.key ?? "");
    const isStatement = opensStatement && isStatementWord(key) && !["=", "[", "to"].includes(next);
    return isStatement || reservedWords.has(key) ? "labelName" : undefined;
  };
  const strokes = tokens.map((token, index) => ({
    span: { start: token.span.start - opener.length, end: token.span.end - opener.length },
    style: styleOf(token, index),
  }));
  return { strokes, isInside: opensComment(tokens.at(-1)) };
};

function defineLanguage(paint: Painter, lineComment: string): StreamLanguage<unknown> {
  return StreamLanguage.define({
    startState: () => ({ strokes: [] as readonly Stroke[], isInside: false, next: 0 }),
    copyState: (state) => ({ ...state }),
    token(stream, state) {
      if (stream.sol()) Object.assign(state, paint(stream.string.slice(0, longestLine), state.isInside), { next: 0 });
      const stroke = state.strokes[state.next];
      if (stroke && stroke.span.start <= stream.pos) {
        state.next++;
        stream.pos = stroke.span.end;
        return stroke.style ?? null;
      }
      // All that a lexer passes over is blanks and comments.
      stream.pos = stroke?.span.start ?? stream.string.length;
      return stream.current().trim() === "" ? null : "comment";
    },
    mergeTokens: false,
    languageData: { commentTokens: { line: lineComment } },
  });
}

export const editorLanguages: Record<Language, StreamLanguage<unknown>> = {
  macro: defineLanguage(paintMacros, "#"),
  model: defineLanguage(paintModel, "//"),
};
