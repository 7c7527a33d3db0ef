import { fileURLToPath, pathToFileURL } from "node:url";
import type { ModuleFormat } from "../js/emitted.js";
import { sourcePattern } from "../source/extensions.js";
import { exportString, loadOrThrow, type Request, runtimePath, runtimeUrl, wantedBy } from "./load.js";
import { withInlineMap } from "./source-maps.js";

/** Serves both kinds of Node's hooks: those that run in the program's thread, and those with a thread of their own. */
export function load<Context, Result>(
  url: string,
  context: Context,
  nextLoad: (url: string, context: Context) => Result,
): Result | { format: "module"; source: string; shortCircuit: true } {
  const { protocol, pathname, search } = new URL(url);
  if (protocol !== "file:" || !sourcePattern.test(pathname)) return nextLoad(url, context);
  const source = loadToRun({ path: fileURLToPath(url), wants: wantedBy(search) }, "esm");
  return { format: "module", source, shortCircuit: true };
}

/** The module's code, with its map inline for `--enable-source-maps` and debuggers. */
export function loadToRun(request: Request, format: ModuleFormat): string {
  const { href } = pathToFileURL(request.path);
  if (request.wants === "url") return exportString(href);
  const runtimeModule = format === "esm" ? runtimeUrl.href : runtimePath;
  const { code, map } = loadOrThrow(request, process.cwd(), { format, runtimeModule });
  // Under the file's own name, a position in the generated code would pass for one in the file.
  return map ? withInlineMap({ code: `${code}//# sourceURL=${href}?compiled\n`, map }, href) : code;
}
