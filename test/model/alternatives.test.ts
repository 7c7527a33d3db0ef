// Under `handover`, work that loses a unit asks again for any of the alternatives of its request.
import { expect, test } from "vitest";
import { jobs, run } from "./support/models.js";

/** The day shift ends at 720, when the night shift begins. */
function ward(logic: string, { clause = "handover", others = {} } = {}) {
  return run(
    jobs(
      `run 48 hr
      ${["Day_Doc", "Day_Nurse", "Night_Doc", "Night_Nurse"].map((name) => `resource ${name} ${clause}`).join("\n")}
      resource Juniors units 2\nresource Room
      calendar Days\nwork Mon-Sun 00:00 to 12:00\nend_calendar
      calendar Nights\nwork Mon-Sun 12:00 to 24:00\nend_calendar
      shift Days for Day_Doc, Day_Nurse priorities 100, 99, 99, 99
      shift Nights for Night_Doc, Night_Nurse priorities 100, 99, 99, 99`,
      { Patient: [700, `${logic}\nSay RESQTY()`], ...others },
    ),
  );
}

test.each([
  ["USE Day_Doc FOR 60 OR Night_Doc FOR 60", 760, { Day_Doc: 20, Night_Doc: 40 }],
  ["USE Day_Doc FOR 800 OR Night_Doc FOR 9", 1500, { Day_Doc: 80, Night_Doc: 720 }],
  ["GET Day_Doc OR Night_Doc\nWAIT 60\nFREE OWNEDRESOURCE()", 760, { Day_Doc: 20, Night_Doc: 40 }],
  ["GET Day_Doc OR Night_Doc\nINT who = OWNEDRESOURCE()\nWAIT 60\nFREE RES(who)", 760, { Night_Doc: 40 }],
  ["JOINTLY GET Room AND (Day_Doc OR Night_Doc)\nWAIT 60\nFREE ALL", 760, { Room: 60, Night_Doc: 40 }],
  ["USE Room FOR 90 AND (Day_Doc FOR 60 OR Night_Doc FOR 60)", 790, { Night_Doc: 40 }],
  ["USE Day_Doc FOR 60 OR 2 Juniors FOR 60", 760, { Day_Doc: 20, Juniors: 80 }],
  ["GET (Day_Doc AND Room) OR Night_Doc\nWAIT 60\nFREE ALL", 760, { Room: 20, Night_Doc: 40 }],
  [
    "USE (Day_Doc FOR 30 AND Day_Nurse FOR 60) OR (Night_Doc FOR 30 AND Night_Nurse FOR 60)",
    760,
    { Night_Doc: 10, Night_Nurse: 40 },
  ],
  [
    "USE (Day_Doc FOR 10 AND Day_Nurse FOR 60) OR (Night_Doc FOR 10 AND Night_Nurse FOR 60)",
    760,
    { Night_Doc: 0, Night_Nurse: 40 },
  ],
])("%j is done at %d", (logic, end, work) => {
  const { output, resources } = ward(logic);
  expect(output).toEqual([`${end} Patient 0`]);
  expect(Object.fromEntries(Object.keys(work).map((name) => [name, resources[name].workTime]))).toEqual(work);
});

test("it goes before other work that waits for the alternative", () => {
  const others = { Other: [600, 'USE Night_Doc FOR 5\nSay "done"'] };
  expect(ward("USE Day_Doc FOR 60 OR Night_Doc FOR 60", { others }).output).toEqual([
    "760 Patient 0",
    "765 Other done",
  ]);
});

test("it waits for whichever comes free first", () => {
  const others = { Other: [600, "USE Room FOR 200"] };
  expect(ward("USE Day_Doc FOR 60 OR Room FOR 60", { others }).output).toEqual(["840 Patient 0"]);
});

test("without `handover` it keeps to the resource that it has", () => {
  expect(ward("USE Day_Doc FOR 60 OR Night_Doc FOR 60", { clause: "" }).output).toEqual(["1480 Patient 0"]);
});
