import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkModel, compileModel } from "../../src/model/index.js";
import { aisle, caller, mover, sentries } from "./support/floors.js";
import { downtime, fault, output, run } from "./support/models.js";

/** `R` takes a minute from one node of the aisle to the next. */
const floor = (clauses: string, ...parts: string[]) =>
  [aisle(), `resource R on Net speed 100 ${clauses}`, ...parts].join("\n");
const lift = "MOVE WITH R THEN FREE";
const whichUnit = 'GET R Say "has " $ OWNEDRESOURCEUNIT()';
const units = (source: string) => output(source).flatMap((line) => /has (\d)/.exec(line)?.[1] ?? []);
const order = (source: string) => output(source).map((line) => line.split(" ")[1]);

describe("a request", () => {
  test.each([
    ["GET R WAIT 1 FREE R", 3],
    ["USE R FOR CLOCK()", 4],
    ["USE RES(1) FOR 1", 3],
    ["USE R FOR 1 OR Fixed FOR 9", 3],
    ["USE R FOR 1 AND Fixed FOR 2.5", 3],
    ["JOINTLY GET R AND Fixed FREE ALL", 2],
    ["GET 2 R FREE ALL", 2],
  ])("goes on when the unit has come: %s", (logic, time) => {
    const source = floor("units 2 pickup 9 deposit 9", "resource Fixed", caller("P", 0, "C", logic));
    expect(output(source)).toEqual([`${time} P done`]);
  });

  test("for several units shares the work from when each comes", () => {
    // One unit stands at D, and works alone from 10 to 13. That leaves 7 of the 10 for two.
    const source = floor("units 2", caller("Q", 0, "D", "USE R FOR 1"), caller("P", 10, "D", "USE 2 R FOR 5"));
    expect(output(source).at(-1)).toBe("16.5 P done");
  });

  test.each([
    ["", "2"],
    ["pick first", "1"],
    ["pick least_used", "3"],
    ["pick longest_idle", "2"],
  ])("picks its unit: %s", (rule, unit) => {
    // The units work for 9, 5 and 1, until 9, 6 and 8, and are left at A, C and A.
    const past = [
      caller("P", 0, "A", "USE R FOR 9"),
      caller("Q", 1, "C", "USE R FOR 3"),
      caller("S", 5, "A", "USE R FOR 3"),
    ];
    expect(units(floor(`units 3 ${rule}`, ...past, caller("Z", 20, "D", `${whichUnit} FREE R`)))).toEqual([unit]);
  });

  test.each([
    ["", "11"],
    ["pick least_used", "12"],
    ["pick longest_idle", "12"],
  ])("picks among static units too: %s", (rule, picked) => {
    const twice = `${whichUnit} WAIT 1 FREE R ${whichUnit} FREE R`;
    expect(units(`${aisle()}\nresource R units 2 ${rule}${caller("P", 0, "A", twice)}`).join("")).toBe(picked);
  });

  test("counts the rest of a parking unit's path, and turns it at the next node", () => {
    // Unit 1 leaves E for home at 4, and is a quarter past D at 5.25: 1.75 from D by way of C, against unit 2's 3.
    const calls = [caller("P", 0, "E", "USE R FOR 0"), caller("Q", 5.25, "D", `${whichUnit} FREE R`)];
    expect(output(floor("units 2 return_home", ...calls))).toContain("7 Q has 1");
  });
});

describe("MOVE WITH", () => {
  test("leaves the source when pickup ends, and goes on after the deposit", () => {
    const look = (time: number) => caller(`At${time}`, time + 0.5, "E", "DISPLAY CONTENTS(AtB)");
    const move = mover("P", 0, "B-D", `${lift} Say "freed " $ FREEUNITS(R)`);
    const lines = output(floor("full_speed 50 pickup 2 deposit 0.5", move, look(2), look(3)));
    expect(lines.filter((line) => !line.includes("done"))).toEqual(["1", "0", "7.5 P freed 1", "7.5 P there"]);
  });

  test("a static resource takes its pickup, FOR and deposit, also when it is owned", () => {
    const move = mover("P", 0, "A-B", "GET R MOVE WITH R FOR 3 THEN FREE");
    expect(output(`${aisle()}\nresource R pickup 30 sec deposit 2${move}`)).toEqual(["5.5 P there"]);
  });

  test("reads the entity for the full speed and the handling", () => {
    const move = mover("P", 0, "A-B", `Weight = 4 ${lift}`);
    expect(output(floor("full_speed 100 / Weight pickup Weight", "attribute Weight real", move))).toEqual([
      "8 P there",
    ]);
  });

  test.each([lift, "MOVE ON Net", "MOVE FOR 1", "WAIT 1"])("other units appear with the entity: %s", (move) => {
    const source = floor(
      "",
      "resource Other on Net speed 100",
      mover("P", 0, "A-E", `GET Other ${move}`).replace('Say "there"', "FREE Other"),
      caller("Q", 10, "E", 'USE Other FOR 0 Say "after " $ DISTANCETRAVELED(Other)'),
    );
    expect(output(source)[0]).toBe("10 Q after 0");
  });

  test("a forced stop starts the trip afresh", () => {
    // At 2 a second, starting costs 1 second and stopping 2: B at 51, on at 100, and then 100 + 50 + 1 + 2.
    const gate = "variable Open integer\nnode_exit R at B\nWAIT UNTIL Open = 1\nend_node_exit";
    const source = `time_unit sec\n${aisle()}\nresource R on Net speed 120 accelerate 1 decelerate 0.5\n${gate}`;
    expect(output(source + mover("P", 0, "A-C", lift) + caller("Q", 100, "E", "Open = 1")).at(-1)).toBe("153 P there");
  });
});

