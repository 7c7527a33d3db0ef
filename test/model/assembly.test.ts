// The statements that make, merge and batch entities: timelines worked out on paper.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { downtime, fault, run } from "./support/models.js";
import { arrive, plant, station, step, timeline } from "./support/plant.js";

const exits = (source: string) => Object.values(run(source).entities).map((type) => type.exits);
const owned = 'DISPLAY ENT(ENTITY()) $ Serial $ " owns " $ RESQTY() FREE ALL';

describe("CREATE", () => {
  test("the new entities copy the attributes, start first and need no place", () => {
    const source = plant(
      "location Desk",
      arrive("A at Desk every 2 occurrences 2"),
      step("A at Desk", "CREATE 2 AS B Show WAIT 1"),
      step("B at Desk", "Show WAIT 9"),
    );
    const { output, locations, clock } = run(source);
    expect(output.join(", ")).toBe("0 B1@Desk, 0 B1@Desk, 0 A1@Desk, 2 B2@Desk, 2 B2@Desk, 2 A2@Desk");
    expect(locations.Desk).toMatchObject({ entries: 2, failedArrivals: 0, maximumContents: 1 });
    expect(clock).toBe(11);
  });

  test("without AS they have the parent's type, and run the next record", () => {
    expect(timeline(arrive("A at Hall"), step("A at Hall", "CREATE 1 WAIT 2 Show"), step("A at Hall", "Show"))).toBe(
      "0 A1@Hall, 2 A1@Hall",
    );
  });

  test.each([
    ["CREATE 2 AS B TAKE 2 R, S", "B1 owns 3, B1 owns 0, A1 owns 1"],
    ["CREATE 1 AS B TAKE ALL", "B1 owns 4, A1 owns 0"],
    ["CREATE 0 AS B TAKE ALL", "A1 owns 4"],
  ])("%s", (statement, expected) => {
    const records = [step("A at Hall", `GET 3 R AND S ${statement} ${owned}`), step("B at Hall", owned)];
    expect(timeline("resource R units 3\nresource S", arrive("A at Hall"), ...records)).toBe(expected);
  });

  test("a stand-in may create", () => {
    expect(
      timeline(arrive("A at Hall"), step("A at Hall", "ROUTE 1 WAIT 3 CREATE 1 AS B"), step("B at Hall", "Show")),
    ).toBe("3 B1@Hall");
  });
});

describe("ORDER", () => {
  test("copies the attributes, and destroys what does not fit", () => {
    const source = plant(
      arrive("A at Hall"),
      step("A at Hall", "ORDER 3 B TO Bin Show"),
      station("Bin", "capacity 2", 1),
    );
    const { output, locations } = run(source);
    expect(output.join(", ")).toBe("0 A1@Hall, 0 B1@Bin, 0 B1@Bin");
    expect(locations.Bin).toMatchObject({ entries: 2, failedArrivals: 1 });
  });

  test("works in initialization, an activated subroutine and a downtime, where it means that location", () => {
    const logic = `subroutine Later()\nWAIT 2 ORDER 1 ENT(2) TO LOC(2)\nend_subroutine
      initialization\nORDER 1 A TO Bin ACTIVATE Later()\nend_initialization
      downtime Bin first 5\nORDER 1 C ORDER 1 C TO Hall\nend_downtime`;
    expect(timeline(logic, station("Bin", "", 1), step("C at Hall", "Show"))).toBe("0 A0@Bin, 2 B0@Bin, 5 C0@Hall");
  });

  test("in arrival logic it cannot take the place of the entity that arrives", () => {
    const { locations } = run(plant(arrive("A at Bin", "ORDER 1 B"), station("Bin", "", 1)));
    expect(locations.Bin).toMatchObject({ entries: 1, failedArrivals: 1 });
  });
});

