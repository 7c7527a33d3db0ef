import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkModel, compileModel } from "../../src/model/index.js";
import { codes, output, startingWith } from "./support/models.js";

const declarations = `
  entity Job
  location Mill
  resource Hand
  variable V integer
  attribute Own real
  attribute Local real on location
  array Grid[2, 2] real
  file Out write "out.txt"
  subroutine Nothing()
  end_subroutine
  subroutine Naps()
    WAIT 1
  end_subroutine
  subroutine NapsToo() returns real
    Naps()
  end_subroutine
  subroutine Mine() returns real
    RETURN Own
  end_subroutine
  subroutine Grabs()
    GET Hand
  end_subroutine
`;
const process = (logic: string, line = "Job to EXIT") =>
  `${declarations}\nprocess Job at Mill\n${logic}\nrouting 1\n${line}\nend_process`;

test.each(
  [
    ["V = Vee", "unknown-name"],
    ["V = later INT later", "unknown-name"],
    ["GOTO Nowhere", "unknown-name"],
    ["GET Hnad", "unknown-name"],
    ["GET 2 Hnad", "unknown-name"],
    ["WIAT 5", "unknown-statement"],
    ["GET Mill", "wrong-kind"],
    ["GET V", "wrong-kind"],
    ["Mill = 1", "wrong-kind"],
    ["V = CONTENTS(1)", "wrong-kind"],
    ["V = CLOCK(5)", "wrong-kind"],
    ["Nothing", "wrong-kind"],
    ["ACTIVATE XSUB(Out, 1)", "wrong-kind"],
    ["V = Mill.1", "misplaced-unit"],
    ['V = "a"', "misplaced-string"],
    ["V = 1 $ 2", "misplaced-string"],
    ["V = LOC(1)", "misplaced-string"],
    ["WAIT FORMAT(1, 2)", "misplaced-string"],
    ['IF ENT(1) = "Job" THEN STOP', "misplaced-string"],
    ["DISPLAY 1 + CHAR(48)", "misplaced-string"],
    ['DISPLAY "a" V', "unexpected-token"],
    ['LOG "a" $ 1, 0', "unexpected-token"],
    ["WAIT N(1 HR, 2)", "unexpected-token"],
    ["IF V > 1 STOP", "unexpected-token"],
    ["END", "unexpected-token"],
    ["BEGIN", "unclosed-block"],
    ['DISPLAY "a', "unterminated-string"],
    ["V = 1;", "unexpected-character"],
    ["V = 1e999", "number-too-large"],
    [`INT ${"a".repeat(81)}`, "name-too-long"],
    ["INT wait", "reserved-name"],
    ["INT a, a", "duplicate-name"],
    ["a: a:", "duplicate-name"],
    ["V = U(1)", "wrong-argument-count"],
    ["V = U(1, 2, 3, 4)", "wrong-argument-count"],
    ["Nothing(1)", "wrong-argument-count"],
    ["V = Grid[1]", "wrong-subscript-count"],
    ["V = Grid", "wrong-subscript-count"],
    ["V = Nothing()", "no-result"],
    ["RETURN 1", "invalid-return"],
    ["Hand", "not-a-statement"],
    ["V + 1 = 2", "not-a-statement"],
    ["READ Out, V", "wrong-file-mode"],
    ["GET Hand, 1000", "out-of-range"],
    ["GET -1 Hand", "out-of-range"],
    ["V = E(1, 101)", "out-of-range"],
    ["ROUTE 2", "unknown-routing"],
    ["V = PREEMPTOR()", "not-allowed-here"],
    ["V = TIMELEFT()", "not-allowed-here"],
    ["MOVE FOR 1", "not-allowed-here"],
    ["WAIT UNTIL CLOCK() > 1", "not-allowed-here"],
    ["WAIT UNTIL Own > 1", "not-allowed-here"],
    ["INT a WAIT UNTIL a > 1", "not-allowed-here"],
    ["WAIT UNTIL Mine() > 1", "not-allowed-here"],
    ["CREATE 1 SPLIT 2 AS Job", "mixed-statements"],
    ["IF V THEN COMBINE 2 ELSE COMBINE 3", "mixed-statements"],
    ["GROUP 2 UNGROUP UNGROUP", "mixed-statements"],
    ["UNGROUP GROUP 2", "mixed-statements"],
    ["LOAD 1 UNLOAD 1 LOAD 1", "mixed-statements"],
    ["SPLIT 2", "unexpected-token"],
    ["JOIN Job\nV = 1", "unexpected-token"],
    ["SEND Job TO Mill", "unexpected-token"],
    ["SPLIT 0 AS Job", "out-of-range"],
    ["ACCUM -1", "out-of-range"],
    ["JOIN 1 Job, 1000", "out-of-range"],
    ["JOIN 1 Mill", "wrong-kind"],
    ["MATCH Local", "wrong-kind"],
    ["MATCH V", "wrong-kind"],
    ["DOWN Mill", "wrong-kind"],
    ["LOAD 1 IFF NapsToo()", "not-allowed-here"],
    ["V = DTDELAY(MIN)", "not-allowed-here"],
    ["V = RESOURCE()", "not-allowed-here"],
    ["ACTIVATE Mine()", "not-allowed-here"],
    ["ACTIVATE Grabs()", "not-allowed-here"],
    [`GET Hand OR ${Array(11).fill("(Hand OR Hand)").join(" AND ")}`, "too-many"],
    [`V = ${"(".repeat(5000)}1${")".repeat(5000)}`, "nested-too-deeply"],
    [`V = 1${" + 1".repeat(5000)}`, "nested-too-deeply"],
    ["IF 1 THEN ".repeat(5000), "nested-too-deeply"],
  ].map(([logic, code]) => [logic.slice(0, 50), code, logic]),
)("in operation logic, %s is %s", (_, code, logic) => {
  expect(codes(process(logic))).toEqual([code]);
});

