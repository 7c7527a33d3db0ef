// Recognises what repetition is written with: `for ... end_for`, and names such as `Rack{k + 1}`. It evaluates nothing.
import { closestTo } from "../../../source/wording.js";
import { foldName } from "../../runtime/kernel/names.js";
import { amend, type Line, lineAt, type Token } from "../token.js";
import { reservedWords } from "../words.js";

/** The tokens of each part are as they are written. */
export interface Loop {
  readonly kind: "loop";
  /** The line of `for`. */
  readonly head: readonly Token[];
  /** Undefined if the head has no name for it. */
  readonly counter: Token | undefined;
  /** The first with its `to`. Undefined if the head is not of the form `for k = ... to ...`. */
  readonly bounds: readonly [first: readonly Token[], last: readonly Token[]] | undefined;
  readonly body: readonly Token[];
  /** The line of `end_for`, or of what was meant for it. Without one, the body is the rest of the text. */
  readonly closer: readonly Token[];
}

/** A name with numbers in it. */
export interface Template {
  readonly kind: "template";
  /** Text, or what follows a `{`: the tokens up to its `}`, and that. The last lacks its `}` if the line has none. */
  readonly parts: readonly (string | readonly Token[])[];
  readonly tokens: readonly Token[];
}

export type Form = Loop | Template;

/** After these, `{` opens a block of logic. */
const blockLeaders = new Set(["then", "else", "do", "begin"]);

export function hasLoop(tokens: readonly Token[]): boolean {
  return (
    tokens.some(({ key, startsLine }) => startsLine && (key === "for" || key === "end_for")) &&
    findLoops(tokens).size > 0
  );
}

/** The outermost forms of a text, each with the index of its first token, and of the first after it. */
export function* formsIn(
  tokens: readonly Token[],
  loops = findLoops(tokens),
): Generator<{ form: Form; start: number; end: number }> {
  for (let start = 0; start < tokens.length; start++) {
    const last = loops.get(start);
    const form = last === undefined ? templateAt(tokens, start) : loopAt(tokens, start, last);
    if (!form) continue;
    const end =
      start + (form.kind === "loop" ? form.head.length + form.body.length + form.closer.length : form.tokens.length);
    yield { form, start, end };
    start = end - 1;
  }
}

/** Those inside loops too. */
export function templatesIn(tokens: readonly Token[]): Template[] {
  return Array.from(formsIn(tokens, new Map()), ({ form }) => form as Template);
}

/** A token that takes the place of a whole form. No macro has its name. */
export function standIn(form: Form): Token {
  if (form.kind === "loop") return amend(form.head[0] as Token, { kind: "invalid", key: "" });
  const [first, last] = [form.tokens[0] as Token, form.tokens.at(-1) as Token];
  return amend(first, { kind: "invalid", key: "", span: { start: first.span.start, end: last.span.end } });
}

/** What all the names that a template could give have in common: `cell#_in` for `Cell{k}_In`. */
export function shapeOf({ parts }: Template): string {
  const text = parts.map((part) => (typeof part === "string" ? part : "0")).join("");
  return shapeOfName(foldName(text.replace(/\..*/, "")));
}

export function shapeOfName(key: string): string {
  return key.replace(/\d+/g, "#");
}

/**
 * For the index of each `for`, that of its closer, or of the end of the text. A line of logic may begin with FOR too,
 * below MOVE or USE, and a macro may be called `End_Job`. So slips are looked for only if the plain lines do not pair up.
 */
function findLoops(tokens: readonly Token[]): Map<number, number> {
  const plain = pairUp(tokens, isPlainHead, ([{ key }]) => key === "end_for");
  if (plain.open.length === 0 && !plain.hasStray) return plain.loops;
  const { loops, open } = pairUp(tokens, mayBeHead, mayBeCloser);
  const end = tokens.at(-1)?.kind === "end" ? tokens.length - 1 : tokens.length;
  for (const start of open) if (isPlainHead(lineAt(tokens, start))) loops.set(start, end);
  return loops;
}

