import { spawnSync } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readWorkbook } from "../../src/table/workbook/index.js";
import { cli, cliPath, scratchFolder } from "../support/cli.js";

const read = (folder, name) => readFileSync(join(folder, name), "utf8");
const starting = (logic, more = "") => `variable I integer\n${more}\ninitialization\n${logic}\nend_initialization\n`;

/** `mexec` stands for the command. */
function inShell(cwd, script) {
  const command = script.replace("mexec", '"$0" "$1"');
  return spawnSync("sh", ["-c", command, process.execPath, cliPath], { cwd, encoding: "utf8", timeout: 100_000 });
}

describe.skipIf(process.platform === "win32")("when the reader of the output leaves", () => {
  const talk = 'WHILE I < 20000 DO { INC I DISPLAY "more than a pipe holds" }';

  test.each([
    ["simulate m.sim --report out.html", "out.html", "</html>"],
    ["simulate m.sim --replications 3 --csv . 2>&1", "summary.csv", "scenario"],
    ["simulate m.sim --events out.csv", "out.csv", "replication,clock"],
    ["simulate export.sim", "out.csv", "7\n"],
    ["sweep m.hmd M 1 0:1:20000 --json --plot out.svg", "out.svg", "</svg>"],
    ["call m.hmd M 20000 1 --sequence --json --plot out.svg", "out.svg", "</svg>"],
  ])("`%s` still writes its file", (command, name, text) => {
    const cwd = scratchFolder({
      "m.sim": starting(talk),
      "export.sim": starting(talk, 'array A[1] real = 7\nexport A to "out.csv"'),
      "m.hmd": "macro M\n$1\nend_macro",
      [name]: "old",
    });
    inShell(cwd, `{ mexec ${command}; echo $? > status; } | head -n 1`);
    expect(read(cwd, "status")).toBe("0\n");
    expect(read(cwd, name)).toContain(text);
  });
});

/** Runs the command with functions of `node:fs` that fail for some paths, as they do for a file that is locked. */
function withFailing(cwd, failures: Record<string, [pattern: string, code: string]>, args) {
  const script = `const fs = require("node:fs");
    for (const [name, [pattern, code]] of Object.entries(${JSON.stringify(failures)})) {
      const real = fs[name];
      fs[name] = (...args) => {
        if (args.some((arg) => new RegExp(pattern).test(arg))) throw Object.assign(new Error("locked"), { code });
        return real(...args);
      };
    }`;
  const preload = join(scratchFolder({ "fail.cjs": script }), "fail.cjs");
  return spawnSync(process.execPath, ["-r", preload, cliPath, ...args], { cwd, encoding: "utf8" });
}

