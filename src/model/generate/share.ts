// A large model has many sections that differ only in their numbers. As closures of one function they warm up and are
// optimised together; apart, each stays cold for long, and then takes the optimiser's time and a place in the cache.
import type { Node } from "estree";
import * as js from "../../js/builders.js";
import type { Names } from "./names.js";

/** Long logic is seldom repeated, and a call can take only so many arguments. */
const mostNumbers = 200;
/** Fewer than this are better off with their numbers as constants. */
const leastAlike = 16;

interface Outline {
  readonly routine: js.FunctionDeclaration;
  /** The nodes of its numbers, in order. */
  readonly numbers: readonly js.Expression[];
}

export function shareAlike(routines: readonly js.FunctionDeclaration[], names: Names): js.Statement[] {
  if (routines.length < leastAlike) return [...routines];
  const groups = new Map<string, Outline[]>();
  for (const routine of routines) {
    const numbers: js.Expression[] = [];
    const key = JSON.stringify({ ...routine, id: undefined }, (name, node: Node | null) => {
      if (name === "range") return undefined;
      if (node?.type !== "Literal" || typeof node.value !== "number") return node;
      numbers.push(node);
      return "number";
    });
    const group = groups.get(key) ?? [];
    group.push({ routine, numbers });
    groups.set(key, group);
  }
  return [...groups.values()].flatMap((group) =>
    group.length < leastAlike || (group[0] as Outline).numbers.length > mostNumbers
      ? group.map(({ routine }) => routine)
      : share(group, names),
  );
}

/** Turns the first routine into a template, with a parameter for each number that is not the same in all. */
function share(group: readonly Outline[], names: Names): js.Statement[] {
  const [first] = group as readonly [Outline];
  const valueAt = ({ numbers }: Outline, index: number): number => (numbers[index] as { value: number }).value;
  const varying = [...first.numbers.keys()].filter((index) =>
    group.some((other) => valueAt(other, index) !== valueAt(first, index)),
  );
  const factory = names.of({ stem: "alike" });
  const instances = group.map((outline) => {
    const args = varying.map((index) => js.literal(valueAt(outline, index)));
    return js.declare("const", outline.routine.id, js.call(factory, args));
  });
  const params = varying.map((index) =>
    Object.assign(first.numbers[index] as js.Expression, names.of({ stem: "number" })),
  );
  const template = js.returns({ ...first.routine, type: "FunctionExpression", id: null });
  return [js.func(factory, params, [template]), ...instances];
}
