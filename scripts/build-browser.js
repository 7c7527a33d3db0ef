// Builds dist/browser: each part of the library as one file, for a page without a bundler.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { linkedRuntimePlugin } from "./link-runtime.js";
import { noticesOf } from "./notices.js";
import { bundledPackages, sourceTextPlugin } from "./source-text.js";

const entries = {
  mexec: "src/index.ts",
  "mexec-model": "src/model/index.ts",
  "mexec-parallel": "src/parallel/index.ts",
  "mexec-tables": "src/tables.ts",
};

export async function buildBrowser() {
  await Promise.all(Object.entries(entries).map(([name, entry]) => buildOneFile(entry, `dist/browser/${name}.js`)));
  // The library for workbooks is large, so `mexec/tables` is the same file everywhere.
  writeFileSync("dist/tables.js", 'export * from "./browser/mexec-tables.js";\n');
}

/** The file may be copied alone, so it carries the notices of all that is in it. */
export async function buildOneFile(entry, outfile) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    plugins: [sourceTextPlugin, linkedRuntimePlugin],
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  mkdirSync(dirname(outfile), { recursive: true });
  // Tools that guess the format of a file do not see an `export` straight after a brace.
  const code = outputFiles[0].text.replace(/export\{[^}]*\};\n$/, "\n$&");
  writeFileSync(outfile, `${code}/*!\n${noticesOf(await bundledPackages(metafile))}*/\n`);
}
