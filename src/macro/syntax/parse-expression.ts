import { numberValue } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { ProblemSignal } from "../../source/problem.js";
import { joinSpans } from "../../source/source-file.js";
import { isBuiltin, isReducer, type Reducer } from "../builtins.js";
import { limits } from "../limits.js";
import { isAssigning, type Token } from "./lexer.js";
import { complexLiteral, countArguments, indexAhead, isMacroAbove, tightComma } from "./lookahead.js";
import * as problems from "./problems.js";
import { isUnderscoreSymbol, readSymbol } from "./symbols.js";
import {
  type Application,
  type ArgumentList,
  type Binary,
  type Call,
  type Expression,
  isComparison,
  type MacroCall,
  type Name,
  type NameUse,
  type Range,
  type Reduction,
  type SymbolUse,
  type Target,
  type TightComma,
} from "./tree.js";

/** Canonical, so that an accent counts the same whether it was saved as part of its letter or after it. */
export function parseName(cursor: Cursor<Token>, wanted: string): Name {
  if (cursor.peek().kind !== "word") cursor.fail(wanted);
  const { text, span } = cursor.next();
  return { text: text.normalize(), span };
}

/** The names that the parser knows of. */
export interface Vocabulary {
  /** The functions that are defined, which hide those built in. */
  readonly functions: ReadonlySet<string>;
  /** The parameters and variables of the macro. They only serve to explain a mistake. */
  readonly declared?: ReadonlySet<string>;
}

type Place = "clause" | "statement" | "formula";

/**
 * Reads the expressions of one clause or statement.
 *
 *     expression = sum [ ("<" | "<=" | ">" | ">=" | "==" | "!=") sum ]
 *     sum        = product { ("+" | "-") product }
 *     product    = signed { ("*" | "/") signed }
 *     signed     = ("+" | "-") signed | power
 *     power      = primary [ "^" signed ]
 *     primary    = number | (symbol | name) [ "[" expression "]" ] | name "(" list ")" | "(" expression ")" | "[" [ list ] "]"
 *                | ("sum" | "product" | "min" | "max") "(" expression range ")"
 *     range      = "for" name "=" expression "to" expression
 */
export class ExpressionParser {
  readonly #cursor: Cursor<Token>;
  readonly #place: Place;
  readonly #vocabulary: Vocabulary;
  /** The indices of the ranges that the cursor is inside. */
  readonly #indices: string[] = [];
  #nesting = 0;
  #operators = 0;

  constructor(cursor: Cursor<Token>, place: Place, vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
    this.#cursor = cursor;
    this.#place = place;
  }

  expression(): Expression {
    const cursor = this.#cursor;
    const left = this.#sum();
    if (!isComparison(cursor.peek().key)) return left;
    const comparison = this.#binary(left, () => this.#sum());
    if (isComparison(cursor.peek().key)) throw new ProblemSignal(problems.chainedComparison(cursor.peek().span));
    return comparison;
  }

