// JOIN, LOAD, UNLOAD and SEND, with their routing rules: timelines worked out on paper.
import { describe, expect, test } from "vitest";
import { downtime, run } from "./support/models.js";
import { arrive, plant, station, step, timeline } from "./support/plant.js";

describe("JOIN", () => {
  const bench = "location Bench";

  test("waits for the parts and their trips; they need no room, add no entry and count as exits", () => {
    const source = plant(
      bench,
      arrive("A at Bench"),
      arrive("B at Hall first 1 every 2 occurrences 3"),
      step("B at Hall", "", "B to Bench JOIN do MOVE FOR 1 Show"),
      step("A at Bench", "JOIN 2 B Show"),
    );
    const { output, entities, locations, warnings } = run(source);
    expect(output.join(", ")).toBe("2 B2@Bench, 4 B3@Bench, 4 A1@Bench");
    expect(locations.Bench).toMatchObject({ entries: 1, maximumContents: 1 });
    expect(entities.B).toMatchObject({ exits: 2, inSystem: 1, averageTimeInSystem: 1 });
    expect(warnings[0].message).toContain("B #4 at Hall waits for a JOIN from Bench");
  });

  test("the base gains their resources, and knows them by the name that the routing gives", () => {
    const records = [
      step("B at Hall", "GET R", "C to Bench JOIN do MOVE WITH S FOR 2"),
      step("A at Bench", "JOIN 1 C DISPLAY RESQTY() FREE ALL"),
    ];
    expect(timeline(bench, "resource R\nresource S", arrive("A at Bench"), arrive("B at Hall"), ...records)).toBe("2");
  });

  test("requests are served by priority and then age, across destinations", () => {
    const parts = [
      "location X capacity 2\nlocation Y",
      arrive("A at Y"),
      arrive("A at X first 1 every 1 occurrences 2"),
      arrive("B at Hall first 5 every 1 occurrences 3"),
      step("B at Hall", "", "B to X JOIN", "B to Y"),
      step("A at X", "JOIN 1 B, Serial = 3 Show"),
      step("A at Y", "JOIN 1 B Show"),
    ];
    expect(timeline(...parts)).toBe("5 A3@X, 6 A1@Y, 7 A2@X");
  });

  test("parts go by routing priority and then age, whatever queue they stand in", () => {
    const parts = [
      `${bench}\nlocation Chute capacity 9 queue fifo`,
      arrive("B at Chute quantity 2"),
      arrive("B at Hall first 1 quantity 2"),
      arrive("A at Bench first 2"),
      step("B at Chute", "", "B to Bench JOIN do Show"),
      step("B at Hall", "", "B to Bench, (Serial = 4) JOIN do Show"),
      step("A at Bench", "JOIN 0 B JOIN 3 B"),
    ];
    expect(timeline(...parts)).toBe("2 B4@Hall, 2 B1@Chute, 2 B2@Chute");
  });

  test("ALT takes those for which there is no request", () => {
    const parts = [bench, arrive("A at Bench"), arrive("B at Hall first 1 quantity 2"), step("A at Bench", "JOIN 1 B")];
    expect(timeline(...parts, step("B at Hall", "", "B to Bench JOIN", "B to Bin ALT"), station("Bin", "", 1))).toBe(
      "1 B3@Bin",
    );
  });

  test("a new block can supply the parts", () => {
    const maker =
      "process B at Hall\nrouting 1 quantity 2 new\nC to Bench JOIN\nrouting 2\nB to EXIT do Show\nend_process";
    expect(
      timeline(bench, arrive("B at Hall"), arrive("A at Bench first 4"), maker, step("A at Bench", "JOIN 2 C")),
    ).toBe("4 B1@Hall");
  });

  test("a base that holds the resource its part needs is reported, and downtimes do not keep the run going", () => {
    const records = [
      step("B at Hall", "", "B to Bench JOIN do MOVE WITH R FOR 1"),
      step("A at Bench", "GET R JOIN 1 B"),
    ];
    const idle = `location Spare\ndowntime Spare every 10\nWAIT 1\nend_downtime`;
    const { warnings, clock } = run(
      plant(bench, "resource R", arrive("A at Bench"), arrive("B at Hall first 1"), ...records, idle),
    );
    expect(warnings[0].message).toMatch(
      /A #1 at Bench waits for 1 more B to JOIN.*\n.*holds up the rest:\n.*B #2 at Hall waits for R .*held by A #1/,
    );
    expect(clock).toBeLessThan(20);
  });

  test("a wait that an arrival or a downtime's ORDER may yet end is no deadlock", () => {
    const parts = [
      bench,
      arrive("A at Bench"),
      step("B at Hall", "", "B to Bench JOIN"),
      step("A at Bench", "JOIN 1 B Show"),
    ];
    expect(run(plant("run 5", ...parts, arrive("B at Hall first 9"))).warnings).toEqual([]);
    expect(timeline(...parts, "location Spare\ndowntime Spare first 50\nORDER 1 B TO Hall\nend_downtime")).toBe(
      "50 A1@Bench",
    );
  });

  test("the location does not go down while the base waits", () => {
    const parts = [bench, arrive("A at Bench"), arrive("B at Hall first 4"), step("B at Hall", "", "B to Bench JOIN")];
    expect(
      timeline(...parts, step("A at Bench", "JOIN 1 B WAIT 1 Show"), downtime("Bench first 1 priority 900", "WAIT 2")),
    ).toBe("4 down, 6 up, 7 A1@Bench");
  });
});

