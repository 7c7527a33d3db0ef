import type { CommaMeaning } from "../../source/characters.js";
import type { Span } from "../../source/source-file.js";
import type { BuiltinName, Reducer } from "../builtins.js";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** What `$0`, `$2`, `&03`, `&1`, `@1`, `%01`, `_2` and `_B` read, in this order. */
export type Reading =
  | { readonly of: "state" }
  | { readonly of: "argument"; readonly position: number }
  | { readonly of: "history"; readonly depth: number }
  | { readonly of: "difference" }
  | { readonly of: "up"; readonly offset: number }
  | { readonly of: "down"; readonly offset: number }
  | { readonly of: "line"; readonly distance: number }
  | { readonly of: "stack"; readonly depth: number };

export type BinaryOperator = "+" | "-" | "*" | "/" | "^";

const comparisonOperators = ["<", "<=", ">", ">=", "==", "!="] as const;
export type ComparisonOperator = (typeof comparisonOperators)[number];

export function isComparison(operator: string): operator is ComparisonOperator {
  return (comparisonOperators as readonly string[]).includes(operator);
}

/** Digits with commas right between them, which may have been meant as one number. */
export interface TightComma {
  readonly meaning: CommaMeaning;
  readonly text: string;
  /** Whether they could be separate values instead. */
  readonly isInList: boolean;
  readonly span: Span;
}

export interface ArgumentList {
  readonly args: readonly Expression[];
  /** The first place where values may be parts of one number. */
  readonly tightComma?: TightComma | undefined;
  /** Whether a space follows any of its commas, or none of several. With one tight comma there is no telling. */
  readonly spacing?: "spaced" | "compact" | undefined;
}

export interface Call extends ArgumentList {
  readonly kind: "call";
  readonly name: BuiltinName;
  readonly form: "colon" | "parentheses";
  readonly span: Span;
}

/** A call of a function that the file defines. */
export interface Application extends ArgumentList {
  readonly kind: "apply";
  readonly name: Name;
  readonly span: Span;
}

/** `for i = a to b` */
export interface Range {
  readonly index: Name;
  readonly from: Expression;
  readonly to: Expression;
  readonly span: Span;
}

/** `sum(1 / i for i = 1 to n)` */
export interface Reduction {
  readonly kind: "reduction";
  readonly name: Reducer;
  readonly operand: Expression;
  readonly range: Range;
  readonly span: Span;
}

/** `args` are those after the stop. */
export interface MacroCall extends ArgumentList {
  readonly kind: "mexec";
  readonly macro: Name;
  readonly stop: Expression;
  readonly span: Span;
}

export interface Rexec extends ArgumentList {
  readonly kind: "rexec";
  readonly span: Span;
}

/** `x, y = a, b`, `x += a` or `v[i] = a for i = 0 to n`. `args` are the values. */
export interface Assignment extends ArgumentList {
  readonly kind: "assignment";
  readonly targets: readonly [Target, ...Target[]];
  readonly operator: BinaryOperator | undefined;
  readonly range: Range | undefined;
  readonly span: Span;
}

export type Target = NameUse | (Element & { readonly list: NameUse });

/** `[1, 2, 3]`. `args` are the elements. */
interface ListLiteral extends ArgumentList {
  readonly kind: "list";
  readonly span: Span;
}

/** `c[i]` or `$2[i]` */
export interface Element {
  readonly kind: "element";
  readonly list: NameUse | SymbolUse;
  readonly index: Expression;
  readonly span: Span;
}

export interface SymbolUse {
  readonly kind: "symbol";
  readonly reading: Reading;
  readonly span: Span;
}

export interface NameUse extends Name {
  readonly kind: "name";
}

/** The index of a range around it. The parser tells these from other names, so that no check needs scopes. */
export interface IndexUse extends Name {
  readonly kind: "index";
}

export interface Binary {
  readonly kind: "binary";
  readonly operator: BinaryOperator | ComparisonOperator;
  readonly operatorSpan: Span;
  readonly left: Expression;
  readonly right: Expression;
  readonly span: Span;
}

