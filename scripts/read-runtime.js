// Reads a runtime, as esbuild bundles it. Emitted modules and an app's bundler keep only the declarations that are
// named, so a runtime must do nothing when it is imported. What is not known to be harmless is refused.
import { parse } from "acorn";

export function refuse(reason) {
  throw new Error(`The runtime cannot be linked: ${reason}.`);
}

/**
 * Returns the `declarations` as ESTree, in which a call that a bundler may drop `isPure`, and the names that are
 * `exported`, each of which is the name of its declaration too.
 */
export function readRuntime(text) {
  const declarations = parse(text, { ecmaVersion: 2022, sourceType: "module" }).body;
  const { specifiers } = declarations.pop();
  const marks = new Set(Array.from(text.matchAll(/\/\* @__PURE__ \*\/ /g), (mark) => mark.index + mark[0].length));
  const nodes = declarations.flatMap(nodesIn);
  for (const node of nodes) if (isCall(node) && marks.has(node.start)) node.isPure = true;
  if (nodes.some(({ name }) => name === "eval")) refuse("it uses eval");

  const values = new Map(declarations.flatMap(bindingsOf));
  for (const [name, value] of values) if (value) checkHarmless(value, name, values);
  for (const { type, callee } of nodes) {
    const isFunction = type === "NewExpression" && values.get(callee.name)?.type === "FunctionDeclaration";
    if (isFunction) refuse(`the function ${callee.name} is used as a class`);
  }
  for (const specifier of specifiers.filter(({ local, exported }) => local.name !== exported.name)) {
    giveExportedName(specifier, specifiers, declarations, values);
  }
  return { declarations, exported: specifiers.map(({ exported }) => exported.name) };
}

/** The `[name, value]` of all that a top-level statement declares. */
export function bindingsOf(statement) {
  if (statement.type === "FunctionDeclaration") return [[statement.id.name, statement]];
  if (statement.type !== "VariableDeclaration") refuse(`its top level has a statement of the type ${statement.type}`);
  return statement.declarations.map(({ id, init }) => [id.name ?? refuse("its top level destructures a value"), init]);
}

const isCall = ({ type }) => type === "CallExpression" || type === "NewExpression";

const harmless =
  /^(Literal|Identifier|Template(Literal|Element)|(Array|Object|Member|Unary|Binary|Logical|Conditional|Class)Expression|Property|SpreadElement|ClassBody|(Method|Property)Definition|PrivateIdentifier)$/;

/** Looks at the part of the value of `name` that is worked out on import. */
function checkHarmless(node, name, values) {
  if (/Function/.test(node.type)) return;
  if (isCall(node)) {
    node.isPure ||= node.type === "NewExpression" && makesBlankObject(values.get(node.callee.name));
    if (!node.isPure) refuse(`${name} is made by a call. If that changes nothing else, mark it /* @__PURE__ */`);
  } else if (!harmless.test(node.type) || node.operator === "delete") {
    refuse(`${name} has an effect on import (${node.type})`);
  }
  const isInstanceField = node.type === "PropertyDefinition" && !node.static;
  for (const child of isInstanceField ? [node.key] : childrenOf(node)) checkHarmless(child, name, values);
}

function makesBlankObject(value) {
  return (
    value?.type === "ClassExpression" && !value.superClass && value.body.body.every(({ kind }) => kind === "method")
  );
}

/**
 * esbuild numbers the second of two declarations that are named alike, even if that is the exported one, which
 * generated code calls by name. Exchanging two names in every scope keeps the meaning.
 */
function giveExportedName({ local, exported }, specifiers, declarations, values) {
  const [own, wanted] = [local.name, exported.name];
  const isTaken = specifiers.some((other) => other.local.name === wanted);
  if (!values.has(wanted) || isTaken || own.replace(wanted, "").match(/\D/)) refuse(`${own} is exported as ${wanted}`);
  for (const node of declarations.flatMap(nodesIn)) {
    if (node.shorthand && [own, wanted].includes(node.key.name))
      Object.assign(node, { shorthand: false, key: { ...node.key } });
  }
  for (const variable of new Set(declarations.flatMap(variablesIn))) {
    if (variable.name === own) variable.name = wanted;
    else if (variable.name === wanted) variable.name = own;
  }
}

function childrenOf(node) {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === "string");
}

/** The node and all below it. */
export function nodesIn(root) {
  const nodes = [root];
  for (const node of nodes) {
    for (const field in node) {
      const child = node[field];
      if (Array.isArray(child)) for (const item of child) item && nodes.push(item);
      else if (typeof child?.type === "string") nodes.push(child);
    }
  }
  return nodes;
}

/** The identifiers below a node, but for the names of properties and labels. */
export function variablesIn(root) {
  const nodes = nodesIn(root);
  const others = new Set();
  for (const { computed, shorthand, key, property, label } of nodes) {
    if (!computed && !shorthand) others.add(key ?? property ?? label);
  }
  return nodes.filter((node) => node.type === "Identifier" && !others.has(node));
}
