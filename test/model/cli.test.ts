import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { cli, scratchFolder } from "../support/cli.js";
import { jobs, startingWith } from "./support/models.js";

const shop = "examples/job-shop.sim";
const simulate = (cwd: string, ...args: string[]) => cli(["simulate", ...args], { cwd });

test("the example shop prints its messages and tables", () => {
  const { status, stdout, stderr } = cli(["simulate", shop]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(
    /^Hour {2}8: .*The run ended at 2400 min\..*\nMill +4800 +2 .*\nFitter .*\nRush_Order .*\nRush lead time /s,
  );
});

test("--json prints the result of run, and nothing else", () => {
  const flags = [
    "--seed",
    "0",
    "--replications",
    "2",
    "--scenario",
    "third_mill",
    "--set",
    "Rush_Gap=30",
    "--run",
    "9 hr",
  ];
  const options = { seed: 0, replications: 2, scenario: "Third_Mill", set: { Rush_Gap: 30 }, runLength: 540 };
  expect(JSON.parse(cli(["simulate", shop, "--json", ...flags]).stdout)).toEqual(
    compileModel(readFileSync(shop)).run(options),
  );
});

test.each([
  [["--set", "Mills=9"], 1, "from 1 to 6"],
  [["--set", "Lathes=1"], 1, "It has Mills, Machinists, Rush_Gap."],
  [["--set", "Mills"], 2, "NAME=TEXT"],
  [["--run", "soon"], 2, "run length"],
  [["--seed", "x"], 2, "whole number"],
])("%j is refused", (flags, status, message) => {
  expect(cli(["simulate", shop, ...flags])).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test("a fault is shown with its line, after the output so far", () => {
  const folder = scratchFolder({ "m.sim": startingWith('DISPLAY "so far"\nDISPLAY 1 / 0') });
  const { status, stdout, stderr } = simulate(folder, "m.sim");
  expect([status, stdout]).toEqual([1, "so far\n"]);
  expect(stderr).toMatch(/^m\.sim:4:9: error\[division-by-zero\].*\n {2}4 \| DISPLAY 1 \/ 0\n/);
});

test("a deadlock is a warning", () => {
  const { status, stderr } = cli(["simulate", "-"], { input: jobs("resource R", { A: [0, "GET 2 R"] }) });
  expect([status, stderr]).toEqual([0, expect.stringContaining("warning[deadlock]")]);
});

test("check takes models", () => {
  const folder = scratchFolder({ "bad.sim": "run Long" });
  const { status, stdout } = cli(["check", shop, join(folder, "bad.sim"), "--json"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, [{ code: "unknown-name", line: 1, column: 5 }]]);
});

test("files are found beside the model, and externals in a module", () => {
  const declarations = 'file In read "data\\in.txt"\nfile Out write "results/out.csv"\nvariable X real';
  const folder = scratchFolder({
    "shop/m.sim": startingWith('READ In, X WRITELINE Out, XSUB(In, "twice", X)', declarations),
    "shop/data/in.txt": Buffer.from("\uFEFF21", "utf16le"),
    "lib.mjs": "export const twice = (x) => 2 * x;",
  });
  expect(simulate(folder, "shop/m.sim", "--externals", "lib.mjs").status).toBe(0);
  expect(readFileSync(join(folder, "shop/results/out.csv"), "utf8")).toBe("42\n");
});

test.each([
  ["../out.txt", "outside the model's folder"],
  ["up/out.txt", "outside the model's folder"],
  ["m.sim", "it is the input"],
  ["./in.txt", "the model reads it"],
  ["alias.txt", "the model reads it"],
  [".", "not a regular file"],
])("writing %s is refused before the run", (path, reason) => {
  const model = startingWith('DISPLAY "ran" XWRITE Out, 1', `file In read "in.txt"\nfile Out write "${path}"`);
  const folder = scratchFolder({ "shop/m.sim": model, "shop/in.txt": "1" });
  symlinkSync("..", join(folder, "shop/up"));
  symlinkSync("in.txt", join(folder, "shop/alias.txt"));
  expect(simulate(folder, "shop/m.sim")).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
  expect(simulate(folder, "shop/m.sim", "--allow-outside").status).toBe(reason.startsWith("outside") ? 0 : 1);
  expect(existsSync(join(folder, "out.txt"))).toBe(reason.startsWith("outside"));
});

test("a run that fails leaves its files as they were", () => {
  const folder = scratchFolder({
    "m.sim": startingWith("XWRITE Out, 1 DISPLAY 1 / 0", 'file Out write "out.txt"'),
    "out.txt": "old",
  });
  expect(simulate(folder, "m.sim").status).toBe(1);
  expect(readFileSync(join(folder, "out.txt"), "utf8")).toBe("old");
});
