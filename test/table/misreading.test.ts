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
