// A keyword's entry says what it means, and which keywords belong to it. The TextMate grammar is made from these too.
import type { NameKind } from "../../document.js";
import { type Gloss, glossary } from "../../glossary.js";

/** What comes next: any expression, a new name, or the name of one of some kinds of element. */
export type Operand = "value" | { readonly declares: NameKind } | { readonly names: readonly NameKind[] };

/** A declaration's keyword, or the move logic of a routing line. */
type Section = string;

export interface Syntax {
  readonly takes?: Operand;
  /** Keywords that may come right after it, in place of any operand. */
  readonly choices?: Keywords;
  /** Keywords that may follow a complete operand, up to the end of the head or statement. */
  readonly words?: Keywords;
  /** Keywords that may begin an item in its parentheses. */
  readonly inBrackets?: Keywords;
  /** Where a statement is allowed, if not in all logic. */
  readonly only?: readonly Section[];
}

export type Keyword = Gloss & Syntax;
export type Keywords = ReadonlyMap<string, Keyword>;
export type Row = readonly [form: string, meaning: string, syntax?: Syntax];

export function keywords(...rows: readonly Row[]): Keywords {
  return glossary(rows);
}

export const value = { takes: "value" } as const;

export function named(...names: readonly NameKind[]): { readonly takes: Operand } {
  return { takes: { names } };
}

export function declares(kind: NameKind): { readonly takes: Operand } {
  return { takes: { declares: kind } };
}

export const timeUnits = keywords(
  ["SEC", "Seconds. A unit scales the whole expression in front of it."],
  ["MIN", "Minutes. A unit scales the whole expression in front of it."],
  ["HR", "Hours. A unit scales the whole expression in front of it."],
  ["DAY", "Days of 24 hours. A unit scales the whole expression in front of it."],
  ["WK", "Weeks of 7 days. A unit scales the whole expression in front of it."],
);

interface DeclarationSyntax extends Syntax {
  /** What stands between the head and `end_...`. Without it, a declaration is its head. */
  readonly body?: "logic" | "rows";
  readonly hasRouting?: true;
  /** Keywords that begin a line of the body. Among logic, they are headings. */
  readonly rows?: Keywords;
}

export type Declaration = Gloss & DeclarationSyntax;

export function declarationsOf(
  ...rows: readonly (readonly [form: string, meaning: string, syntax?: DeclarationSyntax])[]
): ReadonlyMap<string, Declaration> {
  return glossary(rows);
}
