// The fixtures were written by openpyxl 3.1.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parseRange } from "../../src/table/range.js";
import { TableError } from "../../src/table/sheet.js";
import { Table } from "../../src/table/table.js";
import { readWorkbook, writeWorkbook } from "../../src/table/workbook/index.js";

const fixture = (name = "plan") => new Uint8Array(readFileSync(`fixtures/workbooks/${name}.xlsx`));
const at = (text: string) => ({ milliseconds: Date.parse(`${text}Z`) });
const cellsOf = (bytes, options?) => readWorkbook(bytes, options).rows.map(({ cells }) => cells);

/** The fixture, with other XML in its first visible sheet. */
function withSheet(rows: string, after = "") {
  const sheet = strToU8(`<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`);
  return zipSync({ ...unzipSync(fixture()), "xl/worksheets/sheet2.xml": sheet }, { level: 1 });
}

/** Changes the size that the archive's directory gives for that sheet. */
function claiming(size: number, bytes: Uint8Array) {
  const buffer = Buffer.from(bytes);
  buffer.writeUInt32LE(size, buffer.lastIndexOf("xl/worksheets/sheet2.xml") - 22);
  return buffer;
}

describe("reading", () => {
  test.each(["plan", "plan-1904", "plan-iso-dates"])("%s has the numbers, dates and text that were put in", (name) => {
    expect(readWorkbook(fixture(name)).rows).toEqual([
      { number: 1, cells: [undefined, "Plan"] },
      { number: 3, cells: [undefined, "Due", "Count", "Takes"] },
      { number: 4, cells: [undefined, at("2027-03-01T06:30:15"), 0.1, "8:30:00"] },
      { number: 5, cells: [undefined, at("2028-02-29T00:00"), 0.25, "26:00:05"] },
      { number: 6, cells: [undefined, "TRUE", "#DIV/0!", 7] },
    ]);
  });

  test("a sheet is a table like any other", () => {
    const table = new Table(readWorkbook(fixture(), { sheet: "AÑO & <may>" }));
    expect([table.headings, table.number(1, 1)]).toEqual([["Due", "Count", "Takes"], 0.25]);
    expect(() => table.number(2, 1)).toThrow(/row 6, column C/);
    expect(() => readWorkbook(fixture(), { sheet: "Note" })).toThrow("did you mean `Notes`?");
  });

  test("a formula gives its stored value, and is refused without one", () => {
    const formulas = `<row r="1"><c r="A1"><f t="shared" ref="A1:B1" si="0">1+2</f><v>3</v></c><c r="B1"><f t="shared" si="0"/><v>4</v></c>
      <c r="C1" t="str"><f>"a"</f><v>a</v></c><c r="D1" t="str"><f>""</f><v></v></c><c r="E1" t="inlineStr"><is><t>b</t></is></c></row>`;
    expect(cellsOf(withSheet(formulas))).toEqual([[3, 4, "a", "", "b"]]);
    expect(() => cellsOf(fixture(), { sheet: "Unsaved" })).toThrow(/^row 2, column A: .*no stored value/);
    expect(cellsOf(fixture(), { sheet: "Unsaved", range: parseRange("A1") })).toEqual([[2]]);
  });

  test("a link over the whole sheet, cells without addresses, and no cells", () => {
    const link = '<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>';
    expect(cellsOf(withSheet('<row r="1"><c r="A1"><v>1</v></c></row>', link))).toEqual([[1]]);
    expect(cellsOf(withSheet("<row><c><v>1</v></c><c><v>2</v></c></row>"))).toEqual([[1, 2]]);
    expect(cellsOf(withSheet(""))).toEqual([]);
  });

  const farRight = (row: number) => `<row r="${row}"><c r="XFD${row}"><v>1</v></c></row>`;
  test.each([
    ["not an .xlsx", () => strToU8("a,b\n1,2\n")],
    ["not an .xlsx", () => zipSync({ "word/document.xml": strToU8("<a/>") })],
    ["password", () => new Uint8Array([0xd0, 0xcf, 0x11, 0xe0, 0, 0])],
    ["cut short", () => fixture().slice(0, -30)],
    ["50,000,000 bytes", () => new Uint8Array(50_000_001)],
    ["100,000,000 unpacked bytes", () => claiming(2e9, fixture())],
    ["damaged", () => claiming(100, withSheet(" ".repeat(1e6)))],
    ["damaged", () => withSheet('<row r="1"><c r="A1"><v>1,5</v></c></row>')],
    ["damaged", () => withSheet('<row r="1"><c r="A1" t="s"><v>999</v></c></row>')],
    ["damaged", () => withSheet('<row r="2000000"><c r="A2000000"><v>1</v></c></row>')],
    ["no stored value", () => withSheet('<row r="1"><c r="A1"><f>1+1</f></c></row>')],
    ["6,000,000 XML elements", () => withSheet("<".repeat(6e6))],
    ["10,000,000 cells", () => withSheet(Array.from({ length: 700 }, (_, row) => farRight(row + 1)).join(""))],
  ])("refusal %#: %s", (reason, make) => expect(() => readWorkbook(make())).toThrow(reason));

  test("a changed byte is refused, or changes no cell", () => {
    const whole = fixture();
    const expected = cellsOf(whole);
    const property = fc.property(fc.nat(whole.length - 1), fc.integer({ min: 1, max: 255 }), (index, bits) => {
      const read = () => cellsOf(whole.with(index, whole[index] ^ bits));
      let cells: unknown;
      try {
        cells = read();
      } catch (error) {
        expect(error).toBeInstanceOf(TableError);
        return;
      }
      expect(cells).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 150) });
  });
});

