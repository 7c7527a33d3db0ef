const maxEntries = 256;
const maxKeyCharacters = 8_000_000;

/**
 * Keeps the most recently used compilations, bounded in number and in the total length of their keys, which
 * hold the source. Values are shared between callers, so they must be immutable.
 */
export class CompilationCache<Value extends object> {
  // A Map iterates in insertion order, so its first key is the least recently used.
  readonly #entries = new Map<string, Value>();
  #keyCharacters = 0;

  getOrCreate(key: string, create: () => Value): Value {
    const cached = this.#entries.get(key);
    if (cached) {
      this.#entries.delete(key);
      this.#entries.set(key, cached);
      return cached;
    }
    const value = create();
    this.#entries.set(key, value);
    this.#keyCharacters += key.length;
    this.#evict();
    return value;
  }

  #evict(): void {
    for (const key of this.#entries.keys()) {
      if (this.#entries.size <= maxEntries && this.#keyCharacters <= maxKeyCharacters) return;
      this.#entries.delete(key);
      this.#keyCharacters -= key.length;
    }
  }
}
