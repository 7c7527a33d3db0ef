import { childrenOf, type Value } from "../syntax/tree.js";

/** A function and its receiver wait for the arguments. */
const heldByFunction = 2;
/** So do the site and the name that an error would need. */
const heldByElement = heldByFunction + 2;
/** The arguments of a macro are copied on their way to it: into the entry, within that, and into the routine. */
const copiesOfMacroArgument = 3;

/** The width of the frame that clauses or statements share: that of the widest. */
export function widestOf(values: readonly Value[]): number {
  return values.reduce((widest, value) => Math.max(widest, widthOf(value)), 0);
}

/**
 * The most values that an expression holds at once: earlier arguments and left operands wait while the next is worked
 * out. Each takes a word in the frame of the generated function, whether or not its branch runs.
 */
function widthOf(node: Value): number {
  const children = childrenOf(node);
  let width = 1;
  children.forEach((child, position) => {
    width = Math.max(width, (node.kind === "list" ? 1 : position) + widthOf(child));
  });
  if (node.kind === "element") return width + heldByElement;
  if (node.kind === "call") return width + heldByFunction;
  return node.kind === "mexec" ? width + copiesOfMacroArgument * children.length : width;
}
