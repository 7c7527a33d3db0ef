// `import text from "./runtime/index.js?source"` gives a module and all it imports as the text of one ES module.
// Emitted modules inline their runtime from that text. Being a string, it survives an app's minifier,
// which `Function.prototype.toString` would not.
import { dirname, resolve } from "node:path";
import { build } from "esbuild";

export const sourceQuery = "?source";

export async function bundleAsText(path) {
  const { outputFiles } = await build({
    entryPoints: [path.replace(/\.js$/, ".ts")],
    absWorkingDir: dirname(path),
    bundle: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  return outputFiles[0].text;
}

/** For esbuild. */
export const sourceTextPlugin = {
  name: "source-text",
  setup(bundler) {
    bundler.onResolve({ filter: /\?source$/ }, ({ path, resolveDir }) => ({
      path: path.slice(0, -sourceQuery.length),
      namespace: "source",
      pluginData: resolveDir,
    }));
    bundler.onLoad({ filter: /./, namespace: "source" }, async ({ path, pluginData }) => ({
      contents: await bundleAsText(resolve(pluginData, path)),
      loader: "text",
    }));
  },
};
