import { describe, expect, test } from "vitest";
import { compileModel, type ModelEvent } from "../../src/model/index.js";
import { codes, downtime, fault, jobs, marked, output, run } from "./support/models.js";
import { expectFiguresFrom } from "./support/replay.js";

const plan = (counts, clauses = "") =>
  `array Plan[${counts.length}] integer = ${counts}\nresource Hand staffing Plan every 10 ${clauses}`;
const uses = (arrival, time, priority = 0) => [arrival, `USE Hand, ${priority} FOR ${time} Say "done"`];
const shop = (counts, cast, clauses = "", more = "run 40") => jobs(`${plan(counts, clauses)}\n${more}`, cast);
const warnings = (source) => run(source).warnings.map(({ code }) => code);

describe("a staffing plan", () => {
  test("has its counts on duty in turn, round and round, and as many units as the largest", () => {
    const { output, resources } = run(`
      run 75\n${plan([2, 0, 3, 3], "cost 60")}
      subroutine Watch()\nWHILE 1 DO BEGIN DISPLAY FREEUNITS(Hand) WAIT 10 END\nend_subroutine
      initialization ACTIVATE Watch() end_initialization`);
    expect(output.join("")).toBe("20332033");
    expect(resources.Hand).toMatchObject({ units: 3, scheduledTime: 145, offShiftTime: 80, costs: { total: 145 } });
  });

  test("sends idle units off first, and then the first to come free", () => {
    // Unit 1 is free at 12 and goes. So the job that waits gets unit 2, at 17, and not unit 1 or the idle unit 3.
    const source = shop([3, 1, 1, 1], { A: uses(0, 12), B: uses(0, 17), C: uses(11, 5) });
    const { output, resources } = run(source);
    expect(output).toEqual(["12 A done", "17 B done", "22 C done"]);
    expect(resources.Hand).toMatchObject({ scheduledTime: 60, overtime: 2, offShiftTime: 58, workTime: 34 });
    expect(resources.Hand.byUnit["Hand.2"].timesUsed).toBe(2);
  });

  test("lets those who have yet to go stay, when the count rises again", () => {
    const { output, resources } = run(shop([2, 0, 1, 1], { A: uses(0, 25), B: uses(0, 28), C: uses(1, 1) }));
    expect(output).toEqual(["25 A done", "28 B done", "29 C done"]);
    expect(resources.Hand).toMatchObject({ scheduledTime: 40, overtime: 25 });
  });

  test("changes before all else of its instant", () => {
    expect(output(shop([1, 0, 1], { A: uses(10, 1), B: uses(0, 10), C: uses(20, 1) }))).toEqual([
      "10 B done",
      "21 A done",
      "22 C done",
    ]);
    expect(output(shop([0, 1], { A: uses(0, 1) }))).toEqual(["11 A done"]);
  });

  test("takes the weakest work at once at a preempting priority, which goes on with any unit", () => {
    const cast = { A: uses(0, 15, 0), B: uses(1, 12, 50), C: uses(2, 1) };
    const { output, resources } = run(shop([2, 1, 1, 1], cast, "priorities 100, 99"));
    expect(output).toEqual(["13 B done", "18 A done", "19 C done"]);
    expect(resources.Hand.overtime).toBe(0);
  });

  test("has a unit called back by a request two levels above its second priority", () => {
    const cast = { A: uses(12, 3, 200), B: uses(13, 1, 100) };
    expect(output(shop([1, 0], cast))).toEqual(["15 A done", "21 B done"]);
    expect(output(shop([1, 0], cast, "priorities 99, 100"))).toEqual(["23 A done", "24 B done"]);
  });

  test("keeps a unit off duty after a repair that has taken it", () => {
    const source = (more) => shop([1, 0], { A: uses(11, 1) }, "", `run 40\n${more}`);
    const repair = downtime("Hand first 12 priority 100", "WAIT 2");
    expect(output(source(repair))).toEqual(["12 down", "14 up", "21 A done"]);
    expect(output(source(`${repair}\nskip_off_shift_downtimes`))).toEqual(["21 A done"]);
  });

  test("sends a moving unit to its node", () => {
    const floor = "run 15\nnetwork Floor\npath Gate to Home length 30\ninterface Hall at Gate\nend_network";
    const { Hand } = run(shop([2, 1], {}, "on Floor speed 10 off_shift_node Home", floor)).resources;
    expect(Hand).toMatchObject({ distance: 30, scheduledTime: 25, overtime: 3 });
  });

  test("takes its counts from parameters without another compilation, and from a table in reading order", () => {
    const model = compileModel(`run 40\nparameter N = 1\n${plan(["N", "MAX(N - 2, 0)"])}`);
    const [{ resources }] = model.run({ set: { N: 5 } }).replications;
    expect(resources.Hand).toMatchObject({ units: 5, scheduledTime: 160 });
    const table = 'run 25\narray Plan[2, 2] real\nimport Plan from "plan.csv"\nresource Hand staffing Plan every 10';
    expect(run(table, { readFile: () => "1,2\n4,8\n" }).resources.Hand).toMatchObject({ units: 8, scheduledTime: 50 });
    expect(fault(table, { readFile: () => "1,2\n4.5,8\n" }).message).toMatch(/:4:24: .* and Plan\[2, 1\] is 4\.5\./);
  });

  test("shows in the event log, from which the figures follow", () => {
    const rows: ModelEvent[] = [];
    const source = shop([2, 1, 0], { A: uses(0, 12), B: uses(0, 25), C: uses(5, 3) }, "", "run 35");
    const [figures] = compileModel(source).run({ onEvent: (row) => rows.push(row) }).replications;
    const absences = rows.filter(({ event }) => event === "off" || event === "up");
    expect(absences.map(({ clock, event, resource }) => `${clock} ${event} ${resource}`)).toEqual([
      "12 off Hand.1",
      "25 off Hand.2",
      "30 up Hand.1",
      "30 up Hand.2",
    ]);
    expectFiguresFrom(rows, figures);
  });
});

