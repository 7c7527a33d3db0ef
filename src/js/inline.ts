import { parse } from "acorn";
import type * as ES from "estree";

interface Declaration {
  readonly node: ES.Statement;
  readonly mentions: ReadonlySet<string>;
}

/** The top-level declarations of a runtime, from which an emitted module copies those it needs. */
export class InlineRuntime {
  readonly #declarations = new Map<string, Declaration>();

  /**
   * `text` is one ES module that imports nothing, and holds only declarations and a list of exports. `idleHook` names a
   * property that no module can set, so that statements `x.idleHook?.(...)` are left out.
   */
  constructor(text: string, idleHook?: string) {
    const { body } = parse(text, { ecmaVersion: 2022, sourceType: "module" }) as unknown as ES.Program;
    if (idleHook !== undefined) dropCalls(body, idleHook);
    for (const node of body) {
      if (node.type === "ExportNamedDeclaration") {
        node.specifiers.forEach(assertNotRenamed);
      } else {
        const declaration = { node: node as ES.Statement, mentions: collectNames(node, new Set()) };
        for (const name of declaredNames(node)) this.#declarations.set(name, declaration);
      }
    }
  }

  /** The declarations of `names` and of all they use, in the runtime's own order. */
  select(names: Iterable<string>): ES.Statement[] {
    const wanted = new Set(names);
    for (const name of wanted) {
      for (const mentioned of this.#declarations.get(name)?.mentions ?? []) wanted.add(mentioned);
    }
    return [...new Set([...this.#declarations].filter(([name]) => wanted.has(name)).map(([, { node }]) => node))];
  }
}

function dropCalls(value: unknown, hook: string): void {
  if (typeof value !== "object" || value === null) return;
  if (Array.isArray(value)) value.splice(0, value.length, ...value.filter((node) => !isOptionalCall(node, hook)));
  for (const child of Object.values(value)) dropCalls(child, hook);
}

function isOptionalCall(node: ES.Node | null, hook: string): boolean {
  if (node?.type !== "ExpressionStatement" || node.expression.type !== "ChainExpression") return false;
  const call = node.expression.expression;
  if (call.type !== "CallExpression" || call.callee.type !== "MemberExpression") return false;
  return call.callee.property.type === "Identifier" && call.callee.property.name === hook;
}

function assertNotRenamed({ local, exported }: ES.ExportSpecifier): void {
  if (local.type === "Identifier" && exported.type === "Identifier" && local.name !== exported.name) {
    throw new Error(`Two files of a runtime declare ${exported.name}; generated code could not tell them apart.`);
  }
}

function declaredNames(node: ES.Node): string[] {
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return node.id ? [node.id.name] : [];
  if (node.type === "VariableDeclaration")
    return node.declarations.flatMap(({ id }) => [...collectNames(id, new Set())]);
  throw new Error(`A runtime must run nothing on import, but it has a ${node.type} at its top level.`);
}

/** Every identifier below a node, property names aside. A shadowed name can only cause a needless copy. */
function collectNames(value: unknown, names: Set<string>): Set<string> {
  if (typeof value !== "object" || value === null) return names;
  const node = value as ES.Node;
  if (node.type === "Identifier") return names.add(node.name);
  for (const [field, child] of Object.entries(node)) {
    const isPropertyName = (field === "property" || field === "key") && "computed" in node && !node.computed;
    if (!isPropertyName) collectNames(child, names);
  }
  return names;
}
