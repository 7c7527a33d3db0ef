import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { output } from "./support/models.js";

const desk = (logic: string, move = "") => `
  entity Call
  location Line capacity inf
  resource Early units 2
  resource Late units 2
  resource Chief
  macro Agent = Early OR Late
  macro Anyone = Chief OR Agent
  macro Both = Early AND Late
  macro Listed = Early, Late
  macro Timed = Early FOR 1 OR Late
  macro Ranked = Early, Rank OR Late, Rank
  macro Boss = Chief
  macro Urgent = 50
  macro Fetch = GET Agent, Urgent
  attribute Rank integer
  arrival Call at Line
  process Call at Line
    ${logic}
  routing 1
    Call to EXIT ${move && `do ${move}`}
  end_process`;

const messages = (source: string) => checkModel(source).map(({ code, message }) => `${code}: ${message}`);
const last = (group: string) =>
  `suspicious-logic: This priority applies only to the last member of the group \`${group}\`.`;
const first = (group: string) =>
  `suspicious-logic: This quantity applies only to the first member of the group \`${group}\`.`;

test.each([
  ["GET Agent, Rank", [last("Agent")]],
  ["GET Agent, Urgent IN 5", [last("Agent")]],
  ["GET Anyone, 5", [last("Anyone")]],
  ["GET Chief AND Agent, 5", [last("Agent")]],
  ["JOINTLY GET Both, 5", [last("Both")]],
  ["USE Timed, 5 FOR 2", [last("Timed")]],
  ["Fetch", [last("Agent")]],
  ["GET 2 Agent", [first("Agent")]],
  ["GET 2 Both, 5", [first("Both"), last("Both")]],
  ["FREE 2 Listed", [first("Listed")]],
  ["CREATE 1 AS Call TAKE 2 Listed", [first("Listed")]],
  ["GET Agent", []],
  ["GET Ranked", []],
  ["GET Early OR Late, Rank", []],
  ["GET Agent OR 1 Boss, 5", []],
  ["GET 1 Boss, 5 OR Agent", []],
])("an amount beside a group, in %j", (logic, expected) => {
  expect(messages(desk(logic))).toEqual(expected);
});

test("a priority beside a group, in MOVE WITH", () => {
  expect(messages(desk("", "MOVE WITH Agent, 5 THEN FREE"))).toEqual([last("Agent")]);
});

test("the amount still goes to that one member", () => {
  expect(output(desk('GET 2 Both\nDISPLAY RESQTY(Early) $ " " $ RESQTY(Late)\nFREE ALL'))).toEqual(["2 1"]);
});
