import * as ir from "../ir.js";
import type { Expression, Reference } from "../syntax/tree.js";
import { convert, lowerNumber, lowerText } from "./expressions.js";
import type { Section } from "./section.js";
import { lowerOffset, resolveStorage, textArrayOf } from "./storage.js";

/** The statement `target = value`, the only way to change a cell of a string array. */
export function lowerAssignmentStatement(section: Section, target: Reference, value: Expression): ir.Body {
  const array = textArrayOf(section, target);
  if (!array) return lowerAssignment(section, target, () => lowerNumber(section, value));
  const offset = lowerOffset(section, target, array, lowerNumber);
  return [ir.perform("setText", ir.read(array.slot), offset, lowerText(section, value), ir.site(target.span))];
}

export function lowerAssignment(section: Section, target: Reference, value: () => ir.Expression): ir.Body {
  const storage = resolveStorage(section, target, lowerNumber);
  return [storage.write(convert(value(), storage.type, target.span))];
}

/**
 * Replaces a stored value by a function of it. Subscripts are evaluated once; and `operand` is evaluated before the
 * value is read, so that a subroutine that waits in it cannot lose what others add meanwhile.
 */
export function lowerUpdate(
  section: Section,
  target: Reference,
  operand: ir.Expression,
  update: (current: ir.Expression, operand: ir.Expression) => ir.Expression,
): ir.Body {
  const storage = resolveStorage(section, target, lowerNumber);
  const body: ir.Statement[] = [];
  const once = (stem: string, value: ir.Expression): ir.Expression => {
    if (value.kind === "literal" || value.kind === "slot" || value.kind === "parameter") return value;
    const slot = section.temporary(stem);
    body.push({ kind: "assign", slot, value });
    return ir.read(slot);
  };
  const offset = storage.offset && once("offset", storage.offset);
  const value = update(storage.read(offset), once("operand", operand));
  return [...body, storage.write(convert(value, storage.type, target.span), offset)];
}
