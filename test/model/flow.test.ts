// Arrivals, process search, routing and moving: timelines worked out on paper.
import { describe, expect, test } from "vitest";
import { fault, output, run, say } from "./support/models.js";

const process = (head: string, logic: string, ...lines: string[]) =>
  `process ${head}\n${logic}\n${lines.length > 0 ? `routing 1\n${lines.join("\n")}` : ""}\nend_process\n`;
const base = `${say}\nentity A, B\nlocation Hall capacity inf\nattribute Serial integer\nvariable Count integer\n`;
const numbered = (clauses: string) => `arrival A at Hall ${clauses} do\nINC Count Serial = Count\nend_arrival\n`;

describe("arrivals", () => {
  test("those that do not fit are destroyed and counted, and run no logic", () => {
    const source =
      base.replace("capacity inf", "capacity 2") +
      numbered("quantity 3 every 4 occurrences 3") +
      process("A at Hall", "WAIT 5", "A to EXIT");
    const { locations, entities, variables, clock } = run(source);
    expect(locations.Hall).toMatchObject({
      entries: 4,
      failedArrivals: 5,
      averageContents: 20 / 13,
      utilization: 10 / 13,
    });
    expect(entities.A).toMatchObject({ exits: 4, inSystem: 0, averageTimeInSystem: 5 });
    expect(variables.Count).toMatchObject({ value: 4, average: 36 / 13, minimum: 0, maximum: 4, changes: 4 });
    expect(clock).toBe(13);
  });

  test("quantity INF fills the location", () => {
    const source =
      base.replace("capacity inf", "capacity 3 units 2") +
      numbered("quantity inf") +
      process("A at Hall", "1", "A to EXIT");
    expect(run(source).locations.Hall).toMatchObject({ entries: 6, failedArrivals: 0 });
  });

  test("simultaneous rows go in table order, and the end of the run is included", () => {
    const rows = "run 6\narrival A at Hall first 2 every 2\narrival B at Hall first 3 every 3\n";
    expect(output(base + rows + process("ALL at Hall", 'Say ""', "ALL to EXIT"))).toEqual([
      "2 A ",
      "3 B ",
      "4 A ",
      "6 A ",
      "6 B ",
    ]);
  });

  test("the warm-up comes before the run length, and restarts the figures", () => {
    const source = `${base}warmup 10\nrun 10\n${numbered("first 1 every 4")}${process("A at Hall", "WAIT 2", "A to EXIT")}`;
    expect(run(source)).toMatchObject({
      clock: 20,
      locations: { Hall: { entries: 3, averageContents: 0.5 } },
      entities: { A: { exits: 3 } },
    });
    expect(run(source, { runLength: "1 hr" }).clock).toBe(70);
  });
});

describe("process search", () => {
  test("goes forward and wraps, so a second visit finds the second record", () => {
    const source = [
      `${base}location Oven\narrival A at Hall\n`,
      process("B at Oven", 'Say "wrapped"', "B to EXIT"),
      process("A at Hall", 'Say "first"', "A to Oven"),
      process("A at Oven", 'Say "at " $ LOC(LOCATION())', "A to Hall"),
      process("A at Hall", 'Say "second"', "B to Oven"),
    ];
    expect(output(source.join(""))).toEqual(["0 A first", "0 A at Oven", "0 A second", "0 B wrapped"]);
  });

  test("a record without a routing falls through, and ALL catches the rest", () => {
    const records =
      process("ALL at ALL", 'Say "common"') +
      process("A at Hall", 'Say "own"', "A to EXIT") +
      process("ALL at Hall", 'Say "rest"', "ALL to EXIT");
    const timeline = ["0 A common", "0 A own", "0 B common", "0 B rest"];
    expect(output(`${base}arrival A at Hall\narrival B at Hall\n${records}`)).toEqual(timeline);
  });
});