type LineTest = (line: Line, previous: Token | undefined) => boolean;

function pairUp(tokens: readonly Token[], isHead: LineTest, isCloser: LineTest) {
  const loops = new Map<number, number>();
  const open: number[] = [];
  let hasStray = false;
  for (let index = 0; index < tokens.length; ) {
    const [line, previous] = [lineAt(tokens, index), tokens[index - 1]];
    if (line[0].startsLine && isHead(line, previous)) open.push(index);
    else if (line[0].startsLine && isCloser(line, previous)) {
      const head = open.pop();
      if (head === undefined) hasStray = true;
      else loops.set(head, index);
    }
    index += line.length;
  }
  return { loops, open, hasStray };
}

/** `for k in 1..3`, `fro k = 1 to 3` and the like count, so that they get one error, and their lines none. */
function mayBeHead(line: Line, previous: Token | undefined): boolean {
  const [{ key }, , third] = line;
  if (key !== "for") return !reservedWords.has(key) && hasBounds(line);
  if (hasBounds(line)) return true;
  return (
    previous?.key !== "move" &&
    (["=", "in", "from"].includes(third?.key ?? "") || line.some((token) => token.key === "to"))
  );
}

function isPlainHead(line: Line): boolean {
  return line[0].key === "for" && hasBounds(line);
}

function hasBounds(line: Line): boolean {
  return (
    line[2]?.key === "=" && line.some(({ key }, index) => index > 3 && key === "to" && line[index + 1]?.key !== "=")
  );
}

/** `end for`, `end_fro` and `next k` count likewise. */
function mayBeCloser([{ key }, second, third]: Line): boolean {
  if (key === "end_for") return true;
  if (second) return !third && (key === "end" ? second.key === "for" : key === "next" && second.kind === "word");
  return key.startsWith("end") && !reservedWords.has(key) && closestTo(key, ["end_for"]) !== undefined;
}

function loopAt(tokens: readonly Token[], start: number, last: number): Loop {
  const head = lineAt(tokens, start);
  const closer = tokens[last]?.kind === "word" ? lineAt(tokens, last) : [];
  const counter = head
    .slice(1)
    .find(({ kind, key, unit }) => kind === "word" && unit === undefined && !reservedWords.has(key));
  const to = head.findIndex(({ key }, index) => index > 3 && key === "to") + 1;
  const bounds = counter === head[1] && isPlainHead(head) ? ([head.slice(3, to), head.slice(to)] as const) : undefined;
  return { kind: "loop", head, counter, bounds, body: tokens.slice(start + head.length, last), closer };
}

/** A name runs on for as long as there is no gap, as in `Cell{i}_{j}`, `Mill{k}.2` and `Mill.{k}`. */
function templateAt(tokens: readonly Token[], start: number): Template | undefined {
  const first = tokens[start] as Token;
  if (first.kind !== "word" || blockLeaders.has(first.key)) return undefined;
  const parts: Template["parts"][number][] = [spell(first)];
  let end = start + 1;
  for (let next = tokens[end]; next && next.span.start === tokens[end - 1]?.span.end; next = tokens[end]) {
    const isText = next.kind === "word" || next.kind === "number" || (next.kind === "invalid" && next.text === ".");
    const part = next.key === "{" ? bracedAt(tokens, end + 1) : isText ? spell(next) : "";
    if (part.length === 0) break;
    parts.push(part);
    end += typeof part === "string" ? 1 : part.length + 1;
  }
  const hasNumber = parts.some((part) => typeof part !== "string");
  return hasNumber ? { kind: "template", parts, tokens: tokens.slice(start, end) } : undefined;
}

function spell({ text, unit }: Token): string {
  return unit === undefined ? text : `${text}.${unit}`;
}

function bracedAt(tokens: readonly Token[], start: number): Token[] {
  let end = start;
  for (let depth = 1; depth > 0 && tokens[end]?.startsLine === false; end++) {
    const { key } = tokens[end] as Token;
    depth += key === "{" ? 1 : key === "}" ? -1 : 0;
  }
  return tokens.slice(start, end);
}
