// The model runtime is written as many files, and runs as one. V8 reads an imported name from a cell at each
// use, and has to allow for a function declaration being reassigned. A constant of the same file costs it nothing.
import { readdirSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { GENERATOR, generate } from "astring";
import { build } from "esbuild";
import { makeConstant } from "./make-constant.js";
import { readRuntime, refuse, variablesIn } from "./read-runtime.js";

const folder = resolve(import.meta.dirname, "../src/model/runtime");

/** The ids of the two modules that stand for the whole folder. */
export const runtimeIndex = join(folder, "index.js");
export const linkedRuntime = join(folder, "linked.js");

/** Which of the two an import in the folder `from` leads to, if it leads into the runtime. */
export function runtimeModuleAt(from, path) {
  const file = resolve(from, path);
  if (!path.startsWith(".") || !file.startsWith(folder + sep) || !file.endsWith(".js")) return undefined;
  return file === runtimeIndex ? runtimeIndex : linkedRuntime;
}

/** The `text` of one module that exports all that the `files` do, with the `names` of those exports. */
export async function bundleRuntime(files) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: files.map((file) => `export * from ${JSON.stringify(file)};`).join("\n"), resolveDir: folder },
    bundle: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    write: false,
  });
  const library = Object.keys(metafile.inputs).find((path) => path.includes("node_modules/"));
  if (library) refuse(`it imports ${library}`);
  return { text: outputFiles[0].text, names: Object.values(metafile.outputs)[0].exports };
}

/** An app's bundler can drop an unused `new Note()` only if it is told so. */
const withMarks = { ...GENERATOR };
for (const type of ["CallExpression", "NewExpression"]) {
  withMarks[type] = function (node, state) {
    if (node.isPure) state.write("/* @__PURE__ */ ");
    GENERATOR[type].call(this, node, state);
  };
}

/** Links the `text` of `bundleRuntime`. Returns the `declarations`, the names that are `exported`, and the `text` of a module. */
export function link(text) {
  const runtime = readRuntime(text);
  const declarations = makeConstant(runtime.declarations);
  const variables = declarations.map(({ kind, declarations: [{ id, init }] }) => ({ kind, name: id.name, init }));
  const used = new Set(variables.flatMap(({ init }) => (init ? variablesIn(init) : [])).map(({ name }) => name));
  const constants = new Set(variables.filter(({ kind }) => kind === "const").map(({ name }) => name));
  // What a module exports is kept in a cell too, so the runtime exports copies and itself uses the originals.
  const copied = new Set(runtime.exported.filter((name) => used.has(name) && constants.has(name)));
  for (const name of copied) if (used.has(`$${name}`)) refuse(`the name $${name} is the linker's own`);
  const lines = [
    generate({ type: "Program", body: declarations }, { generator: withMarks }),
    ...Array.from(copied, (name) => `const $${name} = ${name};`),
    `export { ${runtime.exported.map((name) => (copied.has(name) ? `$${name} as ${name}` : name)).join(", ")} };\n`,
  ];
  return { declarations, exported: runtime.exported, text: lines.join("\n") };
}

async function linkFolder() {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const [whole, index] = await Promise.all([
    bundleRuntime(files.sort().map((file) => join(folder, file))),
    bundleRuntime([join(folder, "index.ts")]),
  ]);
  const { declarations, exported, text } = link(whole.text);
  const texts = { [linkedRuntime]: text, [runtimeIndex]: `export { ${index.names.join(", ")} } from "./linked.js";\n` };
  return { declarations, exported, helpers: index.names, texts };
}

let linking;

/** The runtime's `declarations`, the names of the `helpers` that its index exports, and the `texts` of both modules. */
export function linkedModelRuntime() {
  linking ??= linkFolder();
  return linking;
}

export const runtimeText = async (id) => (await linkedModelRuntime()).texts[id];

/**
 * In a bundle whose parts are run on demand, esbuild turns each top-level constant into a variable that it assigns
 * later, and models run a fifth longer. Inside a function, they stay constants.
 */
async function enclosedText(id) {
  const { declarations, exported } = await linkedModelRuntime();
  if (id !== linkedRuntime) return runtimeText(id);
  const changing = declarations.find(
    ({ kind, declarations: [{ id }] }) => kind === "let" && exported.includes(id.name),
  );
  if (changing) refuse(`${changing.declarations[0].id.name} is exported, and may change`);
  const body = generate({ type: "Program", body: declarations });
  return `export const { ${exported} } = (() => {\n${body}return { ${exported} };\n})();\n`;
}

/** For esbuild, to build a bundle that holds the runtime. */
export const linkedRuntimePlugin = pluginWith(runtimeText);

/** The same for a bundle that loads it on demand, and needs all of it. */
export const enclosedRuntimePlugin = pluginWith(enclosedText);

function pluginWith(textOf) {
  function setup(bundler) {
    bundler.onResolve({ filter: /runtime\/|^\.\/linked\.js$/ }, ({ path, resolveDir }) => {
      const id = runtimeModuleAt(resolveDir, path);
      return id ? { path: relative(".", id), namespace: "runtime", sideEffects: false } : null;
    });
    // A second copy would have error classes of its own.
    bundler.onLoad({ filter: /[\\/]model[\\/]runtime[\\/]/, namespace: "file" }, ({ path }) =>
      path.startsWith(folder + sep) ? refuse(`${path} was reached by an import that does not end in .js`) : null,
    );
    bundler.onLoad({ filter: /./, namespace: "runtime" }, async ({ path }) => ({
      contents: await textOf(resolve(path)),
      resolveDir: folder,
    }));
  }
  return { name: "linked-runtime", setup };
}