describe("a freed unit", () => {
  const busy = caller("P", 0, "C", "USE R FOR 5");
  const waiting = [caller("Far", 1, "A", "USE R FOR 1"), caller("Near", 2, "D", "USE R FOR 1")];
  const urgent = caller("Urgent", 3, "E", "USE R, 50 FOR 1");

  test.each([
    ["", [], "P Far Near"],
    ["serve nearest", [], "P Near Far"],
    ["serve nearest", [urgent], "P Urgent Near Far"],
    ["serve nearest", ["work_search R at C in AtE, AtA, AtD"], "P Far Near"],
    ["", ["work_search R at C in AtD", urgent], "P Urgent Far Near"],
    ["", ["work_search R at C exclusive in AtD", urgent], "P Near Urgent Far"],
    ["", ["work_search R at C exclusive in AtC"], "P"],
    ["return_home", ["work_search R at C exclusive in AtC"], "P Far Near"],
  ])("chooses its work: %s %#", (clauses, more, names) => {
    expect(order(floor(clauses, busy, ...waiting, ...more)).join(" ")).toBe(names);
  });

  test("breaks ties of its work search by an attribute", () => {
    const jobs = [3, 7, 5].map((size) => caller(`Size${size}`, 1, "D", `Size = ${size} USE R FOR 1`));
    const rules = "attribute Size real\nwork_search R at C in AtD";
    expect(order(floor("serve highest Size", rules, busy, ...jobs))).toEqual(["P", "Size7", "Size5", "Size3"]);
  });

  test("that an exclusive search holds may yet be called away, so nobody is stuck", () => {
    const source = floor("", "run 20\nwork_search R at A exclusive in AtB", caller("P", 0, "C", "USE R FOR 1"));
    expect(run(source).warnings[0].code).toBe("deadlock");
    expect(run(source + caller("Q", 30, "B", "USE R FOR 1")).warnings).toEqual([]);
  });

  test("parks at the first node with room, or waits for one, and does not search again", () => {
    const source = [
      aisle("node D limit 1\nnode A limit 1"),
      "run 30\nresource R units 3 on Net home C speed 100\npark_search R at C to A, D\npark_search R at A to B",
      sentries("ABDE"),
      caller("P", 0, "C", "GET 3 R FREE ALL"),
      caller("Q", 10, "E", "USE R FOR 0"),
    ];
    expect(output(source.join("\n")).filter((line) => line.includes(" in "))).toEqual([
      "1 R1 in B",
      "1 R2 in D",
      "2 R1 in A",
      "11 R2 in E",
      "11 R3 in D",
    ]);
  });

  test("stays if the logic that freed it asks again at once", () => {
    const source = floor("return_home", caller("P", 0, "C", "USE R FOR 1 USE R FOR 1"));
    expect(output(source)).toEqual(["4 P done"]);
  });
});