describe("rules", () => {
  const destinations = (lines: string[], arrivals = "quantity 5", options = {}) => {
    const tables = "location X capacity 2\nlocation Y capacity 3\narray Share[2] real\n";
    const rest =
      process("ALL at ALL", "IF LOCATION() <> Hall THEN { DISPLAY LOC(LOCATION()) WAIT 10 }") +
      process("A at X", "", "A to EXIT") +
      process("A at Y", "", "A to EXIT");
    const shares = "initialization\nShare[1] = 0.25 Share[2] = 0.75\nend_initialization\n";
    return output(
      base + tables + shares + numbered(arrivals) + process("A at Hall", "", ...lines) + rest,
      options,
    ).join("");
  };

  test.each([
    [["A to X", "A to Y"], "XXYYY"],
    [["A to X MOST", "A to Y"], "YXYXY"],
    [["A to X TURN", "A to Y TURN", "A to Y TURN"], "XYYXY"],
    [["A to X IF Serial < 5", "A to Y IF 1"], "XXYXX"],
    [["A to LOC(X + Serial MOD 2)"], "YXYXY"],
  ])("%j", (lines, order) => {
    expect(destinations(lines)).toBe(order);
  });

  test.each([
    [["A to X RANDOM", "A to Y RANDOM"], 0.5],
    [["A to X 0.2", "A to Y, 5 .8"], 0.2],
    [["A to X Share[1]", "A to Y Share[2]"], 0.25],
  ])("%j sends the right share", (lines, share) => {
    const count = 10_000;
    const toX = destinations(lines, `every 20 occurrences ${count}`).replaceAll("Y", "").length;
    expect(Math.abs(toX / count - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / count));
  });
});

describe("queuing and blocking", () => {
  const served = (queue: string, line = "A to Desk") =>
    output(
      base.replace("capacity inf", `capacity inf ${queue}`) +
        `location Desk\n${numbered("every 1 occurrences 4")}` +
        process("A at Hall", "", line) +
        process("A at Desk", "DISPLAY Serial WAIT 10", "A to EXIT"),
    ).join("");

  test("without queuing all compete by priority; with it only the head does", () => {
    expect(served("")).toBe("1234");
    expect(served("", "A to Desk, Serial")).toBe("1432");
    expect(served("queue fifo", "A to Desk, Serial")).toBe("1234");
    expect(served("queue lifo")).toBe("1432");
  });

  test("under FIFO a blocked head holds up those who could leave", () => {
    const source =
      base.replace("capacity inf", "capacity inf queue fifo") +
      "location Desk\narrival A at Hall quantity 2\narrival B at Hall first 1\n" +
      process("A at Hall", "", "A to Desk") +
      process("B at Hall", "", 'B to EXIT do Say "leaves"') +
      process("A at Desk", "WAIT 10", "A to EXIT");
    expect(output(source)).toEqual(["10 B leaves"]);
  });

  test("a blocked entity keeps its place", () => {
    const source =
      `${base}location X\nlocation Y\n${numbered("quantity 3")}` +
      process("A at Hall", "", "A to X") +
      process("A at X", 'Say "in" WAIT 1', "A to Y") +
      process("A at Y", "WAIT 5", "A to EXIT");
    expect(run(source)).toMatchObject({
      output: ["0 A in", "1 A in", "6 A in"],
      clock: 16,
      locations: { X: { utilization: 11 / 16 } },
    });
  });
});

describe("moving", () => {
  const trip = (move: string, logic = "", arrivals = "") =>
    `${base}location Desk\nresource R\nresource S\n${numbered(arrivals)}` +
    process("A at Hall", logic, `A to Desk do ${move}`) +
    process("A at Desk", 'Say "owns " $ RESQTY() FREE ALL WAIT 1', "A to EXIT");

  test("the destination is claimed first, and the source is left at the move statement", () => {
    const look = "Say LOC(LOCATION()) $ CONTENTS(Hall) $ CONTENTS(Desk, A) $ FREECAP(Desk)";
    expect(output(trip(`BEGIN\nWAIT 1 ${look}\nMOVE FOR 2 ${look}\nEND`))).toEqual([
      "1 A Hall100",
      "3 A Desk000",
      "3 A owns 0",
    ]);
    expect(output(trip("MOVE FOR 2", "", "quantity 2"))).toEqual(["2 A owns 0", "5 A owns 0"]);
  });

  test.each([
    ["MOVE WITH R FOR 2", "", "2 A owns 1"],
    ["MOVE WITH R, 5 OR S FOR 2 THEN FREE", "", "2 A owns 0"],
    ["MOVE WITH R OR S FOR 2", "GET S", "2 A owns 1"],
    ["MOVE WITH OWNEDRESOURCE() FOR 30 SEC THEN FREE", "GET R AND S", "0.5 A owns 1"],
  ])("%s after %j", (move, logic, line) => {
    expect(output(trip(move, logic))).toEqual([line]);
  });

  test("a unit that carries an entity finishes the delivery first", () => {
    const breakdown = 'downtime R first 1 priority 900\nDISPLAY CLOCK() $ " down"\nend_downtime';
    expect(output(trip("MOVE WITH R FOR 3 THEN FREE") + breakdown)).toEqual(["3 A owns 0", "3 down"]);
  });

  test("a move statement is met only once", () => {
    expect(fault(trip("WHILE 1 DO MOVE FOR 1")).code).toBe("moved-twice");
  });
});

