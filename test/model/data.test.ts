// User distributions, table functions, further arrays, and the functions and statements about the run.
import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { codes, fault, output, run, startingWith } from "./support/models.js";
import { arrive, plant, station, step, timeline } from "./support/plant.js";

const shown = (logic: string, declarations: string) => output(startingWith(logic, declarations)).join(", ");

describe("user distributions", () => {
  const draws = (head: string, rows: string, call = "D()") =>
    output(
      startingWith(
        `INT i WHILE i < 20000 DO { INC i DISPLAY ${call} }`,
        `distribution D ${head}\n${rows}\nend_distribution`,
      ),
    ).map(Number);
  const share = (values: number[], counts: (value: number) => boolean) => values.filter(counts).length / values.length;

  test("a discrete one gives each value with its percentage, cumulative or not", () => {
    const values = draws("discrete", "0, 7\n50, 1\n0, 8\n30, -2\n20, 5");
    expect(new Set(values)).toEqual(new Set([1, -2, 5]));
    expect(share(values, (value) => value === 1)).toBeCloseTo(0.5, 1.6);
    expect(share(values, (value) => value === 5)).toBeCloseTo(0.2, 1.6);
    expect(draws("discrete cumulative", "50, 1\n80, -2\n100, 5")).toEqual(values);
  });

  test("a continuous one is uniform within each interval", () => {
    const values = draws("continuous", "0, 2\n80, 6\n0, 10\n20, 20");
    for (const [bound, expected] of [
      [2, 0],
      [3, 0.2],
      [6, 0.8],
      [10, 0.8],
      [15, 0.9],
      [20, 1],
    ]) {
      expect(share(values, (value) => value <= bound)).toBeCloseTo(expected, 1.6);
    }
  });

  test("it draws once on the stream that it is given", () => {
    const uniform = "distribution D continuous\n0, 0\n100, 1\nend_distribution\nstream 3 seed 2";
    expect(shown("DISPLAY D(2) - RAND(1, 3) DISPLAY D(2) - RAND(1, 3)", uniform).replaceAll("-", "")).toBe("0, 0");
  });

  test("alone on a line it is a wait", () => {
    expect(
      timeline(
        "distribution D discrete\n100, 4\nend_distribution",
        arrive("A at Hall"),
        step("A at Hall", "D()\nShow"),
      ),
    ).toBe("4 A1@Hall");
  });

  test("a parameter that spoils the percentages is found before the run", () => {
    const source = startingWith("", "parameter P1 = 50\ndistribution D discrete\nP1, 1\n50, 2\nend_distribution");
    expect(fault(source, { set: { P1: 60 } })).toMatchObject({ code: "invalid-table", line: 2 });
  });
});

test("a table function is linear between its points, and 0 outside them", () => {
  const table = "table F\n-10, 4\n-2, 8\n2, 0\n4, 1\nend_table";
  expect(shown([-11, -10, -6, -2, 1, 3, 4, 4.1].map((x) => `DISPLAY F(${x})`).join("\n"), table)).toBe(
    "0, 4, 6, 8, 2, 0.5, 1, 0",
  );
});

