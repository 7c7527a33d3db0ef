// Edited texts, each under a key of its own in the browser's storage, so that keeping one never replaces another.
import { type Sheet, toSheet } from "./sheet.js";

export interface Draft extends Sheet {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly editedAt: number;
}

const prefix = "mexec.playground.draft.v1.";

export function newDraftId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export class Drafts {
  /** Those that the storage would not take. They last as long as the page. */
  readonly #unstored = new Map<string, Draft>();

  get areAllStored(): boolean {
    return this.#unstored.size === 0;
  }

  /** The latest first. */
  list(): Draft[] {
    const keys = withStorage((storage) => Object.keys(storage)) ?? [];
    const stored = keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    return [...new Set([...stored, ...this.#unstored.keys()])]
      .flatMap((id) => this.get(id) ?? [])
      .sort((left, right) => right.editedAt - left.editedAt);
  }

  get(id: string): Draft | undefined {
    const data = this.#unstored.get(id) ?? withStorage((storage) => JSON.parse(storage.getItem(prefix + id) ?? ""));
    const sheet = toSheet(data);
    return sheet && { ...sheet, id, editedAt: Number(data.editedAt) || 0 };
  }

  /** Returns whether the draft will outlast the page. */
  put(draft: Draft): boolean {
    this.#unstored.set(draft.id, draft);
    withStorage((storage) => {
      storage.setItem(prefix + draft.id, JSON.stringify(draft));
      this.#unstored.delete(draft.id);
    });
    return !this.#unstored.has(draft.id);
  }

  delete(id: string): void {
    this.#unstored.delete(id);
    withStorage((storage) => storage.removeItem(prefix + id));
  }
}

/** Storage may be forbidden, full, or hold anything. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
