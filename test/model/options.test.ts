import { expect, test } from "vitest";
import { checkModel, compileModel, transpileModel } from "../../src/model/index.js";
import { cli } from "../support/cli.js";
import { startingWith } from "./support/models.js";

const source = startingWith("DISPLAY 1");

test.each([
  ["run", { replication: 3 }, "run has no option `replication`. It has seed, replications,"],
  ["run", { scenarios: ["A", "B"] }, "run has no option `scenarios`"],
  ["compare", { scenario: "A" }, "compare has no option `scenario`"],
  ["run", { constructor: 1 }, "run has no option `constructor`"],
  ["run", null, "The options must be a plain object."],
  ["run", 7, "The options must be a plain object."],
  ["run", { set: new Map([["Clerks", 2]]) }, "set must be a plain object."],
  ["run", { set: "Clerks=2" }, "set must be a plain object."],
  ["run", { timeline: "false" }, "timeline must be a boolean."],
  ["run", { replications: "3" }, "replications must be a whole number from 1 to 100000, not this string."],
  ["run", { seed: Symbol() }, "not this symbol."],
  ["run", { writeFile: "out.csv" }, "writeFile must be a function."],
])("%s(%o) is refused", (method, options, message) => {
  expect(() => compileModel(source)[method](options)).toThrow(
    expect.objectContaining({ code: "invalid-option", message: expect.stringContaining(message) }),
  );
});

test.each([compileModel, checkModel, transpileModel])("%o refuses a misspelt or mistyped option", (compiler) => {
  expect(() => compiler(source, { filenam: "a.sim" })).toThrow(
    "There is no option `filenam`; did you mean `filename`?",
  );
  expect(() => compiler(source, { filename: 1 })).toThrow("The option filename must be a string.");
  expect(() => compiler(source, "a.sim")).toThrow("The options must be an object.");
});

test.each([
  ["--run 8 hr", "'hr' is one argument too many for 'simulate'"],
  ["--set A=1 B=2", "'B=2' is one argument too many"],
  ["--threads 0", "from 1 to 256."],
  ["--threads 257", "from 1 to 256."],
  ["--replications 100001", "from 1 to 100000."],
])("simulate %s is wrong usage", (flags, message) => {
  const { status, stderr } = cli(["simulate", "examples/job-shop.sim", ...flags.split(" ")]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
