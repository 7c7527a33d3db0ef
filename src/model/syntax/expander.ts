// Replaces each use of a macro by its tokens. Nothing is wrapped around them.
import type { Problem, ProblemLog } from "../../source/problem.js";
import { countOf } from "../../source/wording.js";
import type { ParameterTexts } from "../runtime/study/settings.js";
import { tokenize } from "./lexer.js";
import { type Macro, type MacroTable, type MacroText, numeralOf } from "./macro-table.js";
import * as problems from "./problems.js";
import { amend, type Expansion, type Place, type Token } from "./token.js";
import { declarationWords } from "./words.js";

export const maxExpandedTokens = 1_000_000;
export const maxMacroDepth = 200;

export interface Body extends MacroText {
  readonly macro: Macro;
  readonly isFromOutside: boolean;
  readonly isMultiline: boolean;
  /** The index of a parameter whose text is one number. */
  readonly slot: number | undefined;
}

function bodyOf(macro: Macro, index: number | undefined, { scenarios }: MacroTable, texts: ParameterTexts): Body {
  const text = macro.isParameter ? (texts.get(macro.name.text) ?? macro.text) : macro.text;
  // Text that stands in the file keeps its place there, for messages.
  const inFile = [macro, ...(text === macro.text ? [] : scenarios.map((scenario) => scenario.texts.get(macro)))].find(
    (candidate) => candidate?.text === text,
  );
  const tokens =
    inFile?.tokens ??
    tokenize(text)
      .slice(0, -1)
      .map((token) => amend(token, { span: macro.name.span }));
  const isMultiline = tokens.some((token, position) => position > 0 && token.startsLine);
  const slot = numeralOf(tokens) === text ? index : undefined;
  return { macro, tokens, text, isFromOutside: !inFile, isMultiline, slot };
}

/** The use of a macro that has a mistake, uses itself or is too large becomes one invalid token. */
export class Expander {
  readonly bodies = new Map<string, Body>();
  /** The parameters whose value decides which tokens there are. */
  readonly pinned = new Set<number>();
  protected readonly broken = new Set<Body>();
  protected output: Token[] = [];
  /** How many more tokens may be brought in. */
  protected room = 0;
  /** Set by a use that starts a line, and passed to the next token, even if the macro is empty. */
  protected startsLine = false;
  protected erased: Token[] = [];
  readonly #sizes = new Map<Body, { tokens: number; depth: number }>();
  #isOverLimit = false;

  constructor(
    table: MacroTable,
    texts: ParameterTexts,
    protected readonly isFunction: (key: string) => boolean,
    protected readonly log: ProblemLog,
  ) {
    let parameters = 0;
    for (const [key, macro] of table.macros) {
      const body = bodyOf(macro, macro.isParameter ? parameters++ : undefined, table, texts);
      this.bodies.set(key, body);
      if (macro.isBroken) this.broken.add(body);
    }
  }

