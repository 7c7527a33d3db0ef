// Builds dist/, run from the project's root. The library stays in its files, so that an app's bundler can drop
// what it does not use.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { buildCli } from "./build-cli.js";
import { buildEditors } from "./build-editors.js";
import { buildOneFileModules, bundledInPlace } from "./build-one-file.js";
import { buildPlayground } from "./build-playground.js";
import { inlinePrivateFiles } from "./inline-private-files.js";
import { importedRuntimePlugin, linkedRuntime, runtimeIndex, runtimeText } from "./link-runtime.js";
import { sourceTextPlugin } from "./source-text.js";

const libraryFiles = readdirSync("src", { recursive: true })
  .filter(
    (file) =>
      /(?<!\.d)\.ts$/.test(file) &&
      !/^(animation|cli|editors|lsp|model.runtime|playground|plot|service)[\\/]/.test(file),
  )
  .map((file) => join("src", file))
  .filter((file) => !bundledInPlace.some((name) => file === join(`src/${name}.ts`)));
const library = inlinePrivateFiles(libraryFiles);

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({
    entryPoints: library.entryPoints,
    outbase: "src",
    outdir: "dist",
    bundle: true,
    format: "esm",
    target: "es2022",
    plugins: [sourceTextPlugin, importedRuntimePlugin, library.plugin],
    logLevel: "warning",
  }),
  buildCli(),
  buildEditors(),
  buildOneFileModules(),
  buildPlayground(),
]);
mkdirSync("dist/model/runtime");
for (const id of [linkedRuntime, runtimeIndex]) {
  writeFileSync(join("dist/model/runtime", basename(id)), await runtimeText(id));
}
for (const name of ["client.d.ts", "webpack.d.cts"]) copyFileSync(`src/plugins/${name}`, `dist/plugins/${name}`);

// Type errors are the business of `npm run typecheck`; here only the declarations are wanted.
const declarations = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--stripInternal"];
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...declarations], { stdio: "inherit" });
