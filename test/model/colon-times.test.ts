import { expect, test } from "vitest";
import { codes, jobs, output } from "./support/models.js";

const model = (logic: string) =>
  jobs(
    `variable H integer = 2
    attribute A real
    array Cell[1] real = 6
    subroutine Nap(real m)
      m:30
    end_subroutine
    subroutine Other()
      GOTO H
      H:
    end_subroutine`,
    { Job: [0, `A = 3\nINT L = 30\n${logic}\nDISPLAY CLOCK(SEC)`] },
  );

test.each([
  ["H::30", 7230],
  ["H::", 7200],
  ["H:30", 150],
  ["H : 30", 150],
  ["A:H:L", 10_950],
  ["L:Cell[1]", 1806],
  ["H:ROUND(4)", 124],
  ["Nap(1)", 90],
  ["IF H THEN H:30 ELSE H::1", 150],
  // Labels
  ["H: WAIT 1", 60],
  ["H: Nap(1)", 90],
  ["H:Cell[1] = 1", 0],
  ["Unused: 1", 60],
  ["GOTO H\nWAIT 9\nH:\n1", 60],
  ["H: 1\nDEC H\nIF H > 0 THEN GOTO H", 120],
])("%j takes %d seconds", (logic, seconds) => {
  expect(codes(model(logic))).toEqual([]);
  expect(Number(output(model(logic))[0])).toBeCloseTo(seconds, 6);
});

test("what could be either is pointed out", () => {
  expect(output(model("H:"))).toEqual(["120"]);
  expect(codes(model("H:"))).toEqual(["suspicious-logic"]);
  expect(codes(model("Hourz:30"))).toEqual(["suspicious-logic"]);
  expect(codes(model("Hourz::30"))).toEqual(["unknown-name"]);
});
