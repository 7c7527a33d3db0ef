// Lowers the statements about messages, files and animation.

import { refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { HostStatement, Name } from "../syntax/tree.js";
import { lowerAssignment, lowerUpdate } from "./assignments.js";
import { constantValue } from "./constants.js";
import { lowerNumber, lowerText, lowerValue } from "./expressions.js";
import * as problems from "./problems.js";
import { type Section, sharedConstant } from "./section.js";

export function lowerHostStatement(section: Section, node: HostStatement): ir.Body {
  const site = ir.site(node.span);
  const keyword = node.kind.toUpperCase();
  const fileFor = (name: Name, mode?: "read" | "write"): ir.Expression => {
    const file = section.model.elements.expect(name, "file");
    if (mode && file.mode !== mode) refuse(problems.wrongFileMode(name, keyword, mode));
    section.require("data", keyword, node.span);
    return ir.read(file.slot);
  };
  switch (node.kind) {
    case "display":
    case "pause":
    case "trace":
    case "stop": {
      const text = node.text && lowerText(section, node.text);
      const message = text ? [ir.perform("showMessage", ir.task, ir.literal(node.kind), text, site)] : [];
      if (node.kind !== "stop") return message;
      section.require("system", keyword, node.span);
      section.traits.add("stops");
      return [...message, ir.perform("stopReplication")];
    }
    case "prompt": {
      const choices = node.choices.map(({ label, value }) =>
        ir.record({ label: lowerText(section, label), value: lowerNumber(section, value) }),
      );
      return lowerUpdate(section, node.target, lowerText(section, node.text), (current, text) =>
        ir.helper("promptFor", ir.task, text, current, ir.list(choices), site),
      );
    }
    case "write":
    case "writeline": {
      const digits = ir.list(node.digits.map((count) => lowerNumber(section, count)));
      const endsLine = ir.literal(node.kind === "writeline");
      return [
        ir.perform("writeItem", fileFor(node.file, "write"), lowerValue(section, node.value), digits, endsLine, site),
      ];
    }
    case "xwrite":
      return [ir.perform("writeRaw", fileFor(node.file, "write"), lowerText(section, node.value), site)];
    case "read":
      return lowerAssignment(section, node.target, () => ir.helper("readNumber", fileFor(node.file, "read"), site));
    case "reset":
    case "close":
      return [ir.perform(node.kind === "reset" ? "resetFile" : "closeFile", fileFor(node.file))];
    case "log": {
      section.require("log", keyword, node.span);
      const logs = sharedConstant(section.model, "logs", ir.helper("addLogs", ir.sim));
      return [ir.perform("logElapsed", ir.task, logs, ir.literal(node.label), lowerNumber(section, node.since))];
    }
    case "animation": {
      // Nothing is drawn, but an argument may draw a random number or call a subroutine.
      const argument = node.argument && lowerNumber(section, node.argument);
      return argument && constantValue(argument) === undefined ? [ir.evaluate(argument)] : [];
    }
  }
}