describe("LOAD and UNLOAD", () => {
  const freight = (logic: string, atDepot = "UNLOAD 9", clauses = "every 1 occurrences 4") => [
    "location Dock\nlocation Depot\nresource R units 9",
    arrive(`B at Hall ${clauses}`),
    "arrival A at Dock first 1.5",
    step("B at Hall", "", "B to Dock LOAD"),
    step("A at Dock", `INT three = 3 ${logic}`, "A to Depot do MOVE FOR 10"),
    step("A at Depot", `${atDepot} Show`),
    step("B at Depot", "Show"),
  ];
  const serials = (parts: string[]) => timeline(...parts).replace(/@Depot/g, "");

  test.each([
    ["LOAD 3", "12 B1, 12 B2, 12 B3, 12 A0"],
    ["LOAD 0", "11.5 A0"],
    ["LOAD 9 IN 1", "12.5 B1, 12.5 B2, 12.5 B3, 12.5 A0"],
    ["LOAD 9 IN :60", "12.5 B1, 12.5 B2, 12.5 B3, 12.5 A0"],
    ["LOAD 9 IN 0", "11.5 B1, 11.5 B2, 11.5 A0"],
    ["LOAD 3 IN 1 HR", "12 B1, 12 B2, 12 B3, 12 A0"],
    ["LOAD 1 IFF Serial = three", "12 B3, 12 A0"],
    ["LOAD 1 IFF 2 = Serial LOAD 1 IFF ENTITY() = B AND Serial > 1", "12 B2, 12 B3, 12 A0"],
    ["LOAD 2 IFF Serial MOD 2 = 0", "13 B2, 13 B4, 13 A0"],
    ["LOAD 1 IFF Serial = 1 AND three = 4 IN 5", "16.5 A0"],
    ["LOAD 2 PERM LOAD 1", "12 B3, 12 A0"],
  ])("%s", (logic, expected) => {
    expect(serials(freight(logic))).toBe(expected);
  });

  test.each([
    ["UNLOAD 1", "13 B1, 13 A0"],
    ["UNLOAD 0", "13 A0"],
    ["INT least = 2 UNLOAD 2 IFF Serial >= least DISPLAY GROUPQTY()", "13 B2, 13 B3, 2, 13 A0"],
  ])("%s, and the rest exit with the carrier", (logic, expected) => {
    expect(serials(freight("LOAD 4", logic))).toBe(expected);
    const { entities, locations } = run(plant(...freight("LOAD 4", logic)));
    expect(entities.B).toMatchObject({ exits: 4, inSystem: 0, averageTimeInSystem: 11.5 });
    expect(locations.Depot).toMatchObject({ entries: 1, maximumContents: 1 });
  });

  test("after the time limit the carrier still waits for those on their way", () => {
    const source = plant(...freight("LOAD 9 IN 1")).replace("Dock LOAD", "Dock LOAD do MOVE FOR 3");
    expect(run(source).output.at(-1)).toBe("15 A0@Depot");
  });

  test.each([
    ["LOAD 1", "0, 1"],
    ["LOAD 1 PERM", "1"],
  ])("under %s the resources end up with: %s", (logic, expected) => {
    const parts = [
      "location Dock\nresource R",
      arrive("B at Hall"),
      arrive("A at Dock"),
      step("B at Hall", "GET R", "B to Dock LOAD"),
      step("A at Dock", `${logic} DISPLAY RESQTY() FREE ALL UNLOAD 1`),
      step("B at Dock", "DISPLAY RESQTY() FREE ALL"),
    ];
    expect(timeline(...parts)).toBe(expected);
  });

  test("a candidate goes to the carrier of highest priority whose condition it meets", () => {
    const parts = [
      "location Dock capacity 3",
      arrive("A at Dock quantity 3"),
      arrive("B at Hall first 1 every 1 occurrences 3"),
      step("B at Hall", "", "B to Dock LOAD"),
      step(
        "A at Dock",
        "IF Serial = 1 THEN LOAD 1 ELSE IF Serial = 2 THEN LOAD 1 IFF Serial > 4, 5 ELSE LOAD 1 IFF Serial = 6, 9 Show",
      ),
    ];
    expect(timeline(...parts)).toBe("1 A1@Dock, 2 A2@Dock, 3 A3@Dock");
  });

  test("a carrier is preempted with its load, but not while what it unloaded shares its place", () => {
    const parts = (logic: string) => [
      "location Dock",
      arrive("B at Hall"),
      arrive("A at Dock"),
      step("B at Hall", "", "B to Dock LOAD"),
      step("A at Dock", logic),
      step("B at Dock", "WAIT 3"),
      downtime("Dock first 1 priority 200", "WAIT 1"),
    ];
    expect(timeline(...parts("LOAD 1 WAIT 5 Show"))).toBe("1 down, 2 up, 6 A2@Dock");
    expect(timeline(...parts("LOAD 1 UNLOAD 1 WAIT 5 Show"))).toBe("3 down, 4 up, 6 A2@Dock");
  });
});

