// What the parser made of each token, and what it looked for. Only an editor asks for this, so a compilation keeps none.
import type { Token } from "./token.js";

/** What the name at some place must stand for. A `facility` is a location or a resource, and `storage` can be assigned. */
export type Referent = Declarable | "facility" | "storage" | "value" | "function" | "figure" | "location or network";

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
  | "measure"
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

/** Something that the parser would have accepted at the caret. */
export type Wish = { readonly phrase: Phrase } & (
  | { readonly keyword: string }
  | { readonly referent: Referent | "statement" | "declaration" }
);

/**
 * The notes on a list of tokens, by position. They are kept in columns, since an editor has them made at every key.
 * Where the parser reads a token again after a mistake, the later note stands.
 */
export class Notes {
  readonly roles: (Role | undefined)[];
  readonly referents: (Referent | undefined)[];
  /** The innermost that holds each token. */
  readonly phrases: (Phrase | undefined)[];
  /** Keywords that an empty macro of the same name took out of the tokens, each with the position of the token before. */
  readonly erased: { readonly token: Token; readonly position: number }[] = [];
  readonly wishes: Wish[] = [];
  #phrase: Phrase | undefined;

  /** `outer` holds all phrases, if the tokens are a macro's text. `caret` is a token that stands for the editor's cursor. */
  constructor(
    readonly tokens: readonly Token[],
    outer?: Phrase,
    readonly caret?: Token,
  ) {
    this.roles = new Array(tokens.length);
    this.referents = new Array(tokens.length);
    this.phrases = new Array(tokens.length);
    this.#phrase = outer;
  }

  begin(kind: Phrase["kind"], keyword: string, first: Token, start: number): void {
    this.#phrase = { kind, keyword, first, start, parent: this.#phrase };
  }

  end(): void {
    this.#phrase = this.#phrase?.parent;
  }

  pass(position: number, role: Role, referent?: Referent): void {
    this.roles[position] = role;
    this.referents[position] = referent;
    this.phrases[position] = this.#phrase;
  }

  wishKeyword(keyword: string): void {
    if (this.#phrase) this.wishes.push({ keyword, phrase: this.#phrase });
  }

  wish(referent: Referent | "statement" | "declaration"): void {
    if (this.#phrase) this.wishes.push({ referent, phrase: this.#phrase });
  }
}
