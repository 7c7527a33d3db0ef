import { describe, expect, test } from "vitest";
import { checkModel, compileModel } from "../../../src/model/index.js";
import { precompile } from "../support/backends.js";
import { fault, output, startingWith } from "../support/models.js";

const lines = (text: string) => text.replaceAll("; ", "\n");
const locationsOf = (source: string, options?) =>
  Object.keys(compileModel(lines(source)).run(options).replications[0].locations).join(" ");
const errorsOf = (source: string) => checkModel(lines(source)).map(({ line, message }) => `${line}: ${message}`);

describe("what a for declares", () => {
  test.each([
    ["for k = 1 to 3; location M{k}; end_for", "M1 M2 M3"],
    ["FOR K = 0 TO 1; location M{k}_In; location M{k}0; END_FOR", "M0_In M00 M1_In M10"],
    ["location A; for k = 1 to 0; location M{k}; end_for", "A"],
    ["for i = 1 to 3; for j = i + 1 to 3; location M{i}_{j}; end_for; end_for", "M1_2 M1_3 M2_3"],
    ["for k = -1 to 0; location M{k ** 2 + 5}; end_for", "M6 M5"],
    ["for k = 1 to MIN(2, 9); location M{MAX(k, 2)}_{ABS(k - 2)}; end_for", "M2_1 M2_0"],
    ["macro End_Foo = location M{k}; for k = 1 to 2; End_Foo; end_for", "M1 M2"],
    ["for k = 4 to 5; location M{TRUNC(k / 2)}x{k MOD 2}; end_for", "M2x0 M2x1"],
    ["macro Sum = 1 + 1; for k = Sum to Sum * 2; location M{k}; end_for; location M{Sum * 3}", "M2 M3 M4"],
    ["macro One; location M{k}; end_macro; for k = 1 to 2; One; end_for", "M1 M2"],
    ["macro Both; for k = 1 to 2; location M{k}; end_for; end_macro; Both", "M1 M2"],
    ["parameter Cell = 2; for k = 1 to Cell; location Cell{k}; end_for", "Cell1 Cell2"],
    [
      "macro Size1 = 2; macro Size2 = 1; for i = 1 to 2; for j = 1 to Size{i}; location M{i}{j}; end_for; end_for",
      "M11 M12 M21",
    ],
    ["for k = 1 to 2; location Stop{k}; location Exit{k}; end_for", "Stop1 Exit1 Stop2 Exit2"],
    ["for units = 2 to 2; location M{units} capacity units; end_for", "M2"],
  ])("%s", (source, names) => {
    expect(locationsOf(source)).toBe(names);
  });

  test("a counter yields to a keyword and to a function of its name", () => {
    const source = `for day = 2 to 2; for n = 3 to 3; initialization; ACTIVATE Later(); end_initialization
      subroutine Later(); WAIT day DAY; IF n = 3 THEN{ DISPLAY CLOCK() $ " " $ N(n, 0) }; end_subroutine; end_for; end_for; run 3 day`;
    expect(output(lines(source))).toEqual(["2880 3"]);
  });

  test("it repeats the rows of a table, and names units", () => {
    const table = "table Square; for x = -2 to 2; x, x ** 2; end_for; end_table";
    expect(output(startingWith("DISPLAY Square(-2) + Square(1.5)", lines(table)))).toEqual(["6.5"]);
    const source =
      "run 9; location M1 units 2; for k = 1 to 2; downtime M{1}.{k} first k; DISPLAY CLOCK(); end_downtime; end_for";
    expect(output(lines(source))).toEqual(["1", "2"]);
  });

  test("in a model without it, FOR may begin a line of logic and a block may touch a name", () => {
    const source = `entity J; location A; variable t real = 1; arrival J at A; process J at A; WAIT t{DISPLAY CLOCK()}
      routing 1; J to EXIT do BEGIN; MOVE; FOR t = 1; DISPLAY CLOCK(); END; end_process`;
    expect(output(lines(source))).toEqual(["1", "2"]);
  });
});

