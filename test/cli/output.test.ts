import { afterEach, expect, test, vi } from "vitest";
import { toJson, writeLines } from "../../src/cli/output.js";

afterEach(() => vi.restoreAllMocks());

test("JSON is laid out as JSON.stringify does it", () => {
  const data = { 'a"\n': [1.5, null, undefined, [], {}, { b: [true, "\u2028\\"] }], gone: undefined, big: 1e21 };
  expect(toJson(data)).toBe(`${JSON.stringify(data, null, 2)}\n`);
});

test("JSON keeps every number", () => {
  expect(JSON.parse(toJson([-0, { x: -0 }, NaN, -Infinity]))).toEqual([-0, { x: -0 }, "NaN", "-Infinity"]);
});

test.each([
  [0, ["a\n", "b\nc\n"]],
  [60, ["a\n", "b\n", "c\n"]],
])("lines that take %i ms on a mock clock are written as %j", async (milliseconds, expected) => {
  let now = 0;
  vi.spyOn(Date, "now").mockImplementation(() => now);
  const write = vi.spyOn(process.stdout, "write").mockImplementation((_text, done) => done());
  function* lines() {
    for (const line of "abc") {
      now += milliseconds;
      yield line;
    }
  }
  await writeLines(lines());
  expect(write.mock.calls.map(([text]) => text).filter(Boolean)).toEqual(expected);
});
