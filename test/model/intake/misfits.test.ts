// Tables and lists of values that do not fit the plan, the cycle or the distances that read them.
import { describe, expect, test } from "vitest";
import { checkModel, compileModel } from "../../../src/model/index.js";
import { tables } from "../../../src/tables.js";

const doubts = (source: string, csv: string) =>
  compileModel(source)
    .run({ readFile: () => csv })
    .replications[0].warnings.map(({ message }) => message);

const plan = "resource Hand staffing A every 60";
const cycle = "cycle Day poisson from A every 60";
const floor =
  "location Saw\nlocation Mill_1\nlocation Store\nnetwork F\ndistances A for Saw, Mill_1, Store\nend_network";

describe.each([
  [plan, "no Hand is on duty"],
  [cycle, "its cycle brings nothing"],
])("%s", (user, outcome) => {
  const source = (values = "", clause = "") =>
    `run 1\narray A[4] real ${values}\nimport A from "a.csv" ${clause}\n${user}`;

  test.each(["", 'columns "N"', 'cells "A2"'])("doubts a table that ends too soon, with %j", (clause) => {
    expect(doubts(source("", clause), "N\n1\n2\n3\n")).toEqual([
      `In a.csv, the data ends after 3 of the 4 cells of A, so ${outcome} for the rest; write 0 if that is meant.`,
    ]);
  });

  test("takes a written 0, or the declared value", () => {
    expect(doubts(source(), "N\n1\n2\n0\n0\n")).toEqual([]);
    expect(doubts(source("= 1, 1, 1, 1"), "N\n1\n2\n")).toEqual([]);
  });
});

test.each([
  [`array A[4] real = 1, 2, 3\n${cycle}`, ["`A` has 4 cells and 3 values, so its cycle brings nothing for the rest."]],
  [`array A[4] real = 1, 2, 3\n${cycle}\ninitialization\nA[4] = 4\nend_initialization`, []],
  [`array A[3, 3] real = 0, 1, 2\n${floor}`, ["`A` has 9 cells and 3 values, so the distance is 0 for the rest."]],
])("too few values in %j", (source, expected) => {
  expect(checkModel(source).map(({ message }) => message)).toEqual(expected);
});

describe("a table of distances", () => {
  const source = (clause: string) => `array A[3, 3] real\nimport A from "a.csv" ${clause}\n${floor}`;
  const labelled = (a: string, b: string) => `,Saw,${a},${b}\nSaw,0,10,20\n${a},10,0,30\n${b},20,30,0\n`;

  test.each([
    ['columns "Saw", "Store", "Mill 1"', labelled("Store", "Mill 1")],
    ['cells "B2"', labelled("Store", "Mill 1")],
    ["", "Saw,STORE,Mill1\n0,10,20\n10,0,30\n20,30,0\n"],
  ])("in another order than the locations is doubted, with %j", (clause, csv) => {
    expect(doubts(source(clause), csv)).toEqual([
      expect.stringContaining("the distances of Store are taken for those of Mill_1"),
    ]);
  });

  test("is doubted in a workbook too", () => {
    const cells = labelled("Store", "Mill 1").trim().split(/[,\n]/);
    const writer = `array S[4, 4] string = ${cells.map((cell) => `"${cell}"`)}\nexport S to "a.xlsx"`;
    const { workbooks } = compileModel(writer).run({ tables });
    const model = compileModel(source('cells "B2"').replace(".csv", ".xlsx"));
    const { warnings } = model.run({ tables, readFile: (path) => workbooks[path] }).replications[0];
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("distances of Store are taken")]);
  });

  test("in the same order, or under other names, is not", () => {
    expect(doubts(source('cells "B2"'), labelled("Mill 1", "Store"))).toEqual([]);
    expect(doubts(source('cells "B2"'), labelled("B", "C"))).toEqual([]);
  });

  test("is doubted if it leaves a trip blank both ways", () => {
    expect(doubts(source(""), "0,10\n10,0\n")).toEqual([expect.stringContaining("no distance between Saw and Store")]);
    expect(doubts(source(""), "0,10,0\n,0,5\n")).toEqual([]);
  });

  test("whose labels would be read as data says how to leave them out", () => {
    expect(() => doubts(source(""), labelled("Mill 1", "Store"))).toThrow(
      "row 2, column A: `Saw` is not a number; if this column only labels the rows, choose the others with `columns` or `cells`",
    );
  });
});
