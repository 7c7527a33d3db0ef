// The texts that the build makes for the source to import. src/build-time.d.ts says what each query gives.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { declarationsAsText } from "./declaration-text.js";
import { glyphsAsText } from "./glyph-text.js";
import { bundleRuntime, linkedModelRuntime, linkedRuntimePlugin, runtimeIndex } from "./link-runtime.js";
import { noticesOf, packagesIn } from "./notices.js";
import { bindingsOf, nodesIn, readRuntime, variablesIn } from "./read-runtime.js";
import { vectorForms } from "./vector-forms.js";

export const textQuery = /\?(declarations|script|notices|types|glyphs|forms|release)$/;

const makers = {
  declarations: runtimeAsText,
  script: scriptAsText,
  notices: noticesAsText,
  types: declarationsAsText,
  glyphs: glyphsAsText,
  forms: formsAsText,
  release: releaseAsText,
};

/** The bundles of one build ask for the same texts. */
const texts = new Map();

/** The `text` for an absolute path that ends in one of those queries, and the folders of the `packages` in it. */
export function textFor(id) {
  const [, query] = textQuery.exec(id);
  const path = id.replace(textQuery, "").replace(/\.js$/, ".ts");
  if (!texts.has(path + query)) texts.set(path + query, makers[query](path));
  return texts.get(path + query);
}

/** The module that stands for `id`, given an expression for its text. Only a call of it costs anything. */
export function moduleFor(id, expression) {
  return `export default ${/\?(declarations|forms)$/.test(id) ? "() => " : ""}${expression};\n`;
}

async function scriptAsText(path) {
  const { outputFiles, metafile } = await build({
    entryPoints: [path],
    bundle: true,
    format: "iife",
    minify: true,
    target: "es2022",
    legalComments: "none",
    plugins: [sourceTextPlugin, linkedRuntimePlugin],
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0].text, packages: await bundledPackages(metafile) };
}

async function noticesAsText(path) {
  return { text: noticesOf((await textFor(`${path}?script`)).packages) };
}

async function formsAsText(path) {
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, format: "esm", write: false });
  return { text: vectorForms(outputFiles[0].text) };
}

/** The version alone would not tell apart the builds between two releases. */
async function releaseAsText() {
  const root = resolve(import.meta.dirname, "..");
  const names = readdirSync(join(root, "src"), { recursive: true }).map((name) => name.replaceAll("\\", "/"));
  const hash = createHash("sha256");
  for (const name of names.filter((name) => name.endsWith(".ts")).sort()) {
    hash.update(readFileSync(join(root, "src", name), "utf8").replaceAll("\r\n", "\n"));
  }
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return { text: `${version}+${hash.digest("hex").slice(0, 12)}` };
}

/** The hook whose calls an emitted module can do without, unless it has a listener. */
const changeHook = "onChange";

/** The JSON of the `Declaration`s of src/js/inline.ts. */
async function runtimeAsText(path) {
  const isModels = resolve(path.replace(/\.ts$/, ".js")) === runtimeIndex;
  const { declarations } = isModels ? await linkedModelRuntime() : readRuntime((await bundleRuntime([path])).text);
  const { print } = await importSource('export { print } from "./js/print.js";');
  // An app's bundler can drop a call at the top level only if it is marked.
  for (const node of declarations.flatMap(nodesIn).filter(({ isPure }) => isPure)) {
    node.leadingComments = [{ type: "Block", value: " @__PURE__ " }];
  }
  const places = new Map(declarations.flatMap((node, place) => bindingsOf(node).map(([name]) => [name, place])));
  const formOf = (node) => ({
    code: print({ type: "Program", body: [node] }).trimEnd(),
    // A local of the same name can only cause a needless copy.
    uses: [...new Set(variablesIn(node).flatMap(({ name }) => places.get(name) ?? []))],
  });
  const described = declarations.map((node) => {
    const names = bindingsOf(node).map(([name]) => name);
    const whole = { names, isFunction: node.type === "FunctionDeclaration" || undefined, ...formOf(node) };
    if (!whole.code.includes(`${changeHook}?.(`)) return whole;
    return { ...whole, unheard: formOf(withoutCalls(structuredClone(node), changeHook)) };
  });
  return { text: JSON.stringify(described) };
}

/** Removes the statements `x.hook?.(...)` from the blocks below `root`. */
function withoutCalls(root, hook) {
  const isCall = ({ expression }) =>
    expression?.type === "ChainExpression" && expression.expression.callee?.property?.name === hook;
  for (const node of nodesIn(root)) {
    if (node.type === "BlockStatement") node.body = node.body.filter((statement) => !isCall(statement));
  }
  return root;
}

/** Runs a module that imports from src/, for what the build has to ask of the source. */
export async function importSource(contents) {
  const stdin = { contents, resolveDir: resolve(import.meta.dirname, "../src") };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", platform: "node", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}

/** For esbuild. `expressionFor` writes the expression that gives a text. */
export function textPlugin(expressionFor) {
  return {
    name: "source-text",
    setup(bundler) {
      bundler.onResolve({ filter: textQuery }, ({ path, resolveDir }) => ({
        // From the root, so that the runtimes of the two languages are not taken for one file.
        path: relative(".", resolve(resolveDir, path)),
        namespace: "text",
      }));
      bundler.onLoad({ filter: /./, namespace: "text" }, async ({ path }) => ({
        contents: moduleFor(path, await expressionFor(resolve(path))),
      }));
    },
  };
}

export const literalFor = async (id) => JSON.stringify((await textFor(id)).text);

export const sourceTextPlugin = textPlugin(literalFor);

/** The folders of the packages in the bundles of esbuild's `metafiles`, and in the texts that those hold. */
export async function bundledPackages(...metafiles) {
  const paths = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0));
  const ids = paths.filter((path) => path.startsWith("text:")).map((path) => resolve(path.slice("text:".length)));
  const embedded = await Promise.all(ids.map(textFor));
  return [...packagesIn(paths), ...embedded.flatMap(({ packages = [] }) => packages)];
}
