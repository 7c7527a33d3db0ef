import * as ir from "../ir.js";

/**
 * Rewrites a body so that its labels are all at the top level, and its only control flow is jumps to them.
 * GOTO may lead into the middle of a block or a loop, which JavaScript has no way to say.
 */
export function flatten(body: ir.Body, flat: ir.Statement[] = []): ir.Statement[] {
  const label = (target: ir.Slot): number => flat.push({ kind: "label", target });
  const jump = (target: ir.Slot): ir.Statement => ({ kind: "goto", target });
  for (const node of body) {
    const unless = (test: ir.Expression, target: ir.Slot): number =>
      flat.push({ ...node, ...ir.when(ir.not(test), [jump(target)]) });
    switch (node.kind) {
      case "if": {
        const [otherwise, after] = [{ stem: "otherwise" }, { stem: "after" }];
        unless(node.test, otherwise);
        flatten(node.consequent, flat);
        if (node.alternate.length > 0) flat.push(jump(after));
        label(otherwise);
        flatten(node.alternate, flat);
        if (node.alternate.length > 0) label(after);
        break;
      }
      case "loop": {
        const top = { stem: "top" };
        label(top);
        if (node.test) unless(node.test, node.exit);
        flatten(node.body, flat);
        flat.push(jump(top));
        label(node.exit);
        break;
      }
      case "block":
        flatten(node.body, flat);
        label(node.exit);
        break;
      case "leave":
        flat.push(jump(node.target));
        break;
      default:
        flat.push(node);
    }
  }
  return flat;
}
