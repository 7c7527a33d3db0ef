import { Cursor } from "../../source/cursor.js";
import { type Problem, type ProblemLog, ProblemSignal } from "../../source/problem.js";
import { type Foresight, foresee } from "./foresight.js";
import { hintAt } from "./hints.js";
import * as problems from "./problems.js";
import { expansionsOf, joinPlaces, type Place, type Token, writtenKey } from "./token.js";
import type { Name } from "./tree.js";
import { reservedWords } from "./words.js";

const maxNesting = 500;

/** The cursor of a model's parser. It knows about lines, macros, and keywords that may also be names. */
export class Reader extends Cursor<Token> {
  readonly known: Foresight;
  /** The locals and arguments of the present declaration, so far. */
  readonly locals = new Set<string>();
  /** Words that end logic in the present section, although they are names elsewhere. */
  sectionEnds: readonly string[] = [];
  /** Whether an expression ends with its line. */
  isWithinLine = false;
  #nesting = 0;
  /** For a token, how many of the words erased before it have been passed. */
  readonly #erasedPassed = new Map<Token, number>();

  constructor(
    tokens: readonly Token[],
    readonly log: ProblemLog,
  ) {
    super(tokens, problems.unexpectedToken);
    this.known = foresee(tokens);
  }

  get atLineEnd(): boolean {
    return this.peek().startsLine;
  }

  /** A macro that stops short is the place of the mistake, not whatever follows it. */
  override fail(wanted: string): never {
    const found = this.peek();
    const isAfterMacro = this.previous.span.expansion && !found.span.expansion && found.startsLine;
    return this.refuse(problems.unexpectedToken(found, wanted, isAfterMacro ? this.previous.span : found.span));
  }

  refuse(problem: Problem): never {
    const isHere = problem.code.startsWith("unexpected-") && problem.span === this.peek().span;
    throw new ProblemSignal(isHere && !problem.suggestion ? { ...problem, ...hintAt(this) } : problem);
  }

  override spanFrom(first: Place): Place {
    return joinPlaces(first, this.previous.span);
  }

  /** Whether a keyword is next, even if a macro of the same name has been expanded in its place. */
  atKeyword(key: string): boolean {
    return this.at(key) || writtenKey(this.peek()) === key;
  }

  eatKeyword(key: string): boolean {
    if (!this.atKeyword(key)) return false;
    const { standsFor } = this.peek();
    for (let left = standsFor?.key === key ? standsFor.tokenCount : 1; left > 0; left--) this.next();
    return true;
  }

