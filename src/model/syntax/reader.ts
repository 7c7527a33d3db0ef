import { Cursor } from "../../source/cursor.js";
import { type Problem, type ProblemLog, ProblemSignal } from "../../source/problem.js";
import { type Foresight, foresee } from "./foresight.js";
import { hintAt } from "./hints.js";
import type { Declarable, Notes, Phrase, Referent, Role } from "./notes.js";
import * as problems from "./problems.js";
import { inLogic, straddles } from "./repetition/problems.js";
import { expansionsOf, joinPlaces, type Place, passesOf, type Token, writtenKey } from "./token.js";
import type { Name } from "./tree.js";
import { reservedWords } from "./words.js";

const maxNesting = 500;
/** A compilation stops at a full log. An editor wants the rest of the file read, but not at any price. */
const maxMistakesInEditor = 1000;

const wordings: Partial<Record<Referent, string>> = {
  facility: "a location or a resource",
  storage: "a variable, an attribute or an array cell",
  value: "an expression",
  function: "the name of a subroutine",
  subroutine: "the name of a subroutine",
  file: "the name of a file",
  "location or network": "a location, or a node such as `Floor.B`",
};

const never = (): boolean => false;

/** How a message asks for a name. */
export function describe(referent: Referent): string {
  return wordings[referent] ?? `${/^[ae]/.test(referent) ? "an" : "a"} ${referent}`;
}

/** What the parser knows of the declaration that it is in. */
export class SectionState {
  /** The locals and arguments, so far. */
  readonly locals = new Set<string>();
  /** Words that end logic here, although they are names elsewhere. */
  ends: readonly string[] = [];
  /** The keywords that begin its rows. */
  rowWords: readonly string[] = [];
  /** Where a mistake has shown that the logic or the rows must end, although nothing says so. */
  forcedEnd: Token | undefined = undefined;
  /** Set in the logic of a process, above its routing blocks. */
  awaitsRouting = false;
  isIncomplete = false;

  constructor(
    readonly keyword: string,
    readonly start = 0,
  ) {}
}

/** The cursor of a model's parser. It knows about lines, macros, and keywords that may also be names. */
export class Reader extends Cursor<Token> {
  readonly known: Foresight;
  section = new SectionState("");
  /** Whether an expression ends with its line. */
  isWithinLine = false;
  /** The words of the heads and rows that could not be read. */
  readonly lostNames: Name[] = [];
  /** The names of macros and parameters whose keyword is misspelt. They may stand for any text. */
  readonly lostMacros = new Set<string>();
  /** Closing words that were reported as missing. If one turns up later, that is no second mistake. */
  readonly owed = new Set<string>();
  /** The position of the latest phrase that began a line. */
  lastLead = 0;
  /** No mistake is reported up to this position: it would follow from one that was. */
  excusedThrough = -1;
  nesting = 0;
  readonly #notes: Notes | undefined;
  #mistakes = 0;
  #lastRetreat = 0;
  /** The place of the first token of the present phrase. */
  #phraseStart: Place | undefined = undefined;
  /** For a token, how many of the words erased before it have been passed. */
  readonly #erasedPassed = new Map<Token, number>();

  constructor(
    tokens: readonly Token[],
    readonly log: ProblemLog,
    { known = foresee(tokens), notes }: { known?: Foresight; notes?: Notes | undefined } = {},
  ) {
    super(tokens, problems.unexpectedToken);
    this.known = known;
    this.#notes = notes;
  }

  get atLineEnd(): boolean {
    return this.peek().startsLine;
  }

  /** Whether the next token stands for an editor's cursor, and so may yet become any word. */
  get atCaret(): boolean {
    return this.#notes !== undefined && this.#notes.caret === this.peek();
  }

  override next(): Token {
    return this.take("syntax");
  }

  take(role: Role, referent?: Referent): Token {
    this.#notes?.pass(this.position, role, referent);
    return super.next();
  }

  override eat(key: string): Token | undefined {
    this.mayMeet(key);
    return super.eat(key);
  }

  /** Notes that a keyword may stand here. Every method that eats one does so. */
  mayMeet(key: string): void {
    if (this.atCaret) this.#notes?.wishKeyword(key);
  }

  mayMeetAny(keys: readonly string[] = []): void {
    if (this.atCaret) for (const key of keys) this.mayMeet(key);
  }

  mayMeetA(referent: Referent | "statement" | "declaration"): void {
    if (this.atCaret) this.#notes?.wish(referent);
  }

  /** `read` must not fail. */
  phrase<Result>(kind: Phrase["kind"], read: (reader: Reader) => Result, keyword = this.peek().key): Result {
    if (this.atLineEnd) this.lastLead = this.position;
    const outer = this.#phraseStart;
    const { span } = this.peek();
    if (outer && span.pass !== outer.pass) this.#checkPass(kind, span, outer);
    this.#phraseStart = span;
    this.#notes?.begin(kind, keyword, this.peek(), this.position);
    const result = read(this);
    this.#phraseStart = outer;
    this.#notes?.end();
    return result;
  }

