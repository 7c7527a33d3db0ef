// Builds the library's ES modules. Node takes longer to find and link a module than to run it, so there are few.
// Source files are joined only if the same public names need them, so an app's bundler can still drop the others.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "rolldown";
import { parseAst } from "rolldown/parseAst";
import { buildOneFile } from "./build-browser.js";
import { linkedRuntime, runtimeIndex, runtimeModuleAt, runtimeText } from "./link-runtime.js";
import { noticesOf } from "./notices.js";
import { literalFor, moduleFor, textQuery } from "./source-text.js";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** The sources of what package.json exports, but for what build-browser.js makes, and of the hooks that Node loads by path. */
const publicFiles = [...Object.values(exports).map((entry) => entry.default), "./dist/plugins/node-hooks.js"]
  .filter((path) => path !== undefined && !/^\.\/dist\/(browser\/|tables\.js)/.test(path))
  .map((path) => resolve(path.replace("dist", "src").replace(/\.js$/, ".ts")));

/** Bundled where they stand, with packages that are made for Node. */
const bundledInPlace = ["src/table/papa.ts"].map((file) => resolve(file)).filter(existsSync);

/** Small packages that nearly every import needs. Node takes longer to find a package than to run one of these. */
const inlined = ["astring", "leven", "@jridgewell/sourcemap-codec"];

const nameOf = (file) =>
  relative("src", file)
    .replaceAll("\\", "/")
    .replace(/\.[jt]s$/, "");

/** Where in dist the module lies that holds one of the texts of source-text.js. */
export const textFile = (id) => `text/${nameOf(id.replace(/\.[jt]s\?/, "-")).replaceAll("/", "-")}.js`;

/** The files whose functions and classes an index passes on. */
function filesBehind(index) {
  return parseAst(readFileSync(index, "utf8"), { lang: "ts" })
    .body.filter(({ type, source, exportKind }) => type.startsWith("Export") && source && exportKind !== "type")
    .filter(({ source }) => !runtimeModuleAt(dirname(index), source.value))
    .map(({ source }) => resolve(dirname(index), source.value.replace(/\.js$/, ".ts")));
}

function write(path, text) {
  mkdirSync(dirname(join("dist", path)), { recursive: true });
  writeFileSync(join("dist", path), text);
}

export async function buildLibrary() {
  const texts = new Set();
  // Rolldown takes such a path to lie in the output as it does in src/.
  const elsewhere = (path) => ({ id: resolve("src", path), external: "relative", moduleSideEffects: false });
  const layout = {
    name: "layout",
    buildStart() {
      for (const id of new Set([...publicFiles, ...publicFiles.flatMap(filesBehind)])) {
        const preserveSignature = publicFiles.includes(id) ? "strict" : "allow-extension";
        this.emitFile({ type: "chunk", id, fileName: `${nameOf(id)}.js`, preserveSignature });
      }
    },
    resolveId(path, importer) {
      if (!importer) return null;
      if (inlined.includes(path)) return null;
      if (!path.startsWith(".")) return { id: path, external: true, moduleSideEffects: false };
      const id = resolve(dirname(importer), path);
      if (textQuery.test(id)) texts.add(id);
      if (textQuery.test(id)) return elsewhere(textFile(id));
      if (bundledInPlace.includes(id.replace(/\.js$/, ".ts"))) return elsewhere(id);
      const runtime = runtimeModuleAt(dirname(importer), path);
      return runtime ? elsewhere(runtime) : null;
    },
  };
  await build({
    input: {},
    cwd: resolve("src"),
    plugins: [layout],
    platform: "neutral",
    checks: { bundlerTimings: false },
    treeshake: { moduleSideEffects: false },
    // One folder deep, as the plugins are, which find the runtime by their own address.
    output: {
      dir: resolve("dist"),
      chunkFileNames: "shared/[name].js",
      // Both languages need nearly all of these, and an app's bundler can drop the rest one declaration at a time.
      codeSplitting: {
        groups: [{ name: "common", test: /[\\/]src[\\/](source[\\/]|js[\\/](?!source-map|inline|module))/ }],
      },
      minifyInternalExports: false,
      comments: { jsdoc: false },
    },
  });
  write("shared/LICENSES.txt", noticesOf(inlined.map((name) => join("node_modules", name))));
  for (const id of texts) write(textFile(id), moduleFor(id, await literalFor(id)));
  for (const id of [linkedRuntime, runtimeIndex]) write(`${nameOf(id)}.js`, await runtimeText(id));
  await Promise.all(bundledInPlace.map((file) => buildOneFile(file, `dist/${nameOf(file)}.js`)));
}
