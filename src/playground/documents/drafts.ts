// Edited texts, each under a key of its own in the browser's storage, so that keeping one never replaces another.
import type { DataFile } from "./data.js";
import { DataStore } from "./data-store.js";
import { type Sheet, toSheet, toTexts } from "./sheet.js";

export interface Draft extends Sheet {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly editedAt: number;
}

const prefix = "mexec.playground.draft.v1.";

const origins: readonly DataFile["origin"][] = ["disk", "copy", "chosen", "link", "example"];

export class Drafts {
  /** Those that the storage would not take. They last as long as the page. */
  readonly #unstored = new Map<string, Draft>();
  readonly #data = new DataStore();

  get areAllStored(): boolean {
    return this.#unstored.size === 0 && this.#data.areAllStored;
  }

  /** The latest first. */
  list(): Draft[] {
    const keys = withStorage((storage) => Object.keys(storage)) ?? [];
    const stored = keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    return [...new Set([...stored, ...this.#unstored.keys()])]
      .flatMap((id) => this.get(id) ?? [])
      .sort((left, right) => right.editedAt - left.editedAt);
  }

  /** Its files have no bytes. */
  get(id: string): Draft | undefined {
    const data = this.#unstored.get(id) ?? withStorage((storage) => JSON.parse(storage.getItem(prefix + id) ?? ""));
    const sheet = toSheet(data);
    if (!sheet) return undefined;
    const files = Array.isArray(data.files) ? data.files.flatMap(toFile) : [];
    return { ...sheet, files, home: toTexts(data).home, id, editedAt: Number(data.editedAt) || 0 };
  }

  /** With the bytes of its files. */
  async open(id: string): Promise<Draft | undefined> {
    const draft = this.get(id);
    if (!draft) return undefined;
    const files = draft.files.map(async (file) => {
      const bytes = await this.#data.get(file.key);
      return bytes ? { ...file, bytes } : { ...file, problem: "the browser has not kept it" };
    });
    return { ...draft, files: await Promise.all(files) };
  }

  /** The text is stored at once. Returns whether all of the draft will outlast the page. */
  async put(draft: Draft): Promise<boolean> {
    const before = this.get(draft.id)?.files ?? [];
    const files = draft.files.map(({ bytes, problem, ...record }) => record);
    this.#unstored.set(draft.id, { ...draft, files });
    withStorage((storage) => {
      storage.setItem(prefix + draft.id, JSON.stringify({ ...draft, files }));
      this.#unstored.delete(draft.id);
    });
    const isStored = !this.#unstored.has(draft.id);
    const added = draft.files.filter(({ key }) => !before.some((file) => file.key === key));
    const areKept = await Promise.all(added.map(({ key, bytes }) => !bytes || this.#data.put(key, bytes)));
    // If the storage still has the older draft, it needs its files.
    if (isStored) this.#release(before.filter(({ key }) => !files.some((file) => file.key === key)));
    return isStored && areKept.every(Boolean);
  }

  delete(id: string): void {
    const files = this.get(id)?.files ?? [];
    this.#unstored.delete(id);
    withStorage((storage) => storage.removeItem(prefix + id));
    this.#release(files);
  }

  /** Drafts may share a file. */
  #release(files: readonly DataFile[]): void {
    if (files.length === 0) return;
    const needed = new Set(this.list().flatMap((draft) => draft.files.map(({ key }) => key)));
    for (const { key } of files) if (!needed.has(key)) void this.#data.delete(key);
  }
}

function toFile(data: unknown): DataFile[] {
  const { path, key, name, origin: word } = toTexts(data);
  const origin = origins.find((each) => each === word);
  if (path === undefined || key === undefined || !origin) return [];
  return [{ path, key, name, origin, savedAt: Number(Object(data).savedAt) || undefined }];
}

/** Storage may be forbidden, full, or hold anything. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
