import { createVitePlugin } from "unplugin";
import { type Environment, isFileLoadingAllowed, type Plugin } from "vite";
import { type Context, createCore } from "./core.js";
import type { Request } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";
import { reportAsRollupLogs } from "./rollup-log.js";

export type { PluginOptions };

/** Lets a Vite app import macro files and models, in the dev server and in builds. */
export default function mexec(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  let root = process.cwd();
  const core = createCore(options, { root: () => root, declines: isOffLimits, report: reportAsRollupLogs });
  return {
    ...(createVitePlugin(() => core)(undefined) as Plugin),
    configResolved(config) {
      root = config.root;
    },
  };
}

/** The dev server applies `server.fs` only to the files that it reads itself. */
function isOffLimits({ path }: Request, context: Context): boolean {
  const { environment } = context as Context & { environment: Environment };
  const isServed = environment.mode === "dev" && environment.config.consumer === "client";
  return isServed && !isFileLoadingAllowed(environment.config, path);
}
