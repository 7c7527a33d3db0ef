// The grammar of formulas. It is the same on the command line and in a model's `measure`, though their tokens differ.
import { didYouMean, quote } from "../../source/wording.js";
import { pathText } from "../runtime/features/formulas/figure-reader.js";
import type { Formula, Leaf, Operator, Path } from "../runtime/features/formulas/formula.js";

/** These take any number of operands, and run through the keys that a `*` stands for. */
const aggregates: readonly Operator[] = ["max", "mean", "min", "sum"];
export const formulaFunctions: readonly Operator[] = ["abs", "exp", "ln", "sqrt", ...aggregates];

export interface FormulaTokens<Own extends Leaf> {
  take(symbol: string): boolean;
  expect(symbol: string): void;
  /** Takes the name of a function and its `(`, if a call is next. */
  takeCall(): Operator | undefined;
  /** Takes a number or a path. */
  leaf(): Own;
  /** Limits how deep a formula is. */
  nested(read: () => Formula<Own>): Formula<Own>;
  /** `reason` is a sentence without its capital and its stop. */
  refuse(reason: string, leaf: Own): never;
}

export function unknownFunction(name: string): string {
  const hint = didYouMean(name, formulaFunctions) ?? `there are ${formulaFunctions.toSorted().join(", ")}`;
  return `${quote(name)} is no function; ${hint}`;
}

/** The key for a `*` that comes next on a path. */
export function nextStar(path: Path): number {
  return path.filter((key) => typeof key === "number").length;
}

export function readFormula<Own extends Leaf>(tokens: FormulaTokens<Own>): Formula<Own> {
  const apply = (operator: Operator, ...operands: Formula<Own>[]): Formula<Own> => ({ operator, operands });

  function chain(operators: readonly Operator[], operand: () => Formula<Own>): Formula<Own> {
    const next = (): Operator | undefined => operators.find((symbol) => tokens.take(symbol));
    let formula = operand();
    for (let operator = next(); operator; operator = next()) formula = apply(operator, formula, operand());
    return formula;
  }

  function sum(): Formula<Own> {
    return chain(["+", "-"], () => chain(["*", "/"], signed));
  }

  /** `-2 ^ 2` is -4, and `2 ^ 3 ^ 2` is 512. */
  function signed(): Formula<Own> {
    return tokens.nested(() => {
      if (tokens.take("-")) return apply("negate", signed());
      const base = atom();
      return tokens.take("^") ? apply("^", base, signed()) : base;
    });
  }

  function atom(): Formula<Own> {
    const operator = tokens.takeCall();
    if (!operator && !tokens.take("(")) return tokens.leaf();
    const operands = [sum()];
    while (operator && aggregates.includes(operator) && tokens.take(",")) operands.push(sum());
    tokens.expect(")");
    return operator ? { operator, operands } : (operands[0] as Formula<Own>);
  }

  const formula = bindStars(sum(), false, tokens);
  const [stray] = looseStars(formula);
  if (stray) tokens.refuse("a `*` in a path must be inside `sum`, `mean`, `min` or `max`", stray.leaf);
  return formula;
}

/**
 * Gives each `*` to the innermost aggregate that has one operand, so `sum(max(0, x.*))` takes the greater for each key,
 * and then adds. Outside any such, it goes to the innermost with several.
 */
function bindStars<Own extends Leaf>(
  formula: Formula<Own>,
  isClaimed: boolean,
  tokens: FormulaTokens<Own>,
): Formula<Own> {
  if (!("operator" in formula)) return formula;
  const isAggregate = aggregates.includes(formula.operator);
  const claims = isAggregate && formula.operands.length === 1;
  const operands = formula.operands.map((operand) => {
    const term = bindStars(operand, isClaimed || claims, tokens);
    const stars = claims || (isAggregate && !isClaimed) ? looseStars(term) : [];
    const each = stars.reduce<Path>((longest, { table }) => (table.length > longest.length ? table : longest), []);
    const spell = (path: Path): string => pathText(path).toLowerCase();
    const other = stars.find(({ table }) => spell(table) !== spell(each.slice(0, table.length)));
    if (other) {
      const tables = `${quote(pathText(each))} and ${quote(pathText(other.table))}`;
      tokens.refuse(`${tables} have different keys, so each needs a \`sum\` or the like of its own`, other.leaf);
    }
    return each.length > 0 ? { each, term } : term;
  });
  return { ...formula, operands };
}

/** The paths whose stars no aggregate has yet, each as far as its last star. */
function looseStars<Own extends Leaf>(formula: Formula<Own>): { leaf: Own; table: Path }[] {
  if ("operator" in formula) return formula.operands.flatMap((operand) => looseStars(operand));
  const leaf: Formula = formula;
  const table = "path" in leaf ? leaf.path.slice(0, leaf.path.findLastIndex((key) => typeof key === "number") + 1) : [];
  return table.length > 0 ? [{ leaf: formula as Own, table }] : [];
}

export function leavesOf<Own extends Leaf>(formula: Formula<Own>): Own[] {
  if ("operator" in formula) return formula.operands.flatMap((operand) => leavesOf(operand));
  return "term" in formula ? leavesOf(formula.term) : [formula];
}

const maxListedKeys = 20;

/** For a message. */
export function listOfKeys(keys: readonly string[]): string {
  return keys.slice(0, maxListedKeys).join(", ") + (keys.length > maxListedKeys ? ", ..." : "") || "nothing";
}
