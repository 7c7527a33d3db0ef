import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { streamColumns } from "../../src/table/columns.js";
import { readCsv } from "../../src/table/csv.js";
import { columnName, parseRange } from "../../src/table/range.js";
import { Table } from "../../src/table/table.js";
import { csvCell, csvRow } from "../../src/table/write.js";

const ab = [
  ["a", "x1"],
  ["b", "x2"],
];

async function streamed(data, wanted = ab, { size = 65536, ...options } = {}) {
  const bytes = Buffer.from(data);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
  const found = [];
  for await (const { columns, rows } of streamColumns(chunks, wanted, options)) {
    for (const index of rows.keys()) found.push(columns.map((column) => column[index]));
  }
  return found;
}

function grid(data, options = {}, read = "value") {
  const table = new Table(typeof data === "object" && "rows" in data ? data : readCsv(data), options);
  return Array.from({ length: table.height }, (_, row) =>
    Array.from({ length: table.width }, (_, column) => table[read](row, column)),
  );
}

describe("a file as people save it gives the numbers of a clean one", () => {
  const clean = "a,b\n0.25,1234.5\n-3,20000\n";
  const numbers = [
    [0.25, 1234.5],
    [-3, 20000],
  ];
  test.each(
    Object.entries({
      clean,
      "no headings": "0.25,1234.5\n-3,20000",
      "other headings": "rate,sum\n0.25,1234.5\n-3,20000",
      semicolons: clean.replaceAll(",", ";"),
      tabs: clean.replaceAll(",", "\t"),
      "decimal commas": "a;b\n0,25;1234,5\n-3;20000",
      "decimal commas, no headings": "0,25;1234,5\n-3;20000",
      "decimal commas in quotes": 'a,b\n"0,25","1.234,5"\n-3,20.000',
      "thousands in quotes": 'a,b\n0.25,"1,234.5"\n-3,"20,000"',
      "a space before the quotes": 'a, b\n0.25, "1,234.5"\n-3, "20,000"',
      "thousands by spaces": "a;b\n0,25;1\u00A0234,5\n-3;20 000",
      "thousands by apostrophes": "a;b\n0.25;1'234.5\n-3;20’000",
      "other signs and digits": "a,b\n+.25,1.2345E+03\n\u22123,２００００",
      "a byte-order mark": `\uFEFF${clean}`,
      "UTF-16": Buffer.from(`\uFEFF${clean}`, "utf16le"),
      "UTF-16, big end first, unmarked": Buffer.from(clean, "utf16le").swap16(),
      "Windows-1252": Buffer.from("Größen\na;b\n0,25;1\u00A0234,5\n-3;20000", "latin1"),
      "mixed line ends": "a,b\r\n0.25,1234.5\r-3,20000\n",
      "case and padding": " A , B \n 0.25 , 1234.5\n-3,20000",
      "a title": `Rates, by year, 2027 edition\n\n${clean}`,
      "titles with commas over semicolons": "One, two\nThree, four\na;b\n0,25;1234,5\n-3;20000",
      "a title and no headings": "Rates\n0.25,1234.5\n-3,20000",
      notes: `Exported,2027-03-01\nRows,2\n\n${clean}`,
      "empty rows": "\na,b\n\n0.25,1234.5\n  \n-3,20000\n,\n,\n",
      margins: ",a,b,\n,0.25,1234.5,\n,-3,20000,",
      "a declared separator": `sep=;\n${clean.replaceAll(",", ";")}`,
    }),
  )("%s", async (_name, data) => {
    expect(grid(data)).toEqual(numbers);
    expect(await streamed(data)).toEqual(numbers);
    expect(await streamed(data, ab, { size: 1 })).toEqual(numbers);
  });
});

