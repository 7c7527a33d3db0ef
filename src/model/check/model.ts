import type { ProblemLog } from "../../source/problem.js";
import type * as ir from "../ir.js";
import { lowerModel as lower } from "../lower/model.js";
import type { Declaration } from "../syntax/tree.js";
import { checkModel } from "./check.js";

/** Both stages in one call. Undefined if there are errors. */
export function lowerModel(
  declarations: readonly Declaration[],
  heading: Parameters<typeof lower>[1],
  macros: readonly string[],
  log: ProblemLog,
): ir.Model | undefined {
  const checked = checkModel(declarations, log);
  return log.hasErrors ? undefined : lower(checked, heading, macros);
}