test.each([
  ["initialization\nWAIT 1\nend_initialization", "not-allowed-here"],
  ['termination\nLOG "a", 0\nend_termination', "not-allowed-here"],
  ["initialization\nV = NapsToo()\nend_initialization", "not-allowed-here"],
  ["initialization\nV = Local\nend_initialization", "not-allowed-here"],
  ["arrival Job at Mill do\nNaps()\nend_arrival", "not-allowed-here"],
  ["arrival Job at Mill quantity Own", "not-allowed-here"],
  ["arrival Job at Mill every NapsToo()", "not-allowed-here"],
  ["downtime Mill every 5\nV = ENTITY()\nend_downtime", "not-allowed-here"],
  ["downtime Hand every 5\nV = LOCATION()\nend_downtime", "not-allowed-here"],
  ["variable W real = CLOCK()", "not-allowed-here"],
  ["array A[V] real", "not-allowed-here"],
  ["variable W real = Z\nvariable Z real", "later-variable"],
  ["variable MILL real", "duplicate-name"],
  ["macro Mill = 1", "duplicate-name"],
  ["macro M = 1\nparameter M = 2", "duplicate-name"],
  ["subroutine Clock()\nend_subroutine", "reserved-name"],
  ["subroutine S() returns real\nRETURN\n1\nend_subroutine", "invalid-return"],
  ["run 1\nrun 2", "repeated-declaration"],
  ["location Z units 1 units 2", "repeated-clause"],
  ["location Z capacity 0", "out-of-range"],
  ["location Z capacity", "unexpected-token"],
  ["locaton Z", "unknown-declaration"],
  ["process Job at Mill\nWAIT 1\nentity Z", "unclosed-block"],
  ["macro M\n1", "unclosed-block"],
  ["/* open", "unterminated-comment"],
  ["macro M\n1 +\n1\nend_macro\nrun M", "multiline-field"],
  ["parameter P = 5 from 1 to 4", "parameter-out-of-range"],
  ["parameter P = 1 from 1 to 4\nscenario S\nP = 5\nend_scenario", "parameter-out-of-range"],
  ["macro M = 1\nscenario S\nM = 2\nend_scenario", "unknown-parameter"],
  ["downtime Mill every 0\nWAIT 1\nend_downtime", "zero-frequency"],
  ["downtime Hand usage 0 hr\nWAIT 1\nend_downtime", "zero-frequency"],
  ["arrival Job at Mill every 0", "zero-frequency"],
  ["downtime Mill\nWAIT 1\nend_downtime", "invalid-downtime"],
  ["location Z capacity 2\ndowntime Z usage 1\nend_downtime", "invalid-downtime"],
  ["location Z capacity 2\ndowntime Z entries 1\nend_downtime", "invalid-downtime"],
  ["location Z capacity 2\ndowntime Z setup ALL\nend_downtime", "invalid-downtime"],
  ["downtime Mill entries 2 priority 5\nend_downtime", "invalid-downtime"],
  ["downtime Mill entries 2 every 5\nend_downtime", "invalid-downtime"],
  ["downtime Mill entries 2 first 5 hr\nend_downtime", "invalid-downtime"],
  ["downtime Mill every 2 after Job\nend_downtime", "invalid-downtime"],
  ["downtime Mill setup Job after Job\nend_downtime", "invalid-downtime"],
  ["downtime Mill entries 0\nend_downtime", "out-of-range"],
  ["downtime Mill called Hand\nend_downtime", "duplicate-name"],
  ["downtime Mill called Rest\nend_downtime\ninitialization\nDOWN Rest\nend_initialization", "not-allowed-here"],
  ["initialization\nORDER 1 Job\nend_initialization", "not-allowed-here"],
  ["arrival Job at Mill do\nRENAME Job\nend_arrival", "not-allowed-here"],
  ["location Z queue highest Local", "wrong-kind"],
  ["location Z admit newest", "unexpected-token"],
  ["process Job at ALL\nrouting 1\nJob to EXIT\nend_process", "invalid-routing"],
  ['file Again read "out.txt"', "shared-path"],
])("%j is %s", (text, code) => {
  expect(codes(`${declarations}\n${text}`)).toEqual([code]);
});