describe("a parameter in a bound", () => {
  const source = lines(`parameter Rows = 0; parameter Columns = 1; parameter Room = 1; location A capacity Room
    scenario Grid; Rows = 2; Columns = 2; end_scenario
    for i = 1 to Rows; for j = 1 to Columns; location M{i}{j}; end_for; end_for`);

  test("is compiled in, also where another parameter first brings it into play", () => {
    expect(locationsOf(source, { set: { Rows: 2 } })).toBe("A M11 M21");
    expect(locationsOf(source, { set: { Rows: 1, Columns: 3 } })).toBe("A M11 M12 M13");
    expect(locationsOf(source, { scenario: "Grid" })).toBe("A M11 M12 M21 M22");
  });

  test("is refused by a precompiled model, unless a scenario has that value", () => {
    const model = precompile(source);
    const { locations } = model.run({ scenario: "Grid", set: { Room: 4 } }).replications[0];
    expect(Object.keys(locations)).toEqual(["A", "M11", "M12", "M21", "M22"]);
    expect(() => model.run({ set: { Rows: 5 } })).toThrow("This value of Rows has to be compiled");
  });

  test("can be optimised", () => {
    const source = `parameter Mills = 1 from 1 to 6; run 60; entity J; location In capacity inf; arrival J at In quantity 100
      process J at In; routing 1; for k = 1 to Mills; J to M{k}; end_for; end_process
      for k = 1 to Mills; location M{k}; process J at M{k}; WAIT 25; routing 1; J to EXIT; end_process; end_for`;
    // Each mill finishes two in the hour.
    const { best } = compileModel(lines(source)).optimize({
      vary: ["Mills"],
      minimize: "Mills",
      subjectTo: ["entities.J.exits >= 7"],
    });
    expect(best.parameters).toEqual({ Mills: 4 });
  });
});

