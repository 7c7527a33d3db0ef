// Entry, setup and called downtimes: timelines worked out on paper.
import { describe, expect, test } from "vitest";
import { downtime, fault, jobs, output, press, run } from "./support/models.js";
import { arrive, plant, station, step, timeline } from "./support/plant.js";

const feed = step("ALL at Hall", "", "ALL to X, Rank");
const rank = "attribute Rank integer";
const comes = (type: string, time: number, priority = 0) =>
  arrive(`${type} at Hall first ${time}`, `Rank = ${priority}`);

describe("entry downtimes", () => {
  test("begin after the entity that makes the count has left, before the next enters", () => {
    expect(
      timeline(
        rank,
        arrive("A at Hall quantity 4"),
        feed,
        station("X", "", 1),
        downtime("X entries 2 first 1", "WAIT 5"),
      ),
    ).toBe("0 A1@X, 1 down, 6 up, 6 A2@X, 7 A3@X, 8 down, 13 up, 13 A4@X");
  });

  test("do not pile up behind entities of higher priority", () => {
    const rows = [arrive("A at Hall quantity 3", "Rank = 100"), arrive("A at Hall quantity 1")];
    expect(timeline(rank, ...rows, feed, station("X", "", 1), downtime("X entries 1", "WAIT 5"))).toMatch(
      /^0 A1@X, 1 A2@X, 2 A3@X, 3 down, 8 up, 8 A4@X/,
    );
  });

  test("wait for an entity that is only displaced", () => {
    const downtimes = [downtime("X entries 1", "WAIT 5"), "downtime X first 1 priority 200\nWAIT 2\nend_downtime"];
    expect(timeline(rank, "run 20", comes("A", 0), feed, station("X", "", 4), ...downtimes)).toBe(
      "0 A1@X, 6 down, 11 up",
    );
  });
});

describe("setups", () => {
  const setup = (head: string, logic: string) => downtime(`X setup ${head}`, logic, ` ${head}`);

  test("come between different types, by the first row that matches", () => {
    const rows = [..."AABCA"].map((type) => comes(type, 0));
    expect(
      timeline(
        rank,
        ...rows,
        feed,
        station("X", "", 1),
        setup("C after B", "WAIT 10"),
        setup("ALL after A", "WAIT 2"),
        setup("C", "WAIT 50"),
      ),
    ).toBe(
      "0 A1@X, 1 A2@X, 2 down ALL after A, 4 up ALL after A, 4 B3@X, 5 down C after B, 15 up C after B, 15 C4@X, 16 A5@X",
    );
  });

  const job = [rank, comes("A", 0), comes("B", 1), feed, station("X", "", 1)];

  test("one that a downtime cuts off resumes, and none overlaps it", () => {
    const parts = [...job, downtime("X setup ALL", "WAIT 10")];
    expect(timeline(...parts, downtime("X first 4 priority 100", "WAIT 3", "!"))).toBe(
      "0 A1@X, 1 down, 4 down!, 7 up!, 14 up, 14 B2@X",
    );
    expect(timeline("run 20", ...parts, downtime("X first 4", "WAIT 3", "!"))).toBe(
      "0 A1@X, 1 down, 11 up, 11 B2@X, 12 down!, 15 up!",
    );
  });

  test("one that an entity cuts off starts over, without its setter and without the preemption record", () => {
    const record = 'preemption ALL at X\nDISPLAY "record"\nend_preemption';
    const parts = [
      ...job,
      "resource Setter",
      comes("A", 4, 100),
      record,
      downtime("X setup ALL", "GET Setter WAIT 10 FREE Setter"),
    ];
    expect(timeline(...parts)).toBe("0 A1@X, 1 down, 4 A3@X, 5 down, 15 up, 15 B2@X");
  });

  test("the logic sees the entrant, but not its resources", () => {
    const records = [
      "resource R units 2\nlocation X",
      step("ALL at Hall", "GET R", "ALL to X"),
      step("ALL at X", "DISPLAY RESQTY() FREE ALL"),
    ];
    const logic =
      "downtime X setup B\nShow DISPLAY RESQTY() $ OWNEDRESOURCE() GET R DISPLAY RESQTY() FREE ALL\nend_downtime";
    expect(timeline(arrive("A at Hall"), arrive("B at Hall first 1"), ...records, logic)).toBe("1, 1 B2@X, 00, 1, 1");
    expect(
      fault(plant(arrive("A at Hall"), arrive("B at Hall first 1"), ...records, logic.replace("FREE ALL", ""))).code,
    ).toBe("resource-not-freed");
  });

  test("count as setup, not as operation or usage", () => {
    const watch =
      "subroutine Watch()\nWAIT 2 DISPLAY LOCSTATE(X)\nend_subroutine\ninitialization\nACTIVATE Watch()\nend_initialization";
    const source = plant(
      ...job,
      watch,
      "downtime X setup ALL\nWAIT 6\nend_downtime",
      downtime("X usage 3 priority 100", "WAIT 1"),
    );
    const { output, locations, entities } = run(source);
    expect(output).toEqual(["0 A1@X", "2", "7 B2@X"]);
    expect(locations.X).toMatchObject({ entries: 2, states: { setup: 6 / 8, operation: 2 / 8 } });
    expect(entities.B).toMatchObject({ averageTimeWaiting: 6, averageTimeInOperation: 1 });
  });
});