describe("writing", () => {
  test("numbers and text read back exactly, where they were put", () => {
    const row = [0.1 + 0.2, 1e21, -5e-324, undefined, "=1+1", " 007 ", "<b>&amp;", "_x0041_", "a\nb\u0001\r", '😀é"'];
    const bytes = writeWorkbook([{ name: "Plan", rows: [row, [Infinity]], top: 2, left: 1 }]);
    expect(readWorkbook(bytes).rows).toEqual([
      { number: 3, cells: [undefined, ...row] },
      { number: 4, cells: [undefined, "Infinity"] },
    ]);
    expect(strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"])).not.toContain("<f");
  });

  test("a sheet may be empty", () => expect(cellsOf(writeWorkbook([{ name: "A", rows: [], top: 1 }]))).toEqual([]));

  test("names are made legal and distinct", () => {
    const names = ["a/b", "A:B", "__proto__", "Plan(A scenario with a very long name, R12)"];
    const bytes = writeWorkbook(names.map((name, index) => ({ name, rows: [[index]] })));
    const legal = ["a_b", "A_B 2", "__proto__", "Plan(A scenario~long name, R12)"];
    expect(legal.map((sheet) => cellsOf(bytes, { sheet })[0][0])).toEqual([0, 1, 2, 3]);
  });

  test("thousands of sheets are all there", () => {
    const bytes = writeWorkbook(Array.from({ length: 3000 }, (_, index) => ({ name: `R&${index}`, rows: [[index]] })));
    expect(cellsOf(bytes, { sheet: "R&2999" })).toEqual([[2999]]);
    expect(() => writeWorkbook(new Array(65_001).fill({ name: "A", rows: [] }))).toThrow("at most 65,000 sheets");
  });

  test("what a sheet cannot hold is refused", () => {
    expect(() => writeWorkbook([{ name: "A", rows: [[1, 2]], left: 16_383 }])).toThrow("16,384 columns");
    expect(() => writeWorkbook([{ name: "A", rows: [["x".repeat(32_768)]] }])).toThrow(/^row 1, column A/);
  });
});
