import { Cursor } from "../../source/cursor.js";
import { type ProblemLog, ProblemSignal } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { joinLines } from "./continuation.js";
import { endsLine, isAccumulator, type Token, tokenize } from "./lexer.js";
import { definitionAhead, isEndAhead, isStatementAhead, misspeltEndLength } from "./lookahead.js";
import { atContract, type MacroVocabulary, parseClauseBody, parseContract, parseLabel } from "./parse-clause.js";
import { ExpressionParser, parseName } from "./parse-expression.js";
import { isUnusable, NameParser } from "./parse-names.js";
import * as problems from "./problems.js";
import { atDeclaration, refuseScriptConstruct } from "./script-words.js";
import type {
  Clause,
  Contract,
  DefinitionSyntax,
  Expression,
  Label,
  MacroDefinition,
  Statement,
  SyntaxTree,
} from "./tree.js";
import { explainUnexpected } from "./unexpected.js";

/**
 * Parses a whole file. After a mistake it goes on at the next line, and leaves a stand-in for what it could not
 * read, so that the checks find the file's other mistakes and no false ones.
 */
export function parse(source: string, log: ProblemLog, earlier: EarlierNames = {}): SyntaxTree {
  return new FileParser(source, log, earlier).file();
}

/** What has been named before a text, as in a REPL. */
interface EarlierNames {
  readonly variables?: Iterable<string>;
  readonly functions?: Iterable<string>;
  readonly constants?: Iterable<string>;
}

/** Parses a text that must be one expression and nothing else. */
export function parseLoneExpression(source: string, log: ProblemLog): Expression | undefined {
  const cursor = cursorOver(source);
  return log.attempt(() => {
    const expression = new ExpressionParser(cursor, "statement", { functions: new Set() }).expression();
    return cursor.atEnd ? expression : cursor.fail("the end of the value");
  });
}

function cursorOver(source: string): Cursor<Token> {
  const cursor: Cursor<Token> = new Cursor(joinLines(tokenize(source)), (_found, wanted) =>
    explainUnexpected(cursor, wanted),
  );
  return cursor;
}

class FileParser {
  readonly #cursor: Cursor<Token>;
  readonly #log: ProblemLog;
  readonly #variables: Set<string>;
  readonly #functions: Set<string>;
  readonly #constants: Set<string>;
  readonly #statements: Statement[] = [];
  #mistakes = 0;

  constructor(source: string, log: ProblemLog, { variables, functions, constants }: EarlierNames) {
    this.#cursor = cursorOver(source);
    this.#log = log;
    this.#variables = new Set(variables);
    this.#functions = new Set(functions);
    this.#constants = new Set(constants);
  }

  file(): SyntaxTree {
    this.#findDefinitions();
    const macros: MacroDefinition[] = [];
    const definitions: DefinitionSyntax[] = [];
    while (this.#skipToContent()) {
      const kind = definitionAhead(this.#cursor);
      if (this.#atKeyword("macro")) {
        const macro = this.#macro();
        if (macro) macros.push(macro);
      } else if (kind) {
        definitions.push(this.#definition(kind));
      } else {
        this.#statement();
      }
    }
    return { macros, definitions, statements: this.#statements };
  }

  /** A definition may stand below its uses, and its name hides the language's own words. */
  #findDefinitions(): void {
    const cursor = this.#cursor;
    for (let ahead = 0; cursor.peek(ahead).kind !== "end"; ahead++) {
      const startsLine = endsLine(cursor.peek(ahead - 1)) || cursor.at(";", ahead - 1);
      const kind = startsLine ? definitionAhead(cursor, ahead) : undefined;
      if (kind === "function") this.#functions.add(cursor.peek(ahead).text.normalize());
      if (kind === "constant") this.#constants.add(cursor.peek(ahead + 1).text.normalize());
    }
  }

  #isDefined(text: string): boolean {
    return this.#constants.has(text) || this.#functions.has(text);
  }

  /** definition = ("const" name | name head) "=" expression */
  #definition(kind: DefinitionSyntax["kind"]): DefinitionSyntax {
    const cursor = this.#cursor;
    const start = cursor.peek().span;
    if (kind === "constant") cursor.next();
    const token = cursor.peek();
    const name = parseName(cursor, "a name");
    const names = new NameParser(cursor, this.#functions);
    let span = start;
    const value = this.#attemptStatement(() => {
      if (isUnusable(token) || token.key === "mexec") throw new ProblemSignal(problems.unusableName(name));
      if (kind === "function") names.head();
      cursor.expect("=");
      const vocabulary = { functions: this.#functions, declared: names.declared };
      const expression = new ExpressionParser(cursor, "statement", vocabulary).expression();
      span = cursor.spanFrom(start);
      this.#endStatement();
      return expression;
    });
    return { kind, name, parameters: names.parameters, value, span };
  }

