// `import text from "./runtime/index.js?source"` gives a module and all it imports as the text of one ES module.
// Emitted modules inline their runtime from that text. Being a string, it survives an app's minifier,
// which `Function.prototype.toString` would not.
import { dirname } from "node:path";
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