describe("columns", () => {
  test.each([
    ['note,B,a\n"x,\n""y""",2,1', ab, [[1, 2]]],
    ["x2,x1,result\n2,1,9", ab, [[1, 2]]],
    ["A,a\n2,1", [["a"], ["A"]], [[1, 2]]],
    [
      "a,b\nNaN,-Infinity\n-0,inf",
      ab,
      [
        [NaN, -Infinity],
        [-0, Infinity],
      ],
    ],
    ["a\n1,5\n2\n1,234", [["a"]], [[1.5], [2], [1.234]]],
    ['a\n"1,234"\n5', [["a"]], [[1234], [5]]],
    ["a\n1.234", [["a"]], [[1.234]]],
    ["a;b\n1.234;0.5", ab, [[1.234, 0.5]]],
    ["a;b\n1.234;0,5", ab, [[1234, 0.5]]],
    ["a,b\n", ab, []],
    ["Rate\n\nname,rate\nx,3", [["rate"]], [[3]]],
    ["2027,b,a\n0,2,1", ab, [[1, 2]]],
  ])("%j", async (data, wanted, expected) => {
    expect(await streamed(data, wanted)).toEqual(expected);
  });

  test.each([
    ["", "it is empty"],
    ["a,b\n1,2\n\n3,x", "row 4, column B (`b`): `x` is not a number"],
    ["a,b\n1,", "row 2, column B (`b`): the cell is empty"],
    ["n/a,#DIV/0!\n1,2", "row 1, column A: `n/a` stands for a missing value"],
    ["p,q\n1 kg,2 kg\n3,4", "row 2, column A (`p`): `1 kg` is not a number; leave out the unit"],
    ["a,b\n(5),1", "minus sign in front"],
    ["a,b\n5%,1", "percentage"],
    ["a,b\n0x10,1", "`0x10` is not a number"],
    ["a,b\n10²,1", "`10²` is not a number"],
    ["a,b\n1e999,1", "too large"],
    ["a,b\n2027-03-01,1", "is a date"],
    ["a;b\n1.234;5", "row 2, column A (`a`): `1.234` could be 1.234 or 1234"],
    ["a\tb\n1,234\t5", "`1,234` could be 1.234 or 1234, and no other cell tells which; write 1234, or 1,2340"],
    [
      "a;b\n1.5;2\n2,5;3",
      "row 3, column A (`a`): `2,5` has a decimal comma, but `1.5` in row 2 is read with a decimal point",
    ],
    ["a,b\n1,234,5", "row 2: it has 3 cells, and the table has 2 columns"],
    ["1,2\n1,2\n1,234,5", "row 3: it has 3 cells"],
    ['a,b\n1,2\n"3,4\n5,6', "row 3: a quoted cell does not end properly"],
    ["a,b,A ,b\n1,2,3,4", "row 1, column D: `b` heads two columns"],
    ["b,c\n1,2", "row 1: no column is headed `a`, and the others are not in order"],
    ["p,q,r\n1,2,3", "no column is headed `a` or `b`, and there are 3 columns for 2 values"],
    ["name,a,b\nx,1,2\nTotal,1,2", "row 3, column A (`name`): this is a row of totals"],
    ["PK\x03\x04", "it is a workbook"],
  ])("%j is refused", async (data, message) => {
    await expect(streamed(data)).rejects.toThrow(message);
  });

  test("spaces between columns are not taken for thousands", async () => {
    await expect(streamed("100 200", [["a"]])).rejects.toThrow("separate columns with commas");
  });

  test("the user can say which the decimal mark is", async () => {
    expect(await streamed("a;b\n1.234;5", ab, { decimal: "comma" })).toEqual([[1234, 5]]);
    await expect(streamed("a;b\n1.5;5", ab, { decimal: "comma" })).rejects.toThrow("a decimal comma was asked for");
    expect(await streamed("1,5\n2\n", [["a"]], { decimal: "comma" })).toEqual([[1.5], [2]]);
    await expect(streamed("1,5\n2,5\n", [["a"]])).rejects.toThrow("2 columns for 1 value");
  });

  test.each(["utf8", "utf16le"])("chunks of %s may end anywhere", async (encoding) => {
    const count = 14_000;
    const lines = Array.from({ length: count }, (_, i) => `"é,\r\n""€""", \u2212${i + 1},${i}.5\r\n`);
    const data = Buffer.from(`\uFEFFnote,a,b\r\n${lines.join("")}`, encoding);
    const rows = await streamed(data, ab, { size: 101 });
    expect(rows.length).toBe(count);
    expect(rows.filter(([a, b], i) => a !== -i - 1 || b !== i + 0.5)).toEqual([]);
  });

  test("an endless file gives rows as it goes, and a late change of habit is an error", async () => {
    let given = 0;
    function* endless() {
      yield Buffer.from("a,b\n");
      for (;;) yield Buffer.from(given > 50_000 ? '1,"2,5"\n' : '1,"2,500"\n'.repeat(5000));
    }
    const reading = async () => {
      for await (const { rows } of streamColumns(endless(), ab)) given += rows.length;
    };
    await expect(reading()).rejects.toThrow("`2,5` has a decimal comma, but `2,500` in row 2");
  });

  test("an open quote does not swallow an endless file", async () => {
    function* endless() {
      yield Buffer.from('a,b\n"');
      for (;;) yield Buffer.alloc(1 << 20, "1,2\n");
    }
    await expect(streamColumns(endless(), ab).next()).rejects.toThrow("row 2: it is longer than the limit");
  });
});

