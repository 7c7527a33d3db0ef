// Warns of logic that is legal, and almost never what was meant.
import { expansionsOf } from "../syntax/token.js";
import type { BinaryOperator, Expression, ProcessDeclaration, ResourceTerm } from "../syntax/tree.js";
import { suspicious } from "./problems.js";
import type { Scope } from "./scope.js";

const orderings: readonly BinaryOperator[] = ["<", "<=", ">", ">="];
const indexFunctions: ReadonlyMap<string, string> = new Map([
  ["entity", "entity"],
  ["preemptor", "entity"],
  ["location", "location"],
  ["ownedresource", "resource"],
]);

/** The table that an expression is an index into, where its text shows that. */
function indexKind({ bindings }: Scope, node: Expression): string | undefined {
  return node.kind === "call" ? indexFunctions.get(node.name.key) : bindings.named(node)?.kind;
}

export function checkOperands(scope: Scope, { operator, left, right, span }: Expression & { kind: "binary" }): void {
  const warn = (message: string, suggestion: string): void => scope.report(suspicious(message, suggestion, span));
  const [leftKind, rightKind] = [indexKind(scope, left), indexKind(scope, right)];
  if (orderings.includes(operator) && left.kind === "binary" && orderings.includes(left.operator)) {
    warn("This compares the 1 or 0 of the first comparison.", "for a range, write `a < x AND x < b`");
  } else if ((operator === "and" || operator === "or") && rightKind && right.kind === "name") {
    warn(`\`${right.name.text}\` on its own is always true.`, "write the comparison out on both sides");
  } else if ((operator === "=" || operator === "<>") && leftKind && rightKind && leftKind !== rightKind) {
    warn(`This compares rows of two tables: ${leftKind} and ${rightKind}.`, "check the name, or the function");
  }
}

export function checkTime(scope: Scope, node: Expression): void {
  if (node.kind !== "call") return;
  const warn = (message: string, suggestion: string): void => scope.report(suspicious(message, suggestion, node.span));
  const [first, second] = node.args.map((arg) => (arg.kind === "number" ? arg.value : undefined));
  if (first === undefined) return;
  if (node.name.key === "exp") {
    warn(`This time is always e to the power of ${first}.`, `the exponential distribution is E(${first})`);
  } else if (node.name.key === "u" && second !== undefined && second > first) {
    const meant = [second + first, second - first].map((sum) => Number((sum / 2).toPrecision(12))).join(", ");
    const message = "U() takes a mean and a half range, so this time can be negative.";
    warn(message, `from ${first} to ${second} is U(${meant})`);
  }
}

/** A resource group is text, so a quantity before it goes to its first member, and a priority after it to its last. */
export function checkGroups(scope: Scope, terms: readonly ResourceTerm[]): void {
  terms.forEach(({ resource, quantity, priority }, index) => {
    const sides = [
      ["quantity", quantity, "first", terms[index + 1]],
      ["priority", priority, "last", terms[index - 1]],
    ] as const;
    for (const [what, amount, end, neighbour] of sides) {
      if (!amount || !neighbour) continue;
      const [outside, shared] = [expansionsOf(amount.span), expansionsOf(neighbour.resource.span)];
      const group = expansionsOf(resource.span).find((macro) => shared.includes(macro) && !outside.includes(macro));
      if (!group) continue;
      const message = `This ${what} applies only to the ${end} member of the group \`${group.macro}\`.`;
      scope.report(suspicious(message, `give each member its own ${what}, here or in the macro`, amount.span));
    }
  });
}

/** A batch that is larger than its location never fills, unless entities appear there that need no place. */
export function checkBatches(scope: Scope, { location, body }: ProcessDeclaration): void {
  const place = scope.bindings.of(location, "location");
  const capacity = place?.capacity ? plainNumber(place.capacity) : 1;
  if (!place || capacity === undefined) return;
  for (const node of body) {
    const count = node.kind === "group" || node.kind === "combine" ? plainNumber(node.count) : undefined;
    if (count === undefined || count <= capacity) continue;
    const message = `A batch of ${count} never fills, since \`${place.name.text}\` holds only ${capacity}.`;
    scope.report(suspicious(message, `give the location \`capacity ${count}\``, node.span));
  }
}

/** An entity can be sent on only once. Blocks run one after another, or as the ROUTE statements in a row say. */
export function checkSecondRouting(scope: Scope, { body, blocks }: ProcessDeclaration, routesItself: boolean): void {
  const runs = routesItself ? [] : blocks.map((block) => ({ block, span: block.span }));
  for (const node of routesItself ? body : []) {
    if (["if", "block", "while", "doWhile", "doUntil", "goto", "return", "break", "breakblk"].includes(node.kind))
      break;
    const block = node.kind === "route" && blocks.find(({ number }) => number === plainNumber(node.block));
    if (block) runs.push({ block, span: node.span });
  }
  const [first, second] = runs.filter(({ block }) => !block.isNew);
  // Two blocks of one number are an error already.
  if (!first || !second || (first.block !== second.block && first.block.number === second.block.number)) return;
  const message = `Routing ${first.block.number} has already sent the entity on, so every run that gets here fails.`;
  scope.report(suspicious(message, `write \`routing ${second.block.number} new\` to send a further one`, second.span));
}

/** Not a parameter, which a run may change. */
function plainNumber(node: Expression): number | undefined {
  return node.kind === "number" && node.parameter === undefined ? Math.trunc(node.value) : undefined;
}
