import { describe, expect, test } from "vitest";
import { checkModel, compileModel, transpileModel } from "../../../src/model/index.js";
import { readWorkbook, writeWorkbook } from "../../../src/table/workbook/index.js";
import { tables } from "../../../src/tables.js";
import { precompile } from "../support/backends.js";
import { fault, output, run, startingWith } from "../support/models.js";

const reading = (content: string | Uint8Array) => ({ readFile: () => content });
const sheetOf = (bytes: Uint8Array, sheet?: string) =>
  readWorkbook(bytes, { sheet }).rows.map(({ number, cells }) => `${number}: ${cells.join("|")}`);

describe("import", () => {
  /** Displays the cells, row by row. */
  function shown(sizes: number[], rest = "real", from = '"t.csv"', more = "") {
    const [rows, columns] = sizes;
    const cells = Array.from({ length: rows * (columns ?? 1) }, (_, at) =>
      columns ? `T[${Math.floor(at / columns) + 1}, ${(at % columns) + 1}]` : `T[${at + 1}]`,
    );
    return startingWith(
      `DISPLAY "" $ ${cells.join(' $ " " $ ')}`,
      `array T[${sizes}] ${rest}\nimport T from ${from}\n${more}`,
    );
  }

  test.each([
    [[2, 2], "1,2\n3,4", "1 2 3 4"],
    [[2, 2], "Plan for May\n\nLow;High\n1,5;2\n3;4,25\n", "1.5 2 3 4.25"],
    [[2, 3], "1,2\n3,4", "1 2 9 3 4 0"],
    [[2, 2], "a,b\n,2\n3,", "9 2 3 9"],
    [[4], "1,2\n3,4", "1 2 3 4"],
    [[4], "1,2,3,4", "1 2 3 4"],
    [[3], "Rate\n\n1\n\n3\n\n", "1 9 3"],
    [[3, 2], "1,2\n,\n3,4", "1 2 9 9 3 4"],
    [[2, 2], "1,2\n\n3,4", "1 2 3 4"],
    [[5], "1,2\n\n3,4", "1 2 3 4 0"],
    [[2], "Rate\n1,5\n2,5", "1.5 2.5"],
    [[2, 2], "Rates\n1,5\n2,5", "1 5 2 5"],
  ])("fills %j from %j", (sizes, text, cells) => {
    const declared = `real = ${Array(Math.min(sizes[0] * (sizes[1] ?? 1), 4)).fill(9)}`;
    expect(output(shown(sizes, declared), reading(text))).toEqual([cells]);
  });

  test("takes the cells that are named, with their blank rows", () => {
    const text = "Day,Low,High,Note\nMon,1,2,x\n\nWed,5,6\nTotal,6,8";
    expect(output(shown([3, 2], "real", '"t.csv" cells "B2:C4"'), reading(text))).toEqual(["1 2 0 0 5 6"]);
    expect(output(shown([3], "real", '"t.csv" cells "C2:C4"'), reading(text))).toEqual(["2 0 6"]);
  });

  test.each([
    [[2, 2], '"b", "a"', "a,note,b\n1,x,2\n3,y,4", "2 1 4 3"],
    [[4], '"b", "a"', "a,b\n1,2\n3,4", "2 1 4 3"],
    [[2], '"Calls"', "Calls\nExported,2027-03-01\n\nFrom,CALLS (per hr),2027\n08:00,5,1\n09:00,6,1\nSource: us", "5 6"],
    [[2], '"wait_time"', "Day;Wait time\n;(min)\n1.2.2027;1,5\n2.2.2027;2,5", "1.5 2.5"],
    [[2], '"Rate"', "Rate\n1,5\n2,5", "1.5 2.5"],
    [[3], '"b"', "a,b\n1,\n2,7\n3,\n4,\n5,", "0 7 0"],
    [[2], '"2028"', "Plant,2027,2028\nNorth,1,2\nSouth,3,4", "2 4"],
    // The decimal mark of another column says nothing about these.
    [[2], '"b"', "a;b\n1.5;2,5\n#N/A;3", "2.5 3"],
  ])("fills %j with the columns %s of %j", (sizes, columns, text, cells) => {
    expect(output(shown(sizes, "real", `"t.csv" columns ${columns}`), reading(text))).toEqual([cells]);
  });

  test.each([
    ["a,b\n1,2\n,4", "1 2 0 4", ["row 3, column A (`a`) is blank"]],
    [",a,b\na,-,5\nB,,x", "0 5 0 0", []],
    ["To,b,a\nb,0,5\na,7,0", "5 0 0 7", ["row 2 is that of `b`, so the rows are not in the order of the columns"]],
  ])("doubts the columns of %j where they may mislead", (text, cells, doubts) => {
    const result = run(shown([2, 2], "real", '"t.csv" columns "a", "b"'), reading(text));
    expect(result.output).toEqual([cells]);
    expect(result.warnings.map(({ message }) => message)).toEqual(doubts.map((part) => expect.stringContaining(part)));
  });

  test("takes columns of text, and those of a workbook", () => {
    expect(output(shown([2], "string", '"t.csv" columns "To"'), reading("From,To\na,b\nc,d"))).toEqual(["b d"]);
    const rows = [
      ["Day", "Calls"],
      ["Mon", 4],
      ["Tue", 5],
    ];
    const bytes = writeWorkbook([{ name: "May", top: 1, left: 2, rows }]);
    expect(output(shown([2], "real", '"t.xlsx" columns "calls"'), { ...reading(bytes), tables })).toEqual(["4 5"]);
  });

  test.each([
    ["Hour,Cals\n1,2", "no column is headed `Calls`; did you mean `Cals`"],
    ["1,2\n3,4", "there are no headings"],
    ["Calls,Calls\n1,2", "row 1, column B: `Calls` heads two columns"],
    ["Hour,Calls\n1,2\n2,many", "row 3, column B (`Calls`): `many`"],
    ["Hour,Calls\n1,2\nTotal,2", "row 3, column A: this is a row of totals"],
    ["Hour,Calls\n1,2\n2,2\n3,2\n4,2", "row 5, column B (`Calls`): there is too much data"],
    ["Hour,Calls\n1,2,5", "row 2: it has 3 cells"],
    ["Hour,Calls\n1,", "there is nothing under `Calls`"],
  ])("refuses the column Calls of %j", (text, reason) => {
    expect(fault(shown([3], "real", '"t.csv" columns "Calls"'), reading(text)).reason).toContain(reason);
  });

  test.each([
    ['columns "a" cells "B2"', "either `cells` or `columns`"],
    ["columns a", "a heading in quotes"],
    ['columns "a", ""', "cannot be blank"],
    ['columns "a", "b", "c"', "`T` has 2 columns"],
  ])("refuses the clause %s", (clause, message) => {
    expect(checkModel(shown([2, 2], "real", `"t.csv" ${clause}`))).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
  });

  test("comes before variables, capacities and cycles", () => {
    const source = `array T[2] integer\nimport T from "t.csv"\nvariable V integer = T[1]\nlocation L capacity T[2]`;
    const { variables, locations } = run(source, reading("7\n3"));
    expect([variables.V.value, locations.L.capacity]).toEqual([7, 3]);
  });

  test("a date is the time since the start", () => {
    const source = shown([2], "real", '"t.csv"', 'start "2027-03-01 06:00"');
    expect(output(source, reading("Due\n01/03/2027 07:30\n13/03/2027"))).toEqual([`90 ${12 * 1440 - 360}`]);
    expect(fault(source, reading("01/03/2027 07:30")).reason).toContain("day or the month first");
    expect(fault(source, reading("2027-02-28")).reason).toContain("row 1, column A is before the `start`");
  });

  test("strings are text, and expressions are compiled", () => {
    expect(output(shown([2, 2], "string"), reading('a,007\n\'=1,"x, y"'))).toEqual(["a 007 =1 x, y"]);
    const source = shown([2, 3], "expression = 8, 8, 8, 8", '"t.csv"', "variable V real = 5\nparameter P = 2");
    const text = 'Cut,Weld,Time (min)\nV,,V * P\n1.5,"U(3, 0)"';
    expect(output(source, reading(text))).toEqual(["5 8 10 1.5 3 0"]);
    expect(output(source, { ...reading(text), set: { P: -1 } })).toEqual(["5 8 -5 1.5 3 0"]);
    expect(output(source, { ...reading("P ** 2"), set: { P: -3 } })).toEqual(["-9 8 8 8 0 0"]);
  });

  test.each([
    ["1,2\n3,4\n5,6", "row 3, column A: there is too much data, since T has 2 rows"],
    ["1,2,3", "row 1, column C: there is too much data, since T has 2 columns"],
    ["a,b\n1,2\nTotal,2", "row 3, column A (`a`): `Total` is not a number"],
    ["1,NaN", "`NaN` is not a finite number"],
    ["1,#DIV/0!", "missing value"],
    ["1,3e9", "does not fit in the integer T"],
    ["", "it is empty"],
    ["a,b", "it has text, but no numbers"],
  ])("refuses %j", (text, message) => {
    expect(fault(shown([2, 2], "integer"), reading(text))).toMatchObject({
      code: "invalid-table",
      line: 2,
      reason: expect.stringContaining(message),
    });
  });

  test("a fraction in an integer array is cut off, with a warning", () => {
    expect(run(shown([2], "integer"), reading("2.5\n-3.5"))).toMatchObject({
      output: ["2 -3"],
      warnings: [{ code: "doubtful-data" }],
    });
  });

  test("a file that has changed is read anew", () => {
    const model = compileModel(shown([1], "expression"));
    expect(["1 + 1", "2 + 2"].map((text) => model.run(reading(text)).replications[0].output[0])).toEqual(["2", "4"]);
  });

  test("a workbook needs the option tables, and so does any table of a precompiled model", () => {
    const bytes = writeWorkbook([
      { name: "April", rows: [["Title"], [1, 2]] },
      { name: "May", rows: [[3, 4]] },
    ]);
    const may = shown([2], "real", '"t.xlsx" sheet "may"');
    expect(output(shown([2], "real", '"t.xlsx"'), { ...reading(bytes), tables })).toEqual(["1 2"]);
    expect(precompile(may).run({ ...reading(bytes), tables }).replications[0].output).toEqual(["3 4"]);
    expect(fault(may, reading(bytes))).toMatchObject({
      code: "needs-tables",
      reason: expect.stringContaining("mexec/tables"),
    });
    expect(fault(may, { ...reading("PK"), tables }).reason).toContain("must return its bytes");
    expect(fault(may, { ...reading(bytes.subarray(0, 200)), tables }).reason).toContain("damaged");
    expect(() => precompile(shown([2])).run(reading("1,2"))).toThrow("mexec/tables");
    expect(() => precompile(shown([1], "expression")).run({ ...reading("1 + 1"), tables })).toThrow("compileModel");
    expect(transpileModel(startingWith("DISPLAY 1")).code).not.toContain("mexec/tables");
  });
});