  /** A phrase is in another pass than the one around it. That is right for a row, if its `for` is inside that phrase. */
  #checkPass(kind: Phrase["kind"], inner: Place, outer: Place): void {
    const passes = passesOf(inner);
    const ended = passesOf(outer).findLast((pass) => !passes.includes(pass));
    const head = (ended ?? passes[passesOf(outer).length])?.head;
    const isRow = !ended && kind !== "statement" && kind !== "closer";
    if (!head || isRow) return;
    // After a mistake, the parser may have lost track of what it is in.
    if (this.log.hasErrors) return;
    this.log.report(!ended && kind === "statement" ? inLogic(head) : straddles(head));
  }

  /** If `read` fails, reports why and returns undefined. The reader is then where it failed. */
  attempt<Result>(read: (reader: Reader) => Result): Result | undefined {
    const { nesting } = this;
    try {
      return read(this);
    } catch (thrown) {
      if (!(thrown instanceof ProblemSignal)) throw thrown;
      this.nesting = nesting;
      this.#fall(thrown.problem);
      return undefined;
    }
  }

  /** Goes back to read a line again, as something else. It refuses to do so twice, so that parsing always ends. */
  retreat(position: number): boolean {
    if (position <= this.#lastRetreat || position <= this.section.start) return false;
    this.#lastRetreat = position;
    this.moveTo(position);
    return true;
  }

  #fall(problem: Problem): void {
    const { span, key, isExcused } = this.peek();
    const isHere = problem.span === span;
    const position = isHere ? this.position : this.position - 1;
    if (position > this.excusedThrough && !(isHere && (isExcused || this.lostMacros.has(key) || this.owed.delete(key))))
      this.log.report(problem);
    this.excusedThrough = Math.max(this.excusedThrough, this.atLineEnd ? position : this.position);
    if (this.#notes ? ++this.#mistakes > maxMistakesInEditor : this.log.isFull) this.moveTo(Infinity);
  }

  /** A macro that stops short is the place of the mistake, not whatever follows it. */
  override fail(wanted: string): never {
    const found = this.peek();
    const isAfterMacro = this.previous.span.expansion && !found.span.expansion && found.startsLine && !found.isExcused;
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
    this.mayMeet(key);
    if (!this.atKeyword(key)) return false;
    const { standsFor } = this.peek();
    if (standsFor?.key !== key) this.next();
    else {
      this.take("macro as keyword");
      this.moveTo(this.position + standsFor.tokenCount - 1);
    }
    return true;
  }

  /** Consumes one of `keys` if an empty macro of the same name has erased it here. */
  #eatErased<Key extends string>(keys: readonly Key[]): Key | undefined {
    const token = this.peek();
    const { erasedBefore } = token;
    if (!erasedBefore) return undefined;
    for (let index = this.#erasedPassed.get(token) ?? 0; index < erasedBefore.length; index++) {
      const erased = erasedBefore[index] as Token;
      const key = keys.find((candidate) => candidate === erased.key);
      if (key === undefined) continue;
      this.#notes?.erased.push({ token: erased, position: this.position - 1 });
      this.#erasedPassed.set(token, index + 1);
      return key;
    }
    return undefined;
  }

  /** Consumes one of `keys` if it comes next on this line. */
  eatOnLine<Key extends string>(...keys: readonly Key[]): Key | undefined {
    return this.eatOnLineUnless(never, keys);
  }

  /** The same, where the next token may be something else. A keyword that an empty macro erased cannot be. */
  eatOnLineUnless<Key extends string>(isOther: (reader: Reader) => boolean, keys: readonly Key[]): Key | undefined {
    const erased = this.#eatErased(keys);
    if (erased || this.atLineEnd || isOther(this)) return erased;
    this.mayMeetAny(keys);
    const token = this.peek();
    const key = (keys.includes(writtenKey(token) as Key) ? writtenKey(token) : token.key) as Key;
    return keys.includes(key) && this.eatKeyword(key) ? key : undefined;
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

  name(referent: Referent, wanted?: string): Name {
    this.mayMeetA(referent);
    return this.atName() ? this.take("mentions", referent) : this.fail(wanted ?? describe(referent));
  }

  /** The name that a declaration introduces. */
  newName(kind: Declarable): Name {
    // Each row of a network may name a node that is new, or one that is not.
    if (kind === "node") this.mayMeetA(kind);
    const token = this.peek();
    const { start, end, expansion } = token.span;
    const counter =
      token.standsFor && passesOf(token.span).find((pass) => pass.counter.key === token.standsFor?.key)?.counter;
    if (counter) this.refuse(problems.duplicateName({ text: counter.text, span: token.span }, counter.span));
    if (token.standsFor && expansion) {
      this.refuse(problems.duplicateName({ text: expansion.macro, span: expansion.use }, { start, end }));
    }
    if (reservedWords.has(token.key)) this.refuse(problems.reservedName(token));
    return token.kind === "word" && token.unit === undefined ? this.take("declares", kind) : this.fail("a name");
  }

  newLocal(kind: "local" | "argument"): Name {
    const name = this.newName(kind);
    this.section.locals.add(name.key);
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

  /** Later stages recurse over the tree, so its depth is limited here. */
  nested<Result>(read: (reader: Reader) => Result): Result {
    const outer = this.deepen();
    const result = read(this);
    this.nesting = outer;
    return result;
  }

  /** Returns the depth before, for the caller to restore. After a failure, `attempt` does that. */
  deepen(): number {
    if (this.nesting >= maxNesting) this.refuse(problems.nestedTooDeeply(maxNesting, this.peek().span));
    return this.nesting++;
  }

  /** Whether so much is open that a mistake here is probably the limit itself. */
  get isDeep(): boolean {
    return this.nesting > maxNesting - 10;
  }

  /** One or more items with commas between them. */
  list<Item>(read: (reader: Reader) => Item): Item[] {
    const items = [read(this)];
    while (this.eat(",")) items.push(read(this));
    return items;
  }
}