test.each([
  ["table F\nend_table", "invalid-table"],
  ["table F\n1, 1\n1, 2\nend_table", "invalid-table"],
  ["table F\n1 2\nend_table", "unexpected-token"],
  ["table F\n1, 2", "unclosed-block"],
  ["table E\n1, 2\nend_table", "reserved-name"],
  ["table F\n1, 2\nend_table\narray Z[F(1)] real", "not-allowed-here"],
  ["distribution D discrete\n50, 1\n40, 2\nend_distribution", "invalid-table"],
  ["distribution D discrete\n110, 1\n-10, 2\nend_distribution", "invalid-table"],
  ["distribution D discrete cumulative\n60, 1\n50, 2\n100, 3\nend_distribution", "invalid-table"],
  ["distribution D continuous\n50, 1\n50, 2\nend_distribution", "invalid-table"],
  ["distribution D continuous\n0, 3\n100, 2\nend_distribution", "invalid-table"],
  ["array Z[2] real = 1, 2, 3", "invalid-table"],
  ['array Z[2] real = "a"', "misplaced-string"],
  [startingWith("Z[1] = 1", "array Z[1] expression = 2"), "wrong-kind"],
  [startingWith("DISPLAY Z[1]", "array Z[1] expression = ENTITY()"), "not-allowed-here"],
  [startingWith("DISPLAY Z[1] + 1", "array Z[1] string"), "misplaced-string"],
  [startingWith("MAPARR Z", "array Z[1] string"), "wrong-kind"],
  [startingWith("INC VARIABLE(1)"), "not-allowed-here"],
])("%j is %s", (source, code) => {
  expect(codes(source)).toEqual([code]);
});

describe("arrays", () => {
  test("values fill the cells, last subscript fastest", () => {
    const logic = "DISPLAY Z[1, 3] $ Z[2, 1] $ Z[2, 3] DISPLAY ARRAYDIMS(Z) $ ARRAYDIMSIZE(Z, 1) $ ARRAYDIMSIZE(Z, 2)";
    expect(shown(logic, "array Z[2, 3] integer = 1, 2, 3.9,\n4")).toBe("340, 223");
  });

  test("a string array holds text", () => {
    expect(shown('S[3] = S[1] $ S[2] $ 5 DISPLAY S[3] DISPLAY "[" $ S[4] $ "]"', 'array S[4] string = "a", "b"')).toBe(
      "ab5, []",
    );
    expect(fault(startingWith("WHILE 1 DO S[1] = S[1] $ S[1]", 'array S[1] string = "a"')).code).toBe(
      "array-too-large",
    );
  });

  test("a cell of an expression array is evaluated each time, for whoever reads it", () => {
    const cells = "array Times[2, 2] expression = Serial * 10, CLOCK(), Times[1, 1] + 1";
    const logic = 'DISPLAY Times[1, 1] $ " " $ Times[1, 2] $ " " $ Times[2, 1] $ " " $ Times[2, 2]';
    expect(timeline(cells, arrive("A at Hall every 3 occurrences 2"), step("A at Hall", logic))).toBe(
      "10 0 11 0, 20 3 21 0",
    );
    expect(fault(startingWith("DISPLAY Z[1]", "array Z[1] expression = Z[1]")).code).toBe("recursion-too-deep");
  });

  const variables = "variable V0 real\nvariable V1 integer\nvariable V2 real\narray Z[1, 2] real = 1.5";

  test("MAPARR mirrors cells onto consecutive variables, until it is undone", () => {
    expect(shown('MAPARR Z TO V1 Z[1, 2] = 2.5 MAPARR Z Z[1, 1] = 9 DISPLAY V0 $ " " $ V1 $ " " $ V2', variables)).toBe(
      "0 1 2.5",
    );
    expect(fault(startingWith("MAPARR Z TO V2", variables)).code).toBe("bad-index");
  });

  test("VARIABLE() reads and assigns by number, and WAIT UNTIL follows it", () => {
    expect(shown("VARIABLE(2) = 2.5 VARIABLE(V1 + 1) = 2.5 DISPLAY V1 + VARIABLE(3)", variables)).toBe("4.5");
    expect(fault(startingWith("VARIABLE(4) = 1", variables)).code).toBe("bad-index");
    expect(
      timeline(arrive("A at Hall every 2 occurrences 2"), step("A at Hall", "WAIT UNTIL VARIABLE(1) = 2 Show")),
    ).toBe("2 A2@Hall, 2 A1@Hall");
  });
});

const watching = (logic: string) =>
  `subroutine Watch()\n${logic}\nend_subroutine\ninitialization\nACTIVATE Watch()\nend_initialization`;