describe("tables", () => {
  test("a range keeps its blanks, and errors name the sheet's cell", () => {
    const data = "Plan\nx,1,2,9\n\nx,,oops,9\nx,5,6,9";
    const range = parseRange("b2:$C$4");
    expect(grid(data, { range })).toEqual([
      [1, 2],
      [undefined, undefined],
      [undefined, "oops"],
    ]);
    expect(() => grid("x,1\nx,oops", { range: parseRange("B1:B9") }, "number")).toThrow("row 2, column B: `oops`");
  });

  test("addresses", () => {
    expect(parseRange("AB10:A1")).toEqual({ top: 0, left: 0, bottom: 9, right: 27 });
    expect(["", "A0", "1A", "A1:", "A1:B2:C3"].filter(parseRange)).toEqual([]);
    expect([0, 25, 26, 701, 702].map(columnName)).toEqual(["A", "Z", "AA", "ZZ", "AAA"]);
  });

  test("rows of text are data where the caller knows them", () => {
    const sheet = readCsv('Orders\nEntity;Location;Quantity\nPart;Dock\nBox;Dock;"N(5, 1)"\nPart;Dock;2,5');
    const options = { isData: ([first]) => first === "Part" };
    expect(new Table(sheet, options).headings).toEqual(["Entity", "Location", "Quantity"]);
    expect(grid(sheet, options).map((row) => row[2])).toEqual([undefined, "N(5, 1)", 2.5]);
  });

  test("a row with a bad cell is never taken for headings", () => {
    expect(grid("Ann,1\nBob,oops\nCy,3")).toHaveLength(3);
    expect(grid("1,2\n\nx,y\n3,4")).toHaveLength(3);
  });

  test("a workbook's cells keep their types", () => {
    const moment = { milliseconds: 0 };
    const rows = [
      { number: 2, cells: ["", "Size", "Due"] },
      { number: 5, cells: ["", 1.234, moment] },
    ];
    expect(grid({ rows })).toEqual([[1.234, moment]]);
  });

  test("one column of decimal commas, or two under a title", () => {
    expect(() => readCsv("Load\n1,5\n2,5")).toThrow("row 2: `1,5` under `Load` could be one number or two");
    expect(grid(readCsv("Load\n1,5", { columnCount: 1 }))).toEqual([[1.5]]);
    expect(grid("sep=,\nLoad\n1,5")).toEqual([[1, 5]]);
  });
});

describe("dates", () => {
  const dates = (...texts) =>
    grid(texts.map((text) => `"${text}",1`).join("\n")).map(([{ milliseconds }]) => milliseconds);

  test.each([
    ...["2027-03-15", "2027/3/15", "15.03.2027", "15.3.27", "15/03/2027", "3/15/27", "15-03-2027"],
    ...["15 Mar 2027", "15-Mar-27", "March 15, 2027", "Monday, 15th March 2027"],
  ])("%s", (text) => {
    const midnight = Date.UTC(2027, 2, 15);
    expect(dates(text, `${text} 18:30`, `${text} 6:30:00 PM`, `${text} 12 am`)).toEqual(
      [0, 18.5, 18.5, 0].map((hours) => midnight + hours * 3_600_000),
    );
  });

  test("another cell tells day from month", () => {
    expect(dates("01/02/2027", "13/02/2027")[0]).toBe(Date.UTC(2027, 1, 1));
    expect(dates("01/02/2027", "02/13/2027")[0]).toBe(Date.UTC(2027, 0, 2));
    expect(dates("3/3/2027", "2027-03-03T00:00:01.5")).toEqual([Date.UTC(2027, 2, 3), Date.UTC(2027, 2, 3) + 1500]);
  });

  test.each([
    [
      ["01/02/2027"],
      "could have the day or the month first, and no other cell tells which; write 2027-02-01 or 2027-01-02",
    ],
    [["13/02/2027", "02/13/2027"], "row 2, column A: `02/13/2027` has the month first, but `13/02/2027` in row 1"],
    [["2027-02-29"], "no such date"],
    [["2027-02-01 25:00"], "no such date or time"],
    [["2027-02-01T06:00:00Z"], "has a time zone"],
  ])("%j is refused", (texts, message) => {
    expect(() => dates(...texts)).toThrow(message);
  });
});

describe("writing", () => {
  test("text cannot become a formula, and numbers stay numbers", () => {
    expect(["=1+1", "+a", "-a", "@a", " =a", "\ta", "a-b"].map(csvCell)).toEqual([
      "'=1+1",
      "'+a",
      "'-a",
      "'@a",
      "' =a",
      '"\'\ta"',
      "a-b",
    ]);
    expect(csvRow([-1, -0, 1e21, 'a "b", c'])).toBe('-1,-0,1e+21,"a ""b"", c"\n');
  });

  test("text reads back", () => {
    const texts = ["=1+1", "a;b", 'a "b", c', "two\nlines", "-5"];
    expect(grid(csvRow(texts), { range: parseRange("A1:E1") }, "text")).toEqual([texts]);
  });
});

test.each(["commas", "semicolons", "tabs"])("the file with %s holds the same loans", async (name) => {
  const data = readFileSync(new URL(`../../fixtures/tables/${name}.csv`, import.meta.url));
  expect(await streamed(data, [["rate"], ["sum"]])).toEqual([
    [0.05, 1200.5],
    [0.1, -300],
  ]);
});

test.each(["(5),(6)", "($5),($6)", "(n/a),(n/a)", "(kg),6"])("%s is not passed over as a row of units", async (row) => {
  await expect(streamed(`a,b\n${row}\n1,2`)).rejects.toThrow("row 2");
});
