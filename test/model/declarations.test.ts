import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { output, run, startingWith } from "./support/models.js";

const messages = (source: string) => checkModel(source).map(({ severity, message }) => `${severity}: ${message}`);
const returning = (name: string, value: string) =>
  `subroutine ${name}() returns real\nRETURN ${value}\nend_subroutine\n`;

test.each([
  ["variable A real = F()\nvariable B real = 5", ["F"], "0"],
  ["variable A real = Outer()\nvariable B real = 5", ["Outer"], "0"],
  ["variable A real = X[1]\nvariable B real = 5", ["X"], "0"],
  ["variable B real = 5\nvariable A real = Outer()", [], "5"],
  ["variable A real = Outer()\nvariable B real", [], "0"],
])("an initial value that reaches a later one through calls: %j", (variables, callees, value) => {
  const logic = `${returning("F", "B")}${returning("Outer", "F()")}array X[1] expression = B`;
  const source = startingWith("DISPLAY A", `${variables}\n${logic}`);
  expect(messages(source)).toEqual(
    callees.map((name) => `warning: \`${name}\` uses \`B\`, which does not have its initial value yet.`),
  );
  expect(output(source)).toEqual([value]);
});

test("of two declarations of a stream the last counts, with a warning", () => {
  const source = startingWith("DISPLAY RAND(1, 2) = RAND(1, 7)", "stream 2 seed 5\nstream 3 seed 5\nstream 2 seed 7");
  expect(messages(source)).toEqual(["warning: Stream 2 is declared again, so the earlier declaration does nothing."]);
  expect(output(source)).toEqual(["1"]);
});

test.each([
  ["", "", "quantity M", 3],
  ["", "IF ENTITY() = A THEN SPLIT M AS B", "", 3],
  ["location N capacity M", "", "", 1],
  ["resource R units M", "", "", 1],
  ["downtime L entries M\nWAIT 1\nend_downtime", "", "", 1],
])("a location as a count is its index, with a warning: %s%s%s", (declaration, logic, quantity, exits) => {
  const source = `entity A\nentity B\nlocation L\nlocation M\narrival A at L\n${declaration}
    process ALL at L\n${logic}\nrouting 1 ${quantity}\nALL to EXIT\nend_process`;
  expect(messages(source)).toEqual(["warning: `M` is a location, so here it stands for its index, 2."]);
  // What is split counts as an exit beside its two pieces.
  const { A, B } = run(source).entities;
  expect(A.exits + B.exits).toBe(exits);
});

test.each([
  ["array X[2] expression keep = 1, 2", "warning: The cells of `X` are expressions, so there is nothing to keep."],
  ["location L\nposition L 1, 1\nposition L 2, 2", "error: There can be only one `position` of `L`."],
  [
    "network N\nnode B\nend_network\nposition N.B 1, 1\nposition N.B 2, 2",
    "error: There can be only one `position` of `N.B`.",
  ],
])("%j", (source, message) => {
  expect(messages(source)).toEqual([message]);
});
