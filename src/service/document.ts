// What the service knows of a file, in terms that are the same for both languages. Places are offsets into its text.
import type { Declarable } from "../model/syntax/notes.js";
import type { Span } from "../source/source-file.js";

export type LanguageName = "macro" | "model";

/** What a name can stand for: something that a model declares, or a macro file. */
export type NameKind = Declarable | "macro" | "function" | "constant";

export interface Definition {
  readonly name: string;
  readonly kind: NameKind;
  readonly span: Span;
  /** The line that introduces it, without comments. */
  readonly head: Span;
  /** The blanks and comments in front of `head`. */
  readonly lead: Span;
}

export interface Mention {
  readonly span: Span;
  readonly definition: Definition;
  /** `$1` mentions a parameter without spelling its name. */
  readonly isByNumber?: true;
  /** `Mill{k}`, `Mill{k + 1}` and `Mill3` are one family. They are renamed together, by their `stem`, which is `Mill`. */
  readonly family?: { readonly key: string; readonly stem: Span };
}

export interface OutlineEntry {
  readonly name: string;
  /** A section, such as a process, has no name of its own. */
  readonly kind: NameKind | "section";
  readonly span: Span;
  /** Holds `span` and the children. */
  readonly extent: Span;
  readonly children: readonly OutlineEntry[];
}

/** `prose` is ours, with code in backticks. `code` and `comment` may be the user's, and must be shown as they are. */
export interface Passage {
  readonly kind: "code" | "prose" | "comment";
  readonly text: string;
}

export interface Explanation {
  readonly span: Span;
  readonly passages: readonly Passage[];
}

export interface Completion {
  readonly label: string;
  readonly kind: NameKind | "keyword" | "symbol";
  /** One line of code: how it is written, or how it was declared. */
  readonly detail: string;
  /** Prose. */
  readonly meaning?: string;
}

export interface Completions {
  /** What a choice replaces. */
  readonly span: Span;
  /** The likeliest first. They are not filtered by what has been typed. */
  readonly options: readonly Completion[];
}

export interface Signature {
  readonly label: string;
  /** Ranges of `label`. */
  readonly parameters: readonly Span[];
  /** The one that the cursor is in. It may be past the last. */
  readonly active: number;
  readonly passages: readonly Passage[];
}

export interface Highlight {
  readonly span: Span;
  /** A `keyword` gives a file its structure, and `control` is one within logic or a clause. */
  readonly style: NameKind | "keyword" | "control" | "symbol" | "number" | "string" | "comment";
}

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** One version of a file. It answers whatever state the text is in. */
export interface Document {
  readonly language: LanguageName;
  /** Its lines end in `\n` alone. */
  readonly text: string;
  /** In the order of the text, definitions included. */
  readonly mentions: readonly Mention[];
  highlights(): Highlight[];
  outline(): OutlineEntry[];
  explain(offset: number): Explanation | undefined;
  complete(offset: number): Completions | undefined;
  signature(offset: number): Signature | undefined;
  /** Why `mentions` may not hold all that a definition's name stands for, if so. */
  entanglement(definition: Definition): string | undefined;
}