  #macro(): MacroDefinition | undefined {
    const cursor = this.#cursor;
    const start = cursor.next().span;
    const mistakesBefore = this.#mistakes;
    const name = this.#attemptInMacro(() => parseName(cursor, "the macro's name"));
    const names = new NameParser(cursor, this.#functions);
    const { declared } = names;
    const isName = (text: string): boolean => declared.has(text) || this.#isDefined(text);
    const vocabulary = { functions: this.#functions, declared, isName };
    const head = name && this.#head(names);
    let hasLostNames = this.#mistakes > mistakesBefore;

    const clauses: Clause[] = [];
    const contracts: Contract[] = [];
    let isClosed = false;
    // If it is never closed, its end belongs after `last`, above the first line that can only be a statement.
    let last = cursor.previous.span;
    let hasStatements = false;
    while (!isClosed && this.#skipToContent() && !cursor.at("macro")) {
      hasStatements ||= name !== undefined && isStatementAhead(cursor, name.text, declared);
      if (names.atVariables) hasLostNames = !this.#variableLine(names, clauses[0] ?? contracts[0]) || hasLostNames;
      else if (!isName(cursor.peek().text) && this.#eatEnd()) isClosed = true;
      else if (atContract(cursor, vocabulary)) this.#contract(vocabulary, contracts);
      else clauses.push(this.#clause(vocabulary));
      if (!hasStatements) last = cursor.previous.span;
    }
    const span = cursor.spanFrom(start);
    const hasMistakes = this.#mistakes > mistakesBefore;
    if (isClosed) this.#attemptStatement(() => this.#endStatement());
    else if (name) this.#log.report(problems.unterminatedMacro(name, last));
    const { parameters, declarations } = names;
    return name && { name, head, parameters, declarations, contracts, clauses, hasMistakes, hasLostNames, span };
  }

  /** Reads what follows a macro's name on its line, and returns the span of its parameters, if it has that part. */
  #head(names: NameParser): Span | undefined {
    const cursor = this.#cursor;
    const { key, span } = cursor.peek();
    return this.#attemptInMacro(() => {
      if (key === "(") names.head();
      const head = key === "(" ? cursor.spanFrom(span) : undefined;
      this.#endLine();
      return head;
    });
  }

  /** Returns whether all of the line could be read. */
  #variableLine(names: NameParser, above: Clause | Contract | undefined): boolean {
    if (above) this.#log.report(problems.lateVariables(this.#cursor.peek().span, above));
    const isRead = this.#attemptInMacro(() => {
      names.variableLine();
      this.#endLine();
      return true;
    });
    return isRead ?? false;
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

  #contract(vocabulary: MacroVocabulary, contracts: Contract[]): void {
    this.#attemptInMacro(() => {
      contracts.push(parseContract(this.#cursor, vocabulary));
      this.#endLine();
    });
  }

  #clause(vocabulary: MacroVocabulary): Clause {
    const cursor = this.#cursor;
    const start = cursor.peek().span;
    let label: Label | undefined;
    const body = this.#attemptInMacro(() => {
      const kind = definitionAhead(cursor);
      if (kind) throw new ProblemSignal(problems.definitionInMacro(kind, start));
      refuseScriptConstruct(cursor, vocabulary.isName);
      label = parseLabel(cursor, vocabulary);
      const { accumulator, value } = parseClauseBody(cursor, vocabulary);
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
      const value = new ExpressionParser(cursor, "statement", { functions: this.#functions }).expression();
      const span = cursor.spanFrom(start);
      this.#endStatement();
      return { target, value, span };
    });
    this.#add(statement ?? { target, value: standIn(start), isUnread: true, span: start });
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
    refuseScriptConstruct(cursor, (text) => this.#variables.has(text) || this.#isDefined(text));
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
          this.#add({ target, value: standIn(target.span), isUnread: true, span: target.span });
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
