import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { converted, listing, processing, section } from "../listing/support/listings.js";
import { codes, downtime, fault, jobs, output, press, run } from "./support/models.js";

const calendar = (rows, name = "Days") => `calendar ${name}\n${rows}\nend_calendar`;
const note = (text) => `DISPLAY CLOCK() $ " ${text}"`;

/** Work from 0 to 100 and from 200 to 300, then none until 1440. */
const twoBlocks = "work Mon-Sun 00:00 to 01:40\nwork Mon-Sun 03:20 to 05:00";
/** A break from 30 to 50. */
const withBreak = `${twoBlocks}\nbreak Mon-Sun 00:30 to 00:50`;

function shift(head, sections = {}) {
  const logic = Object.entries(sections).map((section) => section.join("\n"));
  return logic.length > 0 ? `shift Days for ${head} do\n${logic.join("\n")}\nend_shift` : `shift Days for ${head}`;
}

/** A job that says when it has finished. */
const uses = (arrival, time, priority = 0) => [arrival, `USE Hand, ${priority} FOR ${time} Say "done"`];
const shop = (rows, declarations, cast = {}, hand = "") =>
  jobs(`run 290\nresource Hand ${hand}\n${calendar(rows)}\n${declarations}`, cast);
const mill = (rows, declarations, cast = {}, location = "") =>
  press(`run 290\nlocation Press ${location}\n${calendar(rows)}\n${declarations}`, cast);

describe("calendars", () => {
  const tell = (kind) => `DISPLAY "${kind} " $ CLOCK(HR) $ "+" $ DTLENGTH(HR)`;
  const told = { off_shift: tell("off"), on_break: tell("break") };
  const absences = (start, hours, rows, more = shift("Hand", told)) =>
    output(`start "${start}"\nrun ${hours} hr\nresource Hand\n${calendar(rows)}\n${more}`);

  test("a weekend is one period, and a run that starts in one counts its length from 0", () => {
    expect(absences("Thu 20:00", 100, "work Mon-Fri 09:00 to 17:00")).toEqual(["off 0+13", "off 21+64", "off 93+16"]);
    expect(absences("Mon 12:15", 1, "work Mon 09:00 to 17:00\nbreak Mon 12:00 to 13:00")).toEqual(["break 0+0.75"]);
  });

  test("blocks run past midnight and the end of the week, and merge where they touch", () => {
    const rows = "work Sun 22:00 to 06:00\nwork Mon 06:00 to 08:00\nbreak Mon 05:30 to 06:30\nbreak Sun 23:30 to 00:30";
    expect(absences("Mon", 170, rows)).toEqual(["break 0+0.5", "break 5.5+1", "off 8+158", "break 167.5+1"]);
    expect(absences("Mon", 1000, "work Mon-Sun 06:00 to 06:00")).toEqual([]);
  });

  test("a holiday drops the blocks that begin on it, with their breaks", () => {
    const rows = 'work Mon-Sun 22:00 to 06:00\nbreak Mon-Sun 02:00 to 03:00\nholiday "2027-03-02" to "2027-03-03"';
    expect(absences("2027-03-01 22:00", 79, rows)).toEqual(["break 4+1", "off 8+64", "break 76+1"]);
    const always = 'work Mon-Sun 00:00 to 24:00\nholiday "2027-12-25"\nholiday "2027-01-01"\nholiday "2027-12-26"';
    expect(absences("2027-01-01", 9000, always)).toEqual(["off 0+24", `off ${358 * 24}+48`]);
  });

  test("each row rules from its time, and before the first a member always works", () => {
    const late = calendar("work Mon-Sun 14:00 to 22:00", "Late");
    const second = shift('Hand from "Tue 12:00"', told).replace("Days", "Late");
    const rows = `${late}\n${second}\n${shift("Hand from 18 hr", told)}`;
    expect(absences("Mon", 50, "work Mon-Sun 06:00 to 14:00", rows)).toEqual(["off 18+12", "off 36+2", "off 46+16"]);
  });

  test("units are named singly, in ranges or not at all", () => {
    const logic = { off_shift: "DISPLAY RESOURCE() $ RESOURCEUNIT() $ LOCATION() $ FORRESOURCE() $ FORLOCATION()" };
    const members = shift("Hand(1-2, N), Idle(none), Mill.2", logic);
    const model = `run 150\nparameter N = 4\nresource Hand units 5\nresource Idle\nlocation Mill units 2\n${members}`;
    expect(output(`${model}\n${calendar(twoBlocks)}`).sort()).toEqual(["00101", "11010", "12010", "14010"]);
    expect(fault(`${model.replace("units 5", "units 1 + 2")}\n${calendar(twoBlocks)}`).message).toContain(
      "A unit of Hand",
    );
  });

  test.each([
    [calendar("work Mon 06:00 to 14:00\nwork Mon 13:00 to 18:00"), "invalid-calendar"],
    [calendar("work Sun 22:00 to 06:00\nwork Mon 05:00 to 18:00"), "invalid-calendar"],
    [calendar("work Mon 06:00 to 14:00\nbreak Mon 13:30 to 14:30"), "invalid-calendar"],
    [calendar("work Mon 06:00 to 14:00\nbreak Mon 07:00 to 08:00\nbreak Mon 07:30 to 07:40"), "invalid-calendar"],
    [calendar("work Mon-Sun 00:00 to 24:00\nbreak Mon-Sun 00:00 to 24:00"), "invalid-calendar"],
    [calendar('work Mon 06:00 to 14:00\nholiday "2027-03-01"'), "invalid-moment"],
    ...[
      [`${shift("Hand")}\n${shift("Hand.2")}`, "invalid-shift"],
      [`${shift("Hand from 1 day")}\n${shift('Hand from "Tue"')}`, "invalid-shift"],
      [shift("Hand.3"), "out-of-range"],
      [shift("Hand(2-1)"), "out-of-range"],
      [shift("Hand priorities 1000, 0, 0, 0"), "out-of-range"],
      [shift("Days"), "wrong-kind"],
      [shift("Hand", { pre_break: "PRIORITY 5" }), "not-allowed-here"],
      [shift("Hand", { pre_off_shift: "DISPLAY DTLEFT()" }), "not-allowed-here"],
      [shift("Hand", { off_shift: "DISPLAY TIMELEFT()" }), "not-allowed-here"],
      [downtime("Hand every 5", "SKIP"), "not-allowed-here"],
    ].map(([text, code]) => [`${text}\n${calendar(twoBlocks)}`, code]),
  ])("%j is %s", (text, code) => {
    expect(codes(`resource Hand units 2\n${text}`)).toEqual([code]);
  });
});

