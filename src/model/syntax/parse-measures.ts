// What a model says of its figures: OBSERVE, `measure` and `period`.
import { catalogue, type Entry, entryAfter, fieldOf } from "../formula/catalogue.js";
import { type FormulaTokens, formulaFunctions, nextStar, readFormula, unknownFunction } from "../formula/grammar.js";
import type { Formula, Operator } from "../runtime/features/formulas/formula.js";
import { foldName } from "../runtime/kernel/names.js";
import { unescapeString } from "./lexer.js";
import { parseExpression, parseTime } from "./parse-expression.js";
import { newName, timeField } from "./parse-head.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import { atDeclaration } from "./recovery.js";
import { expansionsOf, type Place, writtenKey } from "./token.js";
import type { Declaration, FormulaLeaf, Name, Statement } from "./tree.js";

export const measureDeclarations = {
  measure(reader: Reader, span: Place): Declaration {
    const name = newName(reader, "measure");
    reader.needMoreOnLine("`=` and a formula");
    reader.expect("=", "`=` and a formula");
    reader.needMoreOnLine("a formula");
    const { nesting } = reader;
    const formula = readFormula(new ModelTokens(reader));
    reader.nesting = nesting;
    return { kind: "measure", name, formula, span };
  },
  period(reader: Reader, span: Place): Declaration {
    const length = timeField(reader);
    const repeat = reader.eatOnLine("repeat") && timeField(reader);
    if (!repeat && !reader.atLineEnd) reader.refuse(problems.unknownClause(reader.peek(), ["repeat"]));
    return { kind: "period", length, repeat, span };
  },
};

export function parseObserve(reader: Reader, span: Place): Statement {
  const label = parseExpression(reader);
  reader.expect(",", "`,` and the value to record");
  const value = parseExpression(reader);
  return { kind: "observe", label, value, at: reader.eatOption("at") ? parseTime(reader) : undefined, span };
}

/** A variable, a local or an array may be called `Observe`, and begin a time that stands alone. */
export function atObserveAsName(reader: Reader): boolean {
  if (!reader.at("observe")) return false;
  const { kind, key, startsLine } = reader.peek(1);
  const isQuantity = reader.section.locals.has("observe") || reader.known.quantities.has("observe");
  return key === "[" || (isQuantity && (kind !== "string" || startsLine));
}

class ModelTokens implements FormulaTokens<FormulaLeaf> {
  /** Where the latest operand ended. A `-` anywhere else is a sign. */
  #operandEnd = -1;

  constructor(private readonly reader: Reader) {}

  take(symbol: string): boolean {
    const { reader } = this;
    if (reader.at("**")) reader.refuse(problems.invalidFormula("a power in a formula is `^`", reader.peek().span));
    if (!reader.at(symbol)) return false;
    reader.take(symbol === "-" && reader.position !== this.#operandEnd ? "sign" : "syntax");
    // Each operator of a chain makes the tree deeper.
    if (symbol !== "," && symbol !== "(") reader.deepen();
    return true;
  }

  expect(symbol: string): void {
    this.reader.expect(symbol);
  }

  takeCall(): Operator | undefined {
    const { reader } = this;
    const token = reader.peek();
    const ahead = token.standsFor?.tokenCount ?? 1;
    if (!reader.at("(", ahead) || reader.peek(ahead).startsLine) return undefined;
    const operator = formulaFunctions.find((known) => known === writtenKey(token) || known === token.key);
    if (!operator && token.kind !== "word") return undefined;
    if (!operator) return reader.refuse(problems.invalidFormula(unknownFunction(token.text), token.span));
    this.#word(operator);
    reader.next();
    return operator;
  }

  leaf(): FormulaLeaf {
    const { reader } = this;
    const wanted = "a number, a measure or a figure";
    if (atDeclaration(reader)) reader.needMoreOnLine(wanted);
    const first = reader.peek();
    const { kind, text, parameter, span, standsFor } = first;
    const isTable = fieldOf(catalogue, writtenKey(first))?.[1].table && this.#atStep(standsFor?.tokenCount ?? 1);
    if (kind === "number" && !isTable) {
      reader.next();
      return { kind, value: Number(text), parameter, span };
    }
    if (!isTable && !reader.atName()) reader.fail(wanted);
    const names = [
      isTable ? this.#word(writtenKey(first)) : reader.take("mentions", this.#atStep(1) ? "figure" : "measure"),
    ];
    const path: (string | number)[] = names.map((name) => name.text);
    for (let entry = entryAfter(catalogue, path[0] as string); this.#atStep(0); ) {
      const isBracketed = reader.next().key === "[";
      const isStar = reader.at("*");
      const name = isStar ? reader.next() : this.#key(entry, isBracketed);
      path.push(isStar ? nextStar(path) : name.text);
      names.push(name);
      entry = entryAfter(entry, name.text);
      if (isBracketed) reader.expect("]");
    }
    return { kind: "figure", path, names, span: reader.spanFrom(span) };
  }

  nested(read: () => Formula<FormulaLeaf>): Formula<FormulaLeaf> {
    const operand = this.reader.nested(read);
    this.#operandEnd = this.reader.position;
    return operand;
  }

  refuse(reason: string, { span }: FormulaLeaf): never {
    return this.reader.refuse(problems.invalidFormula(reason, span));
  }

  #atStep(ahead: number): boolean {
    const { key, startsLine } = this.reader.peek(ahead);
    return (key === "." || key === "[") && !startsLine;
  }

  /** A macro may stand for the name of an element, for a number or for text in quotes. Any other key is taken as it is written. */
  #key(entry: Entry | undefined, isBracketed: boolean): Name {
    const { reader } = this;
    const keys = entry?.table?.keys ?? "other";
    const token = reader.peek();
    const { kind, text, span, standsFor } = token;
    reader.needMoreOnLine("the name of a figure");
    // Its value can change without the compiler, and a path cannot.
    if (keys === "number" && token.parameter !== undefined)
      reader.refuse(problems.invalidFormula("the number of a period cannot be a parameter", span));
    if (kind === "string" || (kind === "number" && isBracketed && token.parameter === undefined)) {
      reader.next();
      const value = unescapeString(text);
      return { text: value, key: foldName(value), span };
    }
    if (kind !== "word" && !standsFor) reader.fail("a name, `*`, or text in quotes");
    if (keys !== "label" && keys !== "number" && keys !== "other") return reader.name(keys);
    return this.#word(writtenKey(token));
  }

  /** Takes a word that names no element, even if a macro of that name has been expanded in its place. */
  #word(key: string): Name {
    const { reader } = this;
    const { standsFor, span } = reader.peek();
    if (standsFor?.key !== key) {
      const token = reader.take("mentions", "figure");
      return token.unit === undefined ? token : { text: `${token.text}.${token.unit}`, key, span };
    }
    reader.eatKeyword(key);
    const use = expansionsOf(span).find(({ macro }) => foldName(macro) === key);
    return { text: use?.macro ?? key, key, span: use?.use ?? span };
  }
}
