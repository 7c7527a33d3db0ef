import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";

/** A range of the file, and the use of a macro that brought it here, if it is part of a macro's text. */
export interface Place extends Span {
  readonly expansion?: Expansion | undefined;
}

export interface Expansion {
  readonly macro: string;
  readonly use: Place;
  readonly isMultiline: boolean;
  /** Text from outside the file, given for a parameter. Its tokens have the span of the parameter's name. */
  readonly replacement: string | undefined;
}

export interface Token {
  readonly kind: "word" | "number" | "string" | "symbol" | "invalid" | "end";
  readonly key: string;
  /** As written; for a string, what is between the quotes. */
  readonly text: string;
  readonly span: Place;
  readonly startsLine: boolean;
  /** The 2 of the word `Mill.2`. */
  readonly unit?: number | undefined;
  /** For a number that is a parameter's whole text: the index of the parameter. */
  readonly parameter?: number | undefined;
  /** For the first token of an expansion: the word that was written, which may be a keyword after all. */
  readonly standsFor?: { readonly key: string; readonly tokenCount: number } | undefined;
  /** The uses of empty macros that follow the previous token on its line. They too may be keywords. */
  readonly erasedBefore?: readonly Token[] | undefined;
  /** What is wrong with an invalid token. It is reported when parsed, so that an unused macro may hold any text. */
  readonly problem?: ((span: Place) => Problem) | undefined;
  /** Set on the invalid token that stands for the use of a macro whose own mistake has been reported. */
  readonly isExcused?: true | undefined;
}

/** A copy with some fields changed. Spreading would give tokens many shapes, which makes the whole parser twice as slow. */
export function amend(token: Token, changes: Partial<Token>): Token {
  const { kind, key, text, span, startsLine, unit, parameter, standsFor, erasedBefore, problem, isExcused } = token;
  return Object.assign(
    { kind, key, text, span, startsLine, unit, parameter, standsFor, erasedBefore, problem, isExcused },
    changes,
  );
}

/** The word as it stands in the file, before any macro of that name was expanded. */
export function writtenKey(token: Token): string {
  return token.standsFor?.key ?? token.key;
}

/** Two places as one, if the same text holds both. */
export function joinPlaces(first: Place, last: Place): Place {
  const { start, end, expansion } = first;
  if (expansion !== last.expansion || last.end <= end) return first;
  return expansion ? { start, end: last.end, expansion } : { start, end: last.end };
}

/** The expansions that a place lies in, outermost first. */
export function expansionsOf(place: Place): Expansion[] {
  const chain: Expansion[] = [];
  for (let { expansion } = place; expansion; expansion = expansion.use.expansion) chain.unshift(expansion);
  return chain;
}

/** The place in the file's own text that brought a place here: itself, or the use of a macro. */
export function outermostUse(place: Place): Place {
  let use = place;
  while (use.expansion) use = use.expansion.use;
  return use;
}

/** Moves a problem inside a macro's text to the use of the macro, with a note for each definition on the way. */
export function explainExpansions(problem: Problem): Problem {
  const [span = problem.span, ...notes] = trace(problem.span);
  const related = (problem.notes ?? []).flatMap((note) => {
    const [use = note.span, ...inner] = trace(note.span);
    return [{ message: note.message, span: use }, ...inner.map(toNote)];
  });
  // A fix stays in the macro's text, unless that came from outside the file.
  const fixes = problem.fixes?.filter((fix) => (fix.span as Place).expansion?.replacement === undefined);
  return { ...problem, span, fixes, notes: [...notes.map(toNote), ...related] };
}

function trace(place: Place): Place[] {
  return [...expansionsOf(place).map(({ use }) => use), place];
}

function toNote(span: Place): { message: string; span: Span } {
  const { macro, replacement } = span.expansion as Expansion;
  const message = `In the text of \`${macro}\`${replacement === undefined ? "" : `, which is set to \`${replacement}\``}.`;
  return { message, span };
}