describe("going and returning", () => {
  const told = {
    off_shift: 'DISPLAY CLOCK() $ " off " $ DTDELAY() $ " " $ DTLEFT()',
    on_break: 'DISPLAY CLOCK() $ " break " $ DTDELAY() $ " " $ DTLEFT()',
  };

  test("a late break keeps its length, and a late off-shift period ends on schedule", () => {
    const cast = { A: uses(0, 40), B: uses(1, 50), C: uses(2, 5) };
    const result = run(shop(withBreak, shift("Hand", told), cast));
    expect(result.output).toEqual(["40 A done", "40 break 10 20", "110 B done", "110 off 10 90", "205 C done"]);
    const figures = { scheduledTime: 170, overtime: 10, breakTime: 20, offShiftTime: 90, utilization: 95 / 170 };
    expect(result.resources.Hand).toMatchObject({ ...figures, states: { inUse: 95 / 180, idle: 85 / 180, down: 0 } });
  });

  test("an off-shift period that is worked through is dropped", () => {
    const result = run(shop(twoBlocks, shift("Hand", told), { A: uses(0, 200), B: uses(1, 90) }));
    expect(result.output).toEqual(["200 A done", "290 B done"]);
    expect(result.resources.Hand).toMatchObject({ scheduledTime: 190, overtime: 100, utilization: 290 / 190 });
  });

  test("the calendar goes first at its instant, however early the other event was scheduled", () => {
    const crowd = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`X${index}`, [0, "WAIT 250"]]));
    for (const others of [{}, crowd]) {
      const cast = { A: [0, 'WAIT 100 USE Hand FOR 1 Say "done"'], ...others };
      expect(output(shop(withBreak, shift("Hand"), cast))).toEqual(["201 A done"]);
    }
    const model = jobs(`run 290\n${calendar(twoBlocks)}\n${shift("Hall")}`, {
      A: [100, 'Say "in"'],
      B: [200, 'Say "in"'],
    });
    expect(run(model)).toMatchObject({ output: ["200 B in"], locations: { Hall: { failedArrivals: 1 } } });
  });

  test("an absence at clock 0 follows initialization, and precedes arrivals with its logic", () => {
    const declarations = `start "Mon 02:00"\ninitialization\n${note("init")}\nend_initialization
      ${shift("Hand", { pre_off_shift: note("pre"), off_shift: note("off") })}`;
    const cast = { A: [0, "DISPLAY DOWNQTY(Hand) $ FREEUNITS(Hand)"] };
    expect(output(shop(twoBlocks, declarations, cast)).slice(0, 4)).toEqual(["0 init", "0 pre", "0 off", "10"]);
  });

  test.each([
    ["running", 85, ["85 break 5 20", "100 off 0 100"], 15],
    ["waiting", 105, ["105 off 5 95"], 0],
    ["ending at that instant", 80, ["80 break 0 20", "100 off 0 100"], 20],
  ])("the end of the shift ends a break that is %s", (_, time, expected, breakTime) => {
    const cast = { A: [0, `USE Hand FOR ${time}`], B: uses(1, 5) };
    const result = run(shop(`${twoBlocks}\nbreak Mon 01:20 to 01:40`, shift("Hand", told), cast));
    expect(result.output).toEqual([...expected, "205 B done"]);
    expect(result.resources.Hand.breakTime).toBe(breakTime);
  });

  test("the unit works during the pre-logic, and returns only when the main logic is over", () => {
    const logic = { pre_off_shift: "WAIT 20", off_shift: `${told.off_shift} WAIT 95 DISPLAY DTLEFT()` };
    const result = run(shop(twoBlocks, shift("Hand", logic), { A: uses(105, 5), B: uses(125, 5) }));
    expect(result.output).toEqual(["110 A done", "120 off 20 80", "0", "220 B done"]);
    expect(result.resources.Hand).toMatchObject({ scheduledTime: 175, overtime: 5, offShiftTime: 110 });
  });

  test("SKIP works from a subroutine, and the time that it gives back is scheduled", () => {
    const stay = `subroutine Stay()\nWAIT 10 SKIP ${note("never")}\nend_subroutine`;
    const figures = (logic) => run(shop(twoBlocks, `${stay}\n${shift("Hand", logic)}`, { A: uses(105, 1) }));
    expect(figures({ pre_off_shift: "Stay()", off_shift: note("never") })).toMatchObject({
      output: ["106 A done"],
      resources: { Hand: { scheduledTime: 290, overtime: 0, offShiftTime: 0 } },
    });
    expect(figures({ off_shift: "Stay()" })).toMatchObject({
      output: ["111 A done"],
      resources: { Hand: { scheduledTime: 280, offShiftTime: 10 } },
    });
  });

  test("shift logic captures resources, and must free them", () => {
    const model = (logic) => shop(withBreak, `resource Cover\n${shift("Hand", logic)}`);
    expect(run(model({ pre_break: "GET Cover", on_break: "WAIT DTLEFT() FREE Cover" })).resources.Cover.workTime).toBe(
      20,
    );
    expect(fault(model({ on_break: "GET Cover" })).code).toBe("resource-not-freed");
  });

  test("the warm-up restarts the figures, which units and groups have too", () => {
    const declarations = `warmup 40\nresource Other\nmacro Team = Hand OR Other\n${shift("Hand.1")}`;
    const { resources, resourceGroups } = run(shop(withBreak, declarations, {}, "units 2"));
    const figures = { breakTime: 10, offShiftTime: 130, overtime: 0 };
    expect(resources.Hand).toMatchObject({ ...figures, scheduledTime: 440, byUnit: { "Hand.1": figures } });
    expect(resourceGroups.Team).toMatchObject(figures);
    expect(resources.Other).not.toHaveProperty("overtime");
  });
});

