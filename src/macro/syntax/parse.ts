import { Cursor } from "../../source/cursor.js";
import { type ProblemLog, ProblemSignal } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { endsLine, type Token, tokenize } from "./lexer.js";
import { atAccumulator, parseClauseBody, parseLabel } from "./parse-clause.js";
import { ExpressionParser, parseName } from "./parse-expression.js";
import * as problems from "./problems.js";
import { refuseScriptConstruct } from "./script-words.js";
import type { Clause, Expression, Label, MacroDefinition, Statement, SyntaxTree } from "./tree.js";
import { explainUnexpected } from "./unexpected.js";

/**
 * Parses a whole file. After a mistake it goes on at the next line, and leaves a stand-in for what it could not
 * read, so that the checks find the file's other mistakes and no false ones.
 */
export function parse(source: string, log: ProblemLog): SyntaxTree {
  return new FileParser(tokenize(source), log).file();
}

const noVariables: ReadonlySet<string> = new Set();

class FileParser {
  readonly #cursor: Cursor<Token>;
  readonly #log: ProblemLog;
  readonly #variables = new Set<string>();

  constructor(tokens: readonly Token[], log: ProblemLog) {
    this.#cursor = new Cursor(tokens, (_found, wanted) => explainUnexpected(this.#cursor, wanted));
    this.#log = log;
  }

  file(): SyntaxTree {
    const macros: MacroDefinition[] = [];
    const statements: Statement[] = [];
    while (this.#skipToContent()) {
      if (!this.#atKeyword("macro")) {
        statements.push(this.#statement());
        continue;
      }
      const macro = this.#macro();
      if (macro) macros.push(macro);
    }
    return { macros, statements };
  }

  #macro(): MacroDefinition | undefined {
    const cursor = this.#cursor;
    const start = cursor.next().span;
    const name = this.#attempt(() => parseName(cursor, "the macro's name"));
    this.#attempt(() => this.#endLine());

    const clauses: Clause[] = [];
    while (this.#skipToContent() && !cursor.at("end_macro") && !cursor.at("macro")) clauses.push(this.#clause());
    const end = cursor.eat("end_macro");
    const span = cursor.spanFrom(start);
    if (end) this.#attempt(() => this.#endStatement());
    else if (name) this.#log.report(problems.unterminatedMacro(name));
    return name && { name, clauses, span };
  }

  #clause(): Clause {
    const cursor = this.#cursor;
    const start = cursor.peek().span;
    let label: Label | undefined;
    const body = this.#attempt(() => {
      refuseScriptConstruct(cursor, noVariables);
      label = parseLabel(cursor);
      const { accumulator, value } = parseClauseBody(cursor);
      const span = cursor.spanFrom(start);
      this.#endLine();
      return { label, accumulator, value, span };
    });
    return body ?? { label, accumulator: undefined, value: standIn(start), span: start };
  }

  #statement(): Statement {
    const cursor = this.#cursor;
    const { kind, span: start } = cursor.peek();
    const target = kind === "word" && cursor.at("=", 1) ? parseName(cursor, "a name") : undefined;
    const statement = this.#attempt(() => {
      if (target) cursor.expect("=");
      else this.#refuseMisplacedLine();
      const value = new ExpressionParser(cursor, "statement").sum();
      const span = cursor.spanFrom(start);
      this.#endStatement();
      return { target, value, span };
    });
    if (target) this.#variables.add(target.text);
    return statement ?? { target, value: standIn(start), span: start };
  }

  #refuseMisplacedLine(): void {
    const cursor = this.#cursor;
    const { kind, span } = cursor.peek();
    if (this.#atKeyword("end_macro")) throw new ProblemSignal(problems.strayEnd(span));
    if (atAccumulator(cursor) || (kind === "word" && cursor.at(":", 1))) {
      throw new ProblemSignal(problems.clauseOutsideMacro(span));
    }
    refuseScriptConstruct(cursor, this.#variables);
  }

  /** No word is reserved: between macros, a keyword may also be a variable. */
  #atKeyword(key: string): boolean {
    const cursor = this.#cursor;
    if (!cursor.at(key) || cursor.at("=", 1)) return false;
    return cursor.peek(1).kind === "word" || !this.#variables.has(cursor.peek().text);
  }

  #endStatement(): void {
    if (!this.#cursor.eat(";")) this.#endLine();
  }

  #endLine(): void {
    while (this.#cursor.eat(";"));
    if (!endsLine(this.#cursor.peek())) this.#cursor.fail("the end of the line");
  }

  /** Passes over empty lines. False when there is nothing more to read, or no room for more errors. */
  #skipToContent(): boolean {
    while (this.#cursor.eat("\n") ?? this.#cursor.eat(";"));
    return !this.#cursor.atEnd && !this.#log.isFull;
  }

  /** If `read` fails, gives up the rest of the line. */
  #attempt<Result>(read: () => Result): Result | undefined {
    return this.#log.attempt(() => {
      try {
        return read();
      } catch (signal) {
        while (!endsLine(this.#cursor.peek())) this.#cursor.next();
        throw signal;
      }
    });
  }
}

function standIn(span: Span): Expression {
  return { kind: "number", value: 0, span };
}
