import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { protocolDiagnostic } from "./convert.js";
import { OpenFile } from "./open-file.js";

/** Lets the request that comes with a keystroke go first, and a burst of changes be checked once. */
const checkDelayMilliseconds = 15;

/** The files that are open in the editor, whose diagnostics it keeps up to date. Nothing is read from the disk. */
export class Workspace {
  readonly #connection: Connection;
  readonly #options: { strict: boolean };
  readonly #edited = new TextDocuments(TextDocument);
  readonly #files = new Map<string, OpenFile>();
  readonly #checks = new Map<string, NodeJS.Timeout>();

  constructor(connection: Connection, options: { strict: boolean }) {
    this.#connection = connection;
    this.#options = options;
    this.#edited.onDidChangeContent(({ document: { uri } }) => {
      this.#forget(uri);
      this.#checks.set(
        uri,
        setTimeout(() => this.#check(uri), checkDelayMilliseconds),
      );
    });
    this.#edited.onDidClose(({ document: { uri } }) => {
      this.#forget(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    this.#edited.listen(connection);
  }

  get(uri: string): OpenFile | undefined {
    const edited = this.#edited.get(uri);
    if (edited && !this.#files.has(uri)) this.#files.set(uri, new OpenFile(edited, this.#options));
    return this.#files.get(uri);
  }

  #forget(uri: string): void {
    clearTimeout(this.#checks.get(uri));
    this.#checks.delete(uri);
    this.#files.delete(uri);
  }

  #check(uri: string): void {
    const file = this.get(uri);
    if (!file) return;
    try {
      const diagnostics = file.diagnostics.map((diagnostic) => protocolDiagnostic(file, diagnostic));
      void this.#connection.sendDiagnostics({ uri, version: file.version, diagnostics });
    } catch (error) {
      // A fault of a compiler's must not end the session, as it would from a timer.
      this.#connection.console.error(`Checking ${uri} failed: ${error instanceof Error ? error.stack : error}`);
    }
  }
}