describe("preemption", () => {
  const who = (arrival, time) => [arrival, `GET Hand WAIT ${time} Say "by " $ OWNEDRESOURCEUNIT() FREE Hand`];

  test("after a break work waits for its own unit, and after a shift or under `handover` for any", () => {
    const model = (arrival, more) =>
      shop(withBreak, shift("Hand.1 priorities 100, 99, 100, 99"), { A: who(arrival, 20) }, more);
    expect(output(model(20, "units 2"))).toEqual(["60 A by 1"]);
    expect(output(model(90, "units 2"))).toEqual(["110 A by 2"]);
    expect(output(model(20, "units 2 handover"))).toEqual(["40 A by 2"]);
  });

  test("work that waits out a break asks for any unit if the shift then ends", () => {
    const rows = `${twoBlocks}\nbreak Mon 01:20 to 01:40`;
    expect(output(shop(rows, shift("Hand.1 priorities 100, 99, 100, 99"), { A: who(70, 20) }, "units 2"))).toEqual([
      "110 A by 2",
    ]);
  });

  test("work that is handed over goes before waiting work, but not to a unit that is finishing late", () => {
    const rows = `${shift("Hand.1 priorities 100, 99, 99, 99")}\n${shift("Hand.2")}`;
    const cast = { A: who(90, 20), B: who(91, 20), C: who(92, 5) };
    expect(output(shop(twoBlocks, rows, cast, "units 2"))).toEqual(["111 B by 2", "205 C by 2", "210 A by 1"]);
  });

  test("`handover` covers downtimes and other entities, and keeps the order of holdings", () => {
    const model = (declarations, cast) => jobs(`resource Hand units 2 handover\nresource Tool\n${declarations}`, cast);
    const both = [0, "GET Hand GET Tool WAIT 20 Say OWNEDRESOURCEUNIT(1) $ RES(OWNEDRESOURCE(2)) FREE ALL"];
    expect(output(model("downtime Hand.1 first 5 priority 100\nWAIT 50\nend_downtime", { A: both }))).toEqual([
      "20 A 2Tool",
    ]);
    const cast = { B: [0, "USE Hand, 50 FOR 10"], A: who(0, 20), C: [5, "USE Hand, 100 FOR 50"] };
    expect(output(model("", cast))).toEqual(["25 A by 1"]);
  });

  test("a unit called back from a break serves the rest, ahead of those who could not have called it", () => {
    const cast = { Urgent: uses(35, 10, 200), Keen: uses(36, 1, 199) };
    const result = run(shop(withBreak, shift("Hand"), cast));
    expect(result.output).toEqual(["45 Urgent done", "61 Keen done"]);
    expect(result.resources.Hand).toMatchObject({ scheduledTime: 160, overtime: 10, breakTime: 20, offShiftTime: 100 });
  });

  test.each(["WAIT 60", "USE Cover FOR 60"])(
    "main logic that is cut off in %s goes on at the next statement",
    (wait) => {
      const logic = { off_shift: `${wait} DISPLAY CLOCK() $ " " $ DTLEFT() $ " " $ DTDELAY()` };
      const rows = (member) => `resource Cover\n${shift(member, logic)}`;
      const expected = ["120 Urgent done", "120 80 0", "201 B done"];
      expect(output(shop(twoBlocks, rows("Hand"), { Urgent: uses(110, 10, 200), B: uses(111, 1) }))).toEqual(expected);
      const cast = { Urgent: [110, 200, "WAIT 10"], B: [111, 0, "WAIT 1"] };
      expect(output(mill(twoBlocks, rows("Press"), cast))).toEqual(expected);
    },
  );

  test.each([
    "USE (Cover FOR 30 AND Spare FOR 60) OR 2 Cover FOR 5",
    "USE Cover FOR 60 AND Spare FOR 20",
    "USE Cover FOR 60 AND Busy FOR 20",
    "USE Cover FOR 60 AND (Busy FOR 20 OR 2 Spare FOR 5)",
    "USE 2 Cover FOR 60",
  ])("a call-back drops every term of %s, and the next USE is whole", (use) => {
    const next = 'USE (Cover FOR 3 AND Spare FOR 4) OR 2 Cover FOR 1 DISPLAY CLOCK() $ " " $ FREEUNITS(Cover)';
    const rows = (member) => `resource Cover\nresource Spare\nresource Busy
      downtime Busy every 1000 first 0\nWAIT 150\nend_downtime
      ${shift(member, { off_shift: `${use} ${note("next")} ${next} WAIT 50 DISPLAY FREEUNITS(Busy)` })}`;
    const expected = ["120 Urgent done", "120 next", "124 1", "1"];
    expect(output(shop(twoBlocks, rows("Hand"), { Urgent: uses(110, 10, 200) }))).toEqual(expected);
    expect(output(mill(twoBlocks, rows("Press"), { Urgent: [110, 200, "WAIT 10"] }))).toEqual(expected);
  });

  test("the logic of a location that is called back gives up the units of its USE meanwhile", () => {
    const rows = `resource Cover\nresource Spare\n${shift("Press", { off_shift: "USE Cover FOR 60 AND Spare FOR 20" })}`;
    expect(output(mill(twoBlocks, rows, { Urgent: [110, 200, "USE Cover FOR 10"] }))).toEqual(["120 Urgent done"]);
  });

  test("PRIORITY lets a waiting request in at once, and holds for one absence", () => {
    const logic = { on_break: "IF CLOCK() < 60 THEN BEGIN WAIT 5 PRIORITY 0 END" };
    const rows = `${withBreak}\nbreak Mon 01:10 to 01:20`;
    const cast = { A: uses(31, 1, 200), B: uses(71, 1, 200) };
    expect(output(shop(rows, shift("Hand priorities 99, 99, 99, 500", logic), cast))).toEqual([
      "36 A done",
      "81 B done",
    ]);
  });

  test("a location lets its occupant finish, or displaces it with a PREEMPTOR() of 0", () => {
    const cast = { A: [90, 0, "WAIT 20"], B: [91, 0, "WAIT 1"] };
    const late = run(mill(twoBlocks, shift("Press"), cast));
    expect(late.output).toEqual(["110 A done", "201 B done"]);
    expect(late.locations.Press).toMatchObject({
      scheduledTime: 190,
      overtime: 10,
      states: { operation: 21 / 200, down: 0 },
    });
    const record = 'preemption A at Press\nDISPLAY PREEMPTOR() $ " " $ TIMELEFT()\nend_preemption';
    const rows = `${record}\n${shift("Press priorities 100, 99, 99, 99")}`;
    expect(output(mill(twoBlocks, rows, cast))).toEqual(["0 10", "210 A done", "211 B done"]);
  });

  test("an entity that returns to its location does not wait for an operator who is off shift", () => {
    const short = calendar("work Mon 00:00 to 01:40", "Short");
    const rows = `resource Hand units 2\n${short}\nshift Short for Hand.1\n${shift("Press priorities 100, 99, 99, 99")}`;
    expect(output(mill(twoBlocks, rows, { A: [90, 0, "GET Hand WAIT 20 FREE Hand"] }))).toEqual(["210 A done"]);
  });
});

