// What the parser made of each token, and what it looked for. Only an editor asks for this, so a compilation keeps none.
import type { Token } from "./token.js";

/** What the name at some place must stand for. A `facility` is a location or a resource, and `storage` can be assigned. */
export type Referent = Declarable | "facility" | "storage" | "value" | "function" | "location or network";

export type Declarable =
  | "entity"
  | "location"
  | "resource"
  | "variable"
  | "attribute"
  | "array"
  | "distribution"
  | "table"
  | "file"
  | "subroutine"
  | "called downtime"
  | "calendar"
  | "cycle"
  | "network"
  | "node"
  | "argument"
  | "local"
  | "label"
  | "text macro"
  | "parameter"
  | "scenario";

export type Role =
  /** A keyword, a symbol, a number or a string. */
  | "syntax"
  /** The first token of a macro's text, where the macro's name was wanted as a keyword. */
  | "macro as keyword"
  | "sign"
  | "mentions"
  | "declares"
  /** It was passed over after a mistake. */
  | "skipped";

/** A part of a model that may begin a line. A `heading` is `routing 1`, or the `off_shift` of a shift. */
export interface Phrase {
  readonly kind: "declaration" | "heading" | "row" | "routing line" | "statement" | "closer";
  /** The key of its first word. */
  readonly keyword: string;
  readonly first: Token;
  /** The position of `first`. */
  readonly start: number;
  readonly parent: Phrase | undefined;
}

/** The declaration that holds a phrase. */
export function rootOf(phrase: Phrase): Phrase {
  let root = phrase;
  while (root.parent) root = root.parent;
  return root;
}

/** What owns the logic that a phrase is part of, with its locals and labels: a declaration, a heading or a routing line. */
export function ownerOf(phrase: Phrase): Phrase {
  let owner = phrase;
  while (owner.kind === "statement" && owner.parent) owner = owner.parent;
  return owner;
}

export interface Note {
  readonly token: Token;
  readonly role: Role;
  readonly referent: Referent | undefined;
  /** The innermost that holds the token. */
  readonly phrase: Phrase;
}

/** Something that the parser would have accepted at the caret. */
export type Wish = { readonly phrase: Phrase } & (
  | { readonly keyword: string }
  | { readonly referent: Referent | "statement" | "declaration" }
);

export class Notes {
  /** By position. Where the parser reads tokens again after a mistake, the later note stands. */
  readonly notes: (Note | undefined)[] = [];
  /** Of keywords that an empty macro of the same name took out of the tokens. */
  readonly erased: Note[] = [];
  readonly wishes: Wish[] = [];
  #phrase: Phrase | undefined;
  readonly #caret: Token | undefined;

  /** `outer` holds all phrases, if the tokens are a macro's text. `caret` is a token that stands for the editor's cursor. */
  constructor(outer?: Phrase, caret?: Token) {
    this.#phrase = outer;
    this.#caret = caret;
  }

  begin(kind: Phrase["kind"], keyword: string, first: Token, start: number): void {
    this.#phrase = { kind, keyword, first, start, parent: this.#phrase };
  }

  end(): void {
    this.#phrase = this.#phrase?.parent;
  }

  pass(position: number, token: Token, role: Role, referent?: Referent): void {
    if (this.#phrase) this.notes[position] = { token, role, referent, phrase: this.#phrase };
  }

  passErased(token: Token): void {
    if (this.#phrase) this.erased.push({ token, role: "syntax", referent: undefined, phrase: this.#phrase });
  }

  wishKeyword(next: Token, keyword: string): void {
    if (next === this.#caret && this.#phrase) this.wishes.push({ keyword, phrase: this.#phrase });
  }

  wish(next: Token, referent: Referent | "statement" | "declaration"): void {
    if (next === this.#caret && this.#phrase) this.wishes.push({ referent, phrase: this.#phrase });
  }
}
