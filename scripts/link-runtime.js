// The model runtime is written as many small files, and runs as one. V8 reads an imported name from a cell at each
// use, and has to allow for a function declaration being reassigned. A constant of the same file costs it nothing.
import { readdirSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { makeConstant } from "./make-constant.js";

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

async function bundle(files) {
  const contents = files.map((file) => `export * from ${JSON.stringify(join(folder, file))};`).join("\n");
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: folder },
    absWorkingDir: folder,
    bundle: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0].text, names: Object.values(metafile.outputs)[0].exports };
}

async function link() {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const [whole, index] = await Promise.all([bundle(files.sort()), bundle(["index.ts"])]);
  const { declarations, exported, used } = makeConstant(whole.text);
  // What a module exports is kept in a cell too, so the runtime exports copies and itself uses the originals.
  const copies = [...exported].map(([name, own]) =>
    used.has(own) ? `const $${name} = ${own};\nexport { $${name} as ${name} };\n` : `export { ${own} as ${name} };\n`,
  );
  const helpers = index.names.map((name) => `${exported.get(name)} as ${name}`);
  return {
    [linkedRuntime]: declarations + copies.join(""),
    [runtimeIndex]: `export { ${index.names.join(", ")} } from "./linked.js";\n`,
    standalone: `${declarations}export { ${helpers.join(", ")} };\n`,
  };
}

let linking;

/** The text of one of the two modules, or with "standalone" that of the index with all that it imports. */
export async function runtimeText(id) {
  linking ??= link();
  return (await linking)[id];
}

/** For esbuild, to build a bundle that holds the runtime. */
export const linkedRuntimePlugin = {
  name: "linked-runtime",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const id = runtimeModuleAt(resolveDir, path);
      return id ? { path: relative(".", id), namespace: "runtime", sideEffects: false } : null;
    });
    bundler.onLoad({ filter: /./, namespace: "runtime" }, async ({ path }) => ({
      contents: await runtimeText(resolve(path)),
      resolveDir: folder,
    }));
  },
};

/** For esbuild, to build the library's files, which import the runtime. */
export const importedRuntimePlugin = {
  name: "imported-runtime",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const id = runtimeModuleAt(resolveDir, path);
      if (!id) return null;
      const fromImporter = relative(resolveDir, id).replaceAll(sep, "/");
      return { path: fromImporter.replace(/^(?!\.)/, "./"), external: true };
    });
  },
};