describe("mistakes", () => {
  const job = "entity J; location A";
  test.each([
    ["for k = 1 to 999; location M{k} capacty 2; end_for", /^2: Expected .* `capacty`. \(in the pass k = 1\)$/],
    ["for k = 1 to 999; location M{k}; position Mill{k} 1, 2; end_for", /^3: .*`Mill1`. \(in the pass k = 1\)$/],
    [
      "for i = 1 to 2; for j = 1 to 3; location M{i}{j} units 6 - i * j; end_for; end_for",
      /^3: .*pass i = 2, j = 3\)$/,
    ],
    ["for k = 1 to 3; location M; end_for", /^2: `M` is declared twice. \(in the pass k = 2\)$/],
    ["for k = 1 to 3; locaton M{k}; end_for; position M2 1, 1", /^2: `locaton` does not begin/],
    ["for k = 1 to Cels; location M{k}; end_for; position M2 1, 1", /^1: `Cels` has no value/],
    ["variable V integer; for k = 1 to V; location M{k}; end_for", /^2: `V` has no value/],
    ["for k = 1 to 5 / 2; location M{k}; end_for", /^1: A whole number is needed here, not 2.5/],
    ["for k = 1 to 1 / 0; location M{k}; end_for", /^1: This has no finite value/],
    ["for k = 1 to; location M{k}; end_for", /^1: Expected a number, but the line ends/],
    ["for k = 1 to 3 +; location M{k}; end_for", /^1: Expected .*, but the line ends/],
    ["for k = 1 to 9 step 2; location M{k}; end_for", /^1: Expected the end of the line, but found `step`/],
    ["for k in 1..3; location M{k}; end_for; position M3 1, 1", /^1: The head of a `for` is written like/],
    ["fro k = 1 to 3; location M{k}; end_for", /^1: The head of a `for` is written like/],
    ["for k = 1 to 3; location M{k}; end_fro; location A", /^3: A `for` ends with `end_for`/],
    ["for k = 1 to 3; location M{k}; next k; location A", /^3: A `for` ends with `end_for`/],
    ["for k from 1 to 3; location M{k}; end_for", /^1: The head of a `for` is written like/],
    ["for k = 1 to 3; location M{k}; position M3 1, 1", /^1: This `for` has no `end_for`/],
    ["for k = 1 to 3; location M{k}; end for; position M3 1, 1", /^3: A `for` ends with `end_for`/],
    ["for k = 1 to 3; location M{k}; end_for; end_for", /^4: This `end_for` has no `for`/],
    ["for k = 1 to 3; location M{j}; end_for; position M3 1, 1", /^2: `j` has no value/],
    ["for k = 1 to 3; location M{k; end_for", /^2: Expected `}`, but the line ends/],
    ["for k = 1 to 3; location M{}; end_for", /^2: Expected an expression, but found `}`/],
    ["for k = 1 to 3; location M{k - 2}; end_for", /^2: This gives `M-1`, which is not a name/],
    ["for k = 1 to 3; variable k integer; end_for", /^2: `k` is declared twice/],
    ["macro k = 1; for k = 1 to 3; location M{k}; end_for", /^2: `k` is declared twice/],
    ["for k = 1 to 3; for k = 1 to 3; location M{k}; end_for; end_for", /^2: `k` is declared twice/],
    ["for k = 1 to 3; parameter T{k} = 1; variable V{k} real = T{k}; end_for", /^2: Expected `=`, but found `{`/],
    ["initialization; for k = 1 to 3; DISPLAY k; end_for; end_initialization", /^2: .*cannot stand in logic/],
    ["for k = 1 to 1; initialization; end_for; end_initialization", /^1: This `for` must end in the same part/],
    [`${job}; process J at A; routing 1; for k = 1 to N; J to A 1 / 3; end_for; end_process`, /^5: `N` has no value/],
    [
      "network W; for k = 1 to N; path P{k} to P{k + 1} length 1; end_for; end_network; resource R on W home P7",
      /^2: `N`/,
    ],
    ['for k = 1 to 3; file F{k} library "f{k}"; end_for', /^2: In a string, `{k}` stays as it is written/],
    ["for k = 1 to 2000000000; end_for; location A", /^1: This expands past the limit of 1,000,000 tokens/],
    [
      "for i = 1 to 999; for j = 1 to 999; location M{i}_{j}; end_for; end_for; position M2_2 1, 1",
      /^1: This expands past/,
    ],
    ["macro A1 = A{k}; for k = 1 to 1; variable V real = A1; end_for", /^2: This expands past the limit of 400 levels/],
  ])("%s", (source, error) => {
    expect(errorsOf(source)).toEqual([expect.stringMatching(error)]);
  });

  test("a fix never puts one pass's name in place of them all", () => {
    const [ofName, ofKeyword] = checkModel(
      lines("for k = 1 to 2; location Mill{k}; position Mil{k} 1, 1; resorce R{k}; end_for"),
    );
    expect([ofName.suggestion, ofName.fixes]).toEqual(["did you mean `Mill1`?", undefined]);
    expect(ofKeyword.fixes).toMatchObject([{ text: "resource" }]);
  });

  test("a fault of the run names its pass, and the macro that it is in", () => {
    const source = `macro Share = 1 / (3 - k); entity J; for k = 1 to 40; location M{k}; arrival J at M{k}
      process J at M{k}; WAIT Share * (3 - k); routing 1; J to EXIT; end_process; end_for`;
    const { line, reason } = fault(lines(source));
    expect([line, reason]).toEqual([7, expect.stringMatching(/in the text of Share at 1:\d+, in the pass k = 3\)$/)]);
  });
});

test("a macro that lists resources by names with braces is a group, unless it needs a counter", () => {
  const source =
    lines(`parameter Last = 2; macro First = Op{1}; macro Pair = First OR Op{Last}; macro Own = Op{k} OR Op1
    for k = 1 to 3; resource Op{k} units 10 ** (k - 1); end_for`);
  const groupsOf = (options?) => compileModel(source).run(options).replications[0].resourceGroups;
  expect(Object.keys(groupsOf())).toEqual(["Pair"]);
  expect(groupsOf().Pair.units).toBe(11);
  expect(groupsOf({ set: { Last: 3 } }).Pair.units).toBe(101);
});
