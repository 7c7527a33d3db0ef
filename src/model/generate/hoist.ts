// V8 gives every closure of a generator function a shape of its own, in the old generation, which refers back to the
// closure. Made anew for each replication, generators would keep its whole simulation alive until a full collection.
import type { Node } from "estree";
import * as js from "../../js/builders.js";
import * as ir from "../ir.js";
import { fixed, type Names } from "./names.js";

interface Hoisted {
  /** It is made once, and is passed whatever it needs of a replication. */
  readonly generator: js.FunctionDeclaration;
  /** A plain function that takes its name and its place. */
  readonly caller: js.FunctionDeclaration;
}

/** `outer` are the names that `build` defines. */
export function hoistGenerator(routine: js.FunctionDeclaration, names: Names, outer: ReadonlySet<string>): Hoisted {
  const given = new Set<js.Identifier>();
  function collect(value: unknown): void {
    if (typeof value !== "object" || value === null) return;
    const node = value as Node;
    if (node.type !== "Identifier") Object.values(node).forEach(collect);
    else if (node === fixed.sim || node === fixed.parameters || (names.isSlot(node) && outer.has(node.name)))
      given.add(node);
  }
  collect(routine.body);
  const id = names.of(ir.slot("steps"));
  const params = [...(routine.params as js.Identifier[]), ...given];
  return {
    generator: { ...routine, id, params },
    caller: js.func(routine.id, routine.params, [js.returns(js.call(id, params))]),
  };
}
