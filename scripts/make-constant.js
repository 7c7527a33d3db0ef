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
  const classes = new Map(variables.map(({ id, init }) => [id.name, init]));
  for (const node of nodes) if (node.type === "ClassExpression") dropBlankFields(node, classes);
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

/**
 * A field that is `undefined` until the constructor sets it is one whose kind of value V8 has to check at each use. Left
 * out, it still reads as `undefined` until then, provided that no ancestor has anything of its name. Only the order of the
 * object's keys shows the difference, so a class that the runtime's users may see, such as an error, is left alone.
 */
function dropBlankFields(node, classes) {
  const inherited = [];
  for (let parent = node; parent.superClass; ) {
    parent = classes.get(parent.superClass.name);
    if (parent?.type !== "ClassExpression") return;
    inherited.push(...nodesIn(parent.body).map(({ name }) => name));
  }
  const members = node.body.body;
  const statements = members.find(({ kind }) => kind === "constructor")?.value.body.body ?? [];
  if (statements.flatMap(nodesIn).some(({ type }) => type === "ReturnStatement")) return;
  const set = statements.flatMap(({ expression: { operator, left } = {} }) =>
    operator === "=" && left.object?.type === "ThisExpression" && !left.computed ? [left.property.name] : [],
  );
  const isBlank = ({ type, key, value, computed, static: isStatic }) =>
    type === "PropertyDefinition" && key.type === "Identifier" && !value && !computed && !isStatic;
  const isAlone = ({ key }) => members.filter((member) => member.key?.name === key.name).length === 1;
  node.body.body = members.filter(
    (member) =>
      !(isBlank(member) && isAlone(member) && set.includes(member.key.name) && !inherited.includes(member.key.name)),
  );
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