describe("preemption and downtimes", () => {
  test("an empty unit turns at the next node, and comes back afterwards", () => {
    // It turns at C at 2, works at A from 4 to 5, and reaches E at 9.
    const source = floor("", mover("P", 0, "E-D", lift), caller("Q", 1.5, "A", "USE R, 100 FOR 1"));
    expect(output(source)).toEqual(["5 Q done", "10 P there"]);
  });

  test("a loaded unit delivers first", () => {
    const source = floor("pickup 1", mover("P", 0, "A-C", lift), caller("Q", 0.5, "C", "USE R, 100 FOR 1"));
    expect(output(source)).toEqual(["3 P there", "4 Q done"]);
  });

  test("interrupted work goes on when the unit has travelled back", () => {
    const source = floor("", caller("P", 0, "A", "USE R FOR 5"), caller("Q", 2, "C", "USE R, 100 FOR 1"));
    expect(output(source)).toEqual(["5 Q done", "10 P done"]);
  });

  test("a downtime begins at its node, where its repairer goes", () => {
    const repair = 'DISPLAY DTDELAY() USE Fitter FOR 2 DISPLAY "down: " $ DOWNQTY(R)';
    const { output: lines, resources } = run(
      floor(
        "return_home",
        "run 20\nresource Fitter on Net home E speed 100",
        downtime("R first 1 node D", repair),
        caller("P", 2, "A", 'DISPLAY "down: " $ DOWNQTY(R)'),
      ),
    );
    expect(lines).toEqual(["down: 0", "2 P done", "4 down", "3", "down: 1", "7 up"]);
    expect(resources.R.states).toEqual({
      inUse: 0,
      travelToUse: 0,
      travelToPark: 0.3,
      down: 0.15,
      idle: expect.closeTo(0.55, 12),
    });
    expect(resources.R.averageTravelToPark).toBe(3);
  });
});

describe("shifts", () => {
  const days = "run 150\ncalendar Days\nwork Mon 00:00 to 01:00\nbreak Mon 00:20 to 00:30\nend_calendar";

  test("a unit goes to its node before a break or the end of its shift, and a break keeps its length", () => {
    const shift =
      'shift Days for R do\non_break\nDISPLAY CLOCK() $ " break"\noff_shift\nDISPLAY CLOCK() $ " off"\nend_shift';
    const { output: lines, resources } = run(
      floor("break_node C off_shift_node E", days, shift, caller("P", 25, "A", "USE R FOR 1")),
    );
    expect(lines).toEqual(["22 break", "35 P done", "64 off"]);
    expect(resources.R).toMatchObject({ scheduledTime: 50, breakTime: 10, overtime: 4, offShiftTime: 86 });
    expect(resources.R.states.travelToPark).toBeCloseTo(6 / 54, 12);
  });

  // Work begins at 57, and stands from 60 until the relief has come, at 62. That is no further pair of hands.
  test.each(["USE R FOR 10", "USE 2 R FOR 10"])(
    "work that loses its unit goes on when the next shift's has come: %s",
    (logic) => {
      const calendars = `run 150
      calendar Early\nwork Mon 00:00 to 01:00\nend_calendar\nshift Early for R.1 priorities 100, 99, 99, 99
      calendar Late\nwork Mon 01:00 to 03:00\nend_calendar\nshift Late for R.3`;
      expect(output(floor("units 3", calendars, caller("P", 55, "C", logic)))).toEqual(["69 P done"]);
    },
  );
});

describe("figures", () => {
  test("split the time of a unit, and restart at the warm-up", () => {
    const trips = mover("Early", 0, "B-D", lift) + mover("P", 20, "B-D", lift);
    const source = floor("units 2 return_home full_speed 50 pickup 0.5 deposit 1.5", "warmup 20\nrun 20", trips);
    const { resources, nodes } = run(source);
    expect(nodes).toBeUndefined();
    expect(resources.R.byUnit["R.1"]).toMatchObject({
      timesUsed: 1,
      utilization: 7 / 20,
      averageTimePerUse: 6,
      averageTravelToUse: 1,
      averageTravelToPark: 3,
      distance: 600,
      states: { travelToUse: expect.closeTo(1.5 / 20, 12), inUse: expect.closeTo(5.5 / 20, 12) },
    });
    expect(resources.R.states.travelToPark).toBeCloseTo(3 / 40, 12);
  });

  test("count entries and waits on a non-passing network", () => {
    const source = `run 10\n${aisle("node B limit 1", "nonpassing")}\nresource R units 2 on Net speed 100`;
    const { resources, nodes } = run(source + mover("P", 0, "A-C", lift) + mover("Q", 0, "A-C", lift));
    expect(nodes).toMatchObject({ "Net.A": { entries: 0 }, "Net.B": { entries: 2, blockedEntries: 1 } });
    expect(resources.R.blockedInTravel).toBeCloseTo(1 / 20, 12);
  });

  test("are left out for a resource that does not move", () => {
    expect(run(`${aisle()}\nresource R pickup 1`).resources.R).not.toHaveProperty("distance");
  });

  test("one vehicle is an M/G/1 queue whose service is its cycle", () => {
    // Loads go from A to one of B to E. The vehicle's way back counts against the next load, if that is waiting.
    const source = `
      ${aisle()}
      run 400000
      entity P
      resource R on Net speed 200 full_speed 100 pickup 0.5 deposit 0.25
      arrival P at AtA every E(7.5)
      process P at AtA
      routing 1
        ${[..."BCDE"].map((node) => `P to At${node} 0.25 do ${lift}`).join("\n")}
      end_process
      ${[..."BCDE"].map((node) => `process P at At${node}\nrouting 1\nP to EXIT\nend_process`).join("\n")}`;
    const { R } = compileModel(source).run({ seed: 3 }).replications[0].resources;
    const [empty, full] = [250 / 200, 250 / 100];
    expect(R.averageTravelToUse / empty).toBeCloseTo(1, 1.7);
    expect(R.averageTimePerUse / (full + 0.75)).toBeCloseTo(1, 1.7);
    expect(R.utilization / ((empty + full + 0.75) / 7.5)).toBeCloseTo(1, 1.5);
    expect(R.distance / R.timesUsed / 500).toBeCloseTo(1, 1.7);
  });

  test("a vehicle that is never idle delivers once in each cycle", () => {
    // Each way is 400 / 2 + 2 / 2 + 2 / 1 = 203 seconds, and handling adds 14.
    const source = `time_unit sec\nrun 42000\n${aisle()}
      resource R on Net home E speed 120 accelerate 1 decelerate 0.5 pickup 8 deposit 6`;
    const loads = mover("P", 0, "A-E", lift).replace("first 0", "quantity 200");
    expect(run(source + loads).entities.P.exits).toBe(42000 / (2 * 203 + 14));
  });
});

