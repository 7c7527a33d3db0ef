import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readWorkbook, writeWorkbook } from "../../../src/table/workbook/index.js";
import { cli, scratchFolder } from "../../support/cli.js";

const counting = `
  entity Part
  location Dock
  array Count[1] integer keep
  file Orders arrivals "orders.csv"
  import Count from "start.xlsx"
  export Count to "out/count.xlsx"
  export Count to "count.csv" final
  process Part at Dock\nINC Count[1]\nrouting 1\nPart to EXIT\nend_process`;

test("tables are read and written, and kept arrays go through the replications in order", () => {
  const cwd = scratchFolder({
    "m.sim": counting,
    "orders.csv": Buffer.from(
      "\uFEFFEntity;Location;Quantity;First;Occurrences;Every\r\nPart;Dock;1;0,5;3;E(2)\r\n",
      "utf16le",
    ),
    "start.xlsx": writeWorkbook([{ name: "S", rows: [["Count"], [100]] }]),
  });
  const { status, stdout, stderr } = cli(["simulate", "m.sim", "--replications", "4", "--threads", "2", "--json"], {
    cwd,
  });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^note: one thread.*\n.*warning\[kept-array\].*\n$/)]);
  expect(JSON.parse(stdout)).not.toHaveProperty("workbooks");
  expect(readFileSync(join(cwd, "count.csv"), "utf8")).toBe("112\n");
  const { rows } = readWorkbook(readFileSync(join(cwd, "out/count.xlsx")), { sheet: "Count(S1, R2)" });
  expect(rows).toEqual([{ number: 1, cells: [106] }]);
});

test.each([
  ['export T to "./in.csv"', "the model reads it as in.csv"],
  ['export T to "link.csv"', "the model reads it as in.csv"],
  ['export T to "../out.csv"', "outside the model's folder"],
  ['file F arrivals "../orders.csv"', "outside the model's folder"],
  ['export T to "out.csv"\ntermination\nT[1] = 1 / 0\nend_termination', "Division by zero"],
  ['parameter Path = "out.csv"\nscenario S\nPath = "./in.csv"\nend_scenario\nexport T to Path', "reads it as in.csv"],
  ['parameter Path = "o.csv"\nscenario S\nPath = "../o.csv"\nend_scenario\nfile F arrivals Path', "outside"],
])("%j writes nothing", (lines, message) => {
  const cwd = scratchFolder({ "m.sim": `array T[1] real\nimport T from "in.csv"\n${lines}`, "in.csv": "1\r\n" });
  symlinkSync("in.csv", join(cwd, "link.csv"));
  const flags = lines.includes("scenario") ? ["--scenario", "S"] : [];
  expect(cli(["simulate", "m.sim", ...flags], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect([readdirSync(cwd).length, readFileSync(join(cwd, "in.csv"), "utf8")]).toEqual([3, "1\r\n"]);
});

test("check reads a model's tables, and outside its folder only if it may", () => {
  const cwd = scratchFolder({
    "plant/m.sim": 'array A[2] real\nimport A from "a.xlsx" columns "x"\narray B[1] real\nimport B from "../b.csv"',
    "plant/a.xlsx": writeWorkbook([{ name: "S", rows: [["x"], [1], ["two"]] }]),
    "b.csv": "1\n2",
  });
  const check = (...flags) => {
    const { status, stdout } = cli(["check", "plant", "--json", ...flags], { cwd });
    return [status, ...JSON.parse(stdout).map(({ line, severity, message }) => `${line} ${severity} ${message}`)];
  };
  const ofA = expect.stringMatching(/^2 error Cannot read a.xlsx: row 3, column A/);
  expect(check()).toEqual([1, ofA, expect.stringMatching(/^4 warning .*outside the model's folder/)]);
  expect(check("--allow-outside")).toEqual([1, ofA, expect.stringMatching(/^4 error .*too much data/)]);
});
