import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { brokenFile, constantFile, mathFile } from "../support/modules.js";
import { answer, imports, mapOnThreads, project, question, requires, run, tool } from "./support.js";

const passing = `test("answers", () => expect(${question}).toBe("${answer}"));`;
// The error comes from a helper. The file is long, so each line of the generated code has a namesake in it.
const failing = 'test("fails", () => { Ratio(2, 0.5); });';
const longFile = `${mathFile}${"# unrelated\n".repeat(300)}`;

function expectFrameOfFact(report: string) {
  expect(report).toMatch(/2 ?\| macro Fact\n +\| +\^/);
  expect(report).not.toContain("# unrelated");
  // Fact, Ratio, and the clause that calls one from the other.
  expect(new Set(report.match(/(?<=long\.hmd:)\d+/g))).toEqual(new Set(["2", "9", "12"]));
}

function jest(folder, ...nodeFlags) {
  const args = [join(tool("jest"), "bin/jest.js"), "--runInBand", "--no-watchman", "--cacheDirectory=.cache"];
  return run(process.execPath, [...nodeFlags, ...args], folder);
}
const withTransform = (options = {}) =>
  JSON.stringify({ jest: { transform: { "\\.(hmd|sim)$": ["mexec/jest", options], "\\.[jt]sx?$": "babel-jest" } } });

test("a default Jest requires the library, whose two languages share their error class", () => {
  const folder = project({
    "package.json": "{}",
    "a.test.js": `const { readFileSync } = require("node:fs");
      const { compile, CompileError } = require("mexec"), { compileModel } = require("mexec/model");
      const { Fact } = compile(readFileSync("math.hmd")).macros, press = compileModel(readFileSync("press.sim"));
      ${passing}
      test("errors", () => expect(() => compileModel("?")).toThrow(CompileError));
      test("threads", async () => { const { createPool } = require("mexec/parallel"); ${mapOnThreads} }, 100_000);`,
  });
  expect(jest(folder)).toMatchObject({
    status: 0,
    stdout: "3,6,9 3,6,9\n",
    stderr: expect.stringContaining("3 passed"),
  });
});

test("Jest's transform loads both languages, and its cache follows the bytes and the options", () => {
  const folder = project({
    "package.json": withTransform(),
    "wide.hmd": Buffer.from(`\uFEFF${constantFile(1)}`, "utf16le"),
    "a.test.js": `${requires} ${passing} const { Value } = require("./wide.hmd");
      test("errors", () => expect(() => press.run({ set: { Cell: 3 } })).toThrow(require("mexec/model").SimulationError));
      process.stdout.write(Value(1) + " " + typeof Value.map);`,
  });
  expect(jest(folder)).toMatchObject({ status: 0, stdout: "1 undefined" });
  writeFileSync(join(folder, "wide.hmd"), constantFile(2));
  expect(jest(folder)).toMatchObject({ status: 0, stdout: "2 undefined" });
  writeFileSync(join(folder, "package.json"), withTransform({ batch: true }));
  expect(jest(folder)).toMatchObject({ status: 0, stdout: "2 function" });
});

test("Jest's transform serves ES modules too", () => {
  const folder = project({
    "package.json": withTransform().replace('"transform"', '"extensionsToTreatAsEsm":[".hmd",".sim"],$&'),
    "a.test.mjs": `${imports} ${passing}`,
  });
  expect(jest(folder, "--experimental-vm-modules")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("1 passed"),
  });
});

test("Jest shows the macro that failed, and a compile error at its place", () => {
  const { stderr } = jest(
    project({
      "package.json": withTransform(),
      "long.hmd": longFile,
      "bad.hmd": brokenFile,
      "a.test.js": `const { Ratio } = require("./long.hmd"); ${failing}`,
      "b.test.js": 'require("./bad.hmd");',
    }),
  );
  expectFrameOfFact(stderr);
  expect(stderr).toContain("bad.hmd:2:8: error[");
});

test("Vitest loads both languages, and shows the macro that failed", () => {
  const files = {
    "vitest.config.mjs":
      'import mexec from "mexec/vite"; export default { plugins: [mexec()], test: { globals: true } };',
    "long.hmd": longFile,
    "a.test.js": `${imports} import { Ratio } from "./long.hmd"; ${passing} ${failing}`,
  };
  const { stdout, stderr } = run(
    process.execPath,
    [join(tool("vitest"), "vitest.mjs"), "run"],
    project(files, { vite: "vite" }),
  );
  expect(stdout).toContain("1 failed | 1 passed");
  expectFrameOfFact(stderr);
});