  /** `name : a, b`. `otherWords` are what a misspelt name may have meant, besides a function. */
  colonCall(otherWords: readonly string[]): Call | Application {
    const start = this.#cursor.peek().span;
    const callee = this.#callee("colon", otherWords);
    this.#cursor.expect(":");
    return { ...callee, ...this.list(), span: this.#cursor.spanFrom(start) };
  }

  /** Runs `read` with `index` in force, and then reads the range that brings it. */
  ranging<Body>(index: string, read: () => Body): { body: Body; range: Range } {
    const cursor = this.#cursor;
    this.#indices.push(index);
    const body = read();
    this.#indices.pop();
    const start = cursor.expect("for").span;
    if (isUnderscoreSymbol(cursor.peek().text)) throw new ProblemSignal(problems.unusableName(cursor.peek()));
    const name = parseName(cursor, "the name of an index");
    cursor.expect("=");
    const from = this.expression();
    cursor.expect("to");
    return { body, range: { index: name, from, to: this.expression(), span: cursor.spanFrom(start) } };
  }

  /** target = name [ "[" expression "]" ] */
  target(): Target {
    const name = parseName(this.#cursor, "a variable");
    if (this.#indices.includes(name.text)) throw new ProblemSignal(problems.assignedIndex(name));
    return this.#element({ kind: "name", ...name }) as Target;
  }

  /** `opening` is the comma after the macro's name in `mexec`, whose list has the stop as well as the arguments. */
  list(opening?: Token, maxLength: number = limits.arguments): ArgumentList {
    const cursor = this.#cursor;
    const hugsNext = (comma: Token): boolean => comma.span.end === cursor.peek().span.start;
    const hugs = opening ? [hugsNext(opening)] : [];
    const args = [this.expression()];
    let firstTight: TightComma | undefined;
    while (cursor.at(",")) {
      const isInsideFirst = firstTight && cursor.peek().span.start < firstTight.span.end;
      const tight = isInsideFirst ? firstTight : tightComma(cursor);
      // Nobody writes a separate value as `05`.
      if (tight && /^0\d/.test(cursor.peek(1).text)) throw new ProblemSignal(problems.commaInNumber(tight));
      firstTight ??= tight;
      if (args.length === maxLength) throw new ProblemSignal(problems.tooManyArguments(cursor.peek().span));
      hugs.push(hugsNext(cursor.next()));
      args.push(this.expression());
    }
    const spacing = hugs.includes(false) ? "spaced" : hugs.length > 1 ? "compact" : undefined;
    return { args, tightComma: firstTight, spacing };
  }

  #sum(): Expression {
    let left = this.#product();
    while (this.#cursor.at("+") || this.#cursor.at("-")) left = this.#binary(left, () => this.#product());
    return left;
  }

  #product(): Expression {
    let left = this.#signed();
    while (this.#cursor.at("*") || this.#cursor.at("/")) left = this.#binary(left, () => this.#signed());
    return left;
  }

  // Every recursion of the grammar passes through here, so this is where nesting is counted.
  #signed(): Expression {
    const cursor = this.#cursor;
    if (this.#nesting++ > limits.nesting) throw new ProblemSignal(problems.nestedTooDeeply(cursor.peek().span));
    const result = cursor.at("-") || cursor.at("+") ? this.#sign() : this.#power(this.#primary());
    this.#nesting--;
    return result;
  }

  #sign(): Expression {
    const cursor = this.#cursor;
    const sign = cursor.next();
    const operator = sign.key === "-" ? "-" : "+";
    if (operator === "-" && cursor.peek().kind === "number" && cursor.at("^", 1)) {
      // HMD has no parentheses, so `-1 ^ x` is its way to alternate a sign.
      const { text } = cursor.next();
      const span = cursor.spanFrom(sign.span);
      if (numberValue(text) !== 1) throw new ProblemSignal(problems.ambiguousSign(text, span));
      return this.#power({ kind: "number", value: -1, span });
    }
    return { kind: "sign", operator, operand: this.#signed(), span: cursor.spanFrom(sign.span) };
  }

  #power(base: Expression): Expression {
    return this.#cursor.at("^") ? this.#binary(base, () => this.#signed()) : base;
  }

  #binary(left: Expression, parseRight: () => Expression): Expression {
    const { key, span: operatorSpan } = this.#cursor.next();
    if (++this.#operators > limits.operators) throw new ProblemSignal(problems.tooManyOperators(operatorSpan));
    const right = parseRight();
    const operator = key as Binary["operator"];
    return { kind: "binary", operator, operatorSpan, left, right, span: joinSpans(left.span, right.span) };
  }

  #primary(): Expression {
    const cursor = this.#cursor;
    const { kind, key, text, span } = cursor.peek();
    if (kind === "number") return { kind: "number", value: numberValue(cursor.next().text), span };
    if (kind === "symbol" || (this.#place === "clause" && isUnderscoreSymbol(text))) {
      return this.#indexed({ kind: "symbol", reading: readSymbol(cursor.next()), span });
    }
    if (key === "[") return this.#listLiteral();
    const complex = key === "<" && complexLiteral(cursor);
    if (complex) throw new ProblemSignal(problems.complexNumber(complex));
    if (cursor.eat("(")) {
      const operand = this.expression();
      cursor.expect(")");
      return { kind: "group", operand, span: cursor.spanFrom(span) };
    }
    if (key === "rexec" && this.#place === "clause") throw new ProblemSignal(problems.misplacedRexec(span));
    if (kind === "word" && cursor.at("(", 1)) {
      return key === "mexec" && this.#place !== "formula" ? this.#macroCall() : this.#call();
    }
    const name = parseName(cursor, "a value");
    return this.#indices.includes(name.text) ? { kind: "index", ...name } : this.#indexed({ kind: "name", ...name });
  }

  #indexed(list: NameUse | SymbolUse): Expression {
    const value = this.#element(list);
    if (value !== list && isAssigning(this.#cursor.peek()))
      throw new ProblemSignal(problems.assignedElement(value.span));
    return value;
  }

  #element(list: NameUse | SymbolUse): Expression {
    const cursor = this.#cursor;
    if (!cursor.eat("[")) return list;
    const index = this.expression();
    cursor.expect("]");
    return { kind: "element", list, index, span: cursor.spanFrom(list.span) };
  }

  #listLiteral(): Expression {
    const cursor = this.#cursor;
    const start = cursor.next().span;
    if (this.#place === "clause") throw new ProblemSignal(problems.listInMacro(start));
    const list = cursor.at("]") ? { args: [] } : this.list(undefined, Number.POSITIVE_INFINITY);
    cursor.expect("]", "`,` or `]`");
    return { kind: "list", ...list, span: cursor.spanFrom(start) };
  }

  #call(): Call | Application | Reduction {
    const cursor = this.#cursor;
    const { key, text, span: start } = cursor.peek();
    const index = isReducer(key) && !this.#vocabulary.functions.has(text) ? indexAhead(cursor, 2) : undefined;
    if (index !== undefined) return this.#reduction(index);
    const callee = this.#callee("parentheses", this.#place === "formula" ? [] : ["mexec"]);
    cursor.expect("(");
    const list = cursor.at(")") ? { args: [] } : this.list();
    cursor.expect(")", "`,` or `)`");
    return { ...callee, ...list, span: cursor.spanFrom(start) };
  }

  #reduction(index: string): Reduction {
    const cursor = this.#cursor;
    const { key, span } = cursor.next();
    cursor.expect("(");
    const { body, range } = this.ranging(index, () => this.expression());
    cursor.expect(")");
    return { kind: "reduction", name: key as Reducer, operand: body, range, span: cursor.spanFrom(span) };
  }

  #macroCall(): MacroCall {
    const cursor = this.#cursor;
    const start = cursor.next().span;
    cursor.expect("(");
    const macro = parseName(cursor, "the name of a macro");
    const list = this.list(cursor.expect(",", "`,` and a count or a precision"), limits.arguments + 1);
    const [stop, ...args] = list.args as [Expression, ...Expression[]];
    cursor.expect(")", "`,` or `)`");
    return { kind: "mexec", macro, stop, ...list, args, span: cursor.spanFrom(start) };
  }

  #callee(
    form: Call["form"],
    otherWords: readonly string[],
  ): Pick<Call, "kind" | "name" | "form"> | Pick<Application, "kind" | "name"> {
    const cursor = this.#cursor;
    const { functions, declared } = this.#vocabulary;
    const { key } = cursor.peek();
    const name = parseName(cursor, "a function");
    if (functions.has(name.text)) return { kind: "apply", name };
    if (isBuiltin(key)) return { kind: "call", name: key, form };
    if (key === "complex") throw new ProblemSignal(problems.complexNumber(name.span));
    const unknown = problems.unknownFunction(name, countArguments(cursor), [...functions, ...otherWords]);
    if (this.#place === "formula") throw new ProblemSignal(unknown);
    if (key === "mexec") throw new ProblemSignal(problems.macroCallWithColon(cursor.peek().span));
    if (declared?.has(name.text) && !isReducer(key))
      throw new ProblemSignal(problems.calledName(name, cursor.peek().key));
    const isMacro = !unknown.suggestion || isMacroAbove(cursor, name.text);
    throw new ProblemSignal(isMacro ? problems.calledMacro(name) : unknown);
  }
}
