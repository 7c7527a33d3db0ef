// The four real bundlers behind one signature: bundle `main.js` of a folder to `out/main.mjs`, with a source map.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import mexecForEsbuild from "../../../dist/plugins/esbuild.js";
import mexecForRollup from "../../../dist/plugins/rollup.js";
import mexecForVite from "../../../dist/plugins/vite.js";
import mexecForWebpack from "../../../dist/plugins/webpack.js";

/** Each resolves to the bundler's own warnings, and rejects with its own error. */
export const bundlers = {
  async esbuild(folder, { options, minify = false } = {}) {
    const { warnings } = await esbuild.build({
      absWorkingDir: folder,
      entryPoints: ["main.js"],
      outfile: "out/main.mjs",
      bundle: true,
      format: "esm",
      sourcemap: true,
      minify,
      logLevel: "silent",
      loader: { ".png": "file" },
      plugins: [mexecForEsbuild(options)],
    });
    return warnings;
  },

  async rollup(folder, { options, minify = false } = {}) {
    const warnings = [];
    const minifier = {
      name: "minify",
      renderChunk: (code) => esbuild.transform(code, { minify, format: "esm", sourcemap: true }),
    };
    const images = {
      name: "images",
      load(id) {
        if (!id.endsWith(".png")) return null;
        const asset = this.emitFile({ type: "asset", name: "logo.png", source: readFileSync(id) });
        return `export default import.meta.ROLLUP_FILE_URL_${asset};`;
      },
    };
    // Rollup has no root but the working directory.
    const before = process.cwd();
    process.chdir(folder);
    try {
      const plugins = [mexecForRollup(options), images, minify && minifier];
      const bundle = await rollup({ input: "main.js", plugins, onwarn: (warning) => warnings.push(warning) });
      await bundle.write({ dir: "out", entryFileNames: "main.mjs", sourcemap: true });
    } finally {
      process.chdir(before);
    }
    return warnings;
  },

  async vite(folder, { options, minify = false } = {}) {
    const warnings = [];
    await vite.build({
      root: folder,
      configFile: false,
      logLevel: "silent",
      plugins: [mexecForVite(options)],
      build: {
        outDir: "out",
        sourcemap: true,
        minify,
        assetsInlineLimit: 0,
        rolldownOptions: {
          // Its comments name each module by its path from here.
          cwd: folder,
          input: join(folder, "main.js"),
          output: { entryFileNames: "main.mjs" },
          checks: { pluginTimings: false },
          onwarn: (warning) => warnings.push(warning),
        },
      },
    });
    return warnings;
  },

  async webpack(folder, { options, minify = false, rules = [], cache = false } = {}) {
    const stats = await promisify(webpack)({
      mode: "production",
      cache,
      context: folder,
      entry: "./main.js",
      devtool: "source-map",
      output: { path: join(folder, "out"), filename: "main.mjs", module: true, publicPath: "" },
      experiments: { outputModule: true },
      optimization: { minimize: minify },
      module: { rules: [{ test: /\.png$/, type: "asset/resource" }, ...rules] },
      plugins: [mexecForWebpack(options)],
    });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, errorDetails: true, warnings: true });
    if (errors.length > 0) throw Object.assign(new Error("webpack failed"), { errors });
    return warnings;
  },
};
