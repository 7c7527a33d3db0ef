// Builds dist/playground: a static site that holds its libraries, its worker and the examples.
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { linkedRuntimePlugin } from "./link-runtime.js";
import { noticesOf } from "./notices.js";
import { bundledPackages, sourceTextPlugin } from "./source-text.js";

/** The page offers no declarations, so it does without their text. */
const withoutDeclarations = {
  name: "without-declarations",
  setup(bundler) {
    bundler.onResolve({ filter: /\?types$/ }, ({ path }) => ({ path, namespace: "empty" }));
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "", loader: "text" }));
  },
};

const options = {
  bundle: true,
  minify: true,
  // A classic script also runs from a `file:` address, where a module does not.
  format: "iife",
  target: ["chrome111", "firefox121", "safari16.4"],
  legalComments: "none",
  metafile: true,
  plugins: [withoutDeclarations, sourceTextPlugin, linkedRuntimePlugin],
  logLevel: "warning",
};

export async function buildPlayground() {
  const worker = await build({ ...options, entryPoints: ["src/playground/worker/main.ts"], write: false });
  const page = await build({
    ...options,
    entryPoints: [
      { in: "src/playground/main.ts", out: "page" },
      { in: "src/playground/styles/page.css", out: "page" },
    ],
    outdir: "dist/playground",
    banner: { js: "/* The notices of the libraries in this file are in LICENSES.txt. */" },
    define: { WORKER_CODE: JSON.stringify(worker.outputFiles[0].text), EXAMPLES: JSON.stringify(readExamples()) },
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`src/playground/${name}`, `dist/playground/${name}`);

  const notices = noticesOf(await bundledPackages(worker.metafile, page.metafile));
  writeFileSync("dist/playground/LICENSES.txt", notices);
}

/** A text file that another example names is that one's data, and no listing. */
function readExamples() {
  const names = readdirSync("examples").filter((name) => /\.(hmd|sim|txt)$/.test(name));
  const examples = names.sort().map((name) => {
    const text = readFileSync(`examples/${name}`, "utf8");
    return { name, text, files: name.endsWith(".hmd") ? {} : dataFilesOf(text) };
  });
  return examples.filter(({ name }) => !examples.some(({ files }) => Object.hasOwn(files, name)));
}

/** The compiler is not built yet, so this takes each quoted path that leads to a file, but for those that are written. */
function dataFilesOf(text) {
  const reading = text.replace(/^\s*(?:export\b|file\s+\S+\s+write\b).*/gim, "");
  const paths = Array.from(reading.matchAll(/"([\w./-]+\.\w+)"/g), ([, path]) => path);
  const present = paths.filter((path) => existsSync(`examples/${path}`));
  return Object.fromEntries(present.map((path) => [path, readFileSync(`examples/${path}`, "base64")]));
}
