// Makes edits of the suggestions that say exactly what to write.
import { meaningOfCommas } from "../source/characters.js";
import type { Diagnostic, Note } from "../source/diagnostic.js";
import type { SourceFile, Span } from "../source/source-file.js";
import type { Document, Edit } from "./document.js";
import { oneLine } from "./passages.js";
import { emptyAt, lineEndAt, lineStartAt, textAt } from "./spans.js";

interface Fix extends Edit {
  readonly title: string;
}

export function spanOf(file: SourceFile, { line, column, endLine, endColumn }: Note): Span {
  return { start: file.offsetOf({ line, column }), end: file.offsetOf({ line: endLine, column: endColumn }) };
}

/** `file` holds the document's text. */
export function fixesFor(document: Document, file: SourceFile, diagnostic: Diagnostic): Fix[] {
  // A mistake inside a text macro is reported at the use, and mended in the definition.
  const innermost = diagnostic.notes.findIndex(({ message }) => !/^In the text of `[^`]*`\.$/.test(message));
  const place = (innermost < 0 ? diagnostic.notes.at(-1) : diagnostic.notes[innermost - 1]) ?? diagnostic;
  const span = spanOf(file, place);
  const { code, suggestion = "" } = diagnostic;
  if (code === "unterminated-macro" || code === "unclosed-block") return addCloser(document, span, diagnostic);
  if (code === "decimal-comma" || code === "thousands-separator") return settleCommas(document.text, span, code);
  if (code === "ambiguous-sign") return [replace(span, `(${textAt(document.text, span)})`)];
  const misspelt = /^Expected `(end_macro)`, but found `end/i.exec(diagnostic.message)?.[1];
  const offered = misspelt ?? replacements.map((pattern) => pattern.exec(suggestion)?.[1]).find(Boolean);
  if (offered) return [replace(withoutUnit(document.text, span), offered)];
  return translateHabit(document.text, span, suggestion);
}

/** Suggestions that quote what should stand in place of the marked text. */
const replacements = [
  /^did you mean `([^`]+)`/,
  /^the natural logarithm is `(log)`/,
  /^a (?:call|function) needs parentheses: `([^`]+)`/,
  /^write `(ELSE IF)`/,
  /^write (\w+\(\S+\)) to use its value/,
];

/** Operators and units from other languages: a suggestion, what is then written at the mark, and what should be. */
const habits: readonly (readonly [suggestion: RegExp, written: RegExp, meant: string])[] = [
  [/^compare with a single/, /^=/, ""],
  [/^write `<>`/, /^!=/, "<>"],
  [/^write `<>`/, /^! */, "NOT "],
  [/^write `AND`/, /^&&?(?= )/, "AND"],
  [/^write `AND`/, /^\|\|?(?= )/, "OR"],
  [/^a remainder is/, /^%(?= +[\w(])/, "MOD"],
  [/^a power is `\*\*`/, /^\^/, "**"],
  [/^statements have no terminator/, /^;/, ""],
  [/^the units are/, /^s\w*/i, "SEC"],
  [/^the units are/, /^m\w*/i, "MIN"],
  [/^the units are/, /^h\w*/i, "HR"],
  [/^the units are/, /^d\w*/i, "DAY"],
  [/^the units are/, /^w\w*/i, "WK"],
];

function translateHabit(text: string, { start }: Span, suggestion: string): Fix[] {
  const rest = text.slice(start, lineEndAt(text, start));
  for (const [hint, pattern, meant] of habits) {
    const written = hint.test(suggestion) ? pattern.exec(rest)?.[0] : undefined;
    if (written === undefined) continue;
    const fix = replace({ start, end: start + written.length }, meant);
    return [meant === "" ? { ...fix, title: `Remove ${written}` } : fix];
  }
  return [];
}

function replace(span: Span, text: string): Fix {
  return { title: `Change to ${oneLine(text).trim()}`, span, text };
}

/** The `Mil` of `Mil.2`. */
function withoutUnit(text: string, span: Span): Span {
  const dot = textAt(text, span).search(/\.\d+$/);
  return dot > 0 ? { start: span.start, end: span.start + dot } : span;
}

function settleCommas(text: string, span: Span, code: string): Fix[] {
  const written = textAt(text, span);
  const separators = code === "thousands-separator" ? [""] : meaningOfCommas(written) === "either" ? [".", ""] : ["."];
  // Only in a list can they be separate values.
  const before = text.slice(lineStartAt(text, span.start), span.start);
  const isInList = /\w\s*[(:[]/.test(before);
  return [...separators, ...(isInList ? [", "] : [])].map((separator) =>
    replace(span, written.replaceAll(",", separator)),
  );
}

/** Only for a whole declaration or macro: where a BEGIN should end is for its author to say. */
function addCloser(document: Document, { start }: Span, { message }: Diagnostic): Fix[] {
  const closer = /`(end_\w+)`\.$/.exec(message)?.[1];
  const open = document.outline().find(({ extent }) => extent.start <= start && start < extent.end);
  if (!closer || !open) return [];
  return [{ title: `Add ${closer}`, span: emptyAt(lineEndAt(document.text, open.extent.end)), text: `\n${closer}` }];
}