  /** `written` ends with an "end" token. The uses in it may bring `limit` tokens in all. */
  expand(written: readonly Token[], limit = maxExpandedTokens): readonly Token[] {
    const tokens = this.fold(written);
    if (this.bodies.size === 0 && tokens === written) return tokens;
    if (this.#sizes.size === 0) for (const body of this.bodies.values()) this.#sizeOf(body, [], body.macro.name.span);
    this.#measure(tokens, limit);
    this.output = [];
    this.copy(tokens, undefined);
    return this.output;
  }

  /** The words of the macros that could not be expanded. */
  lostNames(): Token[] {
    return [...this.broken].flatMap((body) => body.tokens.filter(({ kind }) => kind === "word"));
  }

  /** A text as it is walked. A subclass may put one token for several, and expand that itself. */
  protected fold(tokens: readonly Token[]): readonly Token[] {
    return tokens;
  }

  /** Refuses explosions by arithmetic, before any token is copied. */
  #measure(tokens: readonly Token[], limit: number): void {
    this.room = limit;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      const body = this.#bodyOf(token, tokens[index + 1]);
      if (!body || this.broken.has(body)) continue;
      const size = this.#sizeOf(body, [], token.span).tokens;
      if (size <= this.room) this.room -= size;
      else {
        const notes = [{ message: "The macro is defined here.", span: body.macro.name.span }];
        this.exceed({ ...problems.expansionTooLarge(countOf(limit, "token"), token.span), notes }, [body]);
      }
    }
  }

  /** Only the first text that passes a limit is reported. */
  protected exceed(problem: Problem, bodies: readonly Body[] = []): void {
    if (!this.#isOverLimit) this.log.report(problem);
    this.#isOverLimit = true;
    for (const body of bodies) this.broken.add(body);
  }

  protected copy(tokens: readonly Token[], expansion: Expansion | undefined): void {
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      this.startsLine ||= token.startsLine && (index > 0 || !expansion);
      this.copyToken(token, tokens[index + 1], this.placeOf(token, expansion));
    }
  }

  protected copyToken(token: Token, next: Token | undefined, span: Place): void {
    const body = this.#bodyOf(token, next);
    // An empty text would leave no token to begin the declaration.
    const isKept =
      body?.tokens.length === 0 && token.startsLine && declarationWords.has(token.key) && next?.startsLine === false;
    if (!body || isKept) this.emit(token, span);
    else if (this.broken.has(body)) this.emitExcused(token, span);
    else this.#expandUse(token, body, span);
  }

  protected placeOf({ span }: Token, expansion: Expansion | undefined): Place {
    return expansion ? { start: span.start, end: span.end, expansion } : span;
  }

  #expandUse(token: Token, body: Body, use: Place): void {
    const { macro, tokens, text, isMultiline, slot } = body;
    const expansion = { macro: macro.name.text, use, isMultiline, replacement: body.isFromOutside ? text : undefined };
    const start = this.output.length;
    const digits = tokens.at(-1);
    if (slot === undefined || !digits) this.copy(this.fold(tokens), expansion);
    else this.emit(amend(digits, { text, parameter: slot }), this.placeOf(digits, expansion));
    const first = this.output[start];
    if (first)
      this.output[start] = amend(first, { standsFor: { key: token.key, tokenCount: this.output.length - start } });
    else if (!this.startsLine) this.erased.push(amend(token, { span: use }));
  }

  protected emit(token: Token, span: Place): void {
    const startsLine = this.startsLine;
    const placed = span === token.span && startsLine === token.startsLine ? token : amend(token, { span, startsLine });
    this.output.push(this.erased.length > 0 ? amend(placed, { erasedBefore: this.erased.splice(0) }) : placed);
    this.startsLine = false;
  }

  /** Stands for text whose mistake has been reported. */
  protected emitExcused(token: Token, span: Place): void {
    this.emit(amend(token, { kind: "invalid", key: "", isExcused: true }), span);
  }

  #bodyOf(token: Token, next: Token | undefined): Body | undefined {
    const body = token.kind === "word" ? this.bodies.get(token.key) : undefined;
    return body && this.isReplaceable(token, next) ? body : undefined;
  }

  /** A word is not, if it names a unit or calls a built-in function. */
  protected isReplaceable({ key, unit }: Token, next: Token | undefined): boolean {
    return unit === undefined && !(next?.key === "(" && !next.startsLine && this.isFunction(key));
  }

  #sizeOf(body: Body, path: readonly Body[], use: Place): { tokens: number; depth: number } {
    const standIn = { tokens: 1, depth: 1 };
    if (this.broken.has(body)) return standIn;
    if (path.includes(body)) {
      const cycle = path.slice(path.indexOf(body));
      this.log.report(
        problems.macroCycle(
          [...cycle, body].map(({ macro }) => macro.name.text),
          use,
        ),
      );
      for (const member of cycle) this.broken.add(member);
      return standIn;
    }
    const known = this.#sizes.get(body);
    const size = known ?? { tokens: body.tokens.length, depth: 1 };
    if (path.length + size.depth > maxMacroDepth) {
      this.exceed(problems.expansionTooLarge(`${countOf(maxMacroDepth, "level")} of nesting`, use), path);
      return standIn;
    }
    if (known) return known;
    const innerPath = [...path, body];
    this.fold(body.tokens).forEach((token, index, text) => {
      const inner = this.#bodyOf(token, text[index + 1]);
      if (!inner) return;
      const { tokens, depth } = this.#sizeOf(inner, innerPath, token.span);
      size.tokens += tokens;
      size.depth = Math.max(size.depth, depth + 1);
    });
    this.#sizes.set(body, size);
    return size;
  }
}