describe("the search for deadlocks", () => {
  const gets = (request) => ({ A: [1, `${request} Say "served" FREE ALL`] });

  test.each(["GET", "JOINTLY GET"])("knows whether a later count will serve a %s", (verb) => {
    expect(warnings(shop([1, 0, 3], gets(`${verb} 3 Hand`), "", "run 15"))).toEqual([]);
    expect(output(shop([1, 0, 3], gets(`${verb} 3 Hand`), "", ""))).toEqual(["20 A served"]);
    for (const length of ["run 45", ""])
      expect(warnings(shop([1, 0, 3], gets(`${verb} 4 Hand`), "", length))).toEqual(["deadlock"]);
    expect(warnings(shop([0, 0], gets(`${verb} Hand`), "", ""))).toEqual(["deadlock"]);
  });

  const onShift = "resource Hand\ncalendar W\nwork Mon 00:00 to 00:10\nwork Mon 00:20 to 09:00\nend_calendar";
  test.each([
    ["a plan", plan([1, 0], "priorities 100, 99")],
    ["a shift", `${onShift}\nshift W for Hand priorities 100, 99, 99, 99`],
    ["a downtime", "resource Hand handover\ndowntime Hand first 10 every 30 priority 100\nWAIT 10\nend_downtime"],
  ])("knows that %s will take a unit from work that is stuck, and who gets it then", (_, hand) => {
    // A holds the hand, and has lost its tool to B for good.
    const waitingAt = (priority: number) =>
      jobs(`${hand}\nresource Tool\nvariable Never integer`, {
        A: [0, "GET Hand AND Tool WAIT 50"],
        B: [1, "GET Tool, 100 WAIT UNTIL Never"],
        C: [2, `GET Hand, ${priority} Say "served" FREE ALL`],
      });
    expect(run(waitingAt(99), { runLength: 5 }).warnings[0].message).toMatch(/^Deadlock: 2 entities/);
    expect(output(waitingAt(99))).toEqual(["20 C served"]);
    // Below 99, A gets the hand back each time.
    for (const runLength of [5, 25])
      expect(run(waitingAt(98), { runLength }).warnings[0].message).toMatch(/^Deadlock: 3 entities/);
  });

  test("ends a run in which two plans never meet", () => {
    const other = "array Other[2] integer = 0, 1\nresource Aide staffing Other every 10";
    const [result] = compileModel(shop([1, 0], gets("JOINTLY GET Hand AND Aide"), "", other)).run().replications;
    expect(result.warnings.map(({ code }) => code)).toEqual(["deadlock"]);
  });
});

test.each([
  ["resource R staffing Plans every 1", "unknown-name", "Plans"],
  ["resource R staffing Hand every 1", "wrong-kind", "Hand"],
  ["resource R staffing 3 every 1", "unexpected-token", "3"],
  ["resource R staffing Plan", "unexpected-token", "Plan"],
  ["resource R staffing Plan every 0", "out-of-range", "0"],
  ["resource R units 7 staffing Plan every 1", "invalid-clause", "7"],
  ["resource R priorities 7, 8", "invalid-clause", "7"],
  ["resource R staffing Plan every 1 priorities 1", "invalid-clause", "priorities 1"],
  ["resource R staffing Plan every 1 priorities 1, 1000", "out-of-range", "1000"],
  ['array A[1] string = "x"\nresource R staffing A every 1', "wrong-kind", "A"],
  ["array A[2] real = 1, 2.5\nresource R staffing A every 1\nresource S staffing A every 1", "out-of-range", "2.5"],
  ["array A[2] integer = 1, -2\nresource R staffing A every 1", "out-of-range", "-2"],
  ["array A[3] integer = 1, 2\nresource R staffing A every 1", "suspicious-logic", "A"],
  ["initialization Plan[1] = 2 end_initialization", "not-allowed-here", "Plan"],
  ["calendar C\nwork Mon 01:00 to 02:00\nend_calendar\nshift C for Hand.2", "invalid-shift", "Hand.2"],
])("%j is one mistake", (text, code, place) => {
  const source = `${plan([1, 2])}\n${text}`;
  expect(marked(source)).toEqual([[code, place]]);
});

