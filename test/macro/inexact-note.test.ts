import { expect, test, vi } from "vitest";
import { noteIfInexact } from "../../src/cli/values.js";
import { compile } from "../../src/index.js";

function notesAfter(source: string) {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  noteIfInexact(Object.values(compile(source).run()));
  const notes = printed.mock.calls.flat();
  printed.mockRestore();
  return notes;
}

test("a small remainder of a rounded product is noted, once", () => {
  expect(notesAfter("r = 1000000006\nx = mod(r * r, 1000000007)")).toEqual([expect.stringContaining("mulmod")]);
  expect(notesAfter("r = 1000000006\nx = mulmod(r, r, 1000000007) + mod(r * 1000.5, 7)")).toEqual([]);
});
