// WAIT UNTIL on CONTENTS, FREECAP and FREEUNITS.
import { expect, test } from "vitest";
import { codes, jobs, output, press, run } from "./support/models.js";

const watcher = (test, more = "") => `run 20\n${more}
  subroutine Watch()\nINT n = 2\nWAIT 1\nWAIT UNTIL ${test}\nDISPLAY CLOCK() $ " seen"\nend_subroutine
  initialization ACTIVATE Watch() end_initialization`;
const seenAt = (source) => output(source).flatMap((text) => (text.endsWith("seen") ? Number.parseFloat(text) : []));
const cast = { A: [0, 0, "WAIT 5"], B: [2, 0, "WAIT 9"], C: [3, 0, "WAIT 1"] };

test.each([
  ["CONTENTS(Press) = 2", 2],
  ["CONTENTS(Press) = 0", 11],
  ["CONTENTS(Press, C) > 0", 5],
  ["CONTENTS(Press.2) = 1", 2],
  ["CONTENTS(LOC(n)) + CONTENTS(Hall) = 3", 3],
  ["FREECAP(Press) = 0", 2],
  ["CONTENTS(Hall) = 0 AND FREEUNITS(Press) = 2", 11],
])("%s ends a wait at %d", (test, time) => {
  expect(seenAt(press(watcher(test, "location Press units 2"), cast))).toEqual([time]);
});

test("a place is no longer free once it is claimed, before its entity has come", () => {
  const source = press(watcher("FREECAP(Press) = 0", "location Press"), { A: [2, 0, ""] });
  expect(seenAt(source.replace("to Press, 0", "to Press do MOVE FOR 4"))).toEqual([2]);
});

test("a unit that passes straight to a waiter was never free", () => {
  const cast = { A: [0, "USE Hand FOR 4"], B: [0, "USE Hand FOR 3"] };
  expect(seenAt(jobs(watcher("FREEUNITS(Hand) > 0", "resource Hand cost 1"), cast))).toEqual([7]);
});

test("each waiter sees what the one before has taken", () => {
  const job = [0, 'WAIT UNTIL FREEUNITS(Hand) >= 2 Say "goes" USE Hand FOR 3'];
  expect(output(jobs("resource Hand units 2", { A: job, B: job, C: job }))).toEqual([
    "0 A goes",
    "3 B goes",
    "6 C goes",
  ]);
});

test("a count that nothing will change is a deadlock, and one that a plan or a repair will is none", () => {
  const warnings = (declarations, test) =>
    run(jobs(declarations, { A: [1, `WAIT UNTIL ${test}`] })).warnings.map(({ code }) => code);
  expect(warnings("run 9", "CONTENTS(Hall) = 2")).toEqual(["deadlock"]);
  expect(warnings("", "CONTENTS(Hall) = 2")).toEqual(["deadlock"]);
  expect(warnings("run 9\narrival A at Hall first 20", "CONTENTS(Hall) = 2")).toEqual([]);
  const plan = "array Plan[2] integer = 0, 2\nresource Hand staffing Plan every 10";
  for (const length of ["run 9", ""]) expect(warnings(`${length}\n${plan}`, "FREEUNITS(Hand) = 2")).toEqual([]);
  const repair = "run 9\nresource Hand\ndowntime Hand first 20\nWAIT 1\nend_downtime";
  expect(warnings(repair, "FREEUNITS(Hand) = 0")).toEqual([]);
});

test("what nothing would tell of its changes is still refused", () => {
  for (const test of ["CONTENTS(LOCATION()) > 1", "CONTENTS(Hall) > n", "ENTRIES(Hall) > 1", "CONTENTS(LOC(Kind))"])
    expect(codes(jobs("attribute Kind integer", { A: [0, `INT n\nWAIT UNTIL ${test}`] }))).toEqual([
      "not-allowed-here",
    ]);
});

test("CONTENTS of one unit of a conveyor counts all that ride on it", () => {
  const belts = "location Press conveyor length 50 speed 1 units 2 pick first";
  const source = press(watcher("CONTENTS(Press.1) = 3 AND CONTENTS(Press.1, C) = 1", belts), cast);
  expect(seenAt(source.replace(/WAIT [59]|WAIT 1(?=\s+Say)/g, ""))).toEqual([3]);
});
