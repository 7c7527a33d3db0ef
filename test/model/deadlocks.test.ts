// Entities that can never move again are reported, whatever the rest of the model goes on to do.
import { describe, expect, test } from "vitest";
import { aisle, caller, mover } from "./support/floors.js";
import { jobs, run } from "./support/models.js";

const deadlockIn = (source: string) => run(source).warnings.find(({ code }) => code === "deadlock")?.message;
/** Keeps the model busy to its end, with work that runs this logic. */
const traffic = (logic: string) => `
  entity Other
  arrival Other at Hall every 10
  process Other at Hall\n${logic}\nrouting 1\nOther to EXIT\nend_process`;

test("a wait for one unit is not ended by a sister unit that is busy", () => {
  const source = jobs(`run 62\nresource R units 2\nresource K\n${traffic("USE R, 100 FOR 4")}`, {
    Job: [0, "JOINTLY GET K AND R\nWAIT 10\nFREE ALL"],
    Rush: [1, "GET R, 100\nUSE K FOR 1\nFREE ALL"],
  });
  expect(deadlockIn(source)).toMatch(
    /^Deadlock: 2 entities.*Job #2 at Hall waits for R\.2 .*held by Rush #3 at Hall$/ms,
  );
});

test.each([
  ["JOINTLY GET R AND K", 2],
  ["JOINTLY GET 2 R", 2],
  ["GET K OR (R AND Never)", 2],
  ["JOINTLY GET (R AND K) OR R", 1],
])("%s needs all that it asks for to move", (request, stuck) => {
  const source = jobs(`run 62\nresource R units 2\nresource K\nresource Never units 0\n${traffic("USE R FOR 4")}`, {
    Hog: [0, "GET K AND R AND Never"],
    Job: [61, `${request}\nFREE ALL`],
  });
  expect(deadlockIn(source)).toMatch(new RegExp(`^Deadlock: ${stuck} entit`));
});

