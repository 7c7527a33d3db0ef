import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, cliPath, root, scratchFolder } from "../support/cli.js";
import { cliHere } from "../support/dispatch.js";

const line = "macro Line\n    $1 + $2 * @1\nend_macro\n";
const square = "macro Square\n    first : $1\n    &0 * &0\nend_macro\n";
const ok = (stdout) => ({ status: 0, stdout, stderr: "" });
const inShell = (command) =>
  execFileSync("sh", ["-c", command, process.execPath, cliPath], { cwd: root, encoding: "utf8" });

describe("run", () => {
  const source = `${line}a = mexec(Line, 2, 1, 10)\na + 1\nb = 1 / 0`;

  test.each([[["run", "a.hmd"]], [["a.hmd"]], [["run", "-"]], [["-"]], [["--no-optimize", "a.hmd"]]])(
    "mexec %j",
    (args) => {
      expect(cli(args, { cwd: scratchFolder({ "a.hmd": source }), input: source })).toEqual(
        ok("a = 21\na + 1 = 22\nb = Infinity\n"),
      );
    },
  );

  test("--json prints the variables, and spells out what JSON has no number for", () => {
    expect(JSON.parse(cli(["run", "-", "--json"], { input: source }).stdout)).toEqual({ a: 21, b: "Infinity" });
  });

  test("--json keeps the sign of zero", () => {
    expect(JSON.parse(cli(["run", "-", "--json"], { input: "z = -0" }).stdout)).toEqual({ z: -0 });
  });

  test("a run-time error follows the results so far, with a code frame", () => {
    const { status, stdout, stderr } = cli(["-"], { input: `${square}a = 1\nb = mexec(Square, 0.1, 2)` });
    expect([status, stdout]).toEqual([1, "a = 1\n"]);
    expect(stderr).toMatch(
      /^<stdin>:6:5: error\[diverged\]: Square: .*\n {2}6 \| b = mexec\(Square, 0.1, 2\)\n {4}\| {5}\^\n$/,
    );
  });

  test("warnings go to standard error", () => {
    const { status, stdout, stderr } = cli(["-"], { input: "macro M\n_A\nend_macro\nx = 1" });
    expect([status, stdout, stderr]).toEqual([0, "x = 1\n", expect.stringContaining("warning[stack-never-pushed]")]);
  });
});

describe("call", () => {
  test.each([
    [["3", "1", "2"], "7"],
    [["1", "-1", "-2.5E1"], "-26"],
    [["1", "\u20131e\u20133", "0"], "-0.001"],
    [["1", "-.5", "-Infinity"], "-Infinity"],
    [["1", "-pi", "-sqrt(0)"], `${-Math.PI}`],
    [["1", "-e-pi", "0"], `${-Math.E - Math.PI}`],
    [["1", "--", "-1", "-2"], "-3"],
  ])("Line %j", (args, expected) => {
    expect(cli(["call", "-", "Line", ...args], { input: line })).toEqual(ok(`${expected}\n`));
  });

  test("the name of a file keeps the hyphen that it starts with", async () => {
    const cwd = scratchFolder({ "-1.hmd": line, "-2.csv": "x1,x2\n1,2\n" });
    const swept = await cliHere(["sweep", "--input", "-2.csv", "--", "-1.hmd", "Line", "3"], { cwd });
    expect(swept).toEqual(ok("x1,x2,result\n1,2,7\n"));
  });

  test("--trace prints a table, and then the result", () => {
    const { stdout } = cli(["call", "-", "Square", "2", "-3", "--trace"], { input: square });
    expect(
      stdout
        .trim()
        .split("\n")
        .map((row) => row.trim().replace(/ +/g, " ")),
    ).toEqual(["iteration @0 %0 line value state", "1 0 2 2 -3 -3", "2 1 1 3 9 9", "9"]);
  });

  test("--trace of a trillion iterations can be piped into head", () => {
    const output = inShell('"$0" "$1" call examples/series.hmd Basel 1e12 --trace 2>&1 | head -n 3');
    expect(output).toMatch(/^.*\n.* 1\n.* 1\.25\n$/);
  });
});

describe("sweep", () => {
  test("prints a grid as CSV", () => {
    const rows = ["x1,x2,result", "-1,0,-1", "-1,0.5,0", "-1,1,1", "1,0,1", "1,0.5,2", "1,1,3", ""];
    expect(cli(["sweep", "-", "Line", "2", "-1:1:2", "0:1:3"], { input: line })).toEqual(ok(rows.join("\n")));
  });

  test("gets every row of a long range right", () => {
    const rows = cli(["sweep", "-", "Line", "1", "0:100000:100001", "1"], { input: line })
      .stdout.trim()
      .split("\n")
      .slice(1);
    expect(rows.length).toBe(100_001);
    expect(rows.filter((row, index) => row !== `${index},1,${index + 1}`)).toEqual([]);
  });

  test("streams", () => {
    expect(inShell('"$0" "$1" sweep examples/chaos.hmd Orbit 1 0:1:1e15 2>&1 | head -n 2')).toBe(
      "rate,result\n0,0.5\n",
    );
  });

  test("prints the rows before one that fails, and names that one", () => {
    const { status, stdout, stderr } = cli(["sweep", "-", "Square", "0.5", "0:2:5"], { input: square });
    expect([status, stdout]).toEqual([1, "x1,result\n0,0\n0.5,0.25\n1,1\n"]);
    expect(stderr).toMatch(/at iteration \d+ \(row 4: 1\.5\)\n/);
  });
});

