// The problems of a model, as its author should see them: in the text that was written, and not in its expansion.
import { type Problem, ProblemLog } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { describePass, type Expansion, expansionsOf, type Place } from "./token.js";

/** A mistake in the lines of a `for` is kept only for the first pass in which it arises. */
export class ModelLog extends ProblemLog {
  /** The codes of the problems at each place in a `for`. */
  readonly #codes = new Map<string, Set<string>>();

  override report(problem: Problem): void {
    const { span, code } = problem;
    if ((span as Place).pass) {
      const codes = this.#codes.get(keyOf(span)) ?? new Set();
      if (codes.has(code)) return;
      this.#codes.set(keyOf(span), codes.add(code));
    }
    super.report(problem);
  }

  override wouldDrop(code: string, span: Span): boolean {
    return this.isFull || Boolean((span as Place).pass && this.#codes.get(keyOf(span))?.has(code));
  }

  /** In the order of the text. */
  override get problems(): Problem[] {
    const explained = super.problems.map((problem) => explainExpansions(explainPass(problem)));
    return explained.sort((left, right) => left.span.start - right.span.start);
  }
}

function keyOf(place: Place): string {
  return trace(place)
    .map(({ start }) => start)
    .join();
}

function explainPass(problem: Problem): Problem {
  const { code, message, span, notes = [] } = problem;
  const pass = code !== "too-many-errors" && describePass(span);
  // An edit that suits one pass would put its number in place of the counter.
  const fixes = problem.fixes?.filter((fix) => !(fix.span as Place).isComputed);
  const explained = { ...problem, fixes, message: pass ? `${message} (${pass})` : message };
  const [earlier] = notes;
  if (!pass || !earlier || keyOf(earlier.span) !== keyOf(span)) return explained;
  const counter = (span as Place).pass?.counter.text;
  const suggestion =
    code === "duplicate-name"
      ? `give each pass a name of its own, with \`{${counter}}\` in it, or declare it outside the \`for\``
      : "an earlier pass of the `for` says the same";
  return { ...explained, suggestion, notes: [] };
}

/** Moves a problem inside a macro's text to the use of the macro, with a note for each definition on the way. */
export function explainExpansions(problem: Problem): Problem {
  const [span = problem.span, ...notes] = trace(problem.span);
  const related = (problem.notes ?? []).flatMap((note) => {
    const [use = note.span, ...inner] = trace(note.span);
    const pass = describePass(note.span);
    return [{ message: pass ? `${note.message} (${pass})` : note.message, span: use }, ...inner.map(toNote)];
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
