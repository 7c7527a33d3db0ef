import * as vite from "vite";
import forEsbuild from "./esbuild.js";
import { loadInRollup, parseId } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";
import { mapEveryLine } from "./source-maps.js";

export type { PluginOptions };

/** Lets a Vite app import macro files and models, in the dev server and in builds. */
export default function mexec(options: PluginOptions = {}): vite.Plugin {
  checkOptions(options);
  let root = process.cwd();
  let server: vite.ViteDevServer | undefined;
  return {
    name: "mexec",
    enforce: "pre",
    config: () => ({ optimizeDeps: forDependencies(options, () => root) }),
    configResolved(config) {
      root = config.root;
    },
    configureServer(devServer) {
      server = devServer;
    },
    load(id, target) {
      const request = parseId(id);
      if (!request || request.wants === "url") return null;
      // The dev server applies `server.fs` only to the files that it reads itself.
      if (server && !target?.ssr && !isServable(request.path, server)) return null;
      const module = loadInRollup(this, request, root, options);
      return server ? mapEveryLine(module) : module;
    },
  };
}

function isServable(path: string, server: vite.ViteDevServer): boolean {
  // Environments came with Vite 6.
  const client = server.environments?.client;
  return client ? vite.isFileLoadingAllowed(client.config, path) : vite.isFileServingAllowed(path, server);
}

/** The dev server bundles dependencies beforehand, without the app's plugins: with Rolldown, or before Vite 8 esbuild. */
function forDependencies(options: PluginOptions, root: () => string): vite.DepOptimizationOptions {
  // Vite keeps those bundles until the names of the plugins change.
  const name = `mexec:dependencies ${JSON.stringify(options)}`;
  if (!("rolldownVersion" in vite)) return { esbuildOptions: { plugins: [{ ...forEsbuild(options), name }] } };
  const plugin: vite.Rolldown.Plugin = {
    name,
    load(id) {
      const request = parseId(id);
      return request && request.wants !== "url" ? loadInRollup(this, request, root(), options) : null;
    },
  };
  return { rolldownOptions: { plugins: [plugin] } };
}
