// Lowers the statements that act on the model as a whole.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { Expression, ModelStatement } from "../syntax/tree.js";
import { lowerPriority } from "./amounts.js";
import { checkArgumentCount, lowerNumber, lowerText } from "./expressions.js";
import * as problems from "./problems.js";
import type { Section } from "./section.js";

export function lowerModelStatement(section: Section, node: ModelStatement): ir.Statement {
  const { elements } = section.model;
  const { span } = node;
  const site = ir.site(span);
  switch (node.kind) {
    case "down": {
      section.require("down", "DOWN", span);
      const downtime = ir.read(elements.expect(node.name, "called downtime").slot);
      return ir.perform(
        "callDowntime",
        downtime,
        site,
        ...(node.priority ? [lowerPriority(section, node.priority)] : []),
      );
    }
    case "endWarmup":
      section.require("report", "WARMUP", span);
      return ir.perform("endWarmup", ir.task, site);
    case "resetStats":
      section.require("report", "RESET STATS", span);
      return ir.perform("resetFigures", ir.task);
    case "report": {
      section.require("report", "REPORT", span);
      const title = node.title ? lowerText(section, node.title) : ir.literal("");
      return ir.perform("saveReport", ir.task, title, ir.literal(node.resets), site);
    }
    case "maparr": {
      section.require("system", "MAPARR", span);
      const { type, slot } = elements.expect(node.array, "array");
      if (type === "string" || type === "expression")
        refuse(problems.wrongKind(node.array, `${type} array`, "array of numbers"));
      if (!node.first) return ir.perform("unmapArray", ir.read(slot));
      section.traits.add("assignsAnyVariable");
      return ir.perform("mapArray", ir.read(slot), ir.read(elements.expect(node.first, "variable").slot), site);
    }
    case "assignVariable": {
      checkArgumentCount(node.target, 1);
      section.require("system", "VARIABLE()", span);
      const index = lowerNumber(section, node.target.args[0] as Expression);
      section.traits.add("assignsAnyVariable");
      return ir.perform("setVariableAt", ir.task, site, index, lowerNumber(section, node.value));
    }
  }
}
