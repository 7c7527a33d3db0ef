import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CompileError, check } from "../../src/index.js";
import { backends } from "./support/backends.js";

// Worked cases that are kept outside the project. `.ci/run` says where they are, if they are there.
const folder = process.env.MEXEC_SHARED;
const cases = folder ? JSON.parse(readFileSync(join(folder, "cases/macros.json"), "utf8")) : [];

test.skipIf(!folder)("no worked case is warned of", () => {
  const valid = cases.filter(({ error }) => error !== "compile");
  expect(valid.flatMap(({ name, source }) => check(source).map(({ code }) => `${name}: ${code}`))).toEqual([]);
});

describe.skipIf(!folder).each(backends)("outside cases: %s", (_name, load) => {
  test.each(cases)("$name", async ({ source, stop, args, expected, tolerance, error }) => {
    if (error === "compile") return expect(load(source)).rejects.toThrow(CompileError);
    const { M } = (await load(source)).macros;
    if (error === "run") expect(() => M(stop, ...args)).toThrow(expect.objectContaining({ name: "MacroError" }));
    else if (tolerance) expect(Math.abs(M(stop, ...args) / expected - 1)).toBeLessThanOrEqual(tolerance);
    else expect(M(stop, ...args)).toBe(expected);
  });
});
