import { type Diagnostic, formatDetails, formatDiagnostic } from "../source/diagnostic.js";
import type { Host } from "./core.js";

/** Reports in the form that Rollup and Vite share. They stop at one error, so the others go under its frame. */
export const reportAsRollupLogs: Host["report"] = (context, diagnostics, { path }) => {
  const toLog = (diagnostic: Diagnostic, others: readonly Diagnostic[] = []) => ({
    message: diagnostic.message,
    code: diagnostic.code,
    id: path,
    // The fault is in the file, so the way that the plugin came to it is of no interest.
    stack: "",
    loc: { file: path, line: diagnostic.line, column: diagnostic.column - 1 },
    frame: [[diagnostic.frame, ...formatDetails(diagnostic)].join("\n"), ...others.map(formatDiagnostic)].join("\n\n"),
  });
  for (const diagnostic of diagnostics) if (diagnostic.severity === "warning") context.warn(toLog(diagnostic));
  const [first, ...others] = diagnostics.filter(({ severity }) => severity === "error");
  if (first) context.error(toLog(first, others));
};