describe("SEND", () => {
  test("never blocks; unmet demand is remembered, and those sent for still wait for room", () => {
    const parts = [
      "location Office",
      arrive("B at Hall quantity 2"),
      arrive("A at Office first 1"),
      arrive("B at Hall first 20 quantity 2"),
      step("A at Office", "SEND 3 B TO Shelf SEND 5 C TO Shelf Show"),
      step("B at Hall", "", "B to Shelf SEND"),
      station("Shelf", "", 4),
    ];
    expect(timeline(...parts)).toBe("1 A3@Office, 1 B1@Shelf, 5 B2@Shelf, 20 B4@Shelf");
  });

  test("requests from any logic are served by priority and then age", () => {
    const parts = [
      "initialization\nSEND 1 B TO Y SEND 1 B TO X SEND 1 B TO Y, 7\nend_initialization",
      arrive("B at Hall every 1 occurrences 3"),
      step("B at Hall", "", "B to X SEND", "B to Y"),
      station("X", "", 0),
      station("Y", "", 0),
    ];
    expect(timeline(...parts)).toBe("0 B1@Y, 1 B2@Y, 2 B3@X");
  });

  test.each([
    ["fifo", "1 B1@X, 3 B2@X"],
    ["lifo", "1 B3@X, 3 B2@X"],
  ])("a %s store gives them up in its order", (queue, expected) => {
    const parts = [
      `location Store capacity 9 queue ${queue}`,
      arrive("B at Store quantity 3"),
      "arrival A at Hall first 1",
    ];
    expect(
      timeline(
        ...parts,
        step("A at Hall", "SEND 2 B TO X"),
        step("B at Store", "", "B to X SEND"),
        station("X", "", 2),
      ),
    ).toBe(expected);
  });
});

test.each([
  ["JOIN", "JOIN 1 B"],
  ["LOAD", "INT key = 60001 - Serial LOAD 1 IFF Serial = key"],
  ["SEND", "SEND 1 B TO Dock"],
])("%s meets 30,000 that wait, one by one", (rule, logic) => {
  const source = plant(
    "location Dock",
    arrive("B at Hall quantity 30000"),
    arrive("A at Dock first 1 every 1 occurrences 30000"),
    step("B at Hall", "", `B to Dock ${rule}`),
    step("A at Dock", logic),
    step("B at Dock", ""),
  );
  expect(run(source).entities.B).toMatchObject({ exits: 30000, averageTimeInSystem: 15000.5 });
});
