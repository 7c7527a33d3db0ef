import { writeSync } from "node:fs";
import type { LoadHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { ModuleFormat } from "../js/emitted.js";
import { sourcePattern } from "../languages.js";
import { CompileError, type Diagnostic, formatDiagnostic } from "../source/diagnostic.js";
import { exportString, loadFile, type Request, runtimePath, runtimeUrl, wantedBy } from "./load.js";

export const load: LoadHook = (url, context, nextLoad) => {
  const { protocol, pathname, search } = new URL(url);
  if (protocol !== "file:" || !sourcePattern.test(pathname)) return nextLoad(url, context);
  const request = { path: fileURLToPath(url), wants: wantedBy(search) };
  const source = request.wants === "url" ? exportString(pathToFileURL(request.path).href) : loadForNode(request, "esm");
  return { format: "module", source, shortCircuit: true };
};

/** The module's code, with its map inline for `--enable-source-maps` and debuggers. */
export function loadForNode(request: Request, format: ModuleFormat): string {
  const runtimeModule = format === "esm" ? runtimeUrl.href : runtimePath;
  const { module, diagnostics } = loadFile(request, process.cwd(), { format, runtimeModule });
  if (!module) throw withoutInternals(diagnostics);
  // Written at once: the console of the thread that runs hooks may not be flushed before the program ends.
  for (const warning of diagnostics) writeSync(2, `${formatDiagnostic(warning)}\n`);
  if (!module.map) return module.code;
  const { href } = pathToFileURL(request.path);
  const map = Buffer.from(JSON.stringify({ ...module.map, sources: [href] })).toString("base64");
  // Under the file's own name, a position in the generated code would pass for one in the file.
  return `${module.code}//# sourceURL=${href}?compiled\n//# sourceMappingURL=data:application/json;base64,${map}\n`;
}

/** Node prints an uncaught error's stack and properties, which would bury the message. */
function withoutInternals(diagnostics: readonly Diagnostic[]): CompileError {
  const error = new CompileError(diagnostics);
  error.stack = `${error.name}: ${error.message}`;
  return Object.defineProperties(error, { diagnostics: { enumerable: false }, name: { enumerable: false } });
}
