import { type Connection, type Disposable, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Scenario } from "../model/analyse.js";
import type { Verdict } from "../service/diagnostics.js";
import type { Diagnostic } from "../source/diagnostic.js";
import type { Checker } from "./checker.js";
import { type Client, protocolDiagnostic } from "./convert.js";
import { OpenFile } from "./open-file.js";

/** Scenarios wait for a pause in the typing, in milliseconds, so that the next keystroke finds the checker free. */
const pauseBeforeScenarios = 300;

/** The files that are open in the editor, whose diagnostics it keeps up to date. Nothing is read from the disk. */
export class Workspace {
  readonly #connection: Connection;
  readonly #checker: Checker;
  readonly #client: Client;
  readonly #listening: Disposable;
  readonly #files = new Map<string, OpenFile>();
  readonly #checks = new WeakMap<OpenFile, Promise<Verdict | undefined>>();
  /** What was last sent for each version. */
  readonly #shown = new WeakMap<OpenFile, readonly Diagnostic[]>();
  readonly #withFailingScenarios = new Set<string>();

  constructor(connection: Connection, checker: Checker, client: Client) {
    this.#client = client;
    this.#connection = connection;
    this.#checker = checker;
    const edited = new TextDocuments(TextDocument);
    edited.onDidChangeContent(({ document }) => {
      const file = new OpenFile(document);
      this.#files.set(file.uri, file);
      const check = this.#check(file);
      this.#checks.set(file, check);
      void check.then((verdict) => this.#publish(file, verdict));
    });
    edited.onDidClose(({ document: { uri } }) => {
      this.#files.delete(uri);
      this.#withFailingScenarios.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    this.#listening = edited.listen(connection);
  }

  /** From now on it takes no edits, and sends nothing. */
  close(): void {
    this.#listening.dispose();
    this.#files.clear();
  }

  get(uri: string): OpenFile | undefined {
    return this.#files.get(uri);
  }

  /** Without those of scenarios. Undefined for a version that was replaced before it was checked. */
  async diagnosticsOf(file: OpenFile): Promise<readonly Diagnostic[] | undefined> {
    return (await this.#checks.get(file))?.diagnostics;
  }

  /** The same, with those of scenarios once they are on show. */
  async shownFor(file: OpenFile): Promise<readonly Diagnostic[]> {
    return this.#shown.get(file) ?? (await this.diagnosticsOf(file)) ?? [];
  }

  /**
   * Each scenario takes as long to check as the model, so the model's own diagnostics go first. But errors of scenarios
   * that are on show wait for the whole check, or they would flicker.
   */
  async #publish(file: OpenFile, verdict: Verdict | undefined): Promise<void> {
    if (!verdict) return;
    const { diagnostics, scenarios } = verdict;
    const isEarly = !this.#withFailingScenarios.has(file.uri);
    if (isEarly) this.#send(file, diagnostics);
    if (isEarly && scenarios.length > 0) await new Promise((resolve) => setTimeout(resolve, pauseBeforeScenarios));
    const added: Diagnostic[] = [];
    for (const scenario of scenarios) added.push(...((await this.#check(file, scenario))?.diagnostics ?? []));
    if (!this.#isLatest(file)) return;
    if (added.length > 0) this.#withFailingScenarios.add(file.uri);
    else this.#withFailingScenarios.delete(file.uri);
    if (!isEarly || added.length > 0) this.#send(file, [...diagnostics, ...added]);
  }

  async #check(file: OpenFile, scenario?: Scenario): Promise<Verdict | undefined> {
    try {
      return await this.#checker.check({ source: file.source, scenario }, () => this.#isLatest(file));
    } catch (error) {
      this.#connection.console.error(`Checking ${file.uri} failed: ${error instanceof Error ? error.stack : error}`);
      return undefined;
    }
  }

  #send(file: OpenFile, found: readonly Diagnostic[]): void {
    if (!this.#isLatest(file)) return;
    this.#shown.set(file, found);
    const diagnostics = found.map((diagnostic) => protocolDiagnostic(file, diagnostic, this.#client));
    const version = this.#client.publishDiagnostics?.versionSupport && { version: file.version };
    void this.#connection.sendDiagnostics({ uri: file.uri, ...version, diagnostics });
  }

  #isLatest(file: OpenFile): boolean {
    return this.#files.get(file.uri) === file;
  }
}
