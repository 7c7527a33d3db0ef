// Builds one CommonJS bundle, whose parts are run on demand. It serves the command line and its threads, since Node's
// loader of ES modules alone takes a third as long as Node does to start, and Jest, whose `require` takes only CommonJS.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { textFile } from "./build-library.js";
import { enclosedRuntimePlugin, linkedRuntimePlugin } from "./link-runtime.js";
import { noticesOf } from "./notices.js";
import { bundledPackages, sourceTextPlugin, textPlugin } from "./source-text.js";

/** Each is started by a file of that name in dist/cli. */
const programs = {
  mexec: "src/cli/main.ts",
  "simulate-worker": "src/cli/simulate/worker.ts",
  "queue-worker": "src/cli/simulate/queue-worker.ts",
  "debug-worker": "src/cli/debug/worker.ts",
  "sweep-worker": "src/cli/sweep/worker.ts",
};

/** Each is given by a file of that name in dist/commonjs. As parts of one bundle, they share their error classes. */
const libraries = {
  index: "src/index.ts",
  parallel: "src/parallel/index.ts",
  model: "src/model/index.ts",
  "model-runtime": "src/model/runtime/index.ts",
};

/** Plots, diagrams and the published page have bundles of their own, which only a command that draws has to read. */
const drawings = ["plot", "animation", "publish"];

const { version, dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Commander loads `child_process` for a feature that we do not use. */
const withoutChildProcess = {
  name: "without-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "empty" } : null,
    );
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const withDrawingApart = {
  name: "with-drawing-apart",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`\\./(${drawings.join("|")})/index\\.js$`) }, ({ path }) => ({
      path: `../cli/${path.split("/").at(-2)}.cjs`,
      external: true,
    }));
  },
};

/** The large texts are read from the library's modules. Not by `require`, since a Jest test may have mocked `fs`. */
const withLibraryTexts = textPlugin((id) => {
  const file = `process.getBuiltinModule("node:fs").readFileSync(__dirname + "/../${textFile(id)}", "utf8")`;
  return `JSON.parse(${file}.replace(/^[^"]*/, "").slice(0, -2))`;
});

const options = {
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20.19",
  supported: { "dynamic-import": false },
  // Every model needs the reader of CSV. Other dependencies are loaded by the commands that use them.
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== "papaparse"),
  define: {
    PACKAGE_VERSION: JSON.stringify(version),
    "import.meta.dirname": "__dirname",
    "import.meta.filename": "__filename",
  },
  // With short names, a code cache is read sooner. Node prints the whole line of an uncaught error.
  minify: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

export async function buildCommonJs() {
  const parts = Object.entries({ ...programs, ...libraries }).map(
    ([name, path]) => `"${name}": () => require("./${path.replace(/\.ts$/, ".js")}")`,
  );
  const [bundle, drawing] = await Promise.all([
    build({
      ...options,
      stdin: { contents: `module.exports = { ${parts.join(", ")} };`, resolveDir: "." },
      plugins: [withLibraryTexts, enclosedRuntimePlugin, withoutChildProcess, withDrawingApart],
      write: false,
    }),
    build({
      ...options,
      entryPoints: drawings.map((name) => ({ in: `src/${name}/index.ts`, out: name })),
      outdir: "dist/cli",
      outExtension: { ".js": ".cjs" },
      plugins: [sourceTextPlugin, linkedRuntimePlugin],
    }),
  ]);
  // As a script its value is the function, and as a module it exports that. Wrapping it later would copy it.
  const code = `(typeof exports === "object" ? exports : {}).open = function (require, __dirname, FIRST_THREAD) { const module = {};
${escapeToAscii(bundle.outputFiles[0].text)}return module.exports; };\n`;
  mkdirSync("dist/commonjs", { recursive: true });
  writeFileSync("dist/commonjs/bundle.cjs", code);
  writeFileSync("dist/commonjs/parts.cjs", 'module.exports = require("./bundle.cjs").open(require, __dirname);\n');
  writeFileSync("dist/commonjs/LICENSES.txt", noticesOf(await bundledPackages(bundle.metafile)));
  writeFileSync("dist/cli/LICENSES.txt", noticesOf(await bundledPackages(drawing.metafile)));
  for (const [name, path] of Object.entries(libraries)) {
    writeFileSync(`dist/commonjs/${name}.cjs`, `module.exports = require("./parts.cjs")["${name}"]();\n`);
    if (name !== "model-runtime")
      writeFileSync(`dist/commonjs/${name}.d.cts`, `export * from "${path.replace(/^src(.*)\.ts$/, "..$1.js")}";\n`);
  }
  await buildLaunchers(createHash("sha256").update(code).digest("hex"));
}

async function buildLaunchers(digest) {
  const { outputFiles } = await build({
    ...options,
    entryPoints: ["src/cli/launch.ts"],
    define: { ...options.define, BUNDLE_DIGEST: JSON.stringify(digest) },
    minify: false,
    write: false,
  });
  for (const name of Object.keys(programs)) writeFileSync(`dist/cli/${name}.cjs`, outputFiles[0].text, { mode: 0o755 });
}

/** esbuild escapes strings, but not regular expressions. */
function escapeToAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
