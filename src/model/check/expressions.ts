import { maxPriority } from "../runtime/kernel/limits.js";
import { lowestPreemptivePriority } from "../runtime/kernel/priority.js";
import { invalidMoment } from "../syntax/problems.js";
import type { Expression, Moment, Time } from "../syntax/tree.js";
import { scaleOf, ticksAt } from "./clock.js";
import { type Element, fold } from "./elements.js";
import * as problems from "./problems.js";
import { checkTime } from "./suspicions.js";
import { TermChecker } from "./terms.js";

/** Checks an expression as what it is for: a count, a priority, a time. A clause that is left out passes every check. */
export class ExpressionChecker extends TermChecker {
  /** A speed, a length or the like. */
  aboveZero(node: Expression | undefined, what: string): void {
    const value = this.number(node) ?? 1;
    if (node && value <= 0) this.scope.report(problems.outOfRange(what, "above 0", value, node.span));
  }

  /** A number of things, where the name of an element is allowed, and seldom meant. */
  count(node: Expression | undefined, what: string, low: number, high = Infinity): number | undefined {
    const count = this.whole(node, what, low, high);
    const element = this.scope.bindings.named(node);
    if (element && node?.kind === "name" && count !== undefined)
      this.scope.report(problems.indexAsCount(node.name, element.kind, count));
    return count;
  }

  /** A name is also its index, but not here: `GET Crane, Driver` would take one resource, with the other as its priority. */
  amount(node: Expression, what: "priority" | "quantity" | "time"): number | undefined {
    const value = this.number(node);
    const kind = this.scope.bindings.named(node)?.kind;
    if (!kind || node.kind !== "name") return value;
    const suggestion = kind === "resource" && what === "priority" ? "join resources with AND or OR" : undefined;
    return this.scope.report(problems.wrongKind(node.name, kind, what, suggestion));
  }

  quantity(node: Expression | undefined): void {
    if (node) this.inRange(this.amount(node, "quantity"), "A quantity", 0, Infinity, node.span);
  }

  priority(node: Expression | undefined): void {
    if (node) this.inRange(this.amount(node, "priority"), "A priority", 0, maxPriority, node.span);
  }

  /** A request for a location or a resource. Gives that element, if it is named. */
  request<Kind extends "location" | "resource">(
    kind: Kind,
    node: Expression,
    priority: Expression | undefined,
  ): Element<Kind> | undefined {
    const element = this.element(node, kind);
    this.priority(priority);
    const isLow =
      priority?.kind === "number" && priority.parameter === undefined && priority.value < lowestPreemptivePriority;
    if (priority && !isLow) this.usage.contested.push(element ?? kind);
    return element;
  }

  /** Its constant value is in the model's unit. */
  time(node: Time | undefined): number | undefined {
    if (!node) return undefined;
    for (const part of node.parts) if (part) checkTime(this.scope, part);
    const amounts = node.parts.map((part) => (part ? this.amount(part, "time") : 0));
    const total = amounts.reduce((sum, amount) => fold("+", fold("*", sum, 60), amount));
    const scale = scaleOf(node, this.clock);
    return scale ? fold(scale[0], total, scale[1]) : total;
  }

  timeFromZero(node: Time, what: string): number | undefined {
    const time = this.time(node);
    return time && time < 0 ? this.scope.report(problems.outOfRange(what, "at least 0", time, node.span)) : time;
  }

  frequency(node: Time | undefined, what: string): void {
    if (node && (this.time(node) ?? 1) <= 0) this.scope.report(problems.zeroFrequency(what, node.span));
  }

  /** Gives the clock at that moment, in ticks. */
  moment(node: Moment | undefined): number | undefined {
    if (!node || (node.kind === "date" && !this.requireDate("A date", node.span))) return undefined;
    const ticks = ticksAt(node, this.clock);
    if (ticks >= 0) return ticks;
    return this.scope.report(invalidMoment("This moment is before the `start` of the run.", node.span));
  }
}