describe("functions", () => {
  test("LOCSTATE follows a location through its states", () => {
    const parts = [
      "run 7\nlocation X\nresource R",
      watching("WAIT 0.5 WHILE 1 DO { DISPLAY LOCSTATE(X) $ LOCSTATE(Y) WAIT 1 }"),
      "arrival A at X first 1\narrival B at Y first 1 quantity 2",
      "downtime R first 0\nWAIT 3\nend_downtime\ndowntime X first 5\nWAIT 1\nend_downtime",
      step("A at X", "WAIT 1 GET R FREE R", "A to Y"),
      "location Y capacity 2",
      step("B at Y", "WAIT 3"),
      step("A at Y", ""),
    ];
    expect(timeline(...parts)).toBe("11, 36, 56, 46, 11, 71, 11");
  });

  test("PERCENTUTIL, PERCENTOP, TIMESUSED and DOWNQTY give the figures so far", () => {
    const calls = [
      "PERCENTUTIL(X)",
      "PERCENTUTIL(X, 1)",
      "PERCENTOP(X)",
      "PERCENTOP(X.1)",
      "PERCENTOP(Hall)",
      "PERCENTUTIL(R)",
      "PERCENTUTIL(R, 1)",
      "PERCENTUTIL(R, 2)",
      "TIMESUSED(R)",
      "DOWNQTY(R)",
      "DOWNQTY(X)",
    ];
    const parts = [
      "run 11\nlocation X units 2\nresource R units 2",
      watching(`WAIT 10 ${calls.map((call) => `DISPLAY ${call}`).join("\n")}`),
      "arrival A at X first 1\ndowntime R first 0\nWAIT 2\nend_downtime\ndowntime R.2 first 9\nWAIT 5\nend_downtime",
      step("A at X", "USE R FOR 4"),
    ];
    expect(timeline(...parts)).toBe("25, 50, 20, 40, 0, 20, 40, 0, 1, 1, 0");
  });

  test("OBJECTID, THREADNUM and OWNEDRESOURCEUNIT", () => {
    const logic = "GET R WAIT 1 DISPLAY OBJECTID() $ THREADNUM() $ OWNEDRESOURCEUNIT() $ OWNEDRESOURCEUNIT(2) FREE R";
    expect(timeline("resource R units 2", arrive("A at Hall quantity 2"), step("A at Hall", logic))).toBe("1310, 2420");
  });

  test("RESOURCE and RESOURCEUNIT name the unit that is down", () => {
    const source =
      "resource Q\nresource R units 2\ndowntime R first RESOURCEUNIT()\nDISPLAY CLOCK() $ RES(RESOURCE()) $ RESOURCEUNIT()\nend_downtime";
    expect(output(source)).toEqual(["1R1", "2R2"]);
  });

  test("GETREPLICATIONNUM, SCENARIONAME and SYSCLOCK", () => {
    const model = compileModel(
      startingWith(
        "DISPLAY SCENARIONAME() $ GETREPLICATIONNUM()",
        "parameter P1 = 1\nscenario Lean\nP1 = 2\nend_scenario",
      ),
    );
    expect(model.run({ scenario: "lean", replications: 2 }).replications.flatMap((each) => each.output)).toEqual([
      "Lean1",
      "Lean2",
    ]);
    expect(model.run().replications[0].output).toEqual(["Baseline1"]);
    expect(Math.abs(Date.parse(shown("DISPLAY SYSCLOCK()", "")) - Date.now())).toBeLessThan(60_000);
  });
});

