// Lowers `measure`, `period`, and the statements that write to the logs.
import type { Element } from "../check/elements.js";
import * as ir from "../ir.js";
import { call, perform, sim, site, task } from "../ir.js";
import type { Formula } from "../runtime/features/formulas/formula.js";
import type { FormulaLeaf, Statement } from "../syntax/tree.js";
import type { ExpressionLowering } from "./expressions.js";

export function lowerLog(
  node: Statement & { readonly kind: "log" | "observe" },
  values: ExpressionLowering,
): ir.Statement {
  if (node.kind === "observe") {
    const [label, value, at] = [values.text(node.label), values.number(node.value), node.at && values.time(node.at)];
    return perform.observeValue(task, notebookOf(values), label, value, site(node.span), at);
  }
  const since = values.number(node.since);
  return values.model.elements.all("period").length > 0
    ? perform.logInPeriod(task, notebookOf(values), node.label, since)
    : perform.logElapsed(task, values.slots.shared("logs", call.addLogs(sim)), node.label, since);
}

function notebookOf({ slots }: ExpressionLowering): ir.Slot<ir.Gives<"openNotebook">> {
  return slots.shared("notebook", call.openNotebook(sim));
}

/** These come after all other tables, since they build on the figures of all. */
export function lowerPeriodsAndMeasures(values: ExpressionLowering): ir.Body {
  const { elements, facts } = values.model;
  const periods = elements.all("period").map(({ length, repeat, span }) =>
    perform.addPeriods(sim, {
      length: values.time(length),
      repeat: repeat && values.time(repeat),
      runsItsCourse: !facts.used.has("stops") && !facts.used.has("report"),
      site: site(span),
    }),
  );
  const measures = elements.table("measure").map(({ name, formula, span }: Element<"measure">) => ({
    name: name.text,
    formula: lowerFormula(formula, values),
    site: site(span),
  }));
  return measures.length > 0 ? [...periods, perform.addMeasures(sim, measures)] : periods;
}

function lowerFormula(node: Formula<FormulaLeaf>, values: ExpressionLowering): ir.Expression<Formula> {
  if ("operator" in node) {
    const operands = node.operands.map((operand) => lowerFormula(operand, values));
    return ir.expression<Formula>({ operator: node.operator, operands });
  }
  if ("each" in node) return ir.expression<Formula>({ each: node.each, term: lowerFormula(node.term, values) });
  return ir.expression<Formula>(node.kind === "number" ? { value: values.number(node) } : { path: node.path });
}
