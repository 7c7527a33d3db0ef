// `import text from "./runtime/index.js?source"` gives a module and all it imports as the text of one ES module.
// Emitted modules inline their runtime from that text. Being a string, it survives an app's minifier,
// which `Function.prototype.toString` would not. With `?script` the text is a minified script, for a worker.
import { dirname, relative, resolve } from "node:path";
import { build } from "esbuild";
import { declarationsAsText } from "./declaration-text.js";
import { glyphsAsText } from "./glyph-text.js";
import { runtimeIndex, runtimeText } from "./link-runtime.js";

export const textQuery = /\?(?:source|script|types|glyphs)$/;

/** The text for an absolute path that ends in one of those queries. */
export function textFor(id) {
  if (id.endsWith("?glyphs")) return glyphsAsText();
  const path = id.replace(textQuery, "");
  if (resolve(path.replace(/\.ts$/, ".js")) === runtimeIndex) return runtimeText("standalone");
  if (id.endsWith("?types")) return declarationsAsText(path);
  return bundleAsText(path, id.endsWith("?script") ? { format: "iife", minify: true } : { format: "esm" });
}

async function bundleAsText(path, options) {
  const { outputFiles } = await build({
    entryPoints: [path.replace(/\.js$/, ".ts")],
    absWorkingDir: dirname(path),
    bundle: true,
    ...options,
    target: "es2022",
    write: false,
  });
  return outputFiles[0].text;
}

/** The bundles of one build ask for the same texts. */
const texts = new Map();

/** For esbuild. */
export const sourceTextPlugin = {
  name: "source-text",
  setup(bundler) {
    bundler.onResolve({ filter: textQuery }, ({ path, resolveDir }) => ({
      // From the root, so that the runtimes of the two languages are not taken for one file.
      path: relative(".", resolve(resolveDir, path)),
      namespace: "source",
    }));
    bundler.onLoad({ filter: /./, namespace: "source" }, async ({ path }) => {
      if (!texts.has(path)) texts.set(path, textFor(resolve(path)));
      return { contents: await texts.get(path), loader: "text" };
    });
  },
};
