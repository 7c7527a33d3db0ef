import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../../../src/model/analyse.js";
import { checkModel } from "../../../src/model/index.js";
import { SourceFile } from "../../../src/source/source-file.js";
import { fault, output, run } from "../support/models.js";

/** A walker at a speed of 1 visits the stops, and displays the length of each trip. */
function tour(stops: string[], array: string, rows = "distances D for A, B, C", rest = "") {
  const [first, ...later] = stops;
  return `entity Walker speed 1
    attribute Leg integer
    attribute Left real
    ${["A", "B", "C", "X", "Y"].map((name) => `location ${name}`).join("\n")}
    array D${array}
    array Stops[${later.length + 1}] integer = ${later}, 0
    network Floor\n${rows}\nend_network
    arrival Walker at ${first}
    ${[...new Set(stops)].map(processAt).join("\n")}\n${rest}`;
}

const processAt = (name: string) => `process Walker at ${name}
    IF Leg > 0 THEN DISPLAY CLOCK() - Left
    INC Leg
    Left = CLOCK()
    IF Stops[Leg] > 0 THEN ROUTE 1 ELSE ROUTE 2
  routing 1
    Walker to LOC(Stops[Leg]) do MOVE ON Floor
  routing 2
    Walker to EXIT
  end_process`;

const table = "[3, 3] real = 7, 10, 45, 11, 7, 20, 30, 21, 7";
const trips = (source: string) => output(source).map(Number);

test("each trip is the table's, although a detour is shorter", () => {
  expect(trips(tour([..."ACBABCA"], table))).toEqual([45, 21, 11, 10, 20, 30]);
});

test("a route to or from another node takes one trip of the table", () => {
  const rows =
    "distances D for A, B, C\npath C to Far length 1\npath Near to A length 2\ninterface X at Far\ninterface Y at Near";
  expect(trips(tour([..."AXYXB"], table, rows))).toEqual([46, 33, 48, 22]);
  expect(trips(tour([..."ACY"], table, `${rows}\npath Near to Far length 3`))).toEqual([45, 4]);
});

test("in random tables, every trip is as long as its cell", () => {
  const names = [..."ABCXY"];
  const tables = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 25, maxLength: 25 });
  const steps = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 20, maxLength: 20 });
  const property = fc.property(tables, steps, (cells, order) => {
    const stops = [0];
    for (const step of order) stops.push((stops.at(-1) + step) % 5);
    const source = tour(
      stops.map((stop) => names[stop]),
      `[5, 5] integer = ${cells}`,
      `distances D for ${names}`,
    );
    expect(trips(source)).toEqual(stops.slice(1).map((to, leg) => cells[5 * stops[leg] + to]));
  });
  fc.assert(property, { seed: 24, numRuns: 12 });
});

test("half a table serves both ways, and other zeros are doubted", () => {
  const half = run(tour([..."ACBA"], "[3, 3] real = 0, 10, 45, 0, 0, 20"));
  expect([half.output, half.warnings]).toEqual([["45", "20", "10"], []]);
  const [lopsided] = run(tour([..."AB"], "[3, 3] real = 0, 10, 45, 0, 0, 20, 45, 20")).warnings;
  expect(lopsided.message).toBe("D[2, 1], the distance from B to A, is 0, although the way back is not.");
  expect(run(tour([..."AB"], "[3, 3] real")).warnings).toMatchObject([{ code: "doubtful-data" }]);
});

test("what only the run knows of the table is a fault", () => {
  expect(fault(tour([..."AB"], "[3, 3] real = 0, 1, -2")).reason).toContain("D[1, 3], the distance from A to C, is -2");
  const sized = tour([..."AB"], "[N, N] real = 0, 1", undefined, "parameter N = 3");
  expect(fault(sized, { set: { N: 4 } }).reason).toContain("need an array [3, 3], and D is [4, 4]");
});

test("a table's nodes take limits, and a deadlock among them is found", () => {
  const source = `run 99\nlocation A\nlocation B\nlocation P capacity 2\nlocation Q capacity 2\nentity J\narray D[2, 2] real = 0, 5
    network W\ndistances D for P, Q\nnode P limit 1\nnode Q limit 1\nend_network
    resource East on W home P\nresource West on W home Q\narrival J at P\narrival J at Q
    process J at P\nUSE West FOR 1\nrouting 1\nJ to EXIT\nend_process
    process J at Q\nUSE East FOR 1\nrouting 1\nJ to EXIT\nend_process`;
  expect(run(source).warnings).toMatchObject([{ code: "deadlock", message: expect.stringContaining("node P") }]);
});

test.each([
  ["[9] real", "distances D for A, B, C", "need an array [3, 3], and D is [9]"],
  ["[3, 3] real", "distances D for A, B", "need an array [2, 2]"],
  ["[3, 3] string", "distances D for A, B, C", "array of numbers"],
  [table, "distances E for A, B, C", "no array called `E`"],
  [table, "distances D for A, B, Z", "no location called `Z`"],
  [table, "distances D for A, B, B", "interface of `B`"],
  [table, "distances D A, B, C", "Expected `for`"],
  [table, "distances D for A, B, C\npath A to C length 3", "already gives the trip"],
  [table, "distances D for A, B, C\npath A to N time 3", "have a `time`"],
  [table, "distances D for A, B, C\nnode Bb limit 1", "`Bb`"],
])("one error for the array %s and the rows %j", (array, rows, message) => {
  expect(checkModel(tour([..."AB"], array, rows)).map((it) => it.message)).toEqual([expect.stringContaining(message)]);
});

test("a drawing has the trips that the routings name, each once", () => {
  const routings =
    "process Walker at B\nrouting 1\nWalker to C\nend_process\nprocess Walker at C\nrouting 1\nWalker to B\nWalker to X\nend_process";
  const { model } = analyse(new SourceFile(tour([..."AA"], table, undefined, routings)));
  expect(model.sketch.networks[0].segments).toEqual([{ from: 2, to: 1, isOneWay: false }]);
});
