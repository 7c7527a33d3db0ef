import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { runTraced } from "./support/probed.js";

const shop = `entity Gear
attribute Size integer
location Shelf capacity inf
location Mill
variable Done integer
arrival Gear at Shelf every 2 occurrences 2 do
  Size = 10 * OBJECTID()
end_arrival
process Gear at Shelf
routing 1
  Gear to Mill
end_process
process Gear at Mill
  WAIT 3 // the cut
  INC Done
routing 1
  Gear to EXIT do MOVE FOR 0.5
end_process`;

test("each statement and each step of a routing has a line, with its clock, its entity and the values assigned", () => {
  expect(runTraced(shop).lines).toEqual([
    "0 Gear #1 at Shelf 7: Size = 10 * OBJECTID()  -> Size = 10",
    "0 Gear #1 at Shelf 10: routing 1",
    "0 Gear #1 at Shelf 11: Gear to Mill",
    "0 Gear #1 at Mill 14: WAIT 3",
    "2 Gear #2 at Shelf 7: Size = 10 * OBJECTID()  -> Size = 20",
    "2 Gear #2 at Shelf 10: routing 1",
    "3 Gear #1 at Mill 15: INC Done  -> Done = 1",
    "3 Gear #1 at Mill 16: routing 1",
    "3 Gear #1 at Mill 17: Gear to EXIT",
    "3 Gear #1 at Mill 17: MOVE FOR 0.5",
    "3 Gear #2 at Shelf 11: Gear to Mill",
    "3 Gear #2 at Mill 14: WAIT 3",
    "6 Gear #2 at Mill 15: INC Done  -> Done = 2",
    "6 Gear #2 at Mill 16: routing 1",
    "6 Gear #2 at Mill 17: Gear to EXIT",
    "6 Gear #2 at Mill 17: MOVE FOR 0.5",
  ]);
});

test.each([
  [{ entity: 2, from: 2.5, to: 3 }, [11, 14]],
  [{ location: "shelf", to: 1 }, [7, 10, 11]],
  [{ entity: "Gear", from: 6 }, [15, 16, 17, 17]],
])("%o narrows it", (filter, lines) => {
  expect(runTraced(shop, { filter }).lines.map((line) => Number(/(\d+):/.exec(line)[1]))).toEqual(lines);
});

/** The logic begins on line 2. */
function traceOf(logic: string, declarations = "", options = {}) {
  const { lines } = runTraced(`initialization\n${logic}\nend_initialization\n${declarations}`, { options });
  return lines.map((line) => line.replace("0 the initialization logic ", ""));
}

test("a loop has a line for each of its tests, and a block or a label has none", () => {
  expect(
    traceOf("INT n\nWHILE n < 1 DO BEGIN INC n END\nTop: DO DEC n\nUNTIL (n < 0)\nIF n = 0 THEN GOTO Top ELSE RETURN"),
  ).toEqual([
    "2: INT n  -> n = 0",
    "3: WHILE n < 1",
    "3: INC n  -> n = 1",
    "3: WHILE n < 1",
    "4: DEC n  -> n = 0",
    "5: UNTIL (n < 0)",
    "4: DEC n  -> n = -1",
    "5: UNTIL (n < 0)",
    "6: IF n = 0 THEN",
    "6: RETURN",
  ]);
});

test("a value is shown as it is stored, under the declared name and the subscripts that were worked out", () => {
  const declarations = "variable Count integer\narray Grid[2, 3] real\narray Names[2] string";
  const logic = 'INT i = 2.9, j = i + 1\nINC grid[i, j], 1 / 3\nNames[i] = "a" $ j\nVARIABLE(1) = 7.5';
  expect(traceOf(logic, declarations)).toEqual([
    "2: INT i = 2.9, j = i + 1  -> i = 2, j = 3",
    "3: INC grid[i, j], 1 / 3  -> Grid[2, 3] = 0.333333",
    '4: Names[i] = "a" $ j  -> Names[2] = "a3"',
    "5: VARIABLE(1) = 7.5  -> Count = 7",
  ]);
});

test("a subroutine is indented, and a value that it leads to follows it", () => {
  expect(traceOf("INT n = Twice(4)", "subroutine Twice(int x) returns integer\nRETURN 2 * x\nend_subroutine")).toEqual([
    "2: INT n = Twice(4)",
    "5:   RETURN 2 * x",
    "2: ...  -> n = 8",
  ]);
});

test("a macro of several lines is shown at its own lines, any other at its use, and a parameter by its name", () => {
  const declarations = "variable V real\nmacro Both\nV = P\nINC V\nend_macro\nmacro Add = INC V,\nparameter P = 1";
  expect(traceOf("Both\nAdd 2", declarations, { set: { P: 5 } })).toEqual([
    "7: V = P  -> V = 5",
    "8: INC V  -> V = 6",
    "3: Add 2  -> V = 8",
  ]);
});

test("TRACE turns the trace off and on, and the statement of a fault is its last line", () => {
  expect(
    traceOf("TRACE OFF\nV = 1\nTRACE\nTRACE CLOSE\nV = 2\nTRACE CONT\nV = 1 / (V - 2)", "variable V real"),
  ).toEqual(["2: TRACE OFF", "4: TRACE", "5: TRACE CLOSE", "7: TRACE CONT", "8: V = 1 / (V - 2)"]);
});

test("a plain model has no probe, and no code for DEBUG or a mode of TRACE", () => {
  const codeOf = (logic: string) => compileModel(shop.replace("INC Done", `INC Done ${logic}`)).code;
  expect(codeOf("DEBUG TRACE CONT TRACE")).toBe(codeOf(""));
  expect(codeOf("")).not.toMatch(/probe|chart|expose/i);
});

test("a statement in a `for` has its own line, and the values and names of its pass", () => {
  const declarations = `macro Step = 10
    for k = 1 to 2
      variable V{k} real
      subroutine Set{k}()
        V{k} = k * Step
      end_subroutine
    end_for`;
  expect(traceOf("Set2() Set1()", declarations)).toEqual([
    "2: Set2()",
    "8:   V2 = 2 * Step  -> V2 = 20",
    "2: Set1()",
    "8:   V1 = 1 * Step  -> V1 = 10",
  ]);
});
