import { Cursor } from "../../source/cursor.js";
import { type ProblemLog, ProblemSignal } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { endsLine, isAccumulator, type Token, tokenize } from "./lexer.js";
import { isEndAhead, misspeltEndLength } from "./lookahead.js";
import { parseClauseBody, parseLabel } from "./parse-clause.js";
import { ExpressionParser, parseName } from "./parse-expression.js";
import * as problems from "./problems.js";
import { atDeclaration, refuseScriptConstruct } from "./script-words.js";
import type { Clause, Expression, Label, MacroDefinition, Statement, SyntaxTree } from "./tree.js";
import { explainUnexpected } from "./unexpected.js";

/**
 * Parses a whole file. After a mistake it goes on at the next line, and leaves a stand-in for what it could not
 * read, so that the checks find the file's other mistakes and no false ones. `variables` are those assigned before it.
 */
export function parse(source: string, log: ProblemLog, variables: Iterable<string> = []): SyntaxTree {
  return new FileParser(tokenize(source), log, variables).file();
}

const noVariables: ReadonlySet<string> = new Set();

class FileParser {
  readonly #cursor: Cursor<Token>;
  readonly #log: ProblemLog;
  readonly #variables: Set<string>;
  readonly #statements: Statement[] = [];
  #mistakes = 0;

  constructor(tokens: readonly Token[], log: ProblemLog, variables: Iterable<string>) {
    this.#cursor = new Cursor(tokens, (_found, wanted) => explainUnexpected(this.#cursor, wanted));
    this.#log = log;
    this.#variables = new Set(variables);
  }

  file(): SyntaxTree {
    const macros: MacroDefinition[] = [];
    while (this.#skipToContent()) {
      if (!this.#atKeyword("macro")) {
        this.#statement();
        continue;
      }
      const macro = this.#macro();
      if (macro) macros.push(macro);
    }
    return { macros, statements: this.#statements };
  }

  #macro(): MacroDefinition | undefined {
    const cursor = this.#cursor;
    const start = cursor.next().span;
    const mistakesBefore = this.#mistakes;
    const name = this.#attemptInMacro(() => parseName(cursor, "the macro's name"));
    if (name) this.#attemptInMacro(() => this.#endLine());

    const clauses: Clause[] = [];
    let isClosed = false;
    while (!isClosed && this.#skipToContent() && !cursor.at("macro")) {
      isClosed = this.#eatEnd();
      if (!isClosed) clauses.push(this.#clause());
    }
    const span = cursor.spanFrom(start);
    const hasMistakes = this.#mistakes > mistakesBefore;
    if (isClosed) this.#attemptStatement(() => this.#endStatement());
    else if (name) this.#log.report(problems.unterminatedMacro(name));
    return name && { name, clauses, hasMistakes, span };
  }

  /** A misspelt end is an error, but ends the macro all the same, or what follows would be read as clauses. */
  #eatEnd(): boolean {
    const cursor = this.#cursor;
    if (cursor.eat("end_macro")) return true;
    const length = misspeltEndLength(cursor);
    // A bare `end` may be meant for an `if`.
    if (length === 0 || (length === 1 && isEndAhead(cursor))) return false;
    const start = cursor.peek().span;
    const words = Array.from({ length }, () => cursor.next().text);
    this.#log.report(problems.misspeltEnd(words.join(length === 2 ? " " : ""), cursor.spanFrom(start)));
    return true;
  }

  #clause(): Clause {
    const cursor = this.#cursor;
    const start = cursor.peek().span;
    let label: Label | undefined;
    const body = this.#attemptInMacro(() => {
      refuseScriptConstruct(cursor, noVariables);
      label = parseLabel(cursor);
      const { accumulator, value } = parseClauseBody(cursor);
      const span = cursor.spanFrom(start);
      this.#endLine();
      return { label, accumulator, value, span };
    });
    return body ?? { label, accumulator: undefined, value: standIn(start), span: start };
  }

  #statement(): void {
    const cursor = this.#cursor;
    const { kind, span: start } = cursor.peek();
    const target = kind === "word" && cursor.at("=", 1) ? parseName(cursor, "a name") : undefined;
    const statement = this.#attemptStatement(() => {
      if (target) cursor.expect("=");
      else this.#refuseMisplacedLine();
      const value = new ExpressionParser(cursor, "statement").sum();
      const span = cursor.spanFrom(start);
      this.#endStatement();
      return { target, value, span };
    });
    this.#add(statement ?? { target, value: standIn(start), span: start });
  }

  #add(statement: Statement): void {
    this.#statements.push(statement);
    if (statement.target) this.#variables.add(statement.target.text);
  }

  #refuseMisplacedLine(): void {
    const cursor = this.#cursor;
    const { kind, span } = cursor.peek();
    if (this.#atKeyword("end_macro")) throw new ProblemSignal(problems.strayEnd(span));
    if (cursor.at("mexec") && cursor.at(":", 1))
      throw new ProblemSignal(problems.macroCallWithColon(cursor.peek(1).span));
    if (isAccumulator(cursor.peek()) || (kind === "word" && cursor.at(":", 1))) {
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

  /** If `read` fails, gives up the rest of the line, short of an `end_macro`. */
  #attemptInMacro<Result>(read: () => Result): Result | undefined {
    const cursor = this.#cursor;
    return this.#attempt(read, () => {
      while (!endsLine(cursor.peek()) && !cursor.at("end_macro")) cursor.next();
    });
  }

  /** If `read` fails, gives up the rest of the line, short of a macro. The variables in it still get stand-ins. */
  #attemptStatement<Result>(read: () => Result): Result | undefined {
    const cursor = this.#cursor;
    return this.#attempt(read, () => {
      let isDeclaration = false;
      while (!endsLine(cursor.peek()) && !(cursor.at(";", -1) && this.#atKeyword("macro"))) {
        const isTarget = cursor.peek().kind === "word" && (isDeclaration || cursor.at("=", 1));
        isDeclaration = !cursor.at(";") && (isDeclaration || atDeclaration(cursor));
        if (isTarget) {
          const target = parseName(cursor, "a name");
          this.#add({ target, value: standIn(target.span), span: target.span });
        } else {
          cursor.next();
        }
      }
    });
  }

  #attempt<Result>(read: () => Result, recover: () => void): Result | undefined {
    return this.#log.attempt(() => {
      try {
        return read();
      } catch (signal) {
        this.#mistakes++;
        recover();
        throw signal;
      }
    });
  }
}

function standIn(span: Span): Expression {
  return { kind: "number", value: 0, span };
}
