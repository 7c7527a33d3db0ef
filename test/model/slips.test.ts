import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { declarationWords } from "../../src/model/syntax/words.js";
import { cli } from "../support/cli.js";
import { codes, jobs, output, run, startingWith } from "./support/models.js";

const declarations = `resource Crane\nresource Driver\nvariable X real
  subroutine Three() returns real\nRETURN 3\nend_subroutine`;
const doing = (logic: string) => jobs(declarations, { A: [0, logic] });

const shop = (name: string, rule = "FIRST") => `
  run 9
  entity ${name}
  location Mill capacity 1 units 2
  resource Hand
  arrival ${name} at Mill quantity 1 first 1
  process ${name} at Mill
    USE 1 Hand FOR 2
    DISPLAY CLOCK()
  routing 1
    ${name} to EXIT ${rule}
  end_process
`;

test.each(["Macro", "Parameter", "Scenario"])("an entity may be called %s", (name) => {
  expect(output(shop(name))).toEqual(["3"]);
});

test.each(["= 2", "= 1 + 1", "= ENTITY()", "\nWAIT 1\nWAIT 2\nend_macro"])(
  "a macro with the text %j leaves the keyword of its name alone",
  (text) => {
    for (const word of [...declarationWords, "first", "units"]) {
      expect(codes(`${shop("Job")}macro ${word} ${text}`), word).toEqual([]);
    }
  },
);

test("a macro named like a declaration is expanded elsewhere, and may be empty", () => {
  const source = `parameter Run = 4\nrun Run\nmacro Location =\nlocation Mill\ntermination\nDISPLAY CLOCK()\nend_termination`;
  expect(output(source)).toEqual(["4"]);
});

test.each(["", "Nothing"])("a macro with the text %j erases no keyword of its name", (text) => {
  const leave = (name) => `process Job at ${name}\nDISPLAY CLOCK() $ " ${name}"\nrouting 1\nJob to EXIT\nend_process`;
  const source = `
    run 2 hr
    entity Job
    location Hall capacity inf
    location Left capacity 5
    location Right capacity 5
    downtime Hall every 200 first 90 scheduled
      WAIT 1 hr
    end_downtime
    arrival Job at Hall quantity 4 first 7
    process Job at Hall
    routing 1
      Job to Left turn
      Job to Right turn
    end_process
    ${leave("Left")}
    ${leave("Right")}`;
  for (const word of ["hr", "capacity", "every", "first", "scheduled", "at", "quantity", "to", "turn"]) {
    const result = run(`macro Nothing =\nmacro ${word} = ${text}\n${source}`);
    expect(result.output, word).toEqual(["7 Left", "7 Right", "7 Left", "7 Right"]);
    // Two hours, less the half hour from minute 90.
    expect(result.locations.Hall.scheduledTime, word).toBe(90);
  }
});

test("an empty macro named like a keyword is still empty where that keyword is not expected", () => {
  expect(output(startingWith("Setup\nIF 1 THEN { Setup } DISPLAY 1 Setup", "macro Setup ="))).toEqual(["1"]);
});

test("a keyword goes before a macro whose text begins with another", () => {
  expect(codes("macro Entity = LOCATION()\nattribute Mark real on entity")).toEqual([]);
});

test("a rule may have a 1 behind it, and no other quantity", () => {
  expect(output(shop("Job", "FIRST 1"))).toEqual(["3"]);
  expect(checkModel(shop("Job", "FIRST 2"))[0].message).toContain("routing 1 quantity 2");
});

test.each([
  ["X = 2 ^ 3", "unexpected-token"],
  ["WAIT 2E(5)", "not-a-statement"],
  ["X = 2 Three()", "not-a-statement"],
  ["WAIT 1 HR\n- 30", "unexpected-token"],
  ["GET Crane, Driver", "wrong-kind"],
  ["CREATE A", "wrong-kind"],
  ["WAIT Crane", "wrong-kind"],
  ["IF 1 < X < 3 THEN WAIT 1", "suspicious-logic"],
  ["IF ENTITY() = 2 OR A THEN WAIT 1", "suspicious-logic"],
  ["IF ENTITY() = Hall THEN WAIT 1", "suspicious-logic"],
  ["WAIT EXP(5)", "suspicious-logic"],
  ["WAIT U(5, 10)", "suspicious-logic"],
])("%j is not misread in silence", (logic, code) => {
  expect(codes(doing(logic))).toEqual([code]);
});

test("a batch that cannot fill is flagged, unless pieces may fill it", () => {
  const batching = (logic: string) => shop("Job").replace("DISPLAY CLOCK()", logic);
  const splitting = "process Job at Mill\nSPLIT 2 AS Job\nend_process\n";
  expect(codes(batching("COMBINE 2"))).toEqual(["suspicious-logic"]);
  expect(codes(batching("GROUP 2\nUNGROUP"))).toEqual(["suspicious-logic"]);
  expect(codes(batching("GROUP 1"))).toEqual([]);
  expect(codes(splitting + batching("COMBINE 2"))).toEqual([]);
});

test("what those slips resemble stays legal", () => {
  const logic = "^ 2\nIF X = 0 THEN ^ 1 ELSE E(5)\nThree()\nWAIT U(5, 5)\nIF ENTITY() = A THEN X = EXP(5)";
  expect(codes(doing(logic))).toEqual([]);
});

test.each([
  ["WAIT 5 minutes", "SEC, MIN"],
  ["WAIT 1 HR + 30 MIN", "one unit"],
  ["IF X == 1 THEN WAIT 1", "single `=`"],
  ["IF X != 1 THEN WAIT 1", "`<>`"],
  ["X += 1", "INC"],
  ["WAIT U(5, 10)", "U(7.5, 2.5)"],
])("%j gets a hint", (logic, hint) => {
  expect(checkModel(doing(logic))[0].suggestion).toContain(hint);
});

test("an unfinished statement does not take `routing` for a name", () => {
  expect(checkModel(doing("WAIT"))[0].message).toBe("Expected an expression, but found `routing`.");
});

test("simulate shows the compiler's warnings", () => {
  const { status, stderr } = cli(["simulate", "-"], { input: doing("WAIT EXP(1)") });
  expect([status, stderr]).toEqual([0, expect.stringContaining("warning[suspicious-logic]")]);
});

test("the messages of several runs have headings", () => {
  const input = startingWith('DISPLAY "hi"', "parameter K = 1\nscenario More\nK = 2\nend_scenario");
  const headings = (...flags: string[]) => cli(["simulate", "-", ...flags], { input }).stderr;
  expect(headings("--replications", "2")).toBe("-- Replication 1 --\n-- Replication 2 --\n");
  expect(headings("--compare")).toBe("-- Baseline, replication 1 --\n-- More, replication 1 --\n");
});

test("a listing that never ends is told of --run", () => {
  const input = readFileSync("examples/brackets.txt", "utf8").replace("200         E(4)", "INF         E(4)");
  expect(cli(["simulate", "-"], { input }).stderr).toMatch(/endless-run.*help: .*--run/s);
});
