// Checks the staffing plan of a resource.
import { countOf, quote } from "../../source/wording.js";
import { invalidCount, spanTooShort } from "../runtime/features/staffing/plan.js";
import { maxUnits } from "../runtime/kernel/limits.js";
import { ticksPer } from "../runtime/kernel/time.js";
import type { Element } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";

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
function checkCounts({ name, type, sizes, values }: Element<"array">, scope: Scope): void {
  const { bindings, elements } = scope;
  if (elements.all("import").some(({ array }) => array.key === name.key) || elements.mayDeclare(name)) return;
  for (const node of values) {
    const written = bindings.constant(node) ?? 0;
    const count = type === "integer" ? Math.trunc(written) : written;
    if (count < 0 || count > maxUnits || count % 1 > 0)
      scope.report({ code: "out-of-range", message: invalidCount("this one", written), span: node.span });
  }
  const cells = sizes.reduce((product, size) => product * Math.trunc(bindings.constant(size) ?? Number.NaN), 1);
  if (!(values.length < cells)) return;
  const given = `${quote(name.text)} has ${countOf(cells, "cell")} and ${countOf(values.length, "value")}`;
  const suggestion = "give a count for each cell, or import the array";
  scope.report(problems.suspicious(`${given}, so nobody is on duty for the rest.`, suggestion, name.span));
}
