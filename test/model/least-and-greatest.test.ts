import { expect, test } from "vitest";
import { codes, jobs, output, startingWith } from "./support/models.js";

const shown = (text, declarations = "") => output(startingWith(`DISPLAY ${text}`, declarations))[0];

test("MIN and MAX take two numbers or more, and ABS one", () => {
  expect(shown('MIN(3, -2) $ " " $ MAX(1, 7.5, 2, 4, 3) $ " " $ ABS(-4) + ABS(1)')).toBe("-2 7.5 5");
  expect(shown(`MAX(${Array.from({ length: 5000 }, (_, index) => (index * 7) % 5000)})`)).toBe("4999");
  for (const call of ["MIN(1)", "MAX()", "ABS(1, 2)"])
    expect(codes(startingWith(`DISPLAY ${call}`))).toEqual(["wrong-argument-count"]);
});

test("MIN is still the unit, beside the function", () => {
  const logic = 'WAIT MIN(9, 2) MIN\nMIN(3, 4) MIN\nUSE MIN(1, 2) Hand FOR MIN(CLOCK(MIN), 1) HR Say ""';
  expect(output(jobs("resource Hand", { A: [0, logic] }))).toEqual(["65 A "]);
});

test("what the model calls so comes first", () => {
  expect(shown("Max(1, 2)", "subroutine Max(real a, real b) returns real\nRETURN a + b\nend_subroutine")).toBe("3");
  expect(shown("Abs(-1)", "table Abs\n-1, 8\n1, 9\nend_table")).toBe("8");
  expect(shown("Max + 1", "parameter Max = 5")).toBe("6");
  expect(shown("MAX(Max, 3)", "variable Max integer = 4")).toBe("4");
});
