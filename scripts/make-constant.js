// Rewrites a runtime so that V8 can see that its top-level names never change. Each rewrite says why it keeps the meaning.
import { nodesIn, refuse, variablesIn } from "./read-runtime.js";

/** Takes and returns the `declarations` of `readRuntime`. */
export function makeConstant(declarations) {
  const nodes = declarations.flatMap(nodesIn);
  // A local of the same name counts too, which can only cost a `const`.
  const assigned = new Set(nodes.flatMap(targetsOf).flatMap(assignedNames));
  const functions = declarations.filter(({ type }) => type === "FunctionDeclaration");
  const variables = declarations.flatMap((node) => node.declarations ?? []);
  for (const { id } of functions) if (assigned.has(id.name)) refuse(`the function ${id.name} is assigned to`);
  if (nodes.some(({ name }) => name === shortLived.name)) refuse(`the name ${shortLived.name} is the linker's own`);
  for (const node of nodes) hideClosure(node);
  return [
    declare("const", shortLived, identity),
    // A declared function can be used above its declaration, so the constants that replace them come first.
    ...functions.map((node) => declare("const", node.id, asExpression(node))),
    ...variables.map(({ id, init }) => declare(init && !assigned.has(id.name) ? "const" : "let", id, init)),
  ];
}

function declare(kind, id, init) {
  return { type: "VariableDeclaration", kind, declarations: [{ type: "VariableDeclarator", id, init }] };
}

function targetsOf(node) {
  if (node.type === "UpdateExpression") return [node.argument];
  return /^(AssignmentExpression|ForInStatement|ForOfStatement)$/.test(node.type) ? [node.left] : [];
}

function assignedNames(target) {
  return target.type === "MemberExpression" ? [] : variablesIn(target).map(({ name }) => name);
}

/** An arrow is shorter, but cannot be a generator, and has no `this`, `arguments` or `new.target` of its own. */
function asExpression(node) {
  const isFunctionsOwn = ({ type, name }) => /^(ThisExpression|MetaProperty)$/.test(type) || name === "arguments";
  const canBeArrow = !node.generator && !nodesIn(node).some(isFunctionsOwn);
  return { ...node, id: null, type: canBeArrow ? "ArrowFunctionExpression" : "FunctionExpression" };
}

const shortLived = { type: "Identifier", name: "shortLived" };
const closure = { type: "Identifier", name: "closure" };
const identity = { type: "ArrowFunctionExpression", params: [closure], body: closure };

/**
 * V8 puts the closure of `object.field = () => ...` straight into the old generation, from where it would keep its
 * whole replication alive until a full collection. Passed through a function, it is the same closure.
 */
function hideClosure(node) {
  if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return;
  if (/Function/.test(node.right.type))
    node.right = { type: "CallExpression", callee: shortLived, arguments: [node.right] };
}
