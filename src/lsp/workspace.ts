import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../source/diagnostic.js";
import type { Checker } from "./checker.js";
import { protocolDiagnostic } from "./convert.js";
import { OpenFile } from "./open-file.js";

/** The files that are open in the editor, whose diagnostics it keeps up to date. Nothing is read from the disk. */
export class Workspace {
  readonly #connection: Connection;
  readonly #checker: Checker;
  readonly #files = new Map<string, OpenFile>();
  readonly #checks = new WeakMap<OpenFile, Promise<readonly Diagnostic[] | undefined>>();

  constructor(connection: Connection, checker: Checker) {
    this.#connection = connection;
    this.#checker = checker;
    const edited = new TextDocuments(TextDocument);
    edited.onDidChangeContent(({ document }) => {
      const file = new OpenFile(document);
      this.#files.set(file.uri, file);
      this.#checks.set(file, this.#check(file));
    });
    edited.onDidClose(({ document: { uri } }) => {
      this.#files.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    edited.listen(connection);
  }

  get(uri: string): OpenFile | undefined {
    return this.#files.get(uri);
  }

  /** Undefined for a version that was replaced before it was checked. */
  async diagnosticsOf(file: OpenFile): Promise<readonly Diagnostic[] | undefined> {
    return this.#checks.get(file);
  }

  async #check(file: OpenFile): Promise<readonly Diagnostic[] | undefined> {
    const { uri, version, source } = file;
    const isLatest = (): boolean => this.#files.get(uri) === file;
    try {
      const found = await this.#checker.check(source, isLatest);
      if (!found || !isLatest()) return found;
      const diagnostics = found.map((diagnostic) => protocolDiagnostic(file, diagnostic));
      await this.#connection.sendDiagnostics({ uri, version, diagnostics });
      return found;
    } catch (error) {
      this.#connection.console.error(`Checking ${uri} failed: ${error instanceof Error ? error.stack : error}`);
      return undefined;
    }
  }
}
