// Builds the library for hosts that cannot load its ES modules with their dependencies: a page without a bundler,
// and Jest, whose `require` takes only CommonJS.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { noticesOf } from "./build-cli.js";
import { linkedRuntimePlugin } from "./link-runtime.js";
import { sourceTextPlugin } from "./source-text.js";

const options = {
  bundle: true,
  target: "es2022",
  plugins: [sourceTextPlugin, linkedRuntimePlugin],
  logLevel: "warning",
};

/** Bundled where they stand, since their packages are large and little of them is used, or are made for Node. */
export const bundledInPlace = ["table/workbook/libraries", "table/papa"];

export async function buildOneFileModules() {
  const compilerInputs = await buildForBrowser("src/index.ts", "dist/browser/mexec.js");
  await Promise.all([
    ...bundledInPlace.map((name) => buildForBrowser(`src/${name}.ts`, `dist/${name}.js`)),
    buildForBrowser("src/tables.ts", "dist/browser/mexec-tables.js"),
    buildForBrowser("src/model/index.ts", "dist/browser/mexec-model.js"),
    // Its threads' script holds the compiler as text, so the bundler does not see the packages in that.
    buildForBrowser("src/parallel/index.ts", "dist/browser/mexec-parallel.js", compilerInputs),
    buildCommonJs({
      index: "src/index.ts",
      parallel: "src/parallel/index.ts",
      model: "src/model/index.ts",
      "model-runtime": "src/model/runtime/index.ts",
    }),
  ]);
}

function buildForBrowser(entry, outfile, embedded) {
  return buildWithNotices({ entryPoints: [entry], outfile, format: "esm", minify: true }, embedded);
}

/** The entries are parts of one bundle, so that they share their error classes. */
async function buildCommonJs(entries) {
  const names = Object.keys(entries);
  const contents = names.map((name) => `export * as "${name}" from "./${entries[name]}";`).join("\n");
  await buildWithNotices({ stdin: { contents, resolveDir: "." }, outfile: "dist/commonjs/library.cjs", format: "cjs" });
  for (const name of names) {
    const esModule = entries[name].replace(/^src(.*)\.ts$/, "..$1.js");
    writeFileSync(`dist/commonjs/${name}.cjs`, `module.exports = require("./library.cjs")["${name}"];\n`);
    writeFileSync(`dist/commonjs/${name}.d.cts`, `export * from "${esModule}";\n`);
  }
}

/** The file is made to be copied alone, so it carries the notices of all that is in it. */
async function buildWithNotices(settings, embedded = {}) {
  const { outputFiles, metafile } = await build({ ...options, ...settings, metafile: true, write: false });
  mkdirSync(dirname(settings.outfile), { recursive: true });
  writeFileSync(settings.outfile, `${outputFiles[0].text}/*!\n${noticesOf({ ...metafile.inputs, ...embedded })}*/\n`);
  return metafile.inputs;
}