describe("downtimes", () => {
  test("overlap an absence at a location, and wait for the return of a resource", () => {
    const rows = (member) => `${shift(member)}\n${downtime(`${member} first 190`, "WAIT 30")}`;
    const location = run(mill(twoBlocks, rows("Press")));
    expect(location).toMatchObject({
      output: ["190 down", "220 up"],
      locations: { Press: { states: { down: 20 / 190 } } },
    });
    expect(output(shop(twoBlocks, rows("Hand")))).toEqual(["200 down", "230 up"]);
    expect(output(shop(twoBlocks, `skip_off_shift_downtimes\n${rows("Hand")}`))).toEqual([]);
  });

  test("a repair that runs past the end of the shift is no overtime", () => {
    const { resources } = run(shop(twoBlocks, `${shift("Hand")}\n${downtime("Hand first 90", "WAIT 30")}`));
    expect(resources.Hand).toMatchObject({
      scheduledTime: 190,
      overtime: 0,
      offShiftTime: 100,
      states: { down: 10 / 190 },
    });
  });

  test("one a level higher ends the off-shift period for good", () => {
    const rows = `${shift("Hand")}\n${downtime("Hand first 120 priority 100", "WAIT 10")}`;
    expect(output(shop(twoBlocks, rows, { A: uses(110, 1) }))).toEqual(["120 down", "130 up", "131 A done"]);
  });

  test.each([
    ["", ["200 down", "205 up", "235 down", "240 up"]],
    ["skip_off_shift_downtimes", ["230 down", "235 up"]],
  ])("a usage downtime comes again after one that met the end of a shift (%s)", (option, expected) => {
    const rows = `${option}\n${shift("Hand")}\n${downtime("Hand usage 30", "WAIT 5")}`;
    expect(output(shop(twoBlocks, rows, { A: [75, "USE Hand FOR 30"], B: [150, "USE Hand FOR 30"] }))).toEqual(
      expected,
    );
  });

  test("DOWN calls a downtime of a resource, or of one unit", () => {
    const model = (target) =>
      jobs(`resource Hand units 3\ndowntime ${target} called Rest\nWAIT 10\nend_downtime`, {
        A: [0, 'USE Hand FOR 4 Say "done"'],
        B: [1, "DOWN Rest WAIT 1 Say DOWNQTY(Hand) WAIT 3 Say DOWNQTY(Hand) WAIT 7 Say DOWNQTY(Hand)"],
      });
    expect(output(model("Hand"))).toEqual(["2 B 2", "4 A done", "5 B 3", "12 B 1"]);
    expect(output(model("Hand.2"))).toEqual(["2 B 1", "4 A done", "5 B 1", "12 B 0"]);
  });
});

