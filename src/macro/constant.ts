import { CompileError, toDiagnostics } from "../source/diagnostic.js";
import { ProblemLog } from "../source/problem.js";
import { SourceFile } from "../source/source-file.js";
import { compile } from "./compile.js";
import type { CompileOptions } from "./options.js";
import { parseLoneExpression } from "./syntax/parse.js";

/**
 * The value of one expression that stands on its own, such as `pi / 4` or `[1, 0, -1]`.
 * @throws {CompileError} if the text is anything else.
 */
export function evaluateConstant(
  text: string,
  options: Pick<CompileOptions, "filename" | "math"> = {},
): number | readonly number[] {
  const file = new SourceFile(text, options.filename);
  const log = new ProblemLog();
  parseLoneExpression(file.text, log);
  if (log.hasErrors) throw new CompileError(toDiagnostics(log.problems, file));

  const { run, warnings } = compile(text, options);
  // Nobody would see a warning here, and `[1,5, 2]` must not be misread.
  // A long number is rounded as it is in any other input.
  const doubts = warnings.filter(({ code }) => code !== "rounded-literal");
  if (doubts.length > 0) throw new CompileError(doubts.map((warning) => ({ ...warning, severity: "error" })));
  let result: number | readonly number[] = Number.NaN;
  const keep = (_label: string, value: typeof result): void => {
    result = value;
  };
  run({ onResult: keep, onList: keep });
  return result;
}
