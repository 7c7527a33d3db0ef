// Conveyors with one drive. At a speed of 1, distances are minutes.
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { fault, marked, output, run } from "./support/models.js";
import { step } from "./support/plant.js";

const belt = (name, clauses) => `location ${name} conveyor nonaccumulating length 10 ${clauses}`;
const done = 'DISPLAY CLOCK() $ " " $ LOC(LOCATION())';
const line = (arrivals, first, second, more = "") => `
  entity Box length 2
  entity Crate length 5
  location Dock capacity inf queue fifo
  ${belt("A", "speed 1")}
  ${belt("B", "driven_by A")}
  ${arrivals}
  ${step("ALL at Dock", "", "ALL to A")}
  ${step("ALL at A", first, "ALL to B")}
  ${step("ALL at B", second)}
  ${more}`;
const two = (gap) => `arrival Box at Dock every ${gap} occurrences 2`;

test("work at either end stops both belts", () => {
  // The first works from 10 to 13. The second, 4 behind it, works from 17 to 20, and the first has 6 left to ride.
  const source = line(two(4), `MOVE WAIT 3 ${done}`, `MOVE WAIT 1 ${done}`);
  expect(output(source)).toEqual(["13 A", "20 A", "27 B", "32 B"]);
  expect(run(source).entities.Box).toMatchObject({ averageTimeInOperation: 24, averageTimeWaiting: 3.5 });
});

test("loads that arrive together are worked on together, and the belts wait for the slower", () => {
  // The second is put on at 10 and stands for 3, so it is exactly one belt behind.
  const source = line(two(10), `MOVE WAIT 3 ${done}`, `MOVE WAIT 5 ${done}`);
  expect(output(source)).toEqual(["13 A", "26 A", "28 B", "43 B"]);
});

test("work before MOVE stops them too", () => {
  expect(output(line(two(2), "", `WAIT 3 MOVE ${done}`))).toEqual(["26 B", "28 B"]);
});

test("a line of belts carries loads of mixed sizes as one belt does", () => {
  const arrivals = "run 3000\narrival Box at Dock every E(9)\narrival Crate at Dock every E(11)";
  const work = `MOVE WAIT E(2, 2) DISPLAY ROUND(1000 * CLOCK())`;
  const whole = line(arrivals, work, "")
    .replace("length 10 speed 1", "length 20 speed 1")
    .replace("ALL to B", "ALL to EXIT");
  const times = output(line(arrivals, "", work));
  expect(times.length).toBeGreaterThan(400);
  expect(times).toEqual(output(whole));
});

test("a belt that is down stops the others, whether or not it is empty", () => {
  const repair = (at) => `downtime B first ${at} priority 100\nWAIT 7\nend_downtime`;
  for (const at of [1, 11]) expect(output(line(two(4), "", `MOVE ${done}`, repair(at)))[0]).toBe("27 B");
});

test("loads that stand on a belt which another has stopped are no overtime", () => {
  const hours = "run 200\ncalendar C\nwork Mon 00:00 to 00:12\nend_calendar\nshift C for A";
  const source = line(two(8), "", "MOVE", `${hours}\ndowntime B first 11 priority 100\nWAIT 100\nend_downtime`);
  expect(run(source).locations.A.overtime).toBe(7);
});

test("a line that jams is a deadlock", () => {
  const [{ code, message }] = run(line(two(4), "", "").replace("driven_by", "capacity 1 driven_by")).warnings;
  expect(code).toBe("deadlock");
  expect(message).toMatch(/Box #1 at B waits for the drive of B to start/);
  expect(run(line(`run 18\n${two(4)}`, "MOVE WAIT 3", "")).warnings).toEqual([]);
});

test("being listened to changes no figure", () => {
  const repairs = "run 500\ndowntime B every 23 priority 100\nWAIT 2\nend_downtime";
  const model = compileModel(line("arrival Box at Dock every E(5)", "MOVE WAIT E(1)", "MOVE WAIT E(1)", repairs));
  expect(model.run({ onEvent() {} }).replications).toEqual(model.run().replications);
});

test.each([
  ["location C conveyor length 5 driven_by A", "invalid-clause", "A"],
  [`location P\n${belt("C", "driven_by P")}`, "invalid-clause", "P"],
  [belt("C", "driven_by Z"), "unknown-name", "Z"],
  [belt("C", "driven_by C"), "invalid-clause", "C"],
  [`${belt("C", "driven_by D")}\n${belt("D", "driven_by C")}`, "invalid-clause", "C"],
  [belt("C", "units 2 driven_by A"), "invalid-clause", "2"],
  ["downtime B every 9\nWAIT 1\nend_downtime", "suspicious-logic", "downtime B"],
  ["calendar H\nwork Mon 01:00 to 02:00\nend_calendar\nshift H for A, B", "suspicious-logic", "B"],
])("%j is one mistake", (text, code, place) => {
  const source = `${belt("A", "")}\n${belt("B", "driven_by A")}\n${text}`;
  expect(marked(source)).toEqual([[code, place]]);
});

test("a parameter cannot give such a belt more units", () => {
  const source = `parameter N = 1\n${belt("A", "units N")}\n${belt("B", "driven_by A")}`;
  expect(fault(source, { set: { N: 2 } }).code).toBe("invalid-clause");
});