test.each([
  ["with", {}],
  ["without", { linkSync: [".", "EPERM"] }],
])("a file that cannot be replaced leaves all the old ones and no new one, %s hard links", (_, more) => {
  const old = { "m.sim": starting("I = 1"), "r.html": "old", "summary.csv": "old", "replications.csv": "old" };
  const cwd = scratchFolder(old);
  const failures = { renameSync: ["replications\\.csv$", "EPERM"], ...more };
  const { status, stderr } = withFailing(cwd, failures, ["simulate", "m.sim", "--csv", ".", "--report", "r.html"]);
  expect([status, stderr]).toEqual([1, "error: cannot write replications.csv: locked\n"]);
  expect(Object.fromEntries(readdirSync(cwd).map((name) => [name, read(cwd, name)]))).toEqual(old);
  expect(cli(["simulate", "m.sim", "--csv", "."], { cwd }).status).toBe(0);
  expect(readdirSync(cwd).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("a link to a file that is yet to be written stays, and is followed", () => {
  const cwd = scratchFolder({
    "model/m.sim": starting("I = 1"),
    "model/e.sim": 'array A[1] real\nexport A to "e.csv"',
  });
  symlinkSync("second", join(cwd, "first"));
  symlinkSync("model/r.html", join(cwd, "second"));
  expect(cli(["simulate", "model/m.sim", "--report", "first"], { cwd }).status).toBe(0);
  expect(["first", "second"].map((name) => lstatSync(join(cwd, name)).isSymbolicLink())).toEqual([true, true]);
  expect(read(cwd, "model/r.html")).toContain("</html>");

  symlinkSync("../elsewhere.csv", join(cwd, "model/e.csv"));
  expect(cli(["simulate", "model/e.sim"], { cwd }).stderr).toContain("outside the model's folder");
});

describe.skipIf(process.platform === "win32")("before the run", () => {
  const files = { "m.sim": starting('DISPLAY "running"', 'array A[1] real\nexport A to "made/a.csv"'), "r.html": "" };

  test.each([
    ["--csv out --report out", "out: it is also the folder of out/"],
    ["--report made", "made: it is also the folder of made/a.csv"],
    ["--csv made/a.csv", "a.csv cannot be a folder, since it is an output too"],
    ["--events e --animate e/film.html", "e cannot be a folder"],
    ["--report r.html > r.html", "r.html: standard output goes there too"],
    ["--report loop", "loop: too many symbolic links"],
    ["--report loop/r.html", "too many symbolic links"],
    [`--report ${"r".repeat(300)}`, "name too long"],
  ])("%s is refused", (flags, message) => {
    const cwd = scratchFolder(files);
    symlinkSync("loop", join(cwd, "loop"));
    const refusal = { status: 1, stdout: "", stderr: expect.stringContaining(message) };
    expect(inShell(cwd, `mexec simulate m.sim ${flags}`)).toMatchObject(refusal);
    expect([readdirSync(cwd).sort(), read(cwd, "r.html")]).toEqual([["loop", "m.sim", "r.html"], ""]);
  });

  test("a file that is locked is refused", () => {
    const args = ["simulate", "m.sim", "--report", "r.html"];
    expect(withFailing(scratchFolder(files), { openSync: ["r\\.html$", "EBUSY"] }, args)).toMatchObject({
      stdout: "",
      stderr: "error: cannot write r.html: another program has it open\n",
    });
  });
});

describe("an export over a workbook", () => {
  const own = readFileSync("fixtures/workbooks/plan.xlsx");
  const files = { "m.sim": 'array A[1] real = 5\nexport A to "plan.xlsx"', "plan.xlsx": own };

  test("keeps the user's beside it, but not its own", () => {
    const cwd = scratchFolder(files);
    const bytesOf = (name) => readFileSync(join(cwd, name));
    expect(cli(["simulate", "m.sim"], { cwd }).stderr).toMatch(
      /^note: plan\.xlsx is replaced, .* as plan\.old\.xlsx\n$/,
    );
    expect(readWorkbook(bytesOf("plan.xlsx")).rows).toEqual([{ number: 1, cells: [5] }]);
    expect(cli(["simulate", "m.sim"], { cwd }).stderr).toBe("");

    const edited = bytesOf("plan.xlsx");
    edited[10] ^= 1;
    writeFileSync(join(cwd, "plan.xlsx"), edited);
    expect(cli(["simulate", "m.sim"], { cwd }).stderr).toContain("as plan.old-2.xlsx");
    expect([bytesOf("plan.old.xlsx"), bytesOf("plan.old-2.xlsx"), readdirSync(cwd).length]).toEqual([own, edited, 4]);
  });

  test.each(["plan\\.xlsx$", "r\\.html$"])("changes nothing if %s is locked", (pattern) => {
    const cwd = scratchFolder(files);
    const locked = { renameSync: [pattern, "EPERM"] };
    expect(withFailing(cwd, locked, ["simulate", "m.sim", "--report", "r.html"]).status).toBe(1);
    expect([readdirSync(cwd).sort(), readFileSync(join(cwd, "plan.xlsx"))]).toEqual([["m.sim", "plan.xlsx"], own]);
  });
});