describe("restarting the figures", () => {
  const line = (length: string, logic: string) =>
    run(plant(length, "arrival A at X first 0.5 every 1", station("X", "", 0).replace("Show", ""), watching(logic)));

  test("WARMUP ends the warm-up, and the run length counts from there", () => {
    expect(line("run 10", "WAIT 4 WARMUP")).toMatchObject({ clock: 14, warnings: [], entities: { A: { exits: 10 } } });
    expect(line("run 10\nwarmup 6", "WAIT 4 WARMUP")).toMatchObject({ clock: 14, entities: { A: { exits: 10 } } });
  });

  test("only the first counts, and later ones warn once", () => {
    for (const result of [
      line("run 10", "WAIT 2 WARMUP WAIT 1 WARMUP WARMUP"),
      line("run 10\nwarmup 2", "WAIT 3 WARMUP"),
    ]) {
      expect(result).toMatchObject({
        clock: 12,
        warnings: [{ code: "repeated-warmup" }],
        entities: { A: { exits: 10 } },
      });
    }
  });

  test("WARMUP may begin a line that goes on, in any logic", () => {
    expect(run(startingWith('WARMUP REPORT AS "Start"')).reports).toMatchObject([{ title: "Start" }]);
  });

  test("RESET STATS leaves the length of the run alone", () => {
    expect(line("run 10", "WAIT 4 RESET STATS")).toMatchObject({ clock: 10, entities: { A: { exits: 6 } } });
  });

  test("REPORT saves the figures; RESET STATS keeps those saved, and WARMUP does not", () => {
    const logic = 'WAIT 1 REPORT WARMUP WAIT 2 REPORT WITH RESET AS "Shift " $ 1 WAIT 3 REPORT RESET STATS';
    expect(line("run 10", logic)).toMatchObject({
      reports: [
        { title: "Shift 1", clock: 3, entities: { A: { exits: 2 } } },
        { title: "", clock: 6, entities: { A: { exits: 3 } } },
      ],
      entities: { A: { exits: 5 } },
    });
  });
});

function read(text: string, count: number) {
  const logic = `REAL x INT i WHILE i < ${count} DO { INC i READ Data, x DISPLAY x }`;
  return run(startingWith(logic, 'file Data read "data.csv"'), { readFile: () => text });
}

test.each([
  ["7;8\n1;2,5\n3;4,5", "7 8 1 2 5 3 4 5", /line 2 of data.csv: `2,5` is read as two numbers/],
  ["2026-03-01,4", "2026 -3 -1 4", /line 1 .*`2026-03-01` looks like a date/],
  ["01.03.2026 4", "1.03 0.2026 4", /looks like a date/],
  ["4\r\n08:30", "4 8 30", /line 2 .*looks like a time/],
  ["Plan for 2026\n1,2", "2026 1 2", /line 1 .*title or a heading/],
  ["Plan for 2026\nSaw,1\nMill,2", "2026 1 2", /line 1 .*title or a heading/],
  ["Part,2025,2026\n1,2,3", "2025 2026 1 2 3", /title or a heading/],
  ["Q1,Q2\n5,6", "1 2 5 6", /`Q1` looks like a name/],
  ["A-17,5\nB-18,6", "-17 5 -18 6", /`A-17` looks like a name/],
  ['"1,250",3', "1 250 3", /split at its comma/],
  ["1200.25,(5),6", "1200.25 5 6", /`\(5\)` is read as positive/],
  ["7,5.5-,6", "7 5.5 6", /`5.5-` is read as positive/],
  ["No.,Size\n1,2", "0 1 2", /`No.` has a full stop/],
])("%j is read as %s, with one warning", (text, numbers, message) => {
  const { output, warnings } = read(text, numbers.split(" ").length);
  expect(output.join(" ")).toBe(numbers);
  expect(warnings).toEqual([{ code: "doubtful-data", message: expect.stringMatching(message) }]);
});

test.each([
  "Size,Weight\n1,2.5\n-3,4e-2\n",
  "Size;Weight\n1;2.5\n3.;.5",
  "Machine,Time,Rate\nSaw,1,2\nMill,3,4",
  "Speed 1\nLength 2\nWidth = 3\nHeight: 4",
  "# made 2026-03-01\n1 2 // see A-17\n3\t4",
])("%j gets no warning", (text) => {
  expect(read(text, 4).warnings).toEqual([]);
});
