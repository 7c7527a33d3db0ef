// Cost rates, and the statements that change costs.
import { isTimeUnit } from "../runtime/kernel/time.js";
import { parseExpression } from "./parse-expression.js";
import { numberField } from "./parse-head.js";
import type { StatementParser } from "./parse-host-statement.js";
import { parseResource } from "./parse-resources.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Rate, Statement } from "./tree.js";
import { timeUnits } from "./words.js";

export function rateField(reader: Reader): Rate {
  const amount = numberField(reader);
  if (reader.peek(-2).key === "/" && isTimeUnit(reader.previous.key)) {
    reader.refuse(
      problems.invalidClause("The unit of a rate follows `per`, as in `cost 30 per hr`.", reader.previous.span),
    );
  }
  const per = reader.eatOnLine("per") ? reader.expectOnLine(...timeUnits) : "hr";
  return { amount, per, span: reader.spanFrom(amount.span) };
}

export const costStatements: Readonly<Record<string, StatementParser>> = {
  incentcost: (reader, span) => ({ kind: "incEntCost", amount: parseExpression(reader), span }),
  incloccost: (reader, span) => ({ kind: "incLocCost", amount: parseExpression(reader), span }),
  increscost: (reader, span) => ({
    kind: "incResCost",
    amount: parseExpression(reader),
    resource: reader.eat(",") && parseResource(reader),
    span,
  }),
  setrate: parseSetRate,
};

function parseSetRate(reader: Reader, span: Place): Statement {
  const resource = parseResource(reader);
  reader.expect(",", "`,` and a rate");
  const rate = parseExpression(reader);
  reader.expect(",", "`,` and a unit's number or `ALL`");
  return { kind: "setRate", resource, rate, unit: reader.eat("all") ? "all" : parseExpression(reader), span };
}