describe("routing blocks", () => {
  const model = (logic: string, blocks: string) =>
    `${base}location Desk\nresource R\n${numbered("")}process A at Hall\n${logic}\n${blocks}\nend_process\n` +
    process("ALL at Desk", 'Say "at desk " $ Serial $ RESQTY() FREE ALL WAIT 2', "ALL to EXIT");
  const both = "routing 1\nA to Desk\nrouting 2 quantity 2 new\nB to Desk";

  test("all run in order; new entities copy attributes, and start fresh", () => {
    const { output: timeline, entities } = run(model("GET R WAIT 1", both));
    expect(timeline).toEqual(["1 A at desk 11", "3 B at desk 10", "5 B at desk 10"]);
    expect(entities).toMatchObject({
      A: { exits: 1, averageTimeInSystem: 3 },
      B: { exits: 2, averageTimeInSystem: 2 },
    });
  });

  test("ROUTE is not a return: a stand-in runs the rest, and a blocked output holds it", () => {
    const logic = 'ROUTE 1 Serial = 7 Say "left " $ CONTENTS(Hall) ROUTE 2 Say "sent"';
    const timeline = ["0 A at desk 10", "0 A left 0", "2 B at desk 70", "4 B at desk 70", "4 A sent"];
    expect(output(model(logic, both))).toEqual(timeline);
  });

  test("ROUTE in a subroutine turns automatic routing off", () => {
    expect(output(`${model("Go()", both)}subroutine Go()\nROUTE 1\nend_subroutine`)).toEqual(["0 A at desk 10"]);
  });

  test("a quantity above 1 splits the entity", () => {
    const { entities } = run(model("WAIT 1", "routing 1 quantity 2\nB to Desk"));
    expect(entities).toMatchObject({
      A: { exits: 1, inSystem: 0, averageTimeInSystem: 1 },
      B: { exits: 2, inSystem: 0 },
    });
  });

  test("exactly one block must carry the entity", () => {
    expect(fault(model("ROUTE 1 ROUTE 1", both)).code).toBe("routed-twice");
    expect(fault(model("", both.replace(" new", ""))).code).toBe("routed-twice");
    expect(fault(model("ROUTE 2", both)).code).toBe("not-routed");
    expect(fault(model("ROUTE Serial + 2", both)).code).toBe("unknown-routing");
    expect(fault(model("", "routing 1\nA to Desk IF 0")).code).toBe("no-true-condition");
  });
});

test("a second move statement reads the attributes of the unit that the entity has left", () => {
  const { output } = run(`
    entity Tray
    location Oven units 2
    location Shelf capacity 2
    attribute Cooling integer on location
    resource Baker units 2 pickup Cooling
    variable Trays integer
    arrival Tray at Oven quantity 2
    process Tray at Oven
      INC Trays
      Cooling = 10 * Trays
      WAIT 1
    routing 1
      Tray to Shelf do MOVE FOR 1 MOVE WITH Baker THEN FREE
    end_process
    process Tray at Shelf
      DISPLAY CLOCK()
    routing 1
      Tray to EXIT
    end_process`);
  expect(output).toEqual(["12", "22"]);
});
