// The file of `mexec playground FILE`, and the data files that it names. Each is read anew when it is asked for, so that
// the page shows what another program has saved.
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { filesRead } from "../model/data-files.js";
import { holdsModel } from "../model/listing/detect.js";
import { languageOf } from "../playground/documents/recognise.js";
import { limits, type ServedData, type Source } from "../playground/protocol.js";
import { unreadableFile } from "../source/readable.js";
import { SourceFile } from "../source/source-file.js";
import { countOf } from "../source/wording.js";
import { Failure } from "./failure.js";
import { attempt, systemReason } from "./file-failure.js";
import { readSource } from "./input.js";
import { contains, realPath } from "./paths.js";
import { folderOf, locate } from "./simulate/files.js";

export class ServedFile {
  readonly #path: string;
  readonly #allowOutside: boolean;
  /** What has come from a pipe, which can be read only once. */
  readonly #fixed: Source | undefined;
  /** The page asks for the data every second, and the text seldom changes. */
  #named: { readonly text: string; readonly paths: readonly string[] } | undefined;

  /** Fails at once for a file that cannot be read. */
  static async open(path: string, { allowOutside }: { allowOutside: boolean }): Promise<ServedFile> {
    const first = await read(path);
    const isFile = path !== "-" && attempt("read", path, () => statSync(path)).isFile();
    return new ServedFile(path, allowOutside, isFile ? undefined : first);
  }

  private constructor(path: string, allowOutside: boolean, fixed: Source | undefined) {
    this.#path = path;
    this.#allowOutside = allowOutside;
    this.#fixed = fixed;
  }

  async source(): Promise<Source & Pick<ServedData, "home">> {
    const source = this.#fixed ?? (await read(this.#path));
    // A digest tells one model from another of its name, and puts no path into the browser's storage.
    const home = createHash("sha256").update(realPath(this.#path)).digest("hex");
    return { ...source, home: source.language === "model" ? home : undefined };
  }

  async data(): Promise<ServedData> {
    const { text, home } = await this.source();
    if (home === undefined) return { home, files: [] };
    if (this.#named?.text !== text) this.#named = { text, paths: filesRead(new SourceFile(text)) };
    return { home, files: this.#named.paths.map((path) => this.#describe(path)) };
  }

  /** Only of a path that the model names, and that it may read. */
  async bytesOf(wanted: string): Promise<Uint8Array> {
    const file = (await this.data()).files.find(({ path }) => path === wanted);
    if (!file || file.problem !== undefined) throw new Failure(file?.problem ?? "the model does not name it");
    try {
      return readFileSync(locate(this.#path, file.path));
    } catch (error) {
      throw new Failure(systemReason(error));
    }
  }

  #describe(path: string): ServedData["files"][number] {
    try {
      const target = locate(this.#path, path);
      if (!this.#allowOutside && !contains(folderOf(this.#path), target)) {
        return { path, problem: "it is outside the model's folder; add --allow-outside to permit that" };
      }
      const stats = statSync(target);
      if (!stats.isFile()) return { path, problem: "it is not a regular file" };
      if (stats.size <= limits.dataFileBytes) return { path, savedAt: stats.mtimeMs, size: stats.size };
      return { path, problem: `it is larger than the limit of ${countOf(limits.dataFileBytes, "byte")}` };
    } catch (error) {
      return { path, problem: systemReason(error) };
    }
  }
}

async function read(path: string): Promise<Source> {
  const file = await readSource(path);
  const problem = unreadableFile(file);
  if (problem) throw new Failure(`error: cannot open ${file.filename}: ${problem.message}`);
  const isModel = holdsModel(path, file.text) || (!/\.hmd$/i.test(path) && languageOf(file.text) === "model");
  return { language: isModel ? "model" : "macro", name: path === "-" ? "stdin" : basename(path), text: file.text };
}
