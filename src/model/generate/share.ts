// A large model has many functions that differ only in their numbers, or in the elements that they name. As closures of
// one function they warm up and are optimised together; apart, each stays cold for long, and then takes the optimiser's
// time and a place in the cache.
import type { Node } from "estree";
import * as js from "../../js/builders.js";
import * as ir from "../ir.js";
import type { Names } from "./names.js";

/** Long logic is seldom repeated, and a call can take only so many arguments. */
const mostHoles = 200;
/** Fewer than this are better off with their numbers as constants. */
const leastAlike = 16;

interface Surroundings {
  /** The names that are defined outside the functions. */
  readonly outer: ReadonlySet<string>;
  /** Whether those have their values where the functions are declared, and so can be passed to a template. */
  readonly takesOuter: boolean;
}

interface Outline {
  readonly routine: js.FunctionDeclaration;
  /** The nodes in which it may differ from others, in order. */
  readonly holes: readonly js.Expression[];
}

export function shareAlike(
  routines: readonly js.FunctionDeclaration[],
  names: Names,
  { outer, takesOuter }: Surroundings,
): js.Statement[] {
  if (routines.length < leastAlike) return [...routines];
  const isHole = (node: Node | null | undefined): boolean =>
    node?.type === "Identifier"
      ? takesOuter && names.isSlot(node) && outer.has(node.name)
      : node?.type === "Literal" && typeof node.value === "number";
  const groups = new Map<string, Outline[]>();
  for (const routine of routines) {
    const holes: js.Expression[] = [];
    const locals = new Map<string, number>();
    const key = JSON.stringify(anonymous(routine), (field, node: Node | null) => {
      if (field === "range" || field === "shorthand") return undefined;
      if (isHole(node)) {
        holes.push(node as js.Expression);
        return "?";
      }
      if (node?.type !== "Identifier" || !names.isSlot(node) || outer.has(node.name)) return node;
      return locals.get(node.name) ?? locals.set(node.name, locals.size).size - 1;
    });
    const group = groups.get(key) ?? [];
    group.push({ routine, holes });
    groups.set(key, group);
  }
  return [...groups.values()].flatMap((group) =>
    group.length < leastAlike || (group[0] as Outline).holes.length > mostHoles
      ? group.map(({ routine }) => routine)
      : share(group, names),
  );
}

function anonymous(routine: js.FunctionDeclaration): js.Expression {
  return { ...routine, type: "FunctionExpression", id: null };
}

function spell(hole: js.Expression | undefined): unknown {
  return hole?.type === "Literal" ? hole.value : hole;
}

/** Turns the first routine into a template, with a parameter for each hole that is not filled alike in all. */
function share(group: readonly Outline[], names: Names): js.Statement[] {
  const [first] = group as readonly [Outline];
  const varying = [...first.holes.keys()].filter((index) =>
    group.some(({ holes }) => spell(holes[index]) !== spell(first.holes[index])),
  );
  const parameters = new Map(varying.map((index) => [index, names.of(ir.slot("given"))]));
  const holes = new Set<unknown>(first.holes);
  let seen = 0;
  function copy(node: unknown): unknown {
    if (holes.has(node)) return parameters.get(seen++) ?? node;
    if (Array.isArray(node)) return node.map(copy);
    if (typeof node !== "object" || node === null) return node;
    return Object.fromEntries(
      Object.entries(node).map(([field, child]) => [field, field !== "shorthand" && copy(child)]),
    );
  }
  const factory = names.of(ir.slot("alike"));
  const template = js.returns(copy(anonymous(first.routine)) as js.Expression);
  const instances = group.map(({ routine, holes: own }) =>
    js.declare(
      "const",
      routine.id,
      js.call(
        factory,
        varying.map((index) => own[index] as js.Expression),
      ),
    ),
  );
  return [js.func(factory, [...parameters.values()], [template]), ...instances];
}
