import { expect, test } from "vitest";
import { format } from "../../src/service/format.js";
import { applyEdits } from "../../src/service/spans.js";
import { answers } from "./support/answers.js";

const { hover, labels, renamed } = answers("model");

const desk = `entity Call
resource Agent
variable Average real
parameter Wage = 2
period 60
termination
    OBSERVE "On_Time", 1
    OBSERVE "Lead time", 1 AT 0
end_termination
measure Calls = entities.Call.exits
`;

test.each([
  ["‸measure M = 1", "measure Name = formula"],
  ["measure M = ‸Calls", "measure Calls = entities.Call.exits"],
  ["measure M = ‸sum(resources.*.units)", "sum(x, ...)"],
  ["measure M = min(periods.*.resources.‸Agent.averageOnDuty)", "resource Agent"],
  ["measure M = min(periods.*.resources.Agent.‸averageOnDuty)", "The units that were scheduled"],
  ['measure M = logs["Lead time"].‸average', "The average of the values."],
  ["measure M = logs.‸On_Time.sum", "What LOG and OBSERVE recorded"],
])("hovering in %s", (line, text) => {
  expect(hover(desk + line)).toContain(text);
});

test.each([
  ["measure M = ‸\nmeasure Later = 1", ["Calls", "Wage", "logs", "periods", "mean"], ["Later", "M", "Average", "E"]],
  ["measure M = 2 * ent‸", ["entities"], ["Call"]],
  ["measure M = entities.‸", ["Call"], ["Agent", "Calls"]],
  ["measure M = entities.Call.ex‸", ["exits", "inSystem"], ["utilization"]],
  ["measure M = sum(periods.*.logs.‸", ["On_Time", '"Lead time"'], ["Call"]],
  ["measure M = sum(periods.*.logs.*.‸)", ["count", "maximum"], ["minimum"]],
  ["period 1 hr ‸", ["repeat"], []],
  ["meas‸", ["measure", "period"], []],
  ['termination\nOBSERVE "x", 1 ‸', ["AT"], []],
])("completing %s", (line, wanted, unwanted) => {
  const offered = labels(desk + line);
  expect(offered).toEqual(expect.arrayContaining(wanted));
  expect(offered.filter((label) => unwanted.includes(label))).toEqual([]);
});

test("renaming follows a name into a formula, and leaves a figure of that name alone", () => {
  const line = "measure M = Calls + measures.Calls + variables.Average.average + logs.On_Time.average";
  const after = (from, to) =>
    renamed((desk + line).replace(from, `‸${from}`), to)
      .split("\n")
      .slice(-2);
  expect(after("Call", "Ring")[0]).toBe("measure Calls = entities.Ring.exits");
  expect(after("Calls", "N")[1]).toBe(line.replaceAll("Calls", "N"));
  expect(after("Average", "Mean")[1]).toBe(line.replace("Average", "Mean"));
});

test("a formula is formatted like an expression, with its paths tight", () => {
  const text = `${desk}measure  M=-sum(resources.*.units*Wage)-logs[ 'Lead time' ].sum^-2+max(periods[1].to,-1)\n`;
  expect(
    applyEdits(text, format({ language: "model", text }).edits)
      .split("\n")
      .at(-2),
  ).toBe("measure M = -sum(resources.*.units * Wage) - logs['Lead time'].sum ^ -2 + max(periods[1].to, -1)");
});
