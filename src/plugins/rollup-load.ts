// The `load` hook that Rollup and Vite share. Not `transform`, which is given text that is already decoded.
import { type Diagnostic, formatDetails, formatDiagnostic } from "../source/diagnostic.js";
import { loadFile, type MappedModule, runtimePath } from "./load.js";
import type { PluginOptions } from "./options.js";
import type { Request } from "./request.js";

type Log = ReturnType<typeof toLog>;

interface Context {
  addWatchFile(path: string): void;
  warn(log: Log): void;
  error(log: Log): never;
}

/** These bundlers stop at one error, so the others go under its frame. */
export function loadInRollup(context: Context, request: Request, root: string, options: PluginOptions): MappedModule {
  const { path } = request;
  context.addWatchFile(path);
  const { module, diagnostics } = loadFile(request, root, { ...options, format: "esm", runtimeModule: runtimePath });
  for (const diagnostic of diagnostics) if (diagnostic.severity === "warning") context.warn(toLog(path, diagnostic));
  const [first, ...others] = diagnostics.filter(({ severity }) => severity === "error");
  return module ?? context.error(toLog(path, first as Diagnostic, others));
}

function toLog(path: string, diagnostic: Diagnostic, others: readonly Diagnostic[] = []) {
  return {
    message: diagnostic.message,
    code: diagnostic.code,
    id: path,
    // The fault is in the file, so the way that the plugin came to it is of no interest.
    stack: "",
    loc: { file: path, line: diagnostic.line, column: diagnostic.column - 1 },
    frame: [[diagnostic.frame, ...formatDetails(diagnostic)].join("\n"), ...others.map(formatDiagnostic)].join("\n\n"),
  };
}