describe("the cause", () => {
  const deadlockOf = (source: string) => run(source).warnings.find(({ code }) => code === "deadlock");
  const rowsOf = (source: string) =>
    deadlockIn(source)
      .split("\n")
      .slice(1)
      .map((row) => /\w+ #\d+|That holds up/.exec(row)?.[0]);
  const tools = "run 100\nresource R\nresource S\nresource T\nresource U\nresource Never units 0";
  const embrace = (first: string, second: string, wait: number) =>
    `GET ${first}\nWAIT ${wait}\nGET ${second}\nFREE ALL`;

  test("stands above those who only queue, even if they came first and hold what others want", () => {
    const source = jobs(tools, {
      Early: [0, embrace("T", "R", 5)],
      Behind: [1, "USE T FOR 1"],
      A: [2, embrace("R", "S", 10)],
      B: [3, embrace("S", "R", 20)],
      Late: [90, "USE S FOR 1"],
    });
    expect(rowsOf(source)).toEqual(["A #3", "B #4", "That holds up", "Early #1", "Behind #2", "Late #5"]);
    expect(deadlockOf(source)).toMatchObject({ clock: 23, message: expect.stringContaining("formed at clock 23 min") });
  });

  test("is the older of two, and the other comes next", () => {
    const source = jobs(tools, {
      A: [0, embrace("R", "S", 50)],
      B: [0, embrace("S", "R", 50)],
      C: [1, embrace("T", "U", 5)],
      D: [2, embrace("U", "T", 5)],
    });
    expect([rowsOf(source), deadlockOf(source).clock]).toEqual([["C #3", "D #4", "A #1", "B #2"], 7]);
  });

  test("may be one who waits for what nobody has", () => {
    const source = jobs(tools, { Queuer: [0, "WAIT 20\nUSE R FOR 1"], Hog: [1, embrace("R", "Never", 5)] });
    expect([rowsOf(source), deadlockOf(source).clock]).toEqual([["Hog #2", "That holds up", "Queuer #1"], 6]);
  });

  test.each(["GET 3 Pair", "GET 3 Pair AND R", "GET Pair AND Never"])(
    "of %s dates from the last unit that came",
    (logic) => {
      const source = jobs(`${tools}\nresource Pair units 2`, {
        User: [0, "USE 2 Pair FOR 30"],
        Job: [1, `${logic}\nFREE ALL`],
      });
      expect(deadlockOf(source).clock).toBe(30);
    },
  );

  test("dates from the last unit that a victim got back", () => {
    // Rush keeps R, and waits for the victim's T. Brief gives S back at 32.
    const source = jobs(tools, {
      Victim: [0, "GET T AND R AND S\nWAIT 50\nFREE ALL"],
      Brief: [1, "USE S, 100 FOR 31"],
      Rush: [2, "GET R, 100\nUSE T FOR 1\nFREE ALL"],
    });
    expect(deadlockOf(source).clock).toBe(32);
  });

  test("of a JOIN that runs dry dates from the last part that came", () => {
    const wheels = `entity Wheel\nlocation Bin\narrival Wheel at Bin first 10 every 10 occurrences 3
      process Wheel at Bin\nrouting 1\nWheel to Hall JOIN\nend_process`;
    expect(deadlockOf(jobs(`run 100\n${wheels}`, { Frame: [0, "JOIN 4 Wheel"] })).clock).toBe(30);
  });

  test("is not one whose partner is caught in another deadlock", () => {
    const source = jobs(tools, { Frame: [0, "JOIN 1 A"], A: [1, embrace("R", "S", 9)], B: [1, embrace("S", "R", 9)] });
    expect([rowsOf(source), deadlockOf(source).clock]).toEqual([["A #2", "B #3", "That holds up", "Frame #1"], 10]);
  });
});

describe("a unit that is parked in the way", () => {
  const floor = (truck: string, rows: string) => `
    run 600
    ${aisle("node B limit 1")}
    resource Truck on Net home B ${truck}
    calendar Days\nwork Mon-Sun 00:00 to 16:00\nend_calendar
    ${rows}
    ${mover("Box", 0, "A-B", "MOVE ON Net")}`;

  test.each([
    ["off_shift_node E", "shift Days for AtE"],
    ["off_shift_node B", "shift Days for Truck"],
    ["break_node E", "shift Days for Truck"],
    ["", "downtime AtE every 50\nWAIT 1\nend_downtime\ndowntime Truck usage 5 node E\nWAIT 1\nend_downtime"],
  ])("stays there under '%s' and '%s'", (truck, rows) => {
    expect(deadlockIn(floor(truck, rows))).toMatch(/Box #1 .* waits for node B, taken by Truck/);
  });

  test.each([
    ["off_shift_node E", "shift Days for Truck"],
    ["", "downtime Truck first 900 node E\nWAIT 1\nend_downtime"],
    ["", "downtime AtE first 900\nUSE Truck FOR 1\nend_downtime"],
  ])("will leave under '%s' and '%s'", (truck, rows) => {
    expect(deadlockIn(floor(truck, rows))).toBeUndefined();
    expect(run(floor(truck, rows), { runLength: 1000 }).entities.Box.exits).toBe(1);
  });
});

test("a unit that is stuck on its way to work may yet be taken by the end of its shift", () => {
  const source = (priority: number) => `run 600\n${aisle("node B limit 1")}
    resource Parked on Net home B\nresource Truck units 2 on Net home A pick first
    calendar Days\nwork Mon-Sun 00:00 to 16:00\nend_calendar
    shift Days for Truck.1 priorities ${priority}, 99, 99, 99
    ${caller("Job", 0, "C", "USE Truck FOR 1")}`;
  expect(deadlockIn(source(99))).toMatch(/Job #1 at AtC waits for Truck.1 to reach C/);
  expect(run(source(100)).warnings.map(({ code }) => code)).toEqual(["standstill"]);
});

describe("an absence whose logic is stuck", () => {
  const shop = (week: string, section: string, rows = "") =>
    jobs(
      `run 100\nresource R\nresource Never units 0\n${traffic("WAIT 1")}
      calendar Week\n${week}\nend_calendar
      shift Week for R do\n${section}\nUSE Never FOR 1\nend_shift\n${rows}`,
      { Job: [90, "USE R FOR 1"] },
    );
  const days = "work Mon-Sun 00:00 to 01:00";
  const allHours = "work Mon-Sun 00:00 to 24:00\nbreak Mon 01:00 to 01:10";
  const repair = (head: string) => `downtime R ${head}\nWAIT 1\nend_downtime`;

  test.each([
    [days, "off_shift", repair("every 500")],
    [days, "off_shift", repair("first 5 priority 200")],
    [days, "off_shift", repair("usage 5 priority 200")],
    [allHours, "on_break", ""],
  ])("keeps its unit for good under '%s', %s and '%s'", (week, section, rows) => {
    expect(deadlockIn(shop(week, section, rows))).toMatch(/^Deadlock: 1 entity/);
  });

  test.each([
    [days, "off_shift", repair("first 1450 priority 200")],
    [allHours.replace("Mon-Sun", "Mon-Sat"), "on_break", ""],
  ])("is ended in time under '%s', %s and '%s'", (week, section, rows) => {
    expect(deadlockIn(shop(week, section, rows))).toBeUndefined();
    expect(run(shop(week, section, rows), { runLength: 11_000 }).entities.Job.exits).toBe(1);
  });
});

describe("WAIT UNTIL", () => {
  const data = `variable Open integer\narray Gates[2] integer\nattribute Lit integer on location
    subroutine Set()\nOpen = 2\nend_subroutine\nrun 100`;
  const gate = (condition: string, rest: string) => jobs(`${data}\n${rest}`, { Job: [90, `WAIT UNTIL ${condition}`] });
  const clock = "downtime R every 7\nWAIT 1\nend_downtime\nresource R";

  test.each([
    ["Open = 1", traffic("WAIT 1")],
    ["Open = 1", `${traffic("Gates[1] = 1")}\ninitialization\nSet()\nend_initialization`],
    ["Gates[1] = 1 OR Lit = 1", traffic("Open = 1")],
  ])("%s is stuck if nothing assigns what it reads", (condition, rest) => {
    expect(deadlockIn(gate(condition, rest))).toMatch(
      /waits for a WAIT UNTIL condition that nothing changes \(line \d+\)/,
    );
  });

  test("is stuck if only entities assign it, and none is left to", () => {
    expect(deadlockIn(gate("Open = 1\nOpen = 0", clock))).toMatch(/waits for a WAIT UNTIL condition \(line/);
  });

  test.each([
    traffic("Set()"),
    traffic("VARIABLE(1) = 2"),
    `${traffic("Gates[1] = 2")}\nvariable Next integer\ninitialization\nMAPARR Gates TO Open\nend_initialization`,
    clock.replace("WAIT 1", "Set()"),
    clock.replace("WAIT 1", "ACTIVATE Set()"),
  ])("may yet pass beside %s", (rest) => {
    expect(deadlockIn(gate("Open = 1", rest))).toBeUndefined();
  });
});

describe("the warning of a standstill", () => {
  const warningsOf = (source: string) => run(source).warnings.map(({ code, message }) => `${code}: ${message}`);
  const gate = (arrival: number, rest = "run 100") =>
    jobs(`variable Open integer\n${traffic("Open = 2\nIF CLOCK() = 200 THEN STOP")}\n${rest}`, {
      Job: [arrival, "WAIT UNTIL Open = 1"],
    });

  test("names whoever has stood for more than half of the run", () => {
    expect(warningsOf(gate(49))).toEqual([
      expect.stringMatching(
        /^standstill: 1 entity has stood still .*\n {2}Job #6 at Hall waits for a WAIT UNTIL condition \(line/,
      ),
    ]);
    expect(warningsOf(gate(50))).toEqual([]);
  });

  test("is given after STOP too", () => {
    expect(warningsOf(gate(49, ""))).toEqual([expect.stringMatching(/^standstill: 1 entity/)]);
  });

  test("finds one that is passed over for ever", () => {
    const source = `run 100\nentity A\nlocation Stack capacity inf queue lifo\nlocation Desk
      arrival A at Stack quantity 3\narrival A at Stack first 1 every 2
      process A at Stack\nrouting 1\nA to Desk\nend_process
      process A at Desk\nWAIT 2\nrouting 1\nA to EXIT\nend_process`;
    expect(warningsOf(source)).toEqual([expect.stringMatching(/^standstill: 2 entities/)]);
  });

  test.each([
    ["works", "WAIT 500"],
    ["works on one of two terms", "USE R FOR 500 AND R FOR 1"],
    ["is carried by one that works", "GROUP 1\nWAIT 500\nUNGROUP"],
    ["has passed one wait and is in the next", "WAIT UNTIL Ticks = 7\nWAIT UNTIL Ticks = 99"],
  ])("spares one that %s", (_, logic) => {
    expect(
      warningsOf(jobs(`run 100\nresource R\nvariable Ticks integer\n${traffic("INC Ticks")}`, { Job: [0, logic] })),
    ).toEqual([]);
  });

  test("spares those on a long trip", () => {
    const belt = `location Belt conveyor length 900 speed 1\narrival Box at Belt first 0 every 2
      process Box at Belt\nrouting 1\nBox to EXIT\nend_process`;
    const truck = `resource Truck on Net speed 0.1\n${mover("Box", 0, "A-B", "MOVE WITH Truck")}`;
    expect(warningsOf(`run 100\n${aisle()}\n${belt}\n${truck}`)).toEqual([]);
  });
});