describe("called downtimes", () => {
  const caller = (statement: string) => [
    rank,
    comes("A", 0),
    feed,
    station("X", "", "4 Show"),
    "location Office",
    arrive("B at Office first 1"),
    step("B at Office", statement),
  ];

  test.each([
    ["DOWN Clean", "4 A1@X, 4 down, 3, 6 up"],
    ["DOWN Clean, 100", "1 down, 0, 3 up, 6 A1@X"],
  ])("%s", (statement, expected) => {
    expect(timeline("run 9", ...caller(statement), downtime("X called Clean", "DISPLAY DTDELAY(MIN) WAIT 2"))).toBe(
      `0 A1@X, ${expected}`,
    );
  });

  test("has its own priority, takes every unit, and may be called by an occupant", () => {
    const parts = ["location X units 2", arrive("A at X"), step("A at X", "DOWN Clean WAIT 1 DISPLAY DOWNQTY(X) Show")];
    expect(timeline(...parts, downtime("X called Clean priority 100", "WAIT 2"))).toBe(
      "0 down, 0 down, 2 up, 2 up, 0, 3 A1@X",
    );
  });

  test("one that calls itself without end is stopped", () => {
    expect(
      fault(plant("run 9", ...caller("DOWN Clean, 100"), "downtime X called Clean\nDOWN Clean\nend_downtime"), {
        maxSteps: 10_000,
      }).code,
    ).toBe("stalled-clock");
  });
});

const repair = (target: string) =>
  `downtime ${target} first 1\nDISPLAY DTDELAY() WAIT 10 DISPLAY DTDELAY()\nend_downtime`;
const delays = (source: string) => output(source, { runLength: 50 }).filter((text) => /^\d+$/.test(text));

// Due at 1, begun at 3, and without its unit from 5 to 9.
test("DTDELAY() adds the time for which a resource's downtime was preempted", () => {
  const cast = { A: [0, "USE R FOR 3"], B: [5, "USE R, 200 FOR 4"] };
  expect(delays(jobs(`resource R\n${repair("R")}`, cast))).toEqual(["2", "6"]);
});

test("and a location's", () => {
  expect(delays(press(`location Press\n${repair("Press")}`, { A: [0, 0, "WAIT 3"], B: [5, 200, "WAIT 4"] }))).toEqual([
    "2",
    "6",
  ]);
});

test("and a setup's", () => {
  const upkeep = `location Press
    downtime Press setup B\nWAIT 10 DISPLAY DTDELAY()\nend_downtime
    downtime Press first 5 priority 200\nWAIT 4\nend_downtime`;
  expect(delays(press(upkeep, { A: [0, 0, "WAIT 1"], B: [2, 0, "WAIT 1"] }))).toEqual(["4"]);
});

test("a resource that is down at clock 0 does not serve the arrivals of clock 0", () => {
  const office = `resource Clerk\n${downtime("Clerk first 0 scheduled", "WAIT 60")}`;
  const source = jobs(office, { A: [0, 'Say "in" USE Clerk FOR 5 Say "served"'], B: [0, 'Say "in"'] });
  expect(output(source)).toEqual(["0 down", "0 A in", "0 B in", "60 up", "65 A served"]);
});

test("a location that is down at clock 0 turns them away", () => {
  const { locations } = run(jobs(downtime("Hall first 0 every 10", "WAIT 1"), { A: [0, ""], B: [2, ""] }));
  expect(locations.Hall).toMatchObject({ failedArrivals: 1, entries: 1 });
});
