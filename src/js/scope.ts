import * as js from "./builders.js";

/** Hands out identifiers that differ from each other and from those of the enclosing scopes. */
export class Scope {
  readonly #parent: Scope | undefined;
  readonly #taken = new Set<string>();
  readonly #lastSuffix = new Map<string, number>();

  constructor(parent?: Scope) {
    this.#parent = parent;
  }

  /** `stem` itself if that is free, else `stem_2`, `stem_3`, ... A stem is the compiler's word, never the user's. */
  fresh(stem: string): js.Identifier {
    let name = stem;
    let suffix = this.#lastSuffix.get(stem) ?? 1;
    while (this.#has(name)) name = `${stem}_${++suffix}`;
    if (suffix > 1) this.#lastSuffix.set(stem, suffix);
    this.#taken.add(name);
    return js.id(name);
  }

  #has(name: string): boolean {
    if (this.#taken.has(name)) return true;
    return this.#parent ? this.#parent.#has(name) : false;
  }
}