describe("a file of arrivals", () => {
  const source = `
    start "2027-03-01 06:00"
    entity Part, Big_Part
    location Dock capacity 3
    attribute Size integer
    attribute Due_Date real
    variable V integer = 2
    macro Gap = 2 * V
    file Orders arrivals "o.csv"
    arrival Part at Dock first 10 do\nSize = 99\nend_arrival
    process ALL at Dock
      DISPLAY CLOCK() $ " " $ ENT(ENTITY()) $ " " $ Size $ " " $ Due_Date
    routing 1
      ALL to EXIT
    end_process`;
  const headings = "Part,Where,Qty,First time,Occurrences,Frequency,due date,SIZE\n";
  const arrivals = (rows: string, options = {}) =>
    output(source, { ...reading(headings + rows), ...options })
      .filter((line) => !line.includes("99"))
      .join(", ");

  test("a first time that looks like a time of day is minutes and seconds, with a warning", () => {
    const { output, warnings } = run(source, reading("Entity,Location,Quantity,First\nPart,Dock,1,08:30"));
    expect(output[0]).toBe("8.5 Part 0 0");
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("write `Mon 08:30`")]);
  });

  test.each([
    ["Part,Dock", "0 Part 0 0"],
    ["big part,DOCK,2,5,,,1.5,7", "5 Big_Part 7 1.5, 5 Big_Part 7 1.5"],
    ["Part,Dock,,1,2,3", "1 Part 0 0, 4 Part 0 0"],
    ["Part,Dock,inf,1,1,0", "1 Part 0 0, 1 Part 0 0, 1 Part 0 0"],
    ["Part,Dock,V - 1,1 hr,V,Gap sec,CLOCK() * 15,Big_Part", "60 Part 2 900, 60.066667 Part 2 901"],
    ["Part,Dock,1,2027-03-01 07:00,,,2027-03-02", "60 Part 0 1080"],
    ["Part,Dock,1,Mon 06:30\nPart,Dock,1,0:20:00", "20 Part 0 0, 30 Part 0 0"],
    ["", ""],
  ])("%j", (rows, lines) => {
    expect(arrivals(rows)).toBe(lines);
  });

  test("a frequency without occurrences goes on", () => {
    expect(arrivals("Part,Dock,,,,4", { runLength: 9 })).toBe("0 Part 0 0, 4 Part 0 0, 8 Part 0 0");
    expect(fault(source, reading(`${headings}Part,Dock,,,,4`)).code).toBe("endless-run");
  });

  test.each([
    [headings, "no arrivals"],
    [`${headings}Part,Dock,1,46447.5\nPart,Dock,1,46450`, "lost its format"],
    [`${headings}Part,Dock,1,30\nPart,Dock,1,46461.395833`, "46461.395833 in"],
    ["a,b,c,d,e,f,Remarks\nPart,Dock,,,,,checked", "`Remarks` is passed over"],
  ])("warns of %j", (text, message) => {
    expect(run(source, reading(text)).warnings).toEqual([
      { code: "doubtful-data", message: expect.stringContaining(message) },
    ]);
  });

  test("times that run up to the size of a date's serial number are no dates", () => {
    const rows = [30, 20_000, 46_461].map((time) => `Part,Dock,1,${time}`).join("\n");
    expect(run(source, reading(headings + rows)).warnings).toEqual([]);
  });

  test("its rows follow the declared ones, in their own order", () => {
    const lines = output(source, reading(`${headings}Part,Dock,,10,,,,1\nPart,Dock,,0,2,10,,2`));
    expect(lines).toEqual(["0 Part 2 0", "10 Part 99 0", "10 Part 1 0", "10 Part 2 0"]);
  });

  test("a precompiled model takes numbers, times and dates from a workbook", () => {
    const bytes = writeWorkbook([
      {
        name: "S",
        rows: [
          ["Entity", "Location"],
          ["Part", "Dock", 1, "2 hr"],
        ],
      },
    ]);
    const { replications } = precompile(source.replace("o.csv", "o.xlsx")).run({ ...reading(bytes), tables });
    expect(replications[0].output).toEqual(["10 Part 99 0", "120 Part 0 0"]);
  });

  test.each([
    [`${headings}Prat,Dock`, "row 2, column A (`Part`): the model has no entity `Prat`; did you mean `Part`"],
    ["Entity,Location\nPrat,Dok\nPart,Dock", "row 2, column A (`Entity`): the model has no entity `Prat`"],
    ["", "it is empty"],
    [`${headings}Part,Dok`, "the model has no location `Dok`"],
    [`${headings}Part,Dock,1\nTotal,,1`, "no entity `Total`"],
    [`${headings}Part,Dock,1.5`, "a whole number"],
    [`${headings}Part,Dock,1,-2`, "at least 0"],
    [`${headings}Part,Dock,1,0,inf`, "need a frequency"],
    [`${headings}Part,Dock,1,0,2,2027-03-05`, "is a date"],
    [`${headings}Part,Dock,1,E(`, "o.csv, row 2, column D (`First time`) holds `E(`."],
    [`${headings}Part,Dock,1,W`, "holds `W`. There is no variable"],
    [`${headings}Part,Dock,Size`, "cannot be used in a field of an arrival"],
    [`${headings}Part,Dock,"1\nlocation X"`, "the end of the cell"],
    ["Entity,Location,First,Quantity\nPart,Dock,5,1", "column C is the quantity, not `First`"],
    ["Entity,Location,Quantity,First,Size\nPart,Dock,5,1,3", "column E is the occurrences, not `Size`"],
    ["a,b,c,d,e,f,Siz\nPart,Dock,,,,,3", "no entity attribute `Siz`"],
  ])("refuses %j", (text, message) => {
    expect(() => run(source, reading(text))).toThrow(message);
    expect(() => run(source, reading(text))).toThrow("test.sim:9:");
  });
});