export type Expression =
  | { readonly kind: "number"; readonly value: number; readonly span: Span }
  | { readonly kind: "sign"; readonly operator: "+" | "-"; readonly operand: Expression; readonly span: Span }
  | { readonly kind: "group"; readonly operand: Expression; readonly span: Span }
  | SymbolUse
  | NameUse
  | IndexUse
  | Binary
  | Call
  | Application
  | Reduction
  | MacroCall
  | ListLiteral
  | Element;

/** What a clause computes. */
export type Value = Expression | Rexec | Assignment;

export type Label =
  | { readonly kind: "claim"; readonly iteration: number; readonly span: Span }
  | { readonly kind: "last" | "term"; readonly span: Span };

export interface Clause {
  readonly label: Label | undefined;
  /** How the value changes the state. An assignment has none. */
  readonly accumulator: BinaryOperator | undefined;
  readonly value: Value;
  readonly span: Span;
}

export interface Parameter {
  readonly name: Name;
  readonly isList: boolean;
}

export interface VariableDeclaration {
  readonly name: Name;
  readonly isArray: boolean;
  /** An array's size, or a variable's first value. Where the text has none, a 0 with the span of the name. */
  readonly value: Expression;
}

/** `require : c, "text"`, or the same with `ensure`. */
export interface Contract {
  readonly kind: "require" | "ensure";
  readonly value: Expression;
  readonly text: string | undefined;
  readonly span: Span;
}

/** `const name = value` or `name(a, b) = value` */
export interface DefinitionSyntax {
  readonly kind: "constant" | "function";
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  /** Undefined if the definition could not be read. */
  readonly value: Expression | undefined;
  readonly span: Span;
}

export interface MacroDefinition {
  readonly name: Name;
  /** The parentheses after the name, with all in them. */
  readonly head: Span | undefined;
  readonly parameters: readonly Parameter[];
  /** Its variables and arrays. */
  readonly declarations: readonly VariableDeclaration[];
  readonly contracts: readonly Contract[];
  readonly clauses: readonly Clause[];
  /** Whether a part of it could not be read, so that what seems to be missing may be there. */
  readonly hasMistakes: boolean;
  /** Whether that part declares names. */
  readonly hasLostNames: boolean;
  /** From `macro` through `end_macro`. */
  readonly span: Span;
}

export interface Statement {
  readonly target: Name | undefined;
  readonly value: Expression;
  /** Set if the value only stands in for one that could not be read. */
  readonly isUnread?: true;
  readonly span: Span;
}

export interface SyntaxTree {
  readonly macros: readonly MacroDefinition[];
  readonly definitions: readonly DefinitionSyntax[];
  readonly statements: readonly Statement[];
}

type MacroBody = Pick<MacroDefinition, "declarations" | "contracts" | "clauses">;

/** All that a macro computes: what its `var` lines start from, its contracts, and its clauses. */
export function valuesOf({ declarations, contracts, clauses }: MacroBody): Value[] {
  return [...declarations, ...contracts, ...clauses].map(({ value }) => value);
}

/** The name of the variable or the array. */
export function nameOfTarget(target: Target): NameUse {
  return target.kind === "name" ? target : target.list;
}

/** Calls `visit` on a node and on all below it, in the order of the text. */
export function walk(node: Value, visit: (node: Value) => void): void {
  visit(node);
  for (const child of childrenOf(node)) walk(child, visit);
}

export function childrenOf(node: Value): readonly Expression[] {
  switch (node.kind) {
    case "number":
    case "symbol":
    case "name":
    case "index":
      return [];
    case "sign":
    case "group":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "call":
    case "apply":
    case "rexec":
    case "list":
      return node.args;
    case "assignment": {
      const elements = node.targets.filter(({ kind }) => kind === "element");
      return [...elements, ...node.args, ...(node.range ? [node.range.from, node.range.to] : [])];
    }
    case "reduction":
      return [node.operand, node.range.from, node.range.to];
    case "element":
      return [node.list, node.index];
    case "mexec":
      return [node.stop, ...node.args];
  }
}

export function withoutParentheses(node: Value): Value {
  return node.kind === "group" ? withoutParentheses(node.operand) : node;
}

export function someNode(node: Value, test: (node: Value) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => someNode(child, test));
}

export function isPush({ value }: Clause): boolean {
  return value.kind === "call" && value.name === "push";
}
