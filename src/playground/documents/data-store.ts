// The bytes of the drafts' data files. They go to IndexedDB, since they would soon fill the storage that holds the texts.

const storeName = "files";

export class DataStore {
  /** Those that are on their way, or that the storage would not take. They last as long as the page. */
  readonly #unstored = new Map<string, Uint8Array>();
  #database: Promise<IDBDatabase> | undefined;

  get areAllStored(): boolean {
    return this.#unstored.size === 0;
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    const bytes = this.#unstored.get(key) ?? (await this.#use((store) => store.get(key)).catch(() => undefined));
    return bytes instanceof Uint8Array ? bytes : undefined;
  }

  /** Returns whether the bytes will outlast the page. A key's bytes never change, so they are written once. */
  async put(key: string, bytes: Uint8Array): Promise<boolean> {
    this.#unstored.set(key, bytes);
    try {
      if ((await this.#use((store) => store.count(key))) === 0) await this.#use((store) => store.put(bytes, key));
      this.#unstored.delete(key);
      return true;
    } catch {
      return false;
    }
  }

  async delete(key: string): Promise<void> {
    this.#unstored.delete(key);
    await this.#use((store) => store.delete(key)).catch(() => undefined);
  }

  async #use<Result>(ask: (store: IDBObjectStore) => IDBRequest<Result>): Promise<Result> {
    this.#database ??= openDatabase();
    const transaction = (await this.#database).transaction(storeName, "readwrite");
    const request = ask(transaction.objectStore(storeName));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }
}

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("mexec.playground.data.v1");
    request.onupgradeneeded = () => request.result.createObjectStore(storeName);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