test("a plan that changes slowly has the waits of Erlang C in each period", () => {
  const counts = [3, 5, 4];
  const load = 2;
  const { summary } = compileModel(`
    run 18000
    period 2000 repeat 6000
    entity Call
    location Line capacity inf
    array Plan[3] integer = ${counts}
    resource Agent staffing Plan every 2000
    arrival Call at Line every E(0.5)
    process Call at Line
      REAL came = CLOCK()
      GET Agent
      OBSERVE "Wait", CLOCK() - came AT came
      WAIT E(1, 2)
      FREE ALL
    routing 1
      Call to EXIT
    end_process`).run({ replications: 10 });
  for (const [span, servers] of counts.entries()) {
    let blocking = 1;
    for (let n = 1; n <= servers; n++) blocking = (load * blocking) / (n + load * blocking);
    const theory = blocking / (1 - (load / servers) * (1 - blocking)) / (servers - load);
    const { mean, deviation, count } = summary.periods[span].logs.Wait.average;
    expect(summary.periods[span].resources.Agent.averageOnDuty.mean).toBeCloseTo(servers, 9);
    const error = deviation / Math.sqrt(count);
    expect(Math.abs(mean - theory)).toBeLessThan(4 * error);
    expect(error).toBeLessThan(0.06 * theory);
  }
});

describe("the rows of shifts and calendars", () => {
  const shifts = (members, rows = "work Mon 00:00 to 01:00") =>
    `run 48 hr\nparameter N = 2\nresource Hand units 4\ncalendar C\n${rows}\nend_calendar\nshift C for ${members}`;
  const onShift = (source, set?) =>
    Object.values(run(source, set && { set }).resources.Hand.byUnit)
      .map(({ scheduledTime }) => Number(scheduledTime === 60))
      .join("");

  test("a range with `to` takes expressions, and may be empty", () => {
    const source = shifts("Hand(N + 1 to 4)");
    expect([0, 1, 3, 4, 9].map((N) => onShift(source, { N }))).toEqual(["1111", "0111", "0001", "0000", "0000"]);
    expect(onShift(shifts("Hand(1 to N - 1, 3-4, 5 to 4)"))).toBe("1011");
    expect(onShift(`${shifts("Hand(to, 2 * to)")}\nvariable to integer = 2`)).toBe("0101");
    expect(codes(shifts("Hand(N to 5)"))).toEqual(["out-of-range"]);
    expect(codes(shifts("Hand(3-2)"))).toEqual(["out-of-range"]);
    expect(codes(`${shifts("Hand(1 to N)")}\nshift C for Hand(N + 1 to 4), Hand(2 to 1)`)).toEqual([]);
    expect(codes(`${shifts("Hand(1 to N)")}\nshift C for Hand(N to 4)`)).toEqual(["invalid-shift"]);
  });

  test("a time of day may be hours in parentheses, which run on past midnight", () => {
    const figures = (rows, set?) => run(shifts("Hand", rows), set && { set }).resources.Hand;
    const night = "work Mon (N + 20) to (N + 28.5)\nbreak Mon (N + 24) to (N + 24 + 1 / 3)";
    expect(figures(night)).toEqual(figures("work Mon 22:00 to 06:30\nbreak Tue 02:00 to 02:20"));
    expect(figures(night, { N: -10 })).toEqual(figures("work Mon 10:00 to 18:30\nbreak Mon 14:00 to 14:20"));
    expect([0, 3, 24].map((N) => figures("work Mon 08:00 to (8 + N)", { N }).scheduledTime)).toEqual([0, 720, 5760]);
    for (const hours of ["(49)", "(-1)", "(26)", "(RAND(5))"])
      expect(codes(shifts("Hand", `work Mon 01:00 to ${hours}\nbreak Mon 01:00 to 01:10`))).toEqual([
        "invalid-calendar",
      ]);
    expect(codes(shifts("Hand", "work Mon (M) to (9)"))).toEqual(["unknown-name"]);
  });
});