  /** Consumes one of `keys` if an empty macro of the same name has erased it here. */
  #eatErased<Key extends string>(keys: readonly Key[]): Key | undefined {
    const token = this.peek();
    const { erasedBefore = [] } = token;
    for (let index = this.#erasedPassed.get(token) ?? 0; index < erasedBefore.length; index++) {
      const key = keys.find((candidate) => candidate === erasedBefore[index]);
      if (key === undefined) continue;
      this.#erasedPassed.set(token, index + 1);
      return key;
    }
    return undefined;
  }

  /** Consumes one of `keys` if it comes next on this line. */
  eatOnLine<Key extends string>(...keys: readonly Key[]): Key | undefined {
    return this.eatOnLineUnless(() => false, keys);
  }

  /** The same, where the next token may be something else. A keyword that an empty macro erased cannot be. */
  eatOnLineUnless<Key extends string>(isOther: () => boolean, keys: readonly Key[]): Key | undefined {
    const erased = this.#eatErased(keys);
    if (erased || this.atLineEnd || isOther()) return erased;
    const written = keys.filter((key) => key === writtenKey(this.peek()));
    return [...written, ...keys].find((key) => this.eatKeyword(key));
  }

  /** For a keyword that yields to a macro of its name whenever the head makes sense that way. Try it after the others. */
  eatYielding<Key extends string>(...keys: readonly Key[]): Key | undefined {
    return this.atLineEnd || this.at("do") ? undefined : this.eatOnLine(...keys);
  }

  expectOnLine<Key extends string>(...keys: readonly Key[]): Key {
    return this.eatOnLine(...keys) ?? this.failOnLine(keys.map((key) => `\`${key}\``).join(" or "));
  }

  failOnLine(wanted: string): never {
    this.needMoreOnLine(wanted);
    return this.fail(wanted);
  }

  needMoreOnLine(wanted: string): void {
    if (this.atLineEnd) this.refuse(problems.unfinishedLine(wanted, this.previous.span));
  }

  expectLineEnd(): void {
    if (!this.atLineEnd) this.fail("the end of the line");
  }

  atName(ahead = 0): boolean {
    const { kind, key, startsLine } = this.peek(ahead);
    const opensBlock = key === "routing" && startsLine && this.peek(ahead + 1).kind === "number";
    return kind === "word" && !reservedWords.has(key) && !opensBlock;
  }

  /** Whether a call of something that the model declares is next. */
  get atOwnCall(): boolean {
    return this.known.callables.has(this.peek().key) && this.at("(", 1) && !this.peek(1).startsLine;
  }

  /** Whether the next word, as it was written, is the last of its line. */
  get atLastWord(): boolean {
    return this.peek(this.peek().standsFor?.tokenCount ?? 1).startsLine;
  }

  name(wanted: string): Name {
    return this.atName() ? this.next() : this.fail(wanted);
  }

  /** The name that a declaration introduces. */
  newName(): Name {
    const token = this.peek();
    const { start, end, expansion } = token.span;
    if (token.standsFor && expansion) {
      this.refuse(problems.duplicateName({ text: expansion.macro, span: expansion.use }, { start, end }));
    }
    if (reservedWords.has(token.key)) this.refuse(problems.reservedName(token));
    return token.kind === "word" && token.unit === undefined ? this.next() : this.fail("a name");
  }

  newLocal(): Name {
    const name = this.newName();
    this.locals.add(name.key);
    return name;
  }

  /** Reads an expression field: it starts on this line, and no macro in it has several lines. */
  field<Result>(read: (reader: Reader) => Result): Result {
    this.needMoreOnLine("a value");
    const multiline = this.#multilineMacroOnLine();
    if (multiline === this.peek()) this.refuse(problems.multilineField(multiline.span));
    const result = read(this);
    // One that is still ahead belongs to a later clause, or is its keyword.
    if (multiline && multiline !== this.#multilineMacroOnLine()) this.refuse(problems.multilineField(multiline.span));
    return result;
  }

  #multilineMacroOnLine(): Token | undefined {
    for (let ahead = 0; !this.peek(ahead).startsLine; ahead++) {
      const token = this.peek(ahead);
      if (token.standsFor && expansionsOf(token.span).some(({ isMultiline }) => isMultiline)) return token;
    }
    return undefined;
  }

  withinLine<Result>(read: (reader: Reader) => Result): Result {
    this.isWithinLine = true;
    try {
      return read(this);
    } finally {
      this.isWithinLine = false;
    }
  }

  /** Consumes an optional word of a statement, unless it is a name that begins the next statement or a routing line. */
  eatOption(key: string): boolean {
    const afterNames = this.atLineEnd ? ["=", "[", ":", "to"] : ["=", "["];
    return !afterNames.includes(this.peek(1).key) && this.eat(key) !== undefined;
  }

  /** Later stages recurse over the tree, so its depth is limited here. `read` may call `deepen` for each operator. */
  nested<Result>(read: () => Result): Result {
    const outer = this.#nesting;
    try {
      this.deepen();
      return read();
    } finally {
      this.#nesting = outer;
    }
  }

  deepen(): void {
    if (++this.#nesting > maxNesting) this.refuse(problems.nestedTooDeeply(maxNesting, this.peek().span));
  }

  /** One or more items with commas between them. */
  list<Item>(read: (reader: Reader) => Item): Item[] {
    const items = [read(this)];
    while (this.eat(",")) items.push(read(this));
    return items;
  }
}
