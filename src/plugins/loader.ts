// A loader in webpack's form: for Turbopack, which takes no plugins, and for our own plugin for webpack.
import { dirname, isAbsolute, relative, sep } from "node:path";
import type { SourceMap } from "../js/emitted.js";
import { type Diagnostic, formatDiagnostic } from "../source/diagnostic.js";
import { loadFile, runtimePath, wantedBy } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

/** What the loader needs of its host. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext: string;
  readonly _module?: { readonly type?: string } | undefined;
  getOptions(): PluginOptions;
  emitWarning(warning: Error): void;
  callback(error: Error | null, content?: string | Uint8Array, map?: SourceMap): void;
}

/** Asks for bytes, so that a file which is passed on stays as it is. */
export const raw = true;

/** Compiles a macro file or a model to an ES module. */
export default function mexec(this: LoaderContext, content: Uint8Array): void {
  const options = this.getOptions();
  checkOptions(options);
  const request = { path: this.resourcePath, wants: wantedBy(this.resourceQuery ?? "") };
  // One of the app's own rules may have made the file an asset.
  if (this._module?.type?.startsWith("asset")) {
    this.callback(null, content);
    return;
  }
  if (request.wants === "url") throw withoutStack("mexec/loader cannot give a file's address: use `new URL(...)`.");

  const settings = { ...options, format: "esm", runtimeModule: runtimeFrom(request.path) } as const;
  const { module, diagnostics } = loadFile(request, this.rootContext, settings);
  const messages = (wanted: Diagnostic["severity"]) =>
    diagnostics.filter(({ severity }) => severity === wanted).map(formatDiagnostic);
  for (const warning of messages("warning")) this.emitWarning(withoutStack(warning));
  // Thrown, so that webpack does not go on to complain of each name that the module fails to export.
  if (!module) throw withoutStack(messages("error").join("\n\n"));
  this.callback(null, module.code, module.map);
}

/** Turbopack resolves no absolute path. */
function runtimeFrom(importer: string): string {
  const path = relative(dirname(importer), runtimePath);
  return isAbsolute(path) ? runtimePath : `./${path.replaceAll(sep, "/")}`;
}

/** Given a stack, webpack would print the message twice. */
function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}
