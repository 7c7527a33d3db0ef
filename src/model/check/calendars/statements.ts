import * as ir from "../../ir.js";
import type { ShiftStatement } from "../../syntax/tree.js";
import { lowerPriority } from "../amounts.js";
import type { Section } from "../section.js";

export function lowerShiftStatement(section: Section, node: ShiftStatement): ir.Statement {
  if (node.kind === "skip") {
    section.require("shift", "SKIP", node.span);
    return ir.perform("skipAbsence");
  }
  section.require("absence", "PRIORITY", node.span);
  return ir.perform("setAbsencePriority", ir.task, lowerPriority(section, node.value), ir.site(node.span));
}
