import { expect, test } from "vitest";
import { answers } from "./support/answers.js";

const { hover, labels, renamed } = answers("model");
const plant = "array Plan[2] integer = 1, 2\nlocation A conveyor nonaccumulating length 9\n";
const belt = "location B conveyor nonaccumulating length 9";

test("the clauses of a plan and of a drive are offered, each with the names that fit", () => {
  expect(labels(`${plant}resource R ‸`)).toContain("staffing");
  expect(labels(`${plant}resource R staffing ‸`)).toEqual(["Plan"]);
  expect(labels(`${plant}resource R staffing Plan ‸`)).toEqual(["every"]);
  expect(labels(`${plant}resource R staffing Plan every 1 hr ‸`)).toContain("priorities");
  expect(labels(`${plant}${belt} driven_by ‸`)).toContain("A");
});

test("hover tells the function MIN from the unit, and the `every` of a plan from that of an arrival", () => {
  expect(hover("run M‸IN(1, 2) MIN")).toMatch(/least/);
  expect(hover("run MIN(1, 2) M‸IN")).toMatch(/Minutes/);
  expect(hover(`${plant}resource R staffing Plan ev‸ery 1`)).toMatch(/staffing plan/);
  expect(hover("resource R units 2\ncalendar C\nend_calendar\nshift C for R(1 t‸o 2)")).toMatch(/range/);
});

test("rename follows a plan and a driver", () => {
  expect(renamed(`${plant}resource R staffing Pl‸an every 1`, "Rota").match(/Rota/g)).toHaveLength(2);
  expect(renamed(`${plant}${belt} driven_by ‸A`, "Main").match(/Main/g)).toHaveLength(2);
});
