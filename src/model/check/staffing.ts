// Checks the staffing plan of a resource.
import { invalidCount, spanTooShort } from "../runtime/features/staffing/plan.js";
import { maxUnits } from "../runtime/kernel/limits.js";
import { ticksPer } from "../runtime/kernel/time.js";
import type { Element } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import type { Scope } from "./scope.js";
import { doubtFewValues, isWrittenOut } from "./whole-arrays.js";

export function checkStaffing({ staffing, priorities }: Element<"resource">, fixed: ExpressionChecker): void {
  if (!staffing) return;
  const { scope, clock } = fixed;
  const { plan, every } = staffing;
  for (const priority of priorities ?? []) fixed.priority(priority);
  if (Math.round((fixed.time(every) ?? 1) * ticksPer(clock.timeUnit)) < 1)
    scope.report({ code: "out-of-range", message: spanTooShort, span: every.span });
  const array = scope.expectNumbers(plan);
  if (array && isFirstUse(array, staffing, scope)) checkCounts(array, scope);
}

/** Resources may share a plan, whose mistakes are still reported once. */
function isFirstUse({ name }: Element<"array">, use: Element<"resource">["staffing"], { elements }: Scope): boolean {
  return elements.table("resource").find(({ staffing }) => staffing?.plan.key === name.key)?.staffing === use;
}

/** As far as they are constants. The run checks them all. */
function checkCounts(array: Element<"array">, scope: Scope): void {
  const { type, values } = array;
  if (!isWrittenOut(array, scope)) return;
  for (const node of values) {
    const written = scope.bindings.constant(node) ?? 0;
    const count = type === "integer" ? Math.trunc(written) : written;
    if (count < 0 || count > maxUnits || count % 1 > 0)
      scope.report({ code: "out-of-range", message: invalidCount("this one", written), span: node.span });
  }
  doubtFewValues(array, "nobody is on duty", scope);
}
