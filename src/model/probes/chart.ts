// What the numbers that a probed model reports stand for. A chart is plain data, and travels in the model's definition.
import type { SourceFile } from "../../source/source-file.js";
import { contexts } from "../check/contexts.js";
import type { ProbedPoint, Probes, Signal, Target } from "../lower/probes.js";
import type { ModelHeader } from "../runtime/plant/simulation.js";
import { type Expansion, expansionsOf, outermostUse, type Place, passesOf, type Token } from "../syntax/token.js";

export interface Chart {
  readonly logics: readonly ChartedLogic[];
  readonly points: readonly Point[];
}

export interface ChartedLogic {
  /** The name of a subroutine, or else the line that begins it, such as `process Gear at Mill`. */
  readonly title: string;
  readonly line: number;
  /** Its arguments, and then its locals. */
  readonly locals: readonly string[];
  /** Whether the logic that was running goes on after it, as after a subroutine or a preemption record. */
  readonly interrupts: boolean;
}

export interface Point {
  readonly logic: number;
  /** The first line of the statement, without comments. */
  readonly text: string;
  /** Where it is written, and then each use of a macro that brought it there. */
  readonly levels: readonly Level[];
  readonly targets: readonly Target[];
  readonly signal?: Signal;
  /** Those of each `for` around it, outermost first. */
  readonly counters?: readonly (readonly [name: string, value: number])[];
}

export interface Level {
  readonly line: number;
  readonly column: number;
  /** The macro in whose text this lies. The last level is in none. */
  readonly macro?: string;
  /** Whether a user would look for the statement here. One in a macro of one line is looked for at the use. */
  readonly isShown: boolean;
  /** Whether the point is the first of what stands here. A use of a macro may bring many. */
  readonly isFirst: boolean;
}

/** Of a model that was compiled with probes. */
export function chartIn(definition: ModelHeader): Chart {
  return (definition as ModelHeader & { readonly chart: Chart }).chart;
}

/** `tokens` are those that were parsed. */
export function chartOf({ logics, points, starts }: Probes, tokens: readonly Token[], file: SourceFile): Chart {
  const wording = new Wording(tokens, starts);
  const met = new Set<Expansion>();

  function levelsOf(place: Place, isFirst = true): Level[] {
    const { expansion } = place;
    const position = file.locate(place.start);
    if (!expansion) return [{ ...position, isShown: true, isFirst }];
    const outer = levelsOf(expansion.use, !met.has(expansion));
    met.add(expansion);
    if (expansion.replacement !== undefined) return outer;
    return [{ ...position, macro: expansion.macro, isShown: expansion.isMultiline, isFirst }, ...outer];
  }

  return {
    logics: logics.map(({ place, scope }) => ({
      title: scope?.subroutine?.name.text ?? wording.ofHead(place),
      line: file.locate(outermostUse(place).start).line,
      locals: Array.from(scope?.locals.values() ?? [], ({ name }) => name.text),
      interrupts: scope?.subroutine !== undefined || scope?.context === contexts.preemption,
    })),
    points: points.map((point) => {
      const { logic, targets, signal } = point;
      const [place, text] = wording.ofPoint(point);
      const counters = passesOf(place).map(({ counter, value }) => [counter.text, value] as const);
      return {
        logic,
        text,
        levels: levelsOf(place),
        targets,
        ...(signal && { signal }),
        ...(place.pass && { counters }),
      };
    }),
  };
}

/** Words that belong to the statement around the one that they follow. */
const enders = ["else", "end", "}", "until", "while", "do"];

/** The tree keeps only the place where a statement begins, so its text is put together from the tokens. */
class Wording {
  readonly #indexes = new Map<string, number>();
  /** Numbers the expansions and the passes, for the keys of the places in them. */
  readonly #origins = new Map<object | undefined, number>();
  readonly #starts: ReadonlySet<number>;

  constructor(
    private readonly tokens: readonly Token[],
    starts: readonly Place[],
  ) {
    for (const [index, { span }] of tokens.entries()) {
      const key = this.#keyOf(span);
      // In a listing, a `do` that the conversion has added has the place of the statement after it.
      if (!this.#indexes.has(key) || tokens[index - 1]?.key === "do") this.#indexes.set(key, index);
    }
    this.#starts = new Set(starts.map((place) => this.#indexOf(place)));
  }

  ofHead(place: Place): string {
    return this.#textFrom(this.#findBack(place, ({ startsLine }) => startsLine));
  }

  ofPoint({ place, isClosingTest }: ProbedPoint): [Place, string] {
    if (!isClosingTest) return [place, this.#textFrom(this.#indexOf(place))];
    const first = this.#findBack(place, ({ key }) => key === "while" || key === "until");
    return [(this.tokens[first] as Token).span, this.#textFrom(first)];
  }

  #keyOf({ expansion, pass, start }: Place): string {
    const origins = this.#origins;
    for (const origin of [expansion, pass]) if (!origins.has(origin)) origins.set(origin, origins.size);
    return `${origins.get(expansion)} ${origins.get(pass)} ${start}`;
  }

  #indexOf(place: Place): number {
    return this.#indexes.get(this.#keyOf(place)) ?? 0;
  }

  #findBack(place: Place, isWanted: (token: Token) => boolean): number {
    let index = this.#indexOf(place);
    while (index > 0 && !isWanted(this.tokens[index] as Token)) index--;
    return index;
  }

  #textFrom(first: number): string {
    let end = first + 1;
    while (!this.#endsBefore(end)) end++;
    return this.#spell(this.tokens.slice(first, end));
  }

  #endsBefore(index: number): boolean {
    const token = this.tokens[index];
    if (!token || token.startsLine || this.#starts.has(index)) return true;
    return enders.includes(token.key) && this.tokens[index - 1]?.key !== "wait";
  }

  /** As they stand in the innermost text that holds them all. Its macros keep their names, and counters have their values. */
  #spell(tokens: readonly Token[]): string {
    const chains = tokens.map(({ span }) => expansionsOf(span));
    const [first = []] = chains;
    const shared = first.filter((expansion, depth) => chains.every((chain) => chain[depth] === expansion)).length;
    let text = "";
    let previous: Place | undefined;
    for (const [index, token] of tokens.entries()) {
      const inner = chains[index]?.[shared];
      const place = inner?.use ?? token.span;
      if (inner && place === previous) continue;
      if (previous && previous.end !== place.start) text += " ";
      text += inner?.macro ?? spelling(token);
      previous = place;
    }
    return text;
  }
}

function spelling({ kind, text, unit }: Token): string {
  if (kind === "string") return `"${text}"`;
  return unit === undefined ? text : `${text}.${unit}`;
}
