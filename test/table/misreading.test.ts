// Ordinary files that could be taken for something else. Each is read rightly, or a message names the cause.
import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { tables } from "../../src/tables.js";

function outcome(source: string, content: string | Uint8Array) {
  const [{ output, warnings }] = compileModel(source).run({ tables, readFile: () => content }).replications;
  return { shown: output.join(" "), doubts: warnings.map(({ message }) => message).join("\n") };
}

const pathOf = (content) => (typeof content === "string" ? "t.csv" : "t.xlsx");

/** The array's cells, row by row. */
function imported(sizes: number[], content, { type = "real", clause = "" } = {}) {
  const [rows, columns] = sizes;
  const cells = Array.from({ length: rows * (columns ?? 1) }, (_, at) =>
    columns ? `DISPLAY T[${Math.floor(at / columns) + 1}, ${(at % columns) + 1}]` : `DISPLAY T[${at + 1}]`,
  );
  const declarations = `array T[${sizes}] ${type}\nimport T from "${pathOf(content)}" ${clause}`;
  return outcome(`${declarations}\ninitialization\n${cells.join("\n")}\nend_initialization`, content);
}

/** The clock and the size of each arrival. */
function arrivals(content, start = "2027-03-01 00:00") {
  const declarations = `start "${start}"\nentity Job\nattribute Size real\nlocation Desk capacity inf`;
  const process = 'process Job at Desk\nDISPLAY "" $ CLOCK() $ "/" $ Size\nrouting 1\nJob to EXIT\nend_process';
  return outcome(`${declarations}\nfile F arrivals "${pathOf(content)}"\n${process}`, content);
}

const clean = (shown: string) => ({ shown, doubts: "" });

test("an inch mark opens no quote", () => {
  const text = '6" bolt,"long, ""thin"""\n2" nut, "a, b"';
  expect(imported([2, 2], text, { type: "string" })).toEqual(clean('6" bolt long, "thin" 2" nut a, b'));
});

describe("a table that is too long to be held", () => {
  const count = 60_000;
  const lines = Array.from({ length: count }, (_, row) => `${row};${row},5`);

  test.each(["\n", "\n\n"])("is read whole, with %j between its rows", (joint) => {
    const sum = `I = 1\nWHILE I <= ${count} DO { S = S + T[I, 2] - T[I, 1] INC I }\nDISPLAY S\nDISPLAY T[${count}, 1]`;
    const declarations = `variable I integer\nvariable S real\narray T[${count}, 2] real\nimport T from "t.csv"`;
    const source = `${declarations}\ninitialization\n${sum}\nend_initialization`;
    expect(outcome(source, `a;b\n${lines.join(joint)}`)).toEqual(clean(`${count / 2} ${count - 1}`));
  });

  test("names a late cell by its own row", () => {
    const source = `array T[${count}, 2] real\nimport T from "t.csv"`;
    expect(() => outcome(source, lines.with(50_000, "1;x").join("\n\n"))).toThrow("row 100001, column B: `x`");
  });

  test.each([
    ["T[10, 2] real", "row 11, column A: there is too much data, since T has 10 rows"],
    ["T[9] real", "row 5, column B: there is too much data, since T has 9 cells"],
    ["T[99, 1] string", "row 1, column B: there is too much data, since T has 1 column"],
  ])("is refused for %s without a look at its end", (array, reason) => {
    expect(() => outcome(`array ${array}\nimport T from "t.csv"`, `${lines.join("\n")}\n"left open`)).toThrow(reason);
  });
});

test("surplus data is found behind blank rows, and when the margin narrows", () => {
  expect(() => imported([2], "1\n\n\n\n5", { clause: 'cells "A1:A9"' })).toThrow("row 5, column A: there is too much");
  expect(() => imported([3, 2], ",1,2\n3,,")).toThrow("row 1, column C: there is too much");
});

