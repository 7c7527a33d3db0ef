import { type Gloss, glossary } from "../../glossary.js";
import type { Keywords, Syntax } from "./keyword.js";

interface DeclarationSyntax extends Syntax {
  /** What stands between the head and `end_...`. Without it, a declaration is its head. */
  readonly body?: "logic" | "rows";
  /** Whether it has a body only after `do`. */
  readonly needsDo?: true;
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