describe("SPLIT", () => {
  const saw = [
    "location Saw",
    arrive("A at Hall quantity 2"),
    step("A at Hall", "", "A to Saw"),
    step("A at Saw", "WAIT 1 SPLIT 3 AS B Show"),
    step("B at Saw", "", "B to Lathe"),
    station("Lathe", "", 2),
  ];

  test("the pieces hold the place until the last leaves, and start their times at zero", () => {
    const { output, locations, entities } = run(plant(...saw));
    expect(output.join(", ")).toBe("1 B1@Lathe, 3 B1@Lathe, 5 B1@Lathe, 7 B2@Lathe, 9 B2@Lathe, 11 B2@Lathe");
    expect(locations.Saw).toMatchObject({ entries: 2, maximumContents: 1, utilization: 11 / 13 });
    expect(entities.A).toMatchObject({ exits: 2, averageTimeInSystem: (1 + 6) / 2 });
    expect(entities.B).toMatchObject({ exits: 6, averageTimeInSystem: (2 + 4 + 6 + 3 + 5 + 7) / 6 });
  });

  test("works inside a subroutine, and ends its callers too", () => {
    const cut = "subroutine Cut()\nSPLIT 2 AS B\nend_subroutine";
    expect(timeline(cut, arrive("A at Hall"), step("A at Hall", "Cut() Show"), step("B at Hall", "Show"))).toBe(
      "0 B1@Hall, 0 B1@Hall",
    );
  });
});

describe("COMBINE", () => {
  test("the result has the last one's name and attributes, everybody's resources, and goes on", () => {
    const source = plant(
      "resource R units 2",
      arrive("A at Hall"),
      arrive("B at Hall first 4"),
      step("ALL at Hall", `GET R COMBINE 2 WAIT 1 Show ${owned}`),
    );
    const { output, entities } = run(source);
    expect(output).toEqual(["5 B2@Hall", "B2 owns 2"]);
    expect(entities.A).toMatchObject({ exits: 1, averageTimeInSystem: 4 });
    expect(entities.B).toMatchObject({ exits: 2, averageTimeInSystem: 0.5 });
  });

  test.each([
    [0, "0 A1@Hall, 1 A2@Hall", [2, 0, 0]],
    [1, "0 C1@Hall, 1 C2@Hall", [2, 0, 2]],
    [2, "1 C2@Hall", [2, 0, 1]],
  ])("COMBINE %i AS", (count, expected, counts) => {
    const parts = [
      arrive("A at Hall every 1 occurrences 2"),
      step("A at Hall", `COMBINE ${count} AS C Show`),
      step("C at Hall", "Show"),
    ];
    expect(timeline(...parts)).toBe(expected);
    expect(exits(plant(...parts))).toEqual(counts);
  });

  test("a count of 0 is skipped, and lets those who wait go as one", () => {
    const records = [step("A at Hall", "COMBINE 5 * (Serial < 3) AS C Show"), step("C at Hall", "Show")];
    expect(timeline(arrive("A at Hall every 1 occurrences 3"), ...records)).toBe("2 A3@Hall, 2 C2@Hall");
  });
});

describe("GROUP and UNGROUP", () => {
  const two = [arrive("A at Hall"), arrive("B at Hall first 1")];

  test("without AS: the first one's attributes and the last one's name, and no entity in the figures", () => {
    const parts = [
      ...two,
      step("ALL at Hall", "GROUP 2 Show DISPLAY GROUPQTY() $ GROUPQTY(A) $ ENTITY(1) $ ENTITY(2)"),
    ];
    expect(timeline(...parts)).toBe("1 B1@Hall, 2112");
    expect(exits(plant(...parts))).toEqual([1, 1, 0]);
  });

  test.each([
    ["", "A1 owns 3, B2 owns 1"],
    ["LIFO", "B2 owns 3, A1 owns 1"],
  ])("UNGROUP %s gives the shell's resources to the first out; members keep their own", (order, expected) => {
    const source = plant(
      "resource R units 4\nlocation Dock",
      ...two,
      step("C at Hall", "Show GET 2 R", "C to Dock do MOVE FOR 3"),
      step("ALL at Hall", "GET R GROUP 2 AS C"),
      step("C at Dock", `UNGROUP ${order} Show`),
      step("ALL at Dock", owned),
    );
    const { output, locations, entities } = run(source);
    expect(output.join(", ")).toBe(`1 C0@Hall, ${expected}`);
    expect(locations.Dock.entries).toBe(1);
    expect([entities.A, entities.B, entities.C].map((type) => type.averageTimeInSystem)).toEqual([4, 3, 3]);
  });

  test("in one section, the batch keeps its places and the members go on after UNGROUP with their locals", () => {
    const logic = 'INT own = Serial * 10 GROUP 2 WAIT 5 UNGROUP DISPLAY CLOCK() $ " " $ own $ " " $ Serial';
    const source = plant(
      "location Oven capacity 2",
      arrive("A at Hall quantity 4"),
      step("A at Hall", "", "A to Oven"),
      step("A at Oven", logic),
    );
    const { output, locations, entities } = run(source);
    expect(output).toEqual(["5 10 1", "5 20 2", "10 30 3", "10 40 4"]);
    expect(locations.Oven).toMatchObject({ entries: 4, utilization: 1 });
    expect(entities.A).toMatchObject({ exits: 4, inSystem: 0, averageTimeInSystem: 7.5 });
  });

  test("UNGROUP opens one layer, and does nothing to what is no group", () => {
    const records = [
      step("A at Hall", "GROUP 2 AS B"),
      step("B at Hall", "GROUP 2 AS C"),
      step("C at Hall", "", "C to Dock"),
      step("ALL at Dock", 'DISPLAY ENT(ENTITY()) $ GROUPQTY() UNGROUP DISPLAY "plain"'),
    ];
    expect(timeline("location Dock", arrive("A at Hall quantity 4"), ...records)).toBe(
      `C2, B2, B2${", A0, plain".repeat(4)}`,
    );
  });

  test("a group exits with all its members, however deeply nested", () => {
    const records = [step("A at Hall", "GROUP 1 INC Count", "A to Hall IF Count <= 12000", "A to EXIT IF 1")];
    expect(run(plant(arrive("A at Hall"), ...records)).entities.A).toMatchObject({ exits: 1, inSystem: 0 });
  });
});

