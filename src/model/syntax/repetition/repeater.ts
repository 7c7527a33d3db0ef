// Expands `for` along with the macros, so that each can use the other: a macro's text sees the counters around its use,
// a bound may be a parameter, and `Time{k}` may name a macro.
import { type Problem, ProblemSignal, refuse } from "../../../source/problem.js";
import { foldName } from "../../runtime/kernel/names.js";
import { Expander, maxExpandedTokens, maxMacroDepth } from "../expander.js";
import { tokenize } from "../lexer.js";
import { duplicateName, unclosed, unfinishedLine } from "../problems.js";
import { amend, type Expansion, joinPlaces, type Pass, type Place, type Token } from "../token.js";
import { wholeValue } from "./arithmetic.js";
import { type Form, formsIn, type Loop, shapeOf, shapeOfName, standIn, type Template, templatesIn } from "./forms.js";
import * as problems from "./problems.js";

/** Of macros, loops and braces together. */
const maxDepth = 2 * maxMacroDepth;

/**
 * A loop whose head has a mistake is read once, so that the mistakes in its lines are found too. The names that its
 * other passes might have declared are lost: nothing is said about their use.
 */
export class Repeater extends Expander {
  /** The innermost. */
  #pass: Pass | undefined = undefined;
  readonly #folded = new Map<readonly Token[], readonly Token[]>();
  readonly #forms = new Map<Token, Form>();
  /** Each name is lexed once, however many passes give it. */
  readonly #names = new Map<string, Token | undefined>();
  readonly #lostWords: Token[] = [];
  readonly #lostShapes = new Set<string>();
  readonly #lostForms = new Set<Form>();
  /** The place of the outermost form that is being expanded. */
  #outermost: Place | undefined = undefined;
  #depth = 0;