describe("the end of a run", () => {
  const model = (rows, cast) => jobs(`resource Hand\nresource Tool\n${calendar(rows)}\n${shift("Hand")}`, cast);

  test("waiting for the next shift is no deadlock, and a calendar keeps no run going", () => {
    const source = model(twoBlocks, { A: uses(400, 5) });
    expect(run(source)).toMatchObject({ clock: 1445, warnings: [] });
    expect(run(source, { runLength: 500 }).warnings).toEqual([]);
  });

  test("a deadlock is found although the calendar goes on", () => {
    const cast = { A: [0, "GET Hand WAIT 1 GET Tool FREE ALL"], B: [0, "GET Tool WAIT 1 GET Hand FREE ALL"] };
    for (const runLength of [undefined, 45, 5000]) {
      expect(run(model(withBreak, cast), { runLength }).warnings).toMatchObject([{ code: "deadlock" }]);
    }
    expect(run(model("", { A: uses(0, 1) })).warnings[0].message).toContain("held by the time off of Hand");
  });
});

test("the example of a clinic", () => {
  const model = compileModel(readFileSync("examples/clinic.sim", "utf8"));
  const runsOf = (scenario?: string) => model.run({ replications: 20, scenario }).replications;
  const mean = (runs, figure) => runs.reduce((sum, result) => sum + figure(result), 0) / runs.length;
  const walkouts = (runs) => mean(runs, ({ entities }) => entities.Walkout.exits);
  const runs = runsOf();
  for (const { clock, entities, resources, locations, warnings } of runs) {
    expect([clock, entities.Patient.inSystem, warnings]).toEqual([108 * 60, 0, []]);
    expect(entities.Patient.exits).toBe(resources.Doctor.timesUsed);
    expect(locations.Reception.scheduledTime).toBeCloseTo(5 * 630, 6);
    expect(resources.Doctor.breakTime).toBeCloseTo(15 * 25, 6);
    expect(resources.Doctor.scheduledTime).toBeCloseTo(15 * (480 - 25), 6);
  }
  // A Poisson count with a mean of 83 a day, within four standard errors.
  const came = mean(runs, ({ entities }) => entities.Patient.exits + entities.Walkout.exits);
  expect(Math.abs(came - 415)).toBeLessThan(4 * Math.sqrt(415 / 20));
  expect(mean(runs, ({ resources }) => resources.Doctor.overtime)).toBeGreaterThan(0);
  for (const remedy of ["Later_Breaks", "Fourth_Doctor"]) expect(walkouts(runsOf(remedy))).toBeLessThan(walkouts(runs));
});

test("a listing's shift runs once its calendar is written in", () => {
  const source = listing({
    processing: processing("Part|Bin||1|Part|Press|FIRST 1|", "Part|Press|DISPLAY CLOCK()|1|Part|EXIT|FIRST 1|"),
    shifts: section("Shift Assignments", "Locations|Resources|Calendar File", ["Press||Days.pmcal"]),
  });
  expect(output(`${converted(source)}\n${calendar("work Mon 01:00 to 02:00", "Days_calendar")}`)).toEqual(["60", "60"]);
});
