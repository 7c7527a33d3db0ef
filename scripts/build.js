// Builds dist/: the library file by file, so that an app's bundler can drop what it does not use,
// and the command line as a bundle, so that it starts quickly.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { bundleAsText, sourceQuery } from "./source-text.js";

process.chdir(join(import.meta.dirname, ".."));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

const sourceText = {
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

const keepImports = {
  name: "keep-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind }) => (kind === "entry-point" ? null : { path, external: true }));
  },
};

const libraryFiles = readdirSync("src", { recursive: true })
  .filter((file) => /(?<!\.d)\.ts$/.test(file) && !/^(cli|playground)[\\/]/.test(file))
  .map((file) => join("src", file));

const common = { bundle: true, format: "esm", target: "es2022", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...common, entryPoints: libraryFiles, outbase: "src", outdir: "dist", plugins: [sourceText, keepImports] }),
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outdir: "dist/cli",
    platform: "node",
    packages: "external",
    splitting: true,
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    plugins: [sourceText],
  }),
]);
chmodSync("dist/cli/main.js", 0o755);
copyFileSync("src/plugins/client.d.ts", "dist/plugins/client.d.ts");

// Type errors are the business of `npm run typecheck`; here only the declarations are wanted.
const declarations = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--stripInternal"];
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...declarations], { stdio: "inherit" });
