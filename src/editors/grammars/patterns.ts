// The parts of a TextMate grammar that we use, and what the two grammars share. Patterns are Oniguruma's.

export interface Rule {
  readonly name?: string;
  readonly include?: string;
  readonly match?: string;
  readonly begin?: string;
  readonly end?: string;
  readonly captures?: Captures;
  readonly beginCaptures?: Captures;
  readonly endCaptures?: Captures;
  readonly patterns?: readonly Rule[];
}

type Captures = Readonly<Record<number, { readonly name: string }>>;

export interface Grammar {
  readonly name: string;
  readonly scopeName: string;
  readonly fileTypes: readonly string[];
  readonly patterns: readonly Rule[];
  readonly repository: Readonly<Record<string, Rule>>;
}

export const name = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_]*+`;

/** One of these words, whole and in any case, as a group. */
export function anyOf(words: Iterable<string>): string {
  return String.raw`\b((?i:${[...new Set(words)].filter((word) => /^\w+$/.test(word)).join("|")}))\b`;
}

/** Scopes for the groups of a pattern, in order. */
export function captures(...scopes: readonly string[]): Captures {
  return Object.fromEntries(scopes.map((scope, index) => [index + 1, { name: scope }]));
}

export const lineComments: readonly Rule[] = [
  { name: "comment.line.number-sign", match: "#.*" },
  { name: "comment.line.double-slash", match: "//.*" },
];

export const number = { name: "constant.numeric", match: String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?` };

/** Comes last, and keeps other rules from matching inside a name. */
export const plainName: Rule = { match: name };

/** Ends every scope with the language's name, as is the custom. */
export function finish(language: string, parts: Pick<Grammar, "patterns" | "repository">): Grammar {
  const addSuffix = (key: string, value: unknown): unknown =>
    key === "name" && typeof value === "string" ? `${value}.${language}` : value;
  const scoped: typeof parts = JSON.parse(JSON.stringify(parts, addSuffix));
  return { name: language, scopeName: `source.${language}`, fileTypes: [language], ...scoped };
}
