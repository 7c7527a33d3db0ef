import * as js from "../../js/builders.js";
import type { SourceFile } from "../../source/source-file.js";
import type * as ir from "../ir.js";
import { fixed, Names } from "./names.js";
import { generateBody, generateRoutine } from "./routine.js";
import { shareAlike } from "./share.js";

interface GeneratedDefinition {
  /** An expression whose value is a `ModelDefinition`. Its only free names are `helpers`. */
  readonly definition: js.Expression;
  readonly helpers: ReadonlySet<ir.Helper>;
}

/** The one tree that both the live model and an emitted module are made from. */
export function generateDefinition(
  { header, routines, resumable, build }: ir.Model,
  file: SourceFile,
): GeneratedDefinition {
  const names = new Names(file);
  const setup = generateBody(build, { names, resumable, canYield: false, hasDepth: false });
  const functions = routines.map((routine) => generateRoutine(routine, resumable, names));
  const body = [...shareAlike(functions, names), ...setup];
  const data = Object.entries({ ...header, sites: names.sites }).map(([key, value]) => [key, generateData(value)]);
  const definition = js.object({
    ...Object.fromEntries(data),
    build: js.arrow([fixed.sim, fixed.task, fixed.parameters], js.block(body)),
  });
  return { definition, helpers: names.helpers };
}

/** Plain data whose keys are the compiler's own. */
function generateData(value: unknown): js.Expression {
  if (Array.isArray(value)) return js.array(value.map(generateData));
  if (typeof value !== "object" || value === null) return js.literal(value as string | number);
  return js.object(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, generateData(item)])));
}
