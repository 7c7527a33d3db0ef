// What the editor needs to know of `for`. The parser sees it expanded, and so notes nothing of its heads and its braces.
import { formsIn, type Loop, shapeOf, type Template } from "../../model/syntax/repetition/forms.js";
import { Repeater } from "../../model/syntax/repetition/repeater.js";
import type { Pass, Place, Token } from "../../model/syntax/token.js";
import type { Span } from "../../source/source-file.js";
import type { Word, WrittenLoop } from "./word.js";

/** With fewer tokens left than this, a loop has only its first pass and its last. */
const reserve = 100_000;
/** The compiler refuses what is deeper. */
const maxDepth = 400;

/** Reads the lines of every loop, whatever its bounds are, and tells the words what they stand for. */
export class NotingRepeater extends Repeater {
  /** In the order of each text. */
  readonly loops: WrittenLoop[] = [];
  readonly #wordAt: (span: Span) => Word;
  readonly #begun = new Set<Loop>();

  constructor(wordAt: (span: Span) => Word, ...rest: ConstructorParameters<typeof Repeater>) {
    super(...rest);
    this.#wordAt = wordAt;
    const [table] = rest;
    for (const text of [table.rest, ...table.definitions.flatMap(({ texts }) => texts)]) this.#mark(text, 0);
  }

  protected override *valuesOf(loop: Loop, first: number, last: number): Iterable<number> {
    if (first <= last || !this.#begun.has(loop)) yield first;
    this.#begun.add(loop);
    for (let value = first + 1; value < last && this.room > reserve; value++) yield value;
    if (first < last && this.room > reserve / 2) yield last;
  }

  /** A macro's text is also read alone, where its counters have no value. */
  protected override evaluate(written: readonly Token[], closer: string | undefined, place: Place): number {
    const value = super.evaluate(written, closer, place) ?? 1;
    return closer === "}" ? Math.abs(value) : value;
  }

  protected override markBroken(): void {}

  protected override emitCounter(token: Token, pass: Pass, span: Place): void {
    const word = this.#wordAt(span);
    word.counters = (word.counters ?? new Set()).add(this.#wordAt(pass.counter.span));
    super.emitCounter(token, pass, span);
  }

  protected override nameOf(form: Template, span: Place): Token | undefined {
    const name = super.nameOf(form, span);
    const { template } = this.#wordAt(span);
    if (template && name) template.key ||= name.key;
    return name;
  }

  #mark(tokens: readonly Token[], depth: number): void {
    if (depth > maxDepth) return;
    for (const { form } of formsIn(tokens)) {
      if (form.kind === "loop") this.#markLoop(form, depth);
      else this.#markTemplate(form, depth);
    }
  }

  #markLoop({ head, counter, bounds = [[], []], body, closer }: Loop, depth: number): void {
    const indexOf = (token: Token | undefined): number => this.#wordAt((token as Token).span).index;
    const loop: WrittenLoop = {
      counter: counter && this.#wordAt(counter.span),
      first: indexOf(head[0]),
      headLast: indexOf(head.at(-1)),
      last: indexOf(closer.at(-1) ?? body.at(-1) ?? head.at(-1)),
      isClosed: closer.length > 0,
      depth,
    };
    this.loops.push(loop);
    for (const { span } of [...head, ...closer]) this.#wordAt(span).loop = loop;
    for (const token of [head[0], bounds[0].at(-1), ...closer]) if (token) this.#wordAt(token.span).role = "syntax";
    if (loop.counter) loop.counter.counters = new Set([loop.counter]);
    this.#markArithmetic(head.slice(2), depth);
    this.#mark(body, depth + 1);
  }

  #markTemplate(form: Template, depth: number): void {
    const words = form.tokens.map(({ span }) => this.#wordAt(span));
    const template = { first: words[0] as Word, last: words.at(-1) as Word, shape: shapeOf(form), key: "" };
    let index = 0;
    for (const part of form.parts) {
      const word = words[index] as Word;
      word.template = template;
      word.isJoined ||= index > 0;
      if (typeof part !== "string") {
        const isClosed = part.at(-1)?.key === "}";
        this.#markArithmetic(form.tokens.slice(index, index + part.length + (isClosed ? 0 : 1)), depth);
        (words[index + 1] as Word).isJoined = true;
        if (isClosed) Object.assign(words[index + part.length] as Word, { template, isJoined: true });
      }
      index += typeof part === "string" ? 1 : part.length + 1;
    }
  }

  /** `tokens` begin with the `=` or the `{` in front. */
  #markArithmetic(tokens: readonly Token[], depth: number): void {
    tokens.forEach(({ span, key }, index) => {
      const word = this.#wordAt(span);
      const before = tokens[index - 1];
      const followsValue =
        before && (before.kind === "symbol" ? ")}".includes(before.key) : !this.#wordAt(before.span).isKeyword);
      word.isInArithmetic = true;
      if (key === "mod") word.role = "syntax";
      if ((key === "-" || key === "+") && !followsValue) word.role = "sign";
    });
    this.#mark(tokens, depth + 1);
  }
}