describe("ACCUM", () => {
  const rows = [arrive("A at Hall every 2 occurrences 2"), arrive("B at Hall first 1 every 2 occurrences 2")];

  test("counts per type, or jointly under ALL", () => {
    expect(timeline(...rows, step("A at Hall", "ACCUM 2 Show"), step("B at Hall", "ACCUM 2 Show"))).toBe(
      "2 A1@Hall, 2 A3@Hall, 3 B2@Hall, 3 B4@Hall",
    );
    expect(timeline(...rows, step("ALL at Hall", "ACCUM 2 Show"))).toBe("1 A1@Hall, 1 B2@Hall, 3 A3@Hall, 3 B4@Hall");
  });

  test("the count is read for every newcomer; a lower one lets all go, and 0 and 1 hold nobody", () => {
    const counts = "array Size[4] integer = 9, 9, 1, 0";
    expect(timeline(counts, ...rows, step("ALL at Hall", "ACCUM Size[Serial] Show"))).toBe(
      "2 A1@Hall, 2 B2@Hall, 2 A3@Hall, 3 B4@Hall",
    );
  });

  test("each unit counts for itself", () => {
    expect(
      timeline(
        "location Bin capacity 2 units 2 pick turn",
        arrive("A at Bin every 1 occurrences 4"),
        step("A at Bin", "ACCUM 2 Show"),
      ),
    ).toBe("2 A1@Bin, 2 A3@Bin, 3 A2@Bin, 3 A4@Bin");
  });
});

test("MATCH pairs equal values of one attribute, anywhere", () => {
  const parts = [
    "location Yard capacity inf\nattribute Key integer\nattribute Other integer",
    arrive("A at Hall every 1 occurrences 2", "Key = Serial"),
    arrive("C at Hall first 2", "Key = 1"),
    arrive("B at Yard first 5 every 1 occurrences 2", "Key = 6 - Serial"),
    step("C at Hall", "MATCH Other Show"),
    step("ALL at Hall", "MATCH Key Show"),
    step("B at Yard", "MATCH Key Show"),
  ];
  expect(timeline(...parts)).toBe("5 A2@Hall, 5 B4@Yard, 6 A1@Hall, 6 B5@Yard");
  expect(run(plant(...parts)).warnings[0].message).toContain("C #3 at Hall waits for a MATCH on the value 0");
});

describe("RENAME", () => {
  test("drops the rest of the record, counts an exit, and the times carry on", () => {
    const source = plant(
      arrive("A at Hall"),
      step("A at Hall", "WAIT 2 RENAME AS B Show", "A to Hall"),
      step("B at Hall", "WAIT 3 Show"),
    );
    const { output, entities, locations } = run(source);
    expect(output).toEqual(["5 B1@Hall"]);
    expect(entities.A).toMatchObject({ exits: 1, inSystem: 0, averageTimeInSystem: 2 });
    expect(entities.B).toMatchObject({ exits: 1, averageTimeInSystem: 5 });
    expect(locations.Hall.entries).toBe(1);
  });

  test("lets nobody pass", () => {
    expect(
      timeline(
        arrive("A at Hall quantity 2"),
        step("A at Hall", "IF Serial = 1 THEN RENAME B Show"),
        step("B at Hall", "Show"),
      ),
    ).toBe("0 B1@Hall, 0 A2@Hall");
  });
});

