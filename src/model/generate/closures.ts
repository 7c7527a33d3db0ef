// Rewrites of generated functions that keep V8 quick. They change which closures are made, and nothing that they do.
import type { Node } from "estree";
import * as js from "../../js/builders.js";
import * as ir from "../ir.js";
import { fixed, type Names } from "./names.js";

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

/**
 * A large model has many functions that differ only in their numbers, or in the elements that they name. As closures of
 * one function they warm up and are optimised together; apart, each stays cold for long, and then takes the optimiser's
 * time and a place in the cache.
 */
export function shareAlike(
  routines: readonly js.FunctionDeclaration[],
  names: Names,
  surroundings: Surroundings,
): js.Statement[] {
  if (routines.length < leastAlike) return [...routines];
  const groups = new Map<string, Outline[]>();
  for (const routine of routines) {
    const holes: js.Expression[] = [];
    const key = describe(routine, holes, names, surroundings);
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

/** A text that functions share if they differ only in their holes, which this collects, and in their own names. */
function describe(
  routine: js.FunctionDeclaration,
  holes: js.Expression[],
  names: Names,
  { outer, takesOuter }: Surroundings,
): string {
  const locals = new Map<string, number>();
  const parts: unknown[] = [];
  function visit(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return parts.push(value);
    const node = value as Node;
    if (node.type === "Literal")
      return parts.push(typeof node.value === "number" ? `?${holes.push(node)}` : JSON.stringify(node.value));
    if (node.type === "Identifier") {
      if (!names.isSlot(node)) return parts.push(node.name);
      if (outer.has(node.name)) return parts.push(takesOuter ? `?${holes.push(node)}` : node.name);
      return parts.push(locals.get(node.name) ?? locals.set(node.name, locals.size).size - 1);
    }
    parts.push("(");
    if (Array.isArray(value)) value.forEach(visit);
    else for (const field in node) if (field !== "range" && field !== "shorthand") visit(node[field as keyof Node]);
    return parts.push(")");
  }
  visit(anonymous(routine));
  return parts.join(" ");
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

interface Hoisted {
  /** It is made once, and is passed whatever it needs of a replication. */
  readonly generator: js.FunctionDeclaration;
  /** A plain function that takes its name and its place. */
  readonly caller: js.FunctionDeclaration;
}

/**
 * V8 gives every closure of a generator function a shape of its own, in the old generation, which refers back to the
 * closure. Made anew for each replication, generators would keep its whole simulation alive until a full collection.
 * `outer` are the names that `build` defines.
 */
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