describe("a workbook", () => {
  const fixture = unzipSync(readFileSync("fixtures/workbooks/plan.xlsx"));
  const ooxml = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** The fixture with these rows in its first visible sheet. A cell is a number, a text, or its XML after `<c`. */
  function parts(rows: (number | string | undefined)[][], after = ""): Record<string, string> {
    const content = (cell) =>
      typeof cell === "number"
        ? `><v>${cell}</v>`
        : cell.includes(">")
          ? cell
          : ` t="inlineStr"><is><t>${cell}</t></is>`;
    const data = rows.map((cells, row) => {
      const xml = cells.map((cell, at) =>
        cell === undefined ? "" : `<c r="${"ABCDEFG"[at]}${row + 1}"${content(cell)}</c>`,
      );
      return `<row r="${row + 1}">${xml.join("")}</row>`;
    });
    return {
      ...Object.fromEntries(Object.entries(fixture).map(([name, bytes]) => [name, strFromU8(bytes)])),
      "xl/worksheets/sheet2.xml": `<worksheet><sheetData>${data.join("")}</sheetData>${after}</worksheet>`,
    };
  }
  const zipped = (texts: Record<string, string>) =>
    zipSync(Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, strToU8(text)])));

  test("may have the list of people that Excel saves", () => {
    const book = parts([[1, 2]]);
    const entry = '<Override PartName="/xl/persons/person.xml" ContentType="application/vnd.ms-excel.person+xml"/>';
    book["[Content_Types].xml"] = book["[Content_Types].xml"].replace("</Types>", `${entry}$&`);
    book["xl/persons/person.xml"] = "<personList/>";
    expect(imported([2], zipped(book))).toEqual(clean("1 2"));
  });

  test("may begin with a chart", () => {
    const book = parts([[1, 2]]);
    const link = `<Relationship Id="rId99" Type="${ooxml}/chartsheet" Target="chartsheets/sheet1.xml"/>`;
    book["xl/_rels/workbook.xml.rels"] = book["xl/_rels/workbook.xml.rels"].replace("</Relationships>", `${link}$&`);
    book["xl/workbook.xml"] = book["xl/workbook.xml"].replace(
      "<sheets>",
      '$&<sheet name="Pie" sheetId="9" r:id="rId99"/>',
    );
    book["xl/chartsheets/sheet1.xml"] = '<chartsheet><drawing r:id="rId1"/></chartsheet>';
    expect(imported([2], zipped(book))).toEqual(clean("1 2"));
    expect(() => imported([2], zipped(book), { clause: 'sheet "Pie"' })).toThrow("`Pie` is a chart");
  });

  test("may keep its parts outside xl/", () => {
    const moved = Object.entries(parts([[1, 2]])).map((entry) => entry.map((text) => text.replaceAll("xl/", "")));
    expect(imported([2], zipped(Object.fromEntries(moved)))).toEqual(clean("1 2"));
  });

  /** Style 1 has this format: a built-in one by its number, or a code. */
  function formatted(format: number | string, rows) {
    const custom =
      typeof format === "string" ? `<numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts>` : "";
    const styles = `<cellXfs><xf numFmtId="0"/><xf numFmtId="${custom ? 164 : format}"/></cellXfs>`;
    return zipped({ ...parts(rows), "xl/styles.xml": `<styleSheet>${custom}${styles}</styleSheet>` });
  }
  const styled = (value: number) => ` s="1"><v>${value}</v>`;

  // Day 46448 is 2 March 2027.
  test.each([14, 27, 31, 55, 58, 81])("has a date in the built-in format %i", (format) => {
    expect(arrivals(formatted(format, [["Job", "Desk", 1, styled(46448)]]))).toEqual(clean("1440/0"));
  });

  test("has a formula's 0 in doubt only if it asks to be calculated", () => {
    const book = parts([[1, "><f>A1-1</f><v>0</v>", "><f>A1+1</f><v>2</v>"]]);
    const asking = (calcPr) =>
      zipped({ ...book, "xl/workbook.xml": book["xl/workbook.xml"].replace(/<calcPr[^>]*>/, calcPr) });
    expect(imported([3], asking('<calcPr calcId="1"/>'))).toEqual(clean("1 0 2"));
    const uncalculated = asking('<calcPr fullCalcOnLoad="1"/>');
    expect(imported([3], uncalculated).doubts).toMatch(/row 1, column B is read as 0, but seems never/);
    expect(imported([1], uncalculated, { clause: 'cells "C1"' })).toEqual(clean("2"));
    const unsaved = parts([[1, ' t="str"><f>A1+1</f>', ' t="str"><f>""</f><v></v>']]);
    unsaved["xl/workbook.xml"] = unsaved["xl/workbook.xml"].replace(/<calcPr[^>]*>/, "");
    expect(imported([3], zipped(unsaved)).doubts).toMatch(/column B is read as blank, but seems never/);
    expect(imported([1], zipped(unsaved), { clause: 'cells "C1"' }).doubts).toBe("");
  });

  const merged = (rows, ...ranges: string[]) =>
    zipped(parts(rows, `<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells>`));

  test("gives merged cells their one value, but not a title", () => {
    const headings = ["Entity", "Location", "Quantity", "First", "Occurrences", "Frequency", "Size"];
    const rows = [["Orders"], headings, ["Job", "Desk", 1, 100, 1, 0, 4], [undefined, undefined, 1]];
    expect(arrivals(merged(rows, "A1:G1", "A3:A4", "B3:B4", "D3:D4", "G3:G4"))).toEqual(clean("100/4 100/4"));
    const grid = merged(
      [
        [1, undefined, 2],
        [undefined, undefined, 3],
        [4, 5, 6],
      ],
      "A1:B2",
    );
    expect(imported([3, 3], grid)).toEqual(clean("1 1 2 1 1 3 4 5 6"));
    expect(imported([2, 2], grid, { clause: 'cells "B2:C3"' })).toEqual(clean("1 3 5 6"));
  });

  test("has a doubt where merged cells may only make a row taller or a column wider", () => {
    expect(imported([3], merged([[5], [], [7]], "A1:A2"))).toEqual({
      shown: "5 0 7",
      doubts: expect.stringContaining("A1:A2"),
    });
    expect(imported([2], merged([[5], [7]], "A1:B1", "A2:B2"))).toEqual({
      shown: "5 7",
      doubts: expect.stringContaining("A1:B1"),
    });
  });

  test.each([
    [18, 8.5, "06:00", "150/0", /^$/],
    ["h:mm:ss AM/PM", 12.5, "06:00", "390/0", /^$/],
    ["h:mm A/P", 0.5, "06:00", "1110/0", /^$/],
    ["[h]:mm", 8.5, "06:00", "510/0", /^$/],
    ["h:mm", 8.5, "00:00", "510/0", /^$/],
    ["h:mm", 8.5, "06:00", "510/0", /`8:30:00` in row 1, column D is read as the time since the start/],
    ["[$-F400]h:mm:ss\\ AM/PM", 8.5, "06:00", "510/0", /since the start/],
    ["h:mm", 46448 * 24 + 8.5, "06:00", "1590/0", /^$/],
  ])("in the format %s, has %d hours after a start at %s as %s", (format, hours, start, shown, doubts) => {
    const book = formatted(format, [["Job", "Desk", 1, styled(hours / 24)]]);
    expect(arrivals(book, `2027-03-01 ${start}`)).toEqual({ shown, doubts: expect.stringMatching(doubts) });
  });
});

