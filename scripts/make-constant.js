// Rewrites a bundle of esbuild's so that V8 can see that nothing at its top level ever changes. esbuild has renamed
// every local that would hide a top-level name, so an identifier with such a name always means that declaration.
import { runInNewContext } from "node:vm";
import { parse } from "acorn";

/**
 * `text` is a module of declarations, which run nothing and whose tables nobody changes, and one list of exports.
 * Returns the new text of the `declarations`, the local name of each `exported` one, and the names `used` in them.
 */
export function makeConstant(text) {
  const { body } = parse(text, { ecmaVersion: 2022, sourceType: "module" });
  const { specifiers } = body.pop();
  const numbers = numbersIn(body, text);
  const print = (node) => printFolded(node, text, numbers);
  // A declared function can be used above its declaration, so the constants that replace them come first.
  const functions = body.filter(({ type }) => type === "FunctionDeclaration");
  const variables = body.flatMap(({ declarations }) => declarations ?? []);
  const lines = [
    "const shortLived = (closure) => closure;\n",
    ...functions.map((node) => `const ${node.id.name} = ${printFunction(node, print)};\n`),
    ...variables.map(({ id, init }) =>
      init ? `const ${id.name} = ${printPure(init, print)};\n` : `let ${id.name};\n`,
    ),
  ];
  const contents = [...functions.map((node) => node.body), ...variables.flatMap(({ init }) => init ?? [])];
  return {
    declarations: lines.join(""),
    used: new Set(contents.flatMap(namesIn)),
    exported: new Map(specifiers.map((own) => [own.exported.name, own.local.name])),
  };
}

function namesIn(node) {
  return node.type === "Identifier" ? [node.name] : childrenOf(node).flatMap(namesIn);
}

function printFunction({ generator, params, body }, print) {
  const list = `(${params.map(print).join(", ")})`;
  return generator ? `function* ${list} ${print(body)}` : `${list} => ${print(body)}`;
}

/** An app's bundler can drop an unused `new Note()` only if it is told so. */
function printPure(node, print) {
  return /^(New|Call)Expression$/.test(node.type) ? `/* @__PURE__ */ ${print(node)}` : print(node);
}

/** The value of each `name` and `name.key` that stands for a number. */
function numbersIn(body, text) {
  const numbers = new Map();
  const isKnown = (node) =>
    typeof node.value === "number" ||
    numbers.has(pathOf(node)) ||
    (/^(Unary|Binary)Expression$/.test(node.type) && childrenOf(node).every(isKnown));
  function note(path, node) {
    const value = isKnown(node) ? runInNewContext(printFolded(node, text, numbers)) : undefined;
    if (typeof value === "number") numbers.set(path, value);
  }
  for (const { id, init } of body.flatMap(({ declarations }) => declarations ?? [])) {
    if (init) note(id.name, init);
    for (const { key, value } of init?.properties ?? []) if (key) note(`${id.name}.${key.name}`, value);
  }
  return numbers;
}

function pathOf({ type, name, object, property, computed }) {
  if (type === "Identifier") return name;
  return type === "MemberExpression" && !computed ? `${object.name}.${property.name}` : undefined;
}

/** In the order of the text, without the names of properties and labels. */
function childrenOf(node) {
  const isName = (field) => field === "label" || ((field === "key" || field === "property") && !node.computed);
  return Object.entries(node)
    .flatMap(([field, child]) => (isName(field) ? [] : child))
    .filter((child) => typeof child?.type === "string")
    .sort((left, right) => left.start - right.start);
}

function printFolded(node, text, numbers) {
  const value = numbers.get(pathOf(node));
  if (value !== undefined) return value < 0 || Object.is(value, -0) ? `(-${-value})` : `${value}`;
  if (node.shorthand && numbers.has(node.key.name)) {
    return `${node.key.name}: ${printFolded(node.value, text, numbers)}`;
  }
  if (isBlankField(node)) return "";
  if (node.type === "PropertyDefinition" && node.value?.operator === "void") {
    return `${text.slice(node.start, node.key.end)};`;
  }
  let printed = "";
  let end = node.start;
  for (const child of childrenOf(node)) {
    const own = printFolded(child, text, numbers);
    printed += text.slice(end, child.start);
    if (isTakenForMethod(child, node)) printed += `shortLived(${own})`;
    else printed += child === node.object && numbers.has(pathOf(child)) ? `(${own})` : own;
    end = child.end;
  }
  return printed + text.slice(end, node.end);
}

/**
 * V8 puts the closure of `object.field = () => ...` straight into the old generation, from where it would keep its
 * whole replication alive until a full collection.
 */
function isTakenForMethod(node, { type, left }) {
  return /Function/.test(node.type) && type === "AssignmentExpression" && left.type === "MemberExpression";
}

/** A field that is `undefined` until the constructor sets it is one whose kind of value V8 has to check at each use. */
function isBlankField({ type, key, value }) {
  return type === "PropertyDefinition" && key.type === "Identifier" && value === null;
}
