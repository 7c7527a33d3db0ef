// What an app has to download, for each way of using mexec.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import mexec from "../../dist/plugins/esbuild.js";
import { figure, printTable } from "./measure.js";

const apps = {
  "A precompiled factorial": 'export { Fact } from "./examples/integers.hmd";',
  "`formula`": 'export { formula } from "./dist/index.js";',
  "`compile`": 'export { compile } from "./dist/index.js";',
  "`transpile`": 'export { transpile } from "./dist/index.js";',
  "A precompiled M/M/1 queue": 'export { default } from "./fixtures/models/queue.sim";',
  "One precompiled model": 'export { default } from "./examples/job-shop.sim";',
  "Two precompiled models": `export { default as shop } from "./examples/job-shop.sim";
    export { default as line } from "./examples/assembly-line.sim";`,
  "`compileModel`": 'export { compileModel } from "./dist/model/index.js";',
};

async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: join(import.meta.dirname, "../..") },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    plugins: [mexec()],
  });
  return outputFiles[0].contents;
}

export async function benchSizes() {
  const rows = [];
  for (const [name, source] of Object.entries(apps)) {
    const bytes = await bundle(source);
    rows.push([name, figure(bytes.length), figure(gzipSync(bytes, { level: 9 }).length)]);
  }
  printTable("Bundles", ["The app imports", "Minified (bytes)", "Gzipped (bytes)"], rows);
}