test.each([
  ["Job to Mill 0.5\nJob to EXIT 0.4", "invalid-probability"],
  ["Job to Mill (V / 2)\nJob to EXIT 0.5", "invalid-probability"],
  ["Job to Mill 0.5\nJob to EXIT", "invalid-routing"],
  ["Job to Mill MOST\nJob to EXIT TURN", "invalid-routing"],
  ["Job to LOC(V) TURN", "invalid-routing"],
  ["Job to LOC(V) FULL", "invalid-routing"],
  ["Job to LOC(V) EMPTY", "invalid-routing"],
  ["Job to LOC(V) CONT", "invalid-routing"],
  ["Job to EXIT JOIN", "invalid-routing"],
  ["Job to Mill ALT", "invalid-routing"],
  ["Job to Mill\nJob to EXIT ALT\nJob to Mill", "invalid-routing"],
  ["Job to Mill CONT\nJob to EXIT ALT", "invalid-routing"],
  ["Job to Mill do CREATE 1", "not-allowed-here"],
  ["Job to Mill do ROUTE 1", "not-allowed-here"],
])("the routing %j is %s", (lines, code) => {
  expect(codes(process("", lines))).toEqual([code]);
});

test("a file read as a spreadsheet is named as unsupported", () => {
  const problem = { code: "unsupported", message: expect.stringContaining("spreadsheet") };
  expect(checkModel(process("V = Out(1, 1)"))).toMatchObject([problem]);
});

test("an empty file is not a model", () => {
  expect(codes("// nothing yet\n")).toEqual(["empty-model"]);
});

test("a subroutine that its caller may not call is shown with the statement at fault", () => {
  const [problem] = checkModel(startingWith("V = NapsToo()", declarations));
  expect(problem.message).toBe("`NapsToo` uses WAIT, which cannot be used in initialization logic.");
  expect(problem.notes[0].frame).toContain("WAIT 1");
});

test("every mistake is reported, in order, with a suggestion where there is one", () => {
  const problems = checkModel(process("V = Ownn\nGET Hnad", "Job to Mil"));
  expect(problems.map(({ suggestion }) => suggestion)).toEqual(
    ["Own", "Hand", "Mill"].map((name) => `did you mean \`${name}\`?`),
  );
});

test("the deepest nesting allowed compiles and runs", () => {
  expect(output(startingWith(`DISPLAY 0${" + 1".repeat(490)}`))).toEqual(["490"]);
  expect(output(startingWith(`DISPLAY ${"TRUNC(".repeat(490)}1${")".repeat(490)}`))).toEqual(["1"]);
  expect(output(startingWith(`${"IF 0 THEN STOP ELSE ".repeat(490)} DISPLAY 2`))).toEqual(["2"]);
});

test("a damaged model gets diagnostics or runs, and never breaks the compiler or the kernel", () => {
  const words = readFileSync("examples/job-shop.sim", "utf8")
    .replace(/\/\/.*/g, "")
    .split(/(?<=[ \n(])(?=\S)/);
  const position = fc.nat(words.length - 1);
  fc.assert(
    fc.property(fc.array(fc.tuple(position, fc.option(position)), { minLength: 1, maxLength: 2 }), (edits) => {
      const damaged = [...words];
      for (const [at, from] of edits) damaged[at] = from === null ? "" : words[from];
      try {
        compileModel(damaged.join("")).run({ runLength: 200, maxSteps: 10_000, maxEntities: 1000 });
      } catch (error) {
        expect(["CompileError", "SimulationError"], String(error.stack)).toContain(error.name);
      }
    }),
    { seed: 5, numRuns: 300 },
  );
});
