// The rows that generated code hands to the runtime.
import * as ir from "../ir.js";

/** A column without a value is left out. */
export type Columns = Record<string, ir.Expression | undefined>;

/** A column that is evaluated at each use, if it is given. */
export function optionalField(value: ir.Expression | undefined): ir.Expression | undefined {
  return value && ir.field(value);
}