describe("check", () => {
  const files = { "good.hmd": line, "bad.hmd": "macro M\nsine : 1\n&2\nend_macro" };

  test("is silent on a good file, and runs nothing", () => {
    expect(cli(["check", "-"], { input: `${square}mexec(Square, -1, 1)` })).toEqual(ok(""));
  });

  test("reports on every file", () => {
    const { status, stdout, stderr } = cli(["check", "gone.hmd", "bad.hmd", "good.hmd"], { cwd: scratchFolder(files) });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/cannot read gone\.hmd.*bad\.hmd:2:1.*bad\.hmd:3:1.*2 errors, 0 warnings\n$/s);
  });

  test("takes a folder, and a model that an editor has saved with .txt", () => {
    const cwd = scratchFolder({ ...files, "shop.sim.txt": "entity Part\nlocation Saw" });
    const { status, stderr } = cli(["check", ".", "shop.sim.txt"], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^bad\.hmd:2:1.*2 errors, 0 warnings\n$/s)]);
  });

  test("--json --strict", () => {
    const { status, stdout } = cli(["check", "--json", "--strict", "-"], { input: "macro M\n(1)\nend_macro" });
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      [{ severity: "error", code: "strict-extension", line: 2, column: 1 }],
    ]);
  });
});

test("--version and --help", () => {
  expect(cli(["--version"])).toEqual(ok(`${JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version}\n`));
  expect(cli(["--help"])).toEqual(ok(expect.stringMatching(/run .*call .*sweep .*check /s)));
});

test.each([
  [[], 2, /Usage/],
  [["rnu", "x"], 2, /unknown command 'rnu'/],
  [["run"], 2, /missing required argument/],
  [["run", "-", "--fast"], 2, /unknown option/],
  [["run", "-", "--max-iterations", "0"], 2, /whole number/],
  [["call", "-", "Line", "ten"], 2, /the stop must be a number/],
  [["call", "-", "Line", "1", "0x10", ""], 2, /argument \$1 must be a number/],
  [["call", "-", "Line", "1", "0,5"], 2, /decimal comma/],
  [["call", "-", "Line", "1,000,000"], 2, /thousands separators/],
  [["run", "-", "--max-iterations", "1,000,000"], 2, /thousands separators/],
  [["sweep", "-", "Line", "1", "0:1:0.1"], 2, /not a step: try `0:1:11`/],
  [["sweep", "-", "Line", "1", "0:10:1"], 2, /not a step: try `0:10:11`/],
  [["sweep", "-", "Line", "1", "10:0:-2"], 2, /not a step: try `10:0:6`/],
  [["sweep", "-", "Line", "1", "0:1"], 2, /from:to:count/],
  [["sweep", "-", "Line", "1", "0:1:0"], 2, /whole count/],
  [["run", "missing.hmd"], 1, /cannot read missing\.hmd: no such file/],
  [["examples/job-shop.sim"], 2, /mexec simulate/],
  [["examples/brackets.txt"], 2, /mexec simulate/],
  [["run", "examples"], 1, /it is a folder/],
  [["run", "/dev/zero"], 1, /file-too-large/],
  [["call", "-", "line", "1"], 1, /did you mean `Line`/],
  [["call", "-", "Line", "1", "1"], 1, /missing-argument/],
  [["sweep", "-", "Line", "-1", "1", "1"], 1, /invalid-stop/],
  [["call", "-", "Line", "11", "1", "1", "--max-iterations", "10"], 1, /iteration-limit/],
])("mexec %j exits with %i", (args, status, message) => {
  const result = cli(args, { input: line });
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test.each([
  ["call - Line 1 1 1 -trace", "unknown option '-trace'"],
  ["sweep - Line 1 0:1:2 1 -o out.csv", "unknown option '-o'"],
  ["call - Line 1 1 1 \u2013trace", "a flag starts with two hyphens"],
  ["call - Line 1 1 1 --max-iterations -1", "argument '-1' is invalid"],
  ["call - Line 1 2pi", "`2pi`; expected the end of the value, but found `pi`\n"],
  ["line.hmd Line 10", "use `mexec call FILE MACRO STOP`"],
  ["simulate - --seed -1", "from 0 to 2^53 - 1"],
  ["simulate - --seed=", "from 0 to 2^53 - 1"],
])("mexec %s is told what is wrong", async (words, message) => {
  const ended = await cliHere(words.split(" "), { input: line });
  expect(ended).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a time that looks like a time of day gets a note", () => {
  const flags = ["--run", "8:00", "--events", "e.csv", "--from", "0:01:00", "--to", "11:30"];
  const { status, stderr } = cli(["simulate", join(root, "fixtures/models/press.sim"), ...flags], {
    cwd: scratchFolder(),
  });
  expect([status, stderr.match(/\S+ \S+(?= is read as minutes and seconds)/g)]).toEqual([
    0,
    ["--to 11:30", "--run 8:00"],
  ]);
});
