import { codeFrame } from "./code-frame.js";
import type { Fix, Problem } from "./problem.js";
import type { SourceFile, Span } from "./source-file.js";

/** Lines and columns are 1-based; the end is excluded. */
export interface TextRange {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** An edit that mends a mistake: `text` takes the place of the range. */
export interface QuickFix extends TextRange {
  readonly title: string;
  readonly text: string;
}

/** A message about a range of a file. */
export interface Note extends TextRange {
  readonly message: string;
  readonly filename: string;
  /** The source line with the range underlined, as plain text. */
  readonly frame: string;
}

export interface Diagnostic extends Note {
  readonly severity: "error" | "warning";
  /** Stable across releases, unlike the message. */
  readonly code: string;
  readonly suggestion?: string;
  /** Alternatives, the likeliest first. */
  readonly fixes?: readonly QuickFix[];
  /** Related places, such as an earlier definition. */
  readonly notes: readonly Note[];
}

/** Thrown for source with errors. Its message is all of them, formatted. */
export class CompileError extends Error {
  override readonly name = "CompileError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}

export function toDiagnostics(problems: readonly Problem[], file: SourceFile): Diagnostic[] {
  const isPath = /^[^\n#]{1,260}\.(?:hmd|sim)$/i.test(file.text);
  return problems.map(({ severity = "error", code, message, span, notes = [], fixes = [], ...problem }) => {
    const suggestion = isPath ? "the source is the text of a file, and not its name" : problem.suggestion;
    return {
      severity,
      code,
      ...toNote(message, span, file),
      ...(suggestion === undefined ? {} : { suggestion }),
      ...(fixes.length === 0 || isPath ? {} : { fixes: fixes.map((fix) => toQuickFix(fix, file)) }),
      notes: notes.map((note) => toNote(note.message, note.span, file)),
    };
  });
}

function toNote(message: string, span: Span, file: SourceFile): Note {
  const start = file.locate(span.start);
  const end = file.locate(span.end);
  const frame = codeFrame(file, start, end);
  return { message, filename: file.filename, ...start, endLine: end.line, endColumn: end.column, frame };
}

function toQuickFix({ span, text, isLineBelow }: Fix, file: SourceFile): QuickFix {
  const { line: endLine, column: endColumn } = file.locate(span.end);
  if (isLineBelow) {
    const column = file.lineText(endLine).length + 1;
    return { title: `Add ${text}`, text: `\n${text}`, line: endLine, column, endLine, endColumn: column };
  }
  const title = text === "" ? `Remove ${file.slice(span)}` : `Change to ${text.trim()}`;
  return { title, text, ...file.locate(span.start), endLine, endColumn };
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  return [formatNote(`${diagnostic.severity}[${diagnostic.code}]`, diagnostic), ...formatDetails(diagnostic)].join(
    "\n",
  );
}

/** What follows a diagnostic's code frame. */
export function formatDetails({ suggestion, notes }: Diagnostic): string[] {
  return [
    ...(suggestion === undefined ? [] : [`  help: ${suggestion}`]),
    ...notes.map((note) => formatNote("note", note)),
  ];
}

function formatNote(label: string, { filename, line, column, message, frame }: Note): string {
  return `${filename}:${line}:${column}: ${label}: ${message}\n${frame}`;
}
