import type { Position, Range, TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { holdsModel } from "../model/listing/detect.js";
import type { Source } from "../service/diagnostics.js";
import type { Document, Edit } from "../service/document.js";
import { openDocument } from "../service/open.js";
import { SourceFile, type Span } from "../source/source-file.js";

/** One version of a file in the editor. */
export class OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly file: SourceFile;
  readonly source: Source;
  /** The same offsets as `file`, but the editor's lines, which do not end at U+2028 as the compilers' do. */
  readonly #lines: TextDocument;
  readonly #lineEnd: string;
  #document: Document | undefined;

  constructor(edited: TextDocument) {
    const { uri, languageId, version } = edited;
    const written = edited.getText();
    // A byte-order mark keeps its column.
    const text = written.replace(/^\uFEFF/, " ").replace(/\r\n?/g, "\n");
    this.uri = uri;
    this.version = version;
    this.file = new SourceFile(text);
    const isModel = languageId === "sim" || (languageId !== "hmd" && holdsModel(uri, text));
    this.source = { language: isModel ? "model" : "macro", text: this.file.text };
    this.#lines = TextDocument.create(uri, languageId, version, text);
    this.#lineEnd = /\r\n?|\n/.exec(written)?.[0] ?? "\n";
  }

  get document(): Document {
    this.#document ??= openDocument(this.source.language, this.source.text);
    return this.#document;
  }

  offsetAt(position: Position): number {
    return this.#lines.offsetAt(position);
  }

  positionAt(offset: number): Position {
    return this.#lines.positionAt(offset);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  textEdit({ span, text }: Edit): TextEdit {
    return { range: this.rangeOf(span), newText: text.replaceAll("\n", this.#lineEnd) };
  }
}
