import * as ir from "../ir.js";
import { mayYield } from "./expression.js";

/**
 * Rewrites logic that waits only as its last act, as most does, so that it returns what is left to do and need not be
 * a generator. Undefined if anything follows a wait.
 */
export function returnLastWait(body: ir.Body, resumable: ReadonlySet<ir.Slot>): ir.Body | undefined {
  const last = body.at(-1);
  const earlier = body.slice(0, -1);
  if (anyCanWait(earlier, resumable)) return undefined;
  if (!last || !canWait(last, resumable)) return body;
  const ending = rewriteLast(last, resumable);
  return ending && [...earlier, ...ending];
}

function rewriteLast(node: ir.Statement, resumable: ReadonlySet<ir.Slot>): ir.Body | undefined {
  const { place } = node;
  if (node.kind === "suspend") {
    if (node.onTrue?.length || mayYield(node.call, resumable)) return undefined;
    if (node.how !== "always") return [{ kind: "return", value: node.call, place }];
    return [
      { kind: "evaluate", value: node.call, place },
      { kind: "return", value: ir.literal(true) },
    ];
  }
  if (node.kind !== "if" || mayYield(node.test, resumable)) return undefined;
  const consequent = returnLastWait(node.consequent, resumable);
  const alternate = returnLastWait(node.alternate, resumable);
  return consequent && alternate && [{ ...node, consequent, alternate }];
}

function anyCanWait(body: ir.Body, resumable: ReadonlySet<ir.Slot>): boolean {
  return body.some((node) => canWait(node, resumable));
}

function canWait(node: ir.Statement, resumable: ReadonlySet<ir.Slot>): boolean {
  switch (node.kind) {
    case "suspend":
    case "waitOnResult":
      return true;
    case "evaluate":
    case "define":
    case "assign":
    case "return":
      return node.value !== undefined && mayYield(node.value, resumable);
    case "if":
      return mayYield(node.test, resumable) || anyCanWait([...node.consequent, ...node.alternate], resumable);
    case "loop":
      return (node.test !== undefined && mayYield(node.test, resumable)) || anyCanWait(node.body, resumable);
    case "block":
      return anyCanWait(node.body, resumable);
    case "leave":
    case "label":
    case "goto":
      return false;
  }
}
