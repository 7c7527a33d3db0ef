import { childrenOf, type Expression, type Rexec } from "../syntax/tree.js";

/** A function and its receiver wait for the arguments. */
const heldByFunction = 2;
/** The arguments of a macro are copied on their way to it: into the entry, within that, and into the routine. */
const copiesOfMacroArgument = 3;

/** The width of the frame that clauses or statements share: that of the widest. */
export function widestOf(lines: readonly { readonly value: Expression | Rexec }[]): number {
  return lines.reduce((widest, { value }) => Math.max(widest, widthOf(value)), 0);
}

/**
 * The most values that an expression holds at once: earlier arguments and left operands wait while the next is worked
 * out. Each takes a word in the frame of the generated function, whether or not its branch runs.
 */
function widthOf(node: Expression | Rexec): number {
  const children = childrenOf(node);
  let width = 1;
  children.forEach((child, position) => {
    width = Math.max(width, position + widthOf(child));
  });
  if (node.kind === "call") return width + heldByFunction;
  return node.kind === "mexec" ? width + copiesOfMacroArgument * children.length : width;
}