describe("mistakes", () => {
  test.each([
    [floor("home Q"), "unknown-name", "node of Net"],
    ["location L\nresource R on L", "wrong-kind", "not a network"],
    [`${aisle("", "nonpassing")}\nresource R on Net pick first`, "invalid-network", "must be `nearest`"],
    [floor("", "location AtZ", caller("P", 0, "Z", "GET R")), "no-interface", "AtZ"],
    [floor("", "location AtZ", mover("P", 0, "A-Z", lift)), "no-interface", "AtZ"],
    [floor("", "location AtZ\nwork_search R at A in AtZ"), "no-interface", "AtZ"],
    [`${aisle("path Z to A length 1 oneway")}\nresource R on Net\npark_search R at A to Z`, "no-route", "A to Z"],
    [floor("", "park_search R at A to B\npark_search R at A to C"), "repeated-declaration", "park_search"],
    [`${aisle()}\nresource R\npark_search R at A to B`, "wrong-kind", "`on` a network"],
    [aisle() + downtime("AtA every 9 node A", ""), "wrong-kind", "`on` a network"],
    [floor("accelerate 0"), "out-of-range", "above 0"],
    [floor("", "node_entry R at A\nWAIT 1\nend_node_entry"), "not-allowed-here", "WAIT"],
    [floor("", "node_entry R at A\nGET R\nend_node_entry"), "not-allowed-here", "GET"],
    [floor("", "node_entry R at A\nDISPLAY NEXT()\nend_node_entry"), "not-allowed-here", "NEXT()"],
    [floor("", "node_exit R at A\nDISPLAY LAST()\nend_node_exit"), "not-allowed-here", "LAST()"],
  ])("are errors: %#", (source, code, text) => {
    expect(checkModel(source)[0]).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  test("FOR with a unit that moves is a fault", () => {
    expect(fault(floor("", mover("P", 0, "A-B", "MOVE WITH R FOR 1"))).code).toBe("timed-vehicle");
  });

  test("a unit that stands in the way for good is named", () => {
    const source = `${aisle("node B limit 1")}\nresource R on Net\nresource Idler on Net home B`;
    const [{ message }] = run(source + mover("P", 0, "A-C", lift)).warnings;
    expect(message).toMatch(/P #1 on its way to AtC waits for R to reach C/);
    expect(message).toContain("R waits for node B, taken by Idler");
  });

  test("a free unit that an exclusive search keeps from the work is named", () => {
    const source = floor("", "work_search R at A exclusive in AtB", caller("P", 0, "C", "USE R FOR 1"));
    expect(run(source).warnings[0].message).toMatch(
      /P #1 at AtC waits for R \(line \d+\); R is free, but kept at A by an exclusive work search/,
    );
  });
});

test("in the example, a third forklift shortens the stay of pallets, and the states add up", () => {
  const model = compileModel(readFileSync("examples/warehouse.sim", "utf8"));
  const [two, three] = [2, 3].map((Forklifts) => model.run({ set: { Forklifts } }).replications[0]);
  for (const { warnings, resources, entities } of [two, three]) {
    expect(warnings).toEqual([]);
    expect(Object.values(resources.Forklift.states).reduce((sum, share) => sum + share)).toBeCloseTo(1, 9);
    // A lorry brings 12 pallets every hour.
    expect(Math.abs(entities.Inbound.exits - 12 * 40)).toBeLessThanOrEqual(12);
  }
  expect(three.entities.Inbound.averageTimeInSystem).toBeLessThan(0.85 * two.entities.Inbound.averageTimeInSystem);
});
