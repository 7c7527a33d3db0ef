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
