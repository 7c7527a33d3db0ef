import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { compileModel, transpileModel } from "../../src/model/index.js";

test("the code of a small model", async () => {
  const { code } = compileModel(readFileSync("fixtures/models/press.sim"), { filename: "press.sim" });
  await expect(code).toMatchFileSnapshot("../../fixtures/models/press.snap.js");
});

/** One part goes through a station for each piece of logic. */
function lineOf(logics: string[], declarations = "") {
  const stations = logics.map(
    (logic, index) => `location S${index}
      process Part at S${index}\n${logic}\nrouting 1\nPart to ${index + 1 < logics.length ? `S${index + 1}` : "EXIT"}\nend_process`,
  );
  return compileModel(
    [...stations, "entity Part", "arrival Part at S0 every 1 occurrences 1", declarations].join("\n"),
  );
}

test.each([
  ["WAIT 2", 2, false],
  ["USE Crane FOR 2", 2, false],
  ["IF CLOCK() = 0 THEN WAIT 2 ELSE WAIT 3", 2, false],
  ["IF CLOCK() > 0 THEN WAIT 2", 0, false],
  ["WAIT 2 WAIT 3", 5, false],
  ["INT i = 2 WHILE i < 5 DO BEGIN WAIT i INC i END", 9, false],
  ["INT i WHILE 1 = 1 DO BEGIN WAIT 2 INC i IF i = 3 THEN RETURN END", 6, false],
  ["INT i\nAgain:\nWAIT 1 WHILE i < 9 DO BEGIN INC i IF i = 4 THEN GOTO Again END WAIT i", 11, false],
  ["WAIT Slow()", 3, true],
  ["IF Slow() = 2 THEN WAIT 4", 5, true],
  ["WHILE CLOCK() < 5 DO WAIT 2", 6, false],
])("%s takes %d, and is a generator only if it can wait within a statement", (logic, time, isGenerator) => {
  const model = lineOf([logic], "resource Crane\nsubroutine Slow() returns real\nWAIT 1 RETURN 2\nend_subroutine");
  expect(model.run().replications[0].clock).toBe(time);
  expect(model.code.includes("function operation")).toBe(isGenerator);
});

test("sections that share a function keep their own numbers, and their own places in errors", () => {
  const stations = Array.from({ length: 20 }, (_, index) => index + 1);
  const model = lineOf(stations.map((number) => `WAIT ${number} WAIT 1`));
  expect(model.code.match(/return arrive\(/g)).toHaveLength(1);
  expect(model.run().replications[0].clock).toBe((20 * 21) / 2 + 20);

  // The 11th station is reached at 10, and its logic is on line 10 * 6 + 3.
  const faulty = lineOf(stations.map(() => "WAIT 1 + 0 / (10 - CLOCK())"));
  expect(() => faulty.run()).toThrow(/:63:/);
});

test("generators are made once for all replications, and alike ones share a function and keep their own elements", () => {
  const numbers = Array.from({ length: 20 }, (_, index) => index + 1);
  const declarations = numbers.map(
    (n) => `variable V${n} integer\nsubroutine W${n}()\nWAIT ${n} V${n} = CLOCK()\nend_subroutine`,
  );
  const model = lineOf([`${numbers.map((n) => `ACTIVATE W${n}()`).join(" ")} WAIT 99`], declarations.join("\n"));
  expect(model.code.match(/function ?\*/g)).toHaveLength(1);
  expect(model.code.search(/function ?\*/)).toBeLessThan(model.code.indexOf("(sim, task, parameters) =>"));
  for (const { variables } of model.run({ replications: 2 }).replications) {
    expect(Object.values(variables).map(({ value }) => value)).toEqual(numbers);
  }
});

test("a precompiled M/M/1 queue carries nothing of the features that it does not use", () => {
  const { code } = transpileModel(readFileSync("fixtures/models/queue.sim"));
  expect(code).not.toMatch(/ResourceUnit|Deadlock|fallDue|Docks|RoutingBlock/);
  expect(gzipSync(transformSync(code, { minify: true, format: "esm" }).code).length).toBeLessThan(16_000);
});
