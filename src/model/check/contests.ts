// Finds the locations and resources that a request could preempt. The others carry nothing for it.
import * as ir from "../ir.js";
import { lowestPreemptivePriority } from "../runtime/kernel/priority.js";
import type { Checking } from "./section.js";

type Facility = "location" | "resource";

/** Notes a request for `target`, which is any of its kind if only the run can tell which. */
export function noteContest(model: Checking, kind: Facility, target: ir.Expression, priority: ir.Expression): void {
  if (priority.kind === "literal" && Number(priority.value) < lowestPreemptivePriority) return;
  model.contested.add(target.kind === "slot" ? target.slot : kind);
}

export function lowerContests({ elements, contested }: Checking): ir.Body {
  const all = (kind: Facility, helper: ir.Helper): ir.Body =>
    elements
      .table(kind)
      .flatMap(({ slot }) => (contested.has(kind) || contested.has(slot) ? ir.perform(helper, ir.read(slot)) : []));
  return [...all("location", "contestLocation"), ...all("resource", "contestResource")];
}
