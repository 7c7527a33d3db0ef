import { codeFrame } from "../../source/code-frame.js";
import { CompileError, type Diagnostic, type Note } from "../../source/diagnostic.js";
import type { SourceFile, Span } from "../../source/source-file.js";
import { describeFault, Failure, isLocated } from "../failure.js";

export interface Excerpt {
  readonly file: SourceFile;
  readonly span: Span;
}

export function whole(file: SourceFile): Excerpt {
  return { file, span: { start: 0, end: file.text.length } };
}

interface Patch {
  readonly file: SourceFile;
  /** Where it starts in the patchwork. */
  readonly firstLine: number;
  /** What turns a line of the patchwork into the line of the file. */
  readonly shift: number;
}

/** One text made of excerpts from several, which can tell where each of its places came from. Columns are kept. */
export class Patchwork {
  readonly text: string;
  readonly #patches: Patch[] = [];

  constructor(excerpts: readonly Excerpt[]) {
    let firstLine = 1;
    const texts = excerpts.map(({ file, span }) => {
      const start = file.locate(span.start);
      this.#patches.push({ file, firstLine, shift: start.line - firstLine });
      firstLine += file.locate(span.end).line - start.line + 1;
      return " ".repeat(start.column - 1) + file.slice(span);
    });
    this.text = texts.join("\n");
  }

  fileAt(line: number): SourceFile {
    return this.#patchAt(line).file;
  }

  relocate(diagnostic: Diagnostic): Diagnostic {
    return { ...this.#relocateNote(diagnostic), notes: diagnostic.notes.map((note) => this.#relocateNote(note)) };
  }

  /** Compiles or runs the text, and makes any error point into the file that it came from. */
  relocating<Result>(run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      if (error instanceof CompileError) throw new CompileError(error.diagnostics.map((each) => this.relocate(each)));
      if (!isLocated(error)) throw error;
      const { file, shift } = this.#patchAt(error.line);
      throw new Failure(describeFault(Object.assign(error, { line: error.line + shift }), file) ?? error.message);
    }
  }

  #relocateNote<Kind extends Note>(note: Kind): Kind {
    const { file, shift } = this.#patchAt(note.line);
    const start = { line: note.line + shift, column: note.column };
    const end = { line: note.endLine + shift, column: note.endColumn };
    return {
      ...note,
      filename: file.filename,
      line: start.line,
      endLine: end.line,
      frame: codeFrame(file, start, end),
    };
  }

  #patchAt(line: number): Patch {
    return this.#patches.findLast(({ firstLine }) => firstLine <= line) as Patch;
  }
}