  override lostNames(): Token[] {
    const isLost = ({ kind, key }: Token): boolean => kind === "word" && this.#lostShapes.has(shapeOfName(key));
    return [...super.lostNames(), ...this.#lostWords, ...(this.#lostShapes.size > 0 ? this.output.filter(isLost) : [])];
  }

  protected override fold(tokens: readonly Token[]): readonly Token[] {
    const known = this.#folded.get(tokens);
    if (known) return known;
    const folded: Token[] = [];
    let next = 0;
    for (const { form, start, end } of formsIn(tokens)) {
      while (next < start) folded.push(tokens[next++] as Token);
      const token = standIn(form);
      this.#forms.set(token, form);
      folded.push(token);
      next = end;
    }
    while (next < tokens.length) folded.push(tokens[next++] as Token);
    this.#folded.set(tokens, folded);
    return folded;
  }

  protected override placeOf(token: Token, expansion: Expansion | undefined): Place {
    const pass = this.#pass;
    return pass ? { start: token.span.start, end: token.span.end, expansion, pass } : super.placeOf(token, expansion);
  }

  /** What a form brings cannot be measured beforehand, since its bounds may vary. So it is counted as it comes. */
  protected override copy(tokens: readonly Token[], expansion: Expansion | undefined): void {
    const outermost = this.#outermost;
    if (outermost) {
      this.room -= Math.max(tokens.length, 1);
      if (this.room < 0) refuse(problems.tooLarge(maxExpandedTokens, "token", outermost));
      if (++this.#depth > maxDepth) refuse(problems.tooLarge(maxDepth, "level", outermost));
    }
    super.copy(tokens, expansion);
    if (outermost) this.#depth--;
  }

  protected override copyToken(token: Token, next: Token | undefined, span: Place): void {
    const form = token.kind === "invalid" ? this.#forms.get(token) : undefined;
    const pass = token.kind === "word" ? this.#passOf(token.key) : undefined;
    if (token.kind === "string" && this.#pass) this.#checkString(token, span);
    if (form && this.#outermost) this.#expandForm(form, token, next, span);
    else if (form) this.#expandOutermost(form, token, next, span);
    else if (pass && this.isReplaceable(token, next)) this.emitCounter(token, pass, span);
    else if (token.key === "end_for" && token.startsLine) {
      this.log.report(problems.strayCloser(span));
      this.emitExcused(token, span);
    } else super.copyToken(token, next, span);
  }

  /** It is one token even if it is negative, so `k ** 2` is the square of its value. */
  protected emitCounter(token: Token, { value }: Pass, span: Place): void {
    const standsFor = { key: token.key, tokenCount: 1 };
    this.emit(amend(token, { kind: "number", key: "", text: String(value), standsFor }), computed(span));
  }

  /** The values that a loop's counter takes. One that is plainly too large is refused before its first pass. */
  protected *valuesOf(loop: Loop, first: number, last: number): Iterable<number> {
    if ((last - first + 1) * this.fold(loop.body).length > this.room)
      refuse(problems.tooLarge(maxExpandedTokens, "token", this.#outermost as Place));
    for (let value = first; value <= last; value++) yield value;
  }

  /** Marks the place of a loop that has not had all its passes, so that what it is in counts as incomplete. */
  protected markBroken(token: Token, span: Place): void {
    this.startsLine = true;
    this.emitExcused(token, span);
  }

  #passOf(key: string): Pass | undefined {
    let pass = this.#pass;
    while (pass && pass.counter.key !== key) pass = pass.head.pass;
    return pass;
  }

  #checkString({ text }: Token, span: Place): void {
    const counter = text.match(/(?<=\{\s*)[\p{L}_][\p{L}\d_]*/gu)?.find((word) => this.#passOf(foldName(word)));
    if (counter) this.log.report(problems.counterInString(counter, span));
  }

  /** A form that passes a limit is left out whole. */
  #expandOutermost(form: Form, token: Token, next: Token | undefined, span: Place): void {
    const { output, startsLine } = this;
    const { length } = output;
    this.#outermost = span;
    try {
      this.#expandForm(form, token, next, span);
    } catch (thrown) {
      if (!(thrown instanceof ProblemSignal)) throw thrown;
      this.exceed(thrown.problem);
      output.length = length;
      [this.output, this.startsLine, this.#pass, this.#depth] = [output, startsLine, undefined, 0];
      this.#lose(form);
      this.emitExcused(token, span);
    }
    this.#outermost = undefined;
  }

  #expandForm(form: Form, token: Token, next: Token | undefined, span: Place): void {
    const name = form.kind === "template" && this.nameOf(form, span);
    if (form.kind === "loop") this.#repeat(form, token, span);
    else if (name) super.copyToken(amend(name, { startsLine: token.startsLine }), next, computed(span));
    else {
      this.#lose(form);
      this.emitExcused(token, span);
    }
  }

  #repeat(loop: Loop, token: Token, head: Place): void {
    const outer = this.#pass;
    const { counter } = loop;
    const [first, last] = this.#boundsOf(loop, head);
    const isNamed = counter !== undefined && this.#isFreeName(counter, this.placeOf(counter, head.expansion));
    const isSound = this.#isClosed(loop, head) && isNamed && first !== undefined && last !== undefined;
    if (!isSound) {
      this.#lose(loop);
      this.markBroken(token, head);
    }
    if (!isNamed) return;
    const body = this.fold(loop.body);
    for (const value of isSound ? this.valuesOf(loop, first, last) : [first ?? 1]) {
      this.#pass = { head, counter, value };
      this.startsLine = true;
      this.copy(body, head.expansion);
    }
    this.#pass = outer;
    this.startsLine = true;
  }

  #isFreeName({ key, text }: Token, span: Place): boolean {
    const earlier = this.#passOf(key)?.counter ?? this.bodies.get(key)?.macro.name;
    if (earlier) this.log.report(duplicateName({ text, span }, earlier.span));
    return !earlier;
  }

  #boundsOf({ head: line, bounds }: Loop, head: Place): (number | undefined)[] {
    if (!bounds) return [this.#report(problems.malformedHead(this.#placeOfLine(line, head)))];
    return [this.evaluate(bounds[0], "to", head), this.evaluate(bounds[1], undefined, head)];
  }

  #isClosed({ head: [keyword], closer }: Loop, head: Place): boolean {
    if (closer.length === 0) this.log.report(unclosed({ text: (keyword as Token).text, span: head }, "end_for"));
    else if (closer.length > 1 || closer[0]?.key !== "end_for")
      this.log.report(problems.misspeltCloser(this.#placeOfLine(closer, head)));
    return closer.length > 0;
  }

  #placeOfLine(line: readonly Token[], { expansion }: Place): Place {
    return joinPlaces(this.placeOf(line[0] as Token, expansion), this.placeOf(line.at(-1) as Token, expansion));
  }

  protected nameOf({ parts, tokens: [stem] }: Template, span: Place): Token | undefined {
    // `parameter Time{k} = 3` has been reported as a broken definition of `Time`.
    if (this.bodies.get((stem as Token).key)?.macro.isBroken) return undefined;
    const values = parts.map((part) => (typeof part === "string" ? part : this.evaluate(part, "}", span)));
    if (values.includes(undefined)) return undefined;
    const text = values.join("");
    if (!this.#names.has(text)) {
      const tokens = tokenize(text);
      this.#names.set(text, tokens.length === 2 ? tokens[0] : undefined);
    }
    const name = this.#names.get(text);
    return name?.kind === "word" ? name : this.#report(name?.problem?.(span) ?? problems.invalidName(text, span));
  }

  /** Expands the tokens aside from the output. `place` is that of their form. */
  protected evaluate(written: readonly Token[], closer: string | undefined, place: Place): number | undefined {
    const { output, startsLine, erased } = this;
    const tokens: Token[] = [];
    [this.output, this.startsLine, this.erased] = [tokens, false, []];
    this.copy(this.fold(written), place.expansion);
    [this.output, this.startsLine, this.erased] = [output, startsLine, erased];
    for (const { parameter } of tokens) if (parameter !== undefined) this.pinned.add(parameter);
    const [first, second] = tokens;
    if (!first) return this.#report(unfinishedLine("a number", place));
    // Most are a counter alone, and need no parser.
    if (tokens.length === 2 && first.span.isComputed && first.kind === "number" && second?.key === closer)
      return Number(first.text);
    return wholeValue(tokens, closer, this.log);
  }

  #lose(form: Form): void {
    if (this.#lostForms.has(form)) return;
    this.#lostForms.add(form);
    const tokens = form.kind === "loop" ? form.body : form.tokens;
    for (const token of tokens) if (token.kind === "word") this.#lostWords.push(token);
    for (const template of form.kind === "loop" ? templatesIn(tokens) : [form]) this.#lostShapes.add(shapeOf(template));
  }

  #report(problem: Problem): undefined {
    this.log.report(problem);
  }
}

function computed({ start, end, expansion, pass }: Place): Place {
  return { start, end, expansion, pass, isComputed: true };
}
