// Builds dist/cli for a quick start: one CommonJS bundle, since Node's loader of ES modules alone takes a third as
// long as Node does to start, and the engine's compiled code for that bundle.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { fontPackage } from "./glyph-text.js";
import { linkedRuntimePlugin } from "./link-runtime.js";
import { sourceTextPlugin } from "./source-text.js";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Every run needs these. Other packages are loaded by the commands that use them. */
const inlined = ["astring", "commander", "leven"];

const forPlots = ["d3-color", "d3-interpolate", "d3-scale-chromatic", fontPackage];
const forDiagrams = ["@dagrejs/dagre", "@dagrejs/graphlib"];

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

/** Plots and diagrams have bundles of their own, which only a command that draws has to read. */
const withDrawingApart = {
  name: "with-drawing-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /\.\/(plot|animation)\/index\.js$/ }, ({ path }) => ({
      path: `./${path.split("/").at(-2)}.cjs`,
      external: true,
    }));
  },
};

const options = {
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20.19",
  supported: { "dynamic-import": false },
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  define: { PACKAGE_VERSION: JSON.stringify(version), "import.meta.dirname": "__dirname" },
  plugins: [sourceTextPlugin, linkedRuntimePlugin, withoutChildProcess, withDrawingApart],
  logLevel: "warning",
};

/** For a bundle that `startBundle` runs. */
const cached = { ...options, banner: { js: "(function (require, __dirname, FIRST_THREAD) {" }, footer: { js: "})" } };

export async function buildCli() {
  await Promise.all([
    build({ ...options, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli/mexec.cjs" }),
    build({ ...options, entryPoints: ["src/cli/simulate/launch.ts"], outfile: "dist/cli/simulate-worker.cjs" }),
    build({ ...cached, entryPoints: ["src/cli/simulate/worker.ts"], outfile: "dist/cli/simulate-bundle.cjs" }),
    build({ ...options, entryPoints: ["src/plot/index.ts"], outfile: "dist/cli/plot.cjs", minify: true }),
    build({ ...options, entryPoints: ["src/animation/index.ts"], outfile: "dist/cli/animation.cjs", minify: true }),
    build({ ...options, entryPoints: ["src/cli/sweep/worker.ts"], outfile: "dist/cli/sweep-worker.cjs" }),
    build({ ...cached, entryPoints: ["src/cli/main.ts"], outfile: "dist/cli/bundle.cjs" }),
  ]);
  chmodSync("dist/cli/mexec.cjs", 0o755);
  writeFileSync("dist/cli/LICENSES.txt", licencesOf([...inlined, ...forPlots, ...forDiagrams]));
  for (const name of ["bundle.cjs", "simulate-bundle.cjs"]) escapeToAscii(`dist/cli/${name}`);
  await recordCodeCaches();
}

/** esbuild escapes strings, but not regular expressions or comments. */
function escapeToAscii(path) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(path, readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}

async function recordCodeCaches() {
  const recorder = "dist/cli/record.cjs";
  await build({ ...options, entryPoints: ["scripts/record-code-cache.cjs"], outfile: recorder });
  const record = (...args) => execFileSync(process.execPath, [recorder, ...args], { stdio: "pipe" });
  record("run", "examples/roots.hmd");
  record("simulate", "examples/job-shop.sim", "--replications", "2", "--threads", "1");
  rmSync(recorder);
}

/** The notices that the packages in a bundle ask us to pass on. */
export function licencesOf(packages) {
  const notice = (name) => {
    const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8").trim()}\n`;
  };
  return packages.map(notice).join("\n\n");
}

/** Our own notice, and those of the packages among the `inputs` of esbuild's metafile. */
export function noticesOf(inputs) {
  const packages = Object.keys(inputs).flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
  return `mexec\n\n${readFileSync("LICENSE", "utf8")}\n\n${licencesOf([...new Set(packages)].sort())}`;
}
