// Replaces each use of a macro by its tokens. Nothing is wrapped around them.
import type { Problem, ProblemLog } from "../../source/problem.js";
import { countOf } from "../../source/wording.js";
import type { ParameterDefinition } from "../runtime/run/definition.js";
import type { ParameterTexts } from "../runtime/study/settings.js";
import { tokenize } from "./lexer.js";
import { type Macro, type MacroTable, type MacroText, numeralOf } from "./macro-table.js";
import * as problems from "./problems.js";
import { amend, type Expansion, type Place, type Token } from "./token.js";
import { declarationWords } from "./words.js";

const maxExpandedTokens = 1_000_000;
const maxMacroDepth = 200;

export interface Expanded {
  readonly tokens: readonly Token[];
  readonly parameters: readonly ParameterDefinition[];
  /** By folded name, each with the text that it was given. */
  readonly macros: ReadonlyMap<string, Pick<Body, "macro" | "tokens">>;
  /** The words in the macros that could not be expanded. */
  readonly lostNames: readonly Token[];
}

interface Body extends MacroText {
  readonly macro: Macro;
  readonly isFromOutside: boolean;
  readonly isMultiline: boolean;
  /** The index of a parameter whose text is one number. */
  readonly slot: number | undefined;
}

/** `isFunction` tells the built-in names, which are not macros when a `(` follows. */
export function expandMacros(
  table: MacroTable,
  texts: ParameterTexts,
  isFunction: (key: string) => boolean,
  log: ProblemLog,
): Expanded {
  const expander = new Expander(table, texts, isFunction, log);
  const { tokens, unsigned, pinned } = settleSlots(expander.expand(table.rest));
  const bodies = [...expander.bodies.values()].filter(({ macro }) => macro.isParameter);
  const parameters = bodies.map(({ macro: { name, range, hasRealRange }, text, slot }, index): ParameterDefinition => {
    const kind = slot === undefined || pinned.has(index) ? "none" : unsigned.has(index) ? "unsigned" : "any";
    return { name: name.text, text, slot: kind, ...(range && { range }), ...(hasRealRange && { hasRealRange }) };
  });
  const lostNames = [...expander.broken].flatMap((body) => body.tokens.filter(({ kind }) => kind === "word"));
  return { tokens, parameters, macros: expander.bodies, lostNames };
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
  readonly broken = new Set<Body>();
  readonly #isFunction: (key: string) => boolean;
  readonly #log: ProblemLog;
  readonly #sizes = new Map<Body, { tokens: number; depth: number }>();
  #isOverLimit = false;
  #output: Token[] = [];
  /** Set by a use that starts a line, and passed to the next token, even if the macro is empty. */
  #startsLine = false;
  readonly #erased: Token[] = [];

  constructor(table: MacroTable, texts: ParameterTexts, isFunction: (key: string) => boolean, log: ProblemLog) {
    this.#isFunction = isFunction;
    this.#log = log;
    let parameters = 0;
    for (const [key, macro] of table.macros) {
      const body = bodyOf(macro, macro.isParameter ? parameters++ : undefined, table, texts);
      this.bodies.set(key, body);
      if (macro.isBroken) this.broken.add(body);
    }
    for (const body of this.bodies.values()) this.#sizeOf(body, [], body.macro.name.span);
  }

  /** `tokens` end with an "end" token. The uses among them may bring `limit` tokens in all. */
  expand(tokens: readonly Token[], limit = maxExpandedTokens): readonly Token[] {
    if (this.bodies.size === 0) return tokens;
    this.#measure(tokens, limit);
    this.#output = [];
    this.#copy(tokens);
    return this.#output;
  }

  /** Refuses explosions by arithmetic, before any token is copied. */
  #measure(tokens: readonly Token[], limit: number): void {
    let total = 0;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      const body = this.#bodyAt(tokens, index);
      if (!body || this.broken.has(body)) continue;
      const size = this.#sizeOf(body, [], token.span).tokens;
      if (total + size <= limit) total += size;
      else {
        const notes = [{ message: "The macro is defined here.", span: body.macro.name.span }];
        this.#exceed({ ...problems.expansionTooLarge(countOf(limit, "token"), token.span), notes }, [body]);
      }
    }
  }

  /** Only the first macro that passes a limit is reported. */
  #exceed(problem: Problem, bodies: readonly Body[]): void {
    if (!this.#isOverLimit) this.#log.report(problem);
    this.#isOverLimit = true;
    for (const body of bodies) this.broken.add(body);
  }

  #copy(tokens: readonly Token[], expansion?: Expansion): void {
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      const span = expansion ? placeIn(expansion, token) : token.span;
      this.#startsLine ||= token.startsLine && (index > 0 || !expansion);
      const body = this.#bodyAt(tokens, index);
      // An empty text would leave no token to begin the declaration.
      const isKept =
        body?.tokens.length === 0 &&
        token.startsLine &&
        declarationWords.has(token.key) &&
        tokens[index + 1]?.startsLine === false;
      if (!body || isKept) this.#emit(token, span);
      else if (this.broken.has(body)) this.#emit(amend(token, { kind: "invalid", key: "", isExcused: true }), span);
      else this.#expandUse(token, body, span);
    }
  }

  #expandUse(token: Token, body: Body, use: Place): void {
    const { macro, tokens, text, isMultiline, slot } = body;
    const expansion = { macro: macro.name.text, use, isMultiline, replacement: body.isFromOutside ? text : undefined };
    const start = this.#output.length;
    const digits = tokens.at(-1);
    if (slot === undefined || !digits) this.#copy(tokens, expansion);
    else this.#emit(amend(digits, { text, parameter: slot }), placeIn(expansion, digits));
    const first = this.#output[start];
    if (first)
      this.#output[start] = amend(first, { standsFor: { key: token.key, tokenCount: this.#output.length - start } });
    else if (!this.#startsLine) this.#erased.push(amend(token, { span: use }));
  }

  #emit(token: Token, span: Place): void {
    const startsLine = this.#startsLine;
    const placed = span === token.span && startsLine === token.startsLine ? token : amend(token, { span, startsLine });
    this.#output.push(this.#erased.length > 0 ? amend(placed, { erasedBefore: this.#erased.splice(0) }) : placed);
    this.#startsLine = false;
  }

  #bodyAt(tokens: readonly Token[], index: number): Body | undefined {
    const { kind, key, unit } = tokens[index] as Token;
    const body = kind === "word" && unit === undefined ? this.bodies.get(key) : undefined;
    const next = body && tokens[index + 1];
    return next?.key === "(" && !next.startsLine && this.#isFunction(key) ? undefined : body;
  }

  #sizeOf(body: Body, path: readonly Body[], use: Place): { tokens: number; depth: number } {
    const standIn = { tokens: 1, depth: 1 };
    if (this.broken.has(body)) return standIn;
    if (path.includes(body)) {
      const cycle = path.slice(path.indexOf(body));
      this.#log.report(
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
      this.#exceed(problems.expansionTooLarge(`${countOf(maxMacroDepth, "level")} of nesting`, use), path);
      return standIn;
    }
    if (known) return known;
    const innerPath = [...path, body];
    body.tokens.forEach((token, index) => {
      const inner = this.#bodyAt(body.tokens, index);
      if (!inner) return;
      const { tokens, depth } = this.#sizeOf(inner, innerPath, token.span);
      size.tokens += tokens;
      size.depth = Math.max(size.depth, depth + 1);
    });
    this.#sizes.set(body, size);
    return size;
  }
}

function placeIn(expansion: Expansion, { span: { start, end } }: Token): Place {
  return { start, end, expansion };
}

/**
 * Finds where a slot would differ from substituted text. `-2 ** 2` is not `(-2) ** 2`, a minus sign that starts a
 * line continues the line before, and the number of a routing block is needed at compile time.
 */
function settleSlots(expanded: readonly Token[]): { tokens: Token[]; unsigned: Set<number>; pinned: Set<number> } {
  const unsigned = new Set<number>();
  const pinned = new Set<number>();
  const tokens: Token[] = [];
  expanded.forEach((token, index) => {
    const { parameter, startsLine, text, span } = token;
    const isLoose = parameter !== undefined && (startsLine || expanded[index + 1]?.key === "**");
    const isSplit = isLoose && text.startsWith("-");
    if (isLoose) unsigned.add(parameter);
    if (parameter !== undefined && (isSplit || expanded[index - 1]?.key === "routing")) pinned.add(parameter);
    if (isSplit) tokens.push({ kind: "symbol", key: "-", text: "-", span, startsLine });
    tokens.push(isSplit ? amend(token, { text: text.slice(1), startsLine: false, parameter: undefined }) : token);
  });
  return { tokens, unsigned, pinned };
}
