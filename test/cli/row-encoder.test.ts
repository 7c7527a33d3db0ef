import fc from "fast-check";
import { expect, test } from "vitest";
import { RowEncoder } from "../../src/cli/row-encoder.js";

const cell = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, NaN, -Infinity, -1.2345678901234567e-6));
const rows = fc
  .oneof(cell, fc.constantFrom(0, 0.1, 1e21))
  .chain((first) => fc.array(fc.tuple(fc.constantFrom(first, 0, 0.1), cell)));
const readers = {
  csv: (text) =>
    text
      .split("\n")
      .slice(0, -1)
      .map((line) => line.split(",").map(Number)),
  json: (text) => JSON.parse(`[${text.slice(1)}]`).map((row) => [Number(row.α), Number(row.b)]),
};

test.each(Object.entries(readers))("rows of %s read back bit for bit", (format, read) => {
  const encoder = new RowEncoder({ format, headings: ["α", "b"] });
  const property = fc.property(rows, (table) => {
    const columns = [0, 1].map((column) => Float64Array.from(table, (row) => row[column]));
    expect(read(Buffer.from(encoder.encode(columns, table.length)).toString())).toEqual(table);
  });
  fc.assert(property, { seed: 1, numRuns: 500, examples: [[[[-1.2345678901234567e-6, -1.2345678901234567e-6]]]] });
});
