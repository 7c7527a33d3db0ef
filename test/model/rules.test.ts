// The further routing rules, and the decision rules: timelines worked out on paper.
import { describe, expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { run } from "./support/models.js";
import { arrive, plant, station, step, timeline } from "./support/plant.js";

const from = (...lines: string[]) => step("A at Hall", "", ...lines);
const down = (head: string, time: number) => `downtime ${head}\nWAIT ${time}\nend_downtime`;
/** Only where each entity went, and when. */
const places = (...parts: string[]) => timeline(...parts).replace(/ A\d+@/g, "");
const serials = (...parts: string[]) => timeline(...parts).replace(/[\d.]+ [ABC](\d+)@\w+,?/g, "$1");

describe("routing", () => {
  test("LU: the one empty longest, else the roomiest", () => {
    const stations = [station("X", "capacity 2", 4.5), station("Y", "capacity 3", 2)];
    const rows = [arrive("A at Hall every 1 occurrences 3"), arrive("A at Hall first 9")];
    expect(places(...rows, from("A to X LU", "A to Y"), ...stations)).toBe("0X, 1Y, 2Y, 9Y");
  });

  test("FULL: keeps to one until it fills, even if an earlier one has room again", () => {
    const stations = [station("X", "capacity 2", 1.5), station("Y", "capacity 3", 20)];
    expect(places(arrive("A at Hall every 1 occurrences 6"), from("A to X FULL", "A to Y"), ...stations)).toBe(
      "0X, 1X, 2Y, 3Y, 4Y, 5X",
    );
  });

  test("EMPTY: fills one that is wholly empty, and waits if there is none", () => {
    const stations = [station("X", "capacity 2", 10), station("Y", "capacity 2", 20)];
    expect(places(arrive("A at Hall every 1 occurrences 7"), from("A to X EMPTY", "A to Y"), ...stations)).toBe(
      "0X, 1X, 2Y, 3Y, 11X, 11X, 21X",
    );
  });

  test("one that waits under EMPTY keeps nobody else out", () => {
    const rows = [arrive("B at X every 2 occurrences 2"), arrive("A at Hall first 1")];
    expect(timeline(...rows, from("A to X EMPTY"), station("X", "capacity 2", 5))).toBe("0 B1@X, 2 B3@X, 7 A2@X");
  });

  test("ALT: only when the lines above have no room, and else whichever opens first", () => {
    const stations = [station("X", "", 10), station("Y", "", 4), station("Z", "capacity 1", 3)];
    expect(
      places(arrive("A at Hall every 1 occurrences 5"), from("A to X MOST", "A to Y", "A to Z ALT"), ...stations),
    ).toBe("0X, 1Y, 2Z, 5Y, 5Z");
  });

  test("ALT belongs to the IF line above it", () => {
    const lines = ["A to X IF Serial < 3", "A to Z ALT", "A to Y IF 1"];
    expect(
      places(
        arrive("A at Hall every 1 occurrences 4"),
        from(...lines),
        station("X", "", 9),
        station("Y", "", 9),
        station("Z", "capacity 9", 9),
      ),
    ).toBe("0X, 1Z, 2Y, 11Y");
  });

  test("BACKUP: not when the line above is full, only while it is down", () => {
    const stations = [station("X", "", 4), station("Y", "capacity 9", 1), down("X first 1", 3)];
    const rows = [arrive("A at Hall quantity 3"), arrive("A at Hall first 5 every 3 occurrences 3")];
    expect(places(...rows, from("A to X", "A to Y BACKUP"), ...stations)).toBe("0X, 4Y, 4Y, 5Y, 8X, 12X");
  });

  test("BACKUP needs every line above down, may be EXIT, and keeps nobody else out", () => {
    const stations = [station("X", "", 2), station("Y", "", 5), down("X first 1", 9), down("Y first 1", 9)];
    const lines = ["A to X", "A to Y", "A to EXIT BACKUP do Show"];
    expect(places(arrive("A at Hall quantity 3"), from(...lines), ...stations)).toBe("0X, 0Y, 5Hall");
    const others = [arrive("A at Hall quantity 2"), arrive("B at Y first 1"), station("X", "", 3), station("Y", "", 9)];
    expect(timeline(...others, from("A to X", "A to Y BACKUP"))).toBe("0 A1@X, 1 B3@Y, 3 A2@X");
  });

  test("a BACKUP below a BACKUP to EXIT is never taken", () => {
    const lines = ["A to X", "A to EXIT BACKUP", "A to Y BACKUP"];
    const stations = [station("X", "", 2), station("Y", "", 5)];
    expect(places(arrive("A at Hall quantity 2"), from(...lines), ...stations)).toBe("0X, 2X");
  });

  test("DEP: an extra output, exactly when the line above is taken", () => {
    const lines = ["A to X IF Serial <> 2", "B to Y DEP do MOVE FOR 1", "C to Y DEP", "A to EXIT IF 1"];
    expect(
      timeline(arrive("A at Hall every 10 occurrences 3"), from(...lines), station("X", "", 0), station("Y", "", 2)),
    ).toBe("0 A1@X, 1 B1@Y, 3 C1@Y, 20 A3@X, 21 B3@Y, 23 C3@Y");
  });

  test("CONT: stays, with no move and no new entry, and may run the same record again", () => {
    const first = step("A at Press", "WAIT 1", "B to Press CONT do WAIT 50");
    const again = step("B at Press", "WAIT 1 INC Serial IF Serial = 3 THEN RENAME C", "B to Press CONT");
    const source = plant("location Press", arrive("A at Press"), first, again, step("C at Press", "Show"));
    expect(run(source)).toMatchObject({ output: ["3 C3@Press"], locations: { Press: { entries: 1, utilization: 1 } } });
    expect(checkModel(source)).toMatchObject([{ severity: "warning", code: "unused-logic" }]);
  });

  test.each([
    ["Press, 200", "Press", 5],
    ["Press, 200", "Press, 0", 2],
    ["Press", "Press, 200", 5],
  ])("coming to %s, and CONT to %s, a rush order gets in at %i", (entry, stay, time) => {
    const rush = [arrive("C at Hall first 2"), step("C at Hall", "", "C to Press, 200"), step("C at Press", "Show")];
    const records = [from(`A to ${entry}`), step("A at Press", "", `B to ${stay} CONT`), step("B at Press", "WAIT 5")];
    expect(timeline("location Press", arrive("A at Hall"), ...rush, ...records)).toBe(`${time} C2@Press`);
  });
});

const weights = "attribute Weight integer\narray Weights[5] integer = 0, 2, 9, 2, 5";
const weighed = (head: string) => arrive(head, "Weight = Weights[Serial]");

describe("who enters next", () => {
  test.each([
    ["oldest", "1 2 3 4 5"],
    ["highest Weight", "1 3 5 2 4"],
    ["lowest Weight", "1 2 4 5 3"],
  ])("admit %s", (rule, expected) => {
    expect(serials(weights, weighed("A at Hall quantity 5"), from("A to X"), station("X", `admit ${rule}`, 1))).toBe(
      expected,
    );
  });

  test("routing priority comes first", () => {
    expect(
      serials(
        weights,
        weighed("A at Hall quantity 5"),
        from("A to X, (Serial = 4)"),
        station("X", "admit highest Weight", 1),
      ),
    ).toBe("1 4 3 5 2");
  });

  test.each([
    ["fullest", "1 3 2 5 4"],
    ["last_used", "1 2 4 3 5"],
  ])("admit %s", (rule, expected) => {
    const rows = ["P", "P", "Q", "P", "Q"].map((source) => arrive(`A at ${source}`));
    const sources = [
      "location P capacity 4\nlocation Q capacity 3",
      step("A at P", "", "A to X"),
      step("A at Q", "", "A to X"),
    ];
    expect(serials(...rows, ...sources, station("X", `admit ${rule}`, 1))).toBe(expected);
  });

  test("admit random: an old waiter has the same chance as a new one", () => {
    // Four go round, so three wait at each choice, and the number of rounds waited is geometric with p = 1/3.
    const logic =
      "INC Visits IF CLOCK() - Since = 1 THEN INC Prompt_Count IF CLOCK() - Since > 3 THEN INC Late WAIT 1 Since = CLOCK()";
    const data = "run 9000\nattribute Since real\nvariable Visits real\nvariable Prompt_Count real\nvariable Late real";
    const { variables } = run(
      plant(
        data,
        "location X admit random",
        arrive("A at Hall quantity 4"),
        from("A to X"),
        step("A at X", logic, "A to Hall do MOVE FOR 0.5"),
      ),
    );
    expect(variables.Prompt_Count.value / variables.Visits.value).toBeCloseTo(1 / 3, 1.6);
    expect(variables.Late.value / variables.Visits.value).toBeCloseTo(8 / 27, 1.6);
  });

  test("a preemptive request still preempts", () => {
    expect(
      timeline(
        weights,
        weighed("A at Hall every 1 occurrences 2"),
        from("A to X, (Serial * 100)"),
        station("X", "admit lowest Weight", 5),
      ),
    ).toBe("0 A1@X, 1 A2@X");
  });
});

describe("who leaves next", () => {
  test.each([
    ["highest Weight", "1 3 5 2 4"],
    ["lowest Weight", "1 2 4 5 3"],
  ])("queue %s", (rule, expected) => {
    expect(
      serials(
        weights,
        `location Q capacity 9 queue ${rule}`,
        weighed("A at Q quantity 5"),
        step("A at Q", "", "A to X"),
        station("X", "", 1),
      ),
    ).toBe(expected);
  });

  test.each([
    ["fifo", "0 A1@X, 5 A2@X, 5 B3@Y, 6 B4@Y"],
    ["by_type", "0 A1@X, 0 B3@Y, 1 B4@Y, 5 A2@X"],
  ])("queue %s", (rule, expected) => {
    const rows = [
      arrive("A at Q quantity 2"),
      arrive("B at Q quantity 2"),
      step("A at Q", "", "A to X"),
      step("B at Q", "", "B to Y"),
    ];
    expect(timeline(`location Q capacity 9 queue ${rule}`, ...rows, station("X", "", 5), station("Y", "", 1))).toBe(
      expected,
    );
  });
});

describe("which unit", () => {
  const units = (rule: string, count: number) => {
    const logic =
      "IF Number = 0 THEN BEGIN INC Units_Seen Number = Units_Seen END DISPLAY Number WAIT Stay[Serial MOD 7]";
    const data =
      "attribute Number integer on location\nvariable Units_Seen integer\narray Stay[6] real = 9, 2.5, 0.5, 0.25, 9, 9";
    const stay = count > 6 ? logic.replace("Stay[Serial MOD 7]", "0") : logic;
    return run(
      plant(
        data,
        `location X capacity 2 units 3 pick ${rule}`,
        arrive(`A at Hall every 1 occurrences ${count}`),
        from("A to X"),
        step("A at X", stay),
      ),
    ).output.join("");
  };

  test.each([
    ["first", "112212"],
    ["turn", "123123"],
    ["most", "123323"],
    ["fewest", "123123"],
    ["longest_empty", "123332"],
  ])("pick %s", (rule, expected) => {
    expect(units(rule, 6)).toBe(expected);
  });

  test("pick fewest makes up for a unit that was down, and pick turn does not", () => {
    const entries = (rule: string) => {
      const parts = [
        `location X units 2 pick ${rule}`,
        arrive("A at X first 1 every 1 occurrences 8"),
        down("X.1 first 0", 4.5),
      ];
      return run(plant(...parts, step("A at X", ""), "termination\nDISPLAY ENTRIES(X.1)\nend_termination")).output;
    };
    expect([entries("fewest"), entries("turn")]).toEqual([["4"], ["2"]]);
  });

  test("pick random", () => {
    const picks = units("random", 3000);
    for (const unit of "123") expect(Math.abs(picks.split(unit).length - 1 - 1000)).toBeLessThan(100);
  });
});

test.each([
  ["highest Weight", "1 3 5 2 4"],
  ["lowest Weight", "1 2 4 5 3"],
])("a resource can serve the %s, across different requests", (rule, expected) => {
  const logic = "IF Serial = 3 THEN GET R OR Absent ELSE GET R Show WAIT 1 FREE ALL";
  expect(
    serials(
      weights,
      `resource R serve ${rule}\nresource Absent units 0`,
      weighed("A at Hall quantity 5"),
      step("A at Hall", logic),
    ),
  ).toBe(expected);
});

test("the entity that fills a location under EMPTY gets in, although that leaves another at the front", () => {
  const { locations } = run(`
    run 50
    entity Drum, Crate
    attribute Rank integer
    location Yard capacity 3
    location Tank capacity 2 admit highest Rank
    downtime Tank every 100 first 0
      WAIT 5
    end_downtime
    arrival Drum at Yard quantity 2 first 1 every 1 occurrences 1
    arrival Crate at Yard first 2 every 1 occurrences 1
    process Drum at Yard
    routing 1
      Drum to Tank EMPTY
    end_process
    process Crate at Yard
    routing 1
      Crate to Tank
    end_process
    process ALL at Tank
      WAIT 1
    routing 1
      ALL to EXIT
    end_process`);
  expect(locations.Tank.entries).toBe(3);
});

test.each([
  ["highest", "0 C0@Hub, 10 B0@Hub, 20 A0@Hub"],
  ["lowest", "0 C0@Hub, 10 A0@Hub, 20 B0@Hub"],
])("admit %s compares the sources' attributes, as they are when a place comes free", (rule, expected) => {
  const parts = [
    "attribute Urge integer on location\nlocation East\nlocation West capacity 2",
    "arrival C at Hub\narrival A at East first 1\narrival B at West first 2\narrival C at West first 3",
    step("A at East", "Urge = 5", "A to Hub"),
    step("B at West", "Urge = 1", "B to Hub"),
    step("C at West", "Urge = 9"),
  ];
  expect(timeline(station("Hub", `admit ${rule} Urge`, 10), ...parts)).toBe(expected);
});
