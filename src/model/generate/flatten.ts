import * as ir from "../ir.js";

/**
 * Rewrites a body so that the statements which `isEntry` accepts are all at the top level, reached by jumps. Control may
 * have to enter at them, in the middle of a block or a loop, which JavaScript has no way to say.
 */
export function flatten(
  body: ir.Body,
  isEntry: (node: ir.Statement) => boolean,
  flat: ir.Statement[] = [],
): ir.Statement[] {
  const label = (target: ir.Slot): number => flat.push({ kind: "label", target });
  const jump = (target: ir.Slot): ir.Statement => ({ kind: "goto", target });
  for (const node of body) {
    const unless = (test: ir.Expression, target: ir.Slot): number =>
      flat.push({ ...node, ...ir.when(ir.not(test), [jump(target)]) });
    if (!ir.someStatement([node], isEntry)) {
      flat.push(node);
      continue;
    }
    switch (node.kind) {
      case "if": {
        const [otherwise, after] = [ir.slot("otherwise"), ir.slot("after")];
        unless(node.test, otherwise);
        flatten(node.consequent, isEntry, flat);
        if (node.alternate.length > 0) flat.push(jump(after));
        label(otherwise);
        flatten(node.alternate, isEntry, flat);
        if (node.alternate.length > 0) label(after);
        break;
      }
      case "loop": {
        const top = ir.slot("top");
        label(top);
        if (node.test) unless(node.test, node.exit);
        flatten(node.body, isEntry, flat);
        flat.push(jump(top));
        label(node.exit);
        break;
      }
      case "block":
        flatten(node.body, isEntry, flat);
        label(node.exit);
        break;
      default:
        flat.push(node);
    }
  }
  return flat;
}