test("a time with AM or PM is when the clock first shows it", () => {
  const rows = "Entity,Location,Qty,First,Occurrences,Every,Size\nJob,Desk,1,8:30 AM,,,2 p.m.\nJob,Desk,1,5am";
  expect(arrivals(rows, "2027-03-01 06:00")).toEqual(clean("150/480 1380/0"));
  expect(imported([2], "Opens\n12:15 AM\n12:15 PM")).toEqual(clean("15 735"));
  expect(() => arrivals("Job,Desk,1,0,2,1:00 AM")).toThrow("is a time of day, which the frequency cannot be");
});

test("0:30 has a doubt wherever it may be a time", () => {
  expect(arrivals("Job,Desk,1,0,2,0:30")).toEqual({
    shown: "0/0 0.5/0",
    doubts: expect.stringMatching(/`0:30` in row 1, column F is read as minutes and seconds; write `0:30:00`/),
  });
  expect(arrivals("Job,Desk,1,0,2,0:30:00")).toEqual(clean("0/0 30/0"));
  expect(arrivals("Job,Desk,1,0,2,0:00:30")).toEqual(clean("0/0 0.5/0"));
});

test.each(["3/15", "15/3", "3-1", "2027-04", "2027/4", "4/2027", "27-03-01"])("%s may be part of a date", (text) => {
  const doubt = `\`${text}\` in row 1, column`;
  expect(arrivals(`Job,Desk,1,${text}`).doubts).toContain(`${doubt} D is read as arithmetic`);
  expect(imported([2], `1,${text}`, { type: "expression" }).doubts).toContain(`${doubt} B is read as arithmetic`);
});

