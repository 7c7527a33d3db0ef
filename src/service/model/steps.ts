// What the scanner makes of a model.
import type { Token } from "../../model/syntax/token.js";
import type { Span } from "../../source/source-file.js";
import type { NameKind } from "../document.js";
import type { Declaration } from "./glossary/declaration.js";
import { textDefinitions } from "./glossary/declarations.js";
import type { Keyword, Keywords, Operand } from "./glossary/keyword.js";

/** A declaration. Its bounds are indices of steps. */
export interface Block {
  readonly key: string;
  /** Such as `end_process`. */
  readonly closer: string;
  readonly declaration: Declaration;
  readonly first: number;
  headLast: number;
  last: number;
  /** Whether it runs up to a closer. */
  hasBody: boolean;
  /** The section in which a macro, parameter or scenario stands. */
  readonly outer: Block | undefined;
}

/** What kind of line a token is part of. `text` is what stands behind the `=` of a macro or a parameter. */
export type Area = "outside" | "head" | "row" | "logic" | "routing" | "move" | "text";

/** A token, what it was taken for, and what may come after it. */
export interface Step {
  readonly token: Token;
  readonly key: string;
  readonly span: Span;
  readonly block: Block | undefined;
  readonly area: Area;
  /** A word that is no keyword is a name. */
  readonly keyword: Keyword | undefined;
  /** The operand that it begins. */
  readonly fills: Operand | undefined;
  /** Whether it begins a head, a row, a routing line or a statement. */
  readonly opens: boolean;

  /** The head or statement that is under way. */
  readonly phrase: Keyword | undefined;
  readonly expects: Operand | undefined;
  readonly choices: Keywords | undefined;
  /** The name that may follow, if this ends a count. */
  readonly counted: Operand | undefined;
  readonly brackets: number;
  /** How many BEGINs are open. */
  readonly begun: number;
}

export interface Scan {
  readonly text: string;
  readonly steps: readonly Step[];
  readonly blocks: readonly Block[];
}

export function isTextDefinition(block: Block | undefined): boolean {
  return block !== undefined && textDefinitions.has(block.key);
}

/** Whether a statement must come next. */
export function leads({ keyword, fills, phrase, key }: Step): boolean {
  return keyword?.opensLogic ?? (key === ":" && !fills && !phrase);
}

/** Whether the move logic of a routing line goes on after a step. */
export function isLogicDue(step: Step): boolean {
  return step.begun > 0 || (leads(step) && step.key !== "end" && step.key !== "}");
}

export function isInLogic({ area }: Pick<Step, "area">): boolean {
  return area === "logic" || area === "move" || area === "text";
}

/** Whether a step stands where the name of this kind of thing is due. */
export function isFor(kind: NameKind, { fills }: Step): boolean {
  return typeof fills === "object" && ("names" in fills ? fills.names[0] : fills.declares) === kind;
}

/** The `Mill` of `Mill.2`. */
export function nameSpan({ token, span }: Step): Span {
  return token.unit === undefined ? span : { start: span.start, end: span.start + token.text.length };
}

export function isCall(steps: readonly Step[], index: number): boolean {
  const next = steps[index + 1];
  return next?.key === "(" && !next.token.startsLine;
}

export function headOf({ steps }: Scan, { first, headLast }: Pick<Block, "first" | "headLast">): Span {
  return { start: (steps[first] as Step).span.start, end: (steps[headLast] as Step).span.end };
}
