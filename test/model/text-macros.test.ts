import { describe, expect, test } from "vitest";
import { CompileError, checkModel, compileModel } from "../../src/model/index.js";
import { codes, fault, jobs, output, startingWith } from "./support/models.js";

test.each([
  ["macro M = 2 + 3", "DISPLAY M * M", "11"],
  ['macro Open = DISPLAY "(" $\nmacro Both = Open Shut\nmacro Shut = ")"', "Both", "()"],
  ["macro Two\nDISPLAY 1\nDISPLAY 2\nend_macro", "IF 0 THEN Two", "2"],
  ["macro Two\n{ DISPLAY 1\nDISPLAY 2 }\nend_macro", "IF 0 THEN Two ELSE DISPLAY 3", "3"],
  ["macro Bump = INC k // a comment", 'INT k BUMP bump DISPLAY "Bump " $ k', "Bump 2"],
  ["macro Nothing =\nmacro Junk = what? !", "Nothing DISPLAY 1", "1"],
  ["macro Rand = RAND(0) + 1", "DISPLAY Rand", "1"],
])("%j in %j", (macros, logic, text) => {
  expect(output(startingWith(logic, macros))).toEqual([text]);
});

test("a resource group works in GET and JOINTLY GET", () => {
  const crew = "resource A\nresource B\nresource C\nmacro Crew = A AND (B OR C)";
  const logic = "GET Crew JOINTLY GET C DISPLAY RESQTY() $ RES(OWNEDRESOURCE(2)) FREE ALL";
  expect(output(jobs(crew, { X: [0, logic] }))).toEqual(["3B"]);
  expect(checkModel(jobs(crew, { X: [0, "USE Crew FOR 1"] }))[0].suggestion).toMatch(/resource group/);
});

test("an error inside an expansion shows the use and each definition", () => {
  const [problem] = checkModel("macro Inner = 1 + Missing\nmacro Outer = 2 * Inner\nvariable V real = Outer");
  expect(problem).toMatchObject({ code: "unknown-name", line: 3, column: 19 });
  expect(problem.notes).toMatchObject([
    { message: "In the text of `Outer`.", line: 2, column: 19 },
    { message: "In the text of `Inner`.", line: 1, column: 19 },
  ]);
});

test("a fragment that stops short is blamed, not the line after it", () => {
  const [problem] = checkModel("macro Pause_For = DISPLAY 1 +\ninitialization\nPause_For\nend_initialization");
  expect(problem).toMatchObject({ line: 3, notes: [{ line: 1 }] });
});

test("a run-time error inside an expansion names both places", () => {
  const error = fault("macro Ratio = 1 / V\nvariable V real\nvariable W real = Ratio");
  expect(error).toMatchObject({ line: 3, column: 19 });
  expect(error.reason).toContain("in the text of Ratio at 1:15");
});

test("cycles and explosions are refused", () => {
  expect(checkModel("macro A = B\nmacro B = 1 + A")[0].message).toContain("A -> B -> A");
  const doubling = (leaf: string) =>
    Array.from({ length: 90 }, (_, i) => `macro M${i + 1} = M${i} M${i}`).join("\n") + leaf;
  expect(codes(startingWith("M90", doubling("\nmacro M0 = DISPLAY 1")))).toEqual(["expansion-too-large"]);
  expect(codes(startingWith("M90", doubling("\nmacro M0 =")))).toEqual(["expansion-too-large"]);
  const chain = Array.from({ length: 20_000 }, (_, i) => `macro M${i + 1} = M${i}`);
  expect(codes(chain.join("\n"))).toEqual(["expansion-too-large"]);
  expect(codes(chain.reverse().join("\n"))).toEqual(["expansion-too-large"]);
});

describe("parameters", () => {
  const declarations = `
    parameter Size = 2 from -5 to 9
    parameter Extra = 1
    scenario Large
      size = 8
      Extra = 1 + 1
    end_scenario`;
  const source = startingWith("DISPLAY Size + Extra * 10", declarations);

  test("set wins over the scenario, which wins over the text", () => {
    expect(output(source)).toEqual(["12"]);
    expect(output(source, { scenario: "large" })).toEqual(["19"]);
    expect(output(source, { scenario: "Large", set: { SIZE: -5 } })).toEqual(["6"]);
    expect(output(source, { set: { Extra: "Size - 1" } })).toEqual(["-6"]);
  });

  test.each([
    [{ set: { Size: 10 } }, "parameter-out-of-range"],
    [{ set: { Size: "E(1)" } }, "parameter-out-of-range"],
    [{ set: { Sise: 1 } }, "unknown-parameter"],
    [{ set: { Extra: Number.NaN } }, "invalid-option"],
    [{ scenario: "Small" }, "unknown-scenario"],
    [{ seed: 1.5 }, "invalid-option"],
    [{ replications: 0 }, "invalid-option"],
    [{ runLength: "soon" }, "invalid-option"],
    [{ runLength: -1 }, "invalid-option"],
  ])("%j is refused", (options, code) => {
    expect(() => output(source, options)).toThrow(expect.objectContaining({ name: "SettingError", code }));
  });

  test("text that does not compile is a compile error that quotes it", () => {
    expect(() => output(source, { set: { Extra: "Nope" } })).toThrow(CompileError);
    expect(() => output(source, { set: { Extra: "Nope" } })).toThrow("which is set to `Nope`");
  });

  test("checkModel checks the scenarios too", () => {
    expect(checkModel(source.replace("1 + 1", "Nope"))).toMatchObject([{ code: "unknown-name", notes: [{ line: 6 }] }]);
  });

  test.each(["P ** 2", "2 ** P", "1 - P", "-P", "P * P MOD 5", "10\nP"])(
    "a slot equals substituted text in %j",
    (use) => {
      const model = (declaration: string, text: string) => jobs(declaration, { A: [0, `WAIT 50 + ${text}\nSay ""`] });
      for (const first of [2, -2]) {
        for (const value of [3, -3, 0.5]) {
          const result = compileModel(model(`parameter P = ${first}`, use)).run({ set: { P: value } });
          expect(result.replications).toEqual(
            compileModel(model("", use.replaceAll("P", String(value)))).run().replications,
          );
        }
      }
    },
  );
});