describe("export", () => {
  const source = (...lines: string[]) => `
    parameter P = 1
    scenario More\nP = 2\nend_scenario
    array Plan[2, 2] real = 0.1, 2, 3
    array Names[3] string = "=1+1", "007", "a,b"
    termination\nPlan[2, 2] = 10 * P + GETREPLICATIONNUM()\nend_termination
    ${lines.join("\n")}`;

  test("one run gives the bare cells, after termination, and text stays text", () => {
    const model = source('export Plan to "p.csv"', 'export Names to "n.csv" cells "B2:C3"');
    const files = { "p.csv": "0.1,2\n3,11\n", "n.csv": '\n,\'=1+1,007\n,"a,b"\n' };
    expect(compileModel(model).run().files).toEqual(files);
    expect(precompile(model).run({ tables }).files).toEqual(files);
  });

  test("rows of several runs start with the scenario and the replication", () => {
    const { files } = compileModel(source('export Plan to "p.csv"', 'export Plan to "f.csv" final')).compare({
      replications: 2,
    });
    expect(files["p.csv"].split("\n").filter((line) => line.includes(",3,"))).toEqual([
      "Baseline,1,3,11",
      "Baseline,2,3,12",
      "More,1,3,21",
      "More,2,3,22",
    ]);
    expect(files["f.csv"]).toBe("Baseline,2,0.1,2\nBaseline,2,3,12\nMore,2,0.1,2\nMore,2,3,22\n");
  });

  test("a workbook has a sheet for each run, which arrays can share", () => {
    const model = compileModel(source('export Plan to "o.xlsx" cells "B2"', 'export Names to "o.xlsx" sheet "plan"'));
    const one = model.run({ tables });
    expect([one.files, model.files]).toEqual([{}, [{ path: "o.xlsx", mode: "write" }]]);
    expect(sheetOf(one.workbooks["o.xlsx"], "Plan")).toEqual(["1: =1+1", "2: 007|0.1|2", "3: a,b|3|11"]);
    const several = model.compare({ tables, replications: 2 }).workbooks["o.xlsx"];
    expect(sheetOf(several, "Plan(S2, R1)").at(-1)).toBe("3: a,b|3|21");
    expect(() => model.run()).toThrow("mexec/tables");
  });

  test("too small a range, and an overlap, are refused", () => {
    expect(fault(source('export Plan to "p.csv" cells "A1:A9"')).reason).toContain("takes 2 by 2 cells");
    const overlapping = source('export Plan to "o.xlsx"', 'export Names to "o.xlsx" sheet "Plan" cells "B2"');
    expect(() => compileModel(overlapping).run({ tables })).toThrow("overlap");
  });

  test.each([
    ['array W[2, 20000] real\nexport W to "o.xlsx"', "W needs 2 by 20,000 cells, and a sheet has"],
    ['array W[2] real\nexport W to "o.xlsx" cells "A1048576"', "W needs 1,048,577 by 1 cells"],
    ['array W[5000001] real\nexport W to "o.csv"', "exceed 5,000,000 cells"],
    ['array V[1] real\narray W[1] real\nexport V to "o.xlsx"\nexport W to "o.xlsx" sheet "V"', "V and W overlap"],
  ])("%j is refused before any logic runs", (lines, reason) => {
    expect(() => compileModel(startingWith("DISPLAY 1 / (CLOCK() - CLOCK())", lines)).run({ tables })).toThrow(reason);
  });

  test("an array may fill the rest of another's last row", () => {
    const lines = 'export V to "o.xlsx" cells "A1:B2"\nexport W to "o.xlsx" sheet "V" cells "B2"';
    const { workbooks } = compileModel(`array V[3] real = 1, 2, 3\narray W[1] real = 4\n${lines}`).run({ tables });
    expect(sheetOf(workbooks["o.xlsx"])).toEqual(["1: 1|2", "2: 3|4"]);
  });

  test("more sheets than a workbook holds are refused after the first replication", () => {
    const source = startingWith("DISPLAY 1 / (2 - GETREPLICATIONNUM())", 'array W[1] real\nexport W to "o.xlsx"');
    expect(() => compileModel(source).run({ tables, replications: 65_001 })).toThrow("exceed 65,000 sheets");
  });

  test("too many replications are refused after the first, unless their number is only a cap", () => {
    const model = compileModel(
      startingWith("X = U(9, 1)", 'variable X real\narray W[100, 100] real\nexport W to "o.csv"'),
    );
    const failing = compileModel(
      startingWith("DISPLAY 1 / (2 - GETREPLICATIONNUM())", 'array W[100, 100] real\nexport W to "o.csv"'),
    );
    expect(() => failing.run({ replications: 501 })).toThrow("exceed 5,000,000 cells");
    expect(model.run({ until: ["variables.X.value=50%"], maxReplications: 501 }).files).toHaveProperty(["o.csv"]);
  });

  test.each([
    ['import Plan from "p.csv"\nexport Plan to "p.csv"', "shared-path"],
    ['file F arrivals "p.xlsx"\nexport Plan to "p.xlsx"', "shared-path"],
    ['export Names to "p.csv"\nexport Plan to "p.csv"', "shared-path"],
    ['export Plan to "p.txt"', "invalid-table"],
    ['export Plan to "p.csv" sheet "A"', "invalid-table"],
    ['array Cube[2, 2, 2] real\nimport Cube from "c.csv"', "invalid-table"],
    ['array X[2] expression\nexport X to "c.csv"', "wrong-kind"],
    ['import Plna from "c.csv"', "unknown-name"],
  ])("%j is %s", (lines, code) => {
    expect(checkModel(source(lines))).toMatchObject([{ code }]);
  });
});