describe("with preemption", () => {
  const rush = [arrive("C at Hall first 2"), step("C at Hall", "", "C to Press, 500"), step("C at Press", "Show")];

  test.each([
    ["WAIT 5", 2],
    ["RENAME B", 2],
    ["SPLIT 1 AS B", 5],
    ["GROUP 1 AS B", 5],
    ["GROUP 1 UNGROUP WAIT 5", 5],
  ])("after %s, a rush order gets in at %i", (logic, time) => {
    const records = [step("A at Press", logic), step("B at Press", "WAIT 5")];
    expect(timeline("location Press", arrive("A at Press"), ...rush, ...records)).toBe(`${time} C2@Press`);
  });

  test("immunity ends with the location", () => {
    const records = [
      step("A at Hall", "SPLIT 1 AS B"),
      step("B at Hall", "", "B to Press"),
      step("B at Press", "WAIT 5"),
    ];
    expect(timeline("location Press", arrive("A at Hall"), ...rush, ...records)).toBe("2 C2@Press");
  });

  test.each(["ACCUM 2", "MATCH Count_Key", "COMBINE 2", "GROUP 2"])(
    "a location goes down, and preempts nobody, under %s",
    (logic) => {
      const parts = [
        "location Press capacity 2\nattribute Count_Key integer\nrun 9",
        arrive("A at Hall every 6 occurrences 2"),
      ];
      const records = [step("A at Hall", "", "A to Press, 600"), step("A at Press", logic)];
      expect(timeline(...parts, ...records, downtime("Press first 1 priority 500", "WAIT 1"))).toBe("1 down, 2 up");
    },
  );

  test("a victim may be split by its preemption record, and the preemptor waits for the last piece", () => {
    const record = "preemption A at Press\nSPLIT 2 AS B\nend_preemption";
    expect(
      timeline(
        "location Press",
        arrive("A at Press"),
        ...rush,
        step("A at Press", "WAIT 9"),
        record,
        step("B at Press", "WAIT 1"),
      ),
    ).toBe("3 C2@Press");
  });
});

test.each([
  ["GET R SPLIT 2 AS B", "resource-not-freed"],
  ["GET R GROUP 1", "resource-not-freed"],
  ["CREATE 1 AS B TAKE R", "resource-not-owned"],
  ["ROUTE 1 SPLIT 2 AS B", "already-routed"],
  ["ROUTE 1 RENAME B", "already-routed"],
  ["ROUTE 1 JOIN 1 B", "already-routed"],
  ["ACCUM 3", "out-of-range"],
  ["SPLIT Serial - 1 AS B", "out-of-range"],
  ["GROUP -Serial", "out-of-range"],
  ["Count = ENTITY(1)", "bad-index"],
  ["RENAME C", "no-process"],
  ["RENAME A", "stalled-clock"],
  ["SPLIT 2 AS A", "too-many-entities"],
  ["CREATE 2000000000 AS B", "too-many-entities"],
  ["WHILE 1 DO SEND 1 B TO Hall", "too-many-entities"],
])("%s is the fault %s, with its place, clock and entity", (logic, code) => {
  const source = plant(
    "location Bin capacity 2\nresource R",
    arrive("A at Bin first 3"),
    step("A at Bin", logic),
    step("B at Bin", ""),
  );
  const error = fault(source, { maxEntities: 500, maxSteps: 500_000 });
  expect(error).toMatchObject({ code, clock: 3, entity: { name: expect.stringMatching(/^[AC]$/) } });
  expect(error.line).toBeGreaterThan(8);
});

test("the example line accounts for every tube, wheel and cart", () => {
  const { entities, variables, locations, warnings } = run(readFileSync("examples/assembly-line.sim", "utf8"));
  const { Tube, Frame, Wheel, Cart } = entities;
  expect(warnings).toEqual([]);
  // A tube comes every 21 minutes for 40 hours, and the line keeps up.
  expect(Math.abs(Tube.exits - 2400 / 21)).toBeLessThan(5);
  expect(Frame.inSystem).toBeLessThan(10);
  expect(Frame.inSystem + Cart.inSystem + Cart.exits).toBe(3 * Tube.exits);
  expect(Wheel.exits - 4 * variables.Built.value).toBeGreaterThanOrEqual(0);
  expect(Wheel.exits - 4 * variables.Built.value).toBeLessThanOrEqual(8);
  expect(Cart.exits).toBe(variables.Shipped.value);
  expect(locations.Oven.maximumContents).toBe(4);
});