test("plain arithmetic and whole dates bring no doubt", () => {
  expect(arrivals("Job,Desk,1,3 / 15,2,1/2\nJob,Desk,1,500/100\nJob,Desk,1,2027-03-02")).toEqual(
    clean("0.2/0 0.7/0 5/0 1440/0"),
  );
});

test.each([
  "Entity Name,Location,Entity Qty,Time,Number,Frequency",
  "Part,First Location,Entities,Arrival Time,Count,Time between arrivals",
  "Entity_ID,Entity location,Qty each time,Start date,Times,Cycle time",
  "What,Start,How many,FirstTime,No. of arrivals,InterArrivalTime",
])("the headings %s are in order", (headings) => {
  expect(arrivals(`${headings}\nJob,Desk,1,3,2,4`)).toEqual(clean("3/0 7/0"));
});

test.each([
  ["Arrival Time", "C is the quantity"],
  ["ArrivalDate", "C is the quantity"],
  ["Start (min)", "C is the quantity"],
  ["Qty,Time between arrivals", "D is the first time"],
  ["Qty,Batch size", "D is the first time"],
  ["Qty,First,Interval", "E is the occurrences"],
  ["Qty,First,Count,Repeats", "F is the frequency"],
])("the headings %s are out of order", (headings, reason) => {
  expect(() => arrivals(`Entity,Location,${headings}\nJob,Desk,${headings.replace(/[^,]+/g, "1")}`)).toThrow(
    `column ${reason}`,
  );
});

describe("a first row of data with no sound cell", () => {
  test.each([
    ["Week,Pumps\nTBD,TBD", "row 2, column A (`Week`): `TBD`"],
    ["Week,Pumps\n?,later", "row 2, column A (`Week`): `?`"],
    ["Week,Pumps\n-,-", "row 2, column A (`Week`): `-`"],
    ["tbd,tbd", "row 1, column A: `tbd`"],
    ["$1000,5%", "row 1, column A: `$1000`"],
  ])("is refused in %j", (start, reason) => expect(() => imported([2, 2], `${start}\n2,55`)).toThrow(reason));

  test.each([
    ["Week,Pumps\none,forty", "row 2, which starts with `one`, is taken for headings"],
    ["1 kg,4O", "row 1, which starts with `1 kg`, is taken for headings"],
  ])("has a doubt in %j", (start, doubt) => expect(imported([2, 2], `${start}\n2,55`).doubts).toContain(doubt));

  test.each(["Plan\nWeek,Pumps", "Week,Pumps\n(wk),-", "2027 plan\nWeek,Pumps", "Site,North\n\nWeek,Pumps"])(
    "is not suspected in %j",
    (start) => expect(imported([1, 2], `${start}\n2,55`)).toEqual(clean("2 55")),
  );
});

test.each([
  [[2, 2], "real", "B2", "1 2 3 4"],
  [[1], "real", "B2", "1"],
  [[3], "real", "B2", "1 3 5"],
  [[2], "real", "B4", "5 6"],
  [[2], "string", "A2", "r1 r2"],
  [[2, 2], "expression", "B3", "3 4 5 6"],
])("an array %j of %s takes a block from the corner %s", (sizes, type, corner, shown) => {
  const text = "x,a,b,note\nr1,1,2,new\nr2,3,4,old\nr3,5,6,old";
  expect(imported(sizes, text, { type, clause: `cells "${corner}"` })).toEqual(clean(shown));
});

test.each(["2", "1 + 1"])("the expressions of an array of size %s are compiled from its corner on", (size) => {
  const source = `array T[${size}] expression\nimport T from "t.csv" cells "B2"\ninitialization\nDISPLAY T[2]\nend_initialization`;
  expect(outcome(source, "name,time\nsaw,2 * 3,slow\ndrill,4 * 5,quick")).toEqual(clean("20"));
});