describe("keep and reset", () => {
  const source = `
    parameter Step = 1
    scenario Far\nStep = 10\nend_scenario
    array Sum[1] integer keep
    array Trail[1] string keep
    import Sum from "s.csv"
    variable Before integer = Sum[1]
    termination\nINC Sum[1], Step\nTrail[1] = Trail[1] $ "x"\nDISPLAY Trail[1]\nend_termination`;
  const befores = ({ replications }) => replications.map(({ variables }) => variables.Before.value);

  test.each([compileModel, precompile])("cells are carried on, and each scenario and run starts afresh", (compile) => {
    const model = compile(source);
    const options = { ...reading("100"), tables, replications: 3 };
    expect(model.compare(options).scenarios.map(befores)).toEqual([
      [100, 101, 102],
      [100, 110, 120],
    ]);
    const { replications } = model.run(options);
    expect(replications.map(({ output }) => output[0])).toEqual(["x", "xx", "xxx"]);
    expect(replications.flatMap(({ warnings }) => warnings)).toMatchObject([{ code: "kept-array" }]);
  });

  test("each candidate of an optimisation has its own series", () => {
    const maximize = "variables.Before.value";
    const { candidates, best } = compileModel(source).optimize({
      ...reading("0"),
      vary: "Step=1:3",
      maximize,
      budget: 60,
    });
    for (const { parameters, objective } of candidates) {
      expect(objective.mean).toBeCloseTo((parameters.Step * (objective.count - 1)) / 2, 9);
    }
    expect(best.warning).toContain("not independent");
  });

  test("a reset stream repeats the first replication's draws", () => {
    const draws = (clauses: string) =>
      compileModel(startingWith("DISPLAY U(5, 5, 4) DISPLAY U(5, 5)", `stream 4 ${clauses}`))
        .run({ replications: 2 })
        .replications.map(({ output }) => output);
    const [first, second] = draws("seed 9");
    expect(draws("seed 9 reset")).toEqual([first, [first[0], second[1]]]);
    expect(second[0]).not.toBe(first[0]);
  });
});
