// The one plugin. Each bundler's entry point says, as a `Host`, only what differs there.
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from "unplugin";
import type { Diagnostic } from "../source/diagnostic.js";
import type { SourceFile } from "../source/source-file.js";
import { loadFile, parseId, type Request, runtimePath } from "./load.js";
import type { PluginOptions } from "./options.js";

export type Context = UnpluginBuildContext & UnpluginContext;

export interface Host {
  /** The folder that file names in run-time errors are relative to. */
  root(): string;
  /** Whether the bundler should deal with this request itself. */
  declines?(request: Request, context: Context): boolean;
  /** Hands errors and warnings to the bundler, in its own form. It may throw. */
  report(context: Context, diagnostics: readonly Diagnostic[], origin: { path: string; file: SourceFile }): void;
}

export function createCore(options: PluginOptions, host: Host): UnpluginOptions {
  return {
    name: "mexec",
    enforce: "pre",
    // Without this, webpack would take every file for JavaScript, images included.
    loadInclude: (id) => parseId(id) !== undefined,
    // Not `transform`: it is given text that is already decoded, and in webpack it has been known to lose the map.
    load(id) {
      const request = parseId(id);
      if (!request || request.wants === "url" || host.declines?.(request, this)) return null;
      this.addWatchFile(request.path);
      const settings = { ...options, format: "esm", runtimeModule: runtimePath } as const;
      const { file, module, diagnostics } = loadFile(request, host.root(), settings);
      host.report(this, diagnostics, { path: request.path, file });
      // esbuild's adapter drops the errors of a hook that returns no code.
      return module ?? "";
    },
  };
}
