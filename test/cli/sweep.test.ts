import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, cliPath, scratchFolder } from "../support/cli.js";
import { cliHere } from "../support/dispatch.js";

const macros = `
macro Line(a, b)
    a + b * @1
end_macro
macro Square(x)
    first : x
    &0 * &0
end_macro
macro Polynomial(x, c[])
    &0 * x + c[@0]
end_macro
macro Pair
    var p = 0, q = 1
    p, q = q, p + q
end_macro
macro Halves(x)
    var half, result
    first : x
    half = &0 / 2
    result += 1
    &0 * &0
end_macro
macro Twice(result, stop)
    2 * result + stop
end_macro
macro Sum
    += @1
end_macro`;

/** Runs a command on `macros`. Its words are parted by spaces. With `built`, it is a process of the built command. */
async function mexec(words, { files = {}, input = "", built = false } = {}) {
  const [command, ...rest] = words.split(" ");
  // On a busy machine a short sweep can seem long, and only the built command can start threads.
  if (!built && command === "sweep") rest.unshift("--threads", "1");
  const cwd = scratchFolder({ "m.hmd": macros, ...files });
  const outcome = await (built ? cli : cliHere)([command, "m.hmd", ...rest], { cwd, input });
  return Object.defineProperty(outcome, "cwd", { value: cwd });
}
const ok = (rows) => ({ status: 0, stdout: `${rows.replaceAll(" ", "\n")}\n`, stderr: "" });

test.each([
  ["sweep Line 2 1:2:2 10", "a,b,result 1,10,21 2,10,22"],
  ["sweep Twice 1:2:2 1 0", "stop,result_,stop_,result 1,1,0,2 2,1,0,2"],
  ["sweep Sum 2:6:3", "stop,result 2,3 4,10 6,21"],
  ["call Sum 2:6:3", "stop,result 2,3 4,10 6,21"],
  ["sweep Square 0.25:0.5:2 0.5", "stop,x,result 0.25,0.5,0.0625 0.5,0.5,0.25"],
  ["sweep Line 1 -pi:pi:2 -1/4", `a,b,result ${-Math.PI},-0.25,${-Math.PI - 0.25} ${Math.PI},-0.25,${Math.PI - 0.25}`],
  ["call Line 2^2 sqrt(9) -e", `${3 - 4 * Math.E}`],
  ["call Polynomial 3 2 [1,0,-1]", "3"],
  ["sweep Polynomial 3 2:3:2 [1,0,-1]", "x,result 2,3 3,8"],
  ["sweep Line 4 0:1:2 1 --last 2", "a,b,iteration,state 0,1,3,3 0,1,4,4 1,1,3,4 1,1,4,5"],
  ["sweep Sum 1:2:2 --last 5", "stop,iteration,state 1,1,1 2,1,1 2,2,3"],
  ["sweep Line 5000001 0 1 --last 2", "a,b,iteration,state 0,1,5000000,5000000 0,1,5000001,5000001"],
  ["call Sum 3 --sequence", "iteration,state 1,1 2,3 3,6"],
  ["call Pair 4 --sequence", "iteration,state,p,q 1,0,1,1 2,0,1,2 3,0,2,3 4,0,3,5"],
])("mexec %s", async (words, rows) => {
  expect(await mexec(words)).toEqual(ok(rows));
});

test.each([
  ["call Line 1 1/0 0", { result: "Infinity" }],
  ["call Sum 0 --sequence", []],
  ["call Pair 1 --sequence", [{ iteration: 1, state: 0, p: 1, q: 1 }]],
  ["sweep Line 1 NaN -0", [{ a: "NaN", b: -0, result: "NaN" }]],
  ["sweep Square 0.5 1:2:2", [{ x: 1, result: 1 }]],
  ["sweep Square 0.5 2 --keep-going", [{ x: 2, result: null }]],
])("mexec %s --json", async (words, expected) => {
  expect(JSON.parse((await mexec(`${words} --json`)).stdout)).toEqual(expected);
});

test("a sequence streams, and one that fails has its rows so far", async () => {
  const { cwd, status, stdout, stderr } = await mexec("call Polynomial 3 2 [1,1] --sequence");
  expect([status, stdout, stderr]).toEqual([1, "iteration,state\n1,1\n2,3\n", expect.stringContaining("bad-index")]);
  const script = '"$0" "$1" call m.hmd Sum 1e15 --sequence 2>&1 | head -n 3';
  expect(`${execFileSync("sh", ["-c", script, process.execPath, cliPath], { cwd })}`).toBe(
    "iteration,state\n1,1\n2,3\n",
  );
});

describe("--input", () => {
  test.each([
    ["Line 2", "B,note,a\n10,x,1\n\n20,y,2\n", "a,b,result 1,10,21 2,20,42"],
    ["Line 2", "x2;x1\r\n0,5;1\r\n", "a,b,result 1,0.5,2"],
    ["Line 2", "B (%),a [m/s]\n10,1\n", "a,b,result 1,10,21"],
    ["Line 2", "b in kg;A $\n10;1\n", "a,b,result 1,10,21"],
    ["Line 2", "a,b\n", "a,b,result"],
    ["Line 2 _ 10", "1\n2\n", "a,b,result 1,10,21 2,10,22"],
    ["Line _ 1", "b,stop\n10,1\n10,2\n", "stop,a,b,result 1,1,10,11 2,1,10,21"],
    ["Square 1 --decimal comma", 'x\n"1,500"\n', "x,result 1.5,1.5"],
    ["Polynomial 3 [1,0,-1]", "x\n2\n", "x,result 2,3"],
  ])("%s with %j", async (words, input, rows) => {
    expect(await mexec(`sweep ${words} --input -`, { input })).toEqual(ok(rows));
  });

  test.each([
    ["x\n1\n\nten\n", /^error: in\.csv: row 4, column A \(`x`\): /],
    ["x\n1\n\n2\n", /error\[diverged\].*\(row 4: 2\)/],
  ])("prints the rows above a fault in %j, and names its row in the file", async (text, message) => {
    const outcome = await mexec("sweep Square 0.5 --input in.csv", { files: { "in.csv": text } });
    expect(outcome).toEqual({ status: 1, stdout: "x,result\n1,1\n", stderr: expect.stringMatching(message) });
  });
});

test.each([
  ["", "x,result\n2,\n1,1\n0,0\n-1,1\n-2,\n"],
  [" --last 1", "x,iteration,state\n2,,\n1,2,1\n0,2,0\n-1,3,1\n-2,,\n"],
])("--keep-going%s leaves what fails empty, and says why", async (flags, stdout) => {
  const reasons = /^m\.hmd:.*diverged.*\(row 1: 2\)\n.*\(row 5: -2\)\nerror: 2 of 5 rows failed\n$/;
  expect(await mexec(`sweep Square 0.5 2:-2:5 --keep-going${flags}`)).toEqual({
    status: 1,
    stdout,
    stderr: expect.stringMatching(reasons),
  });
});

test.each([
  ["1\t10\n", "column A is a, column B is b"],
  ["paid,b\n1,10\n", "column A (`paid`) is a, column B (`b`) is b"],
  ["No. of parts,GRID\n1,10\n", "column A (`No. of parts`) is a, column B (`GRID`) is b"],
])("columns that go by order in %j are named", async (input, pairs) => {
  const stderr = `note: <stdin>: the columns are taken in order: ${pairs}\n`;
  expect(await mexec("sweep Line 2 --input -", { input })).toEqual({ ...ok("a,b,result 1,10,21"), stderr });
});

test.each(["id", "ID", "Loan ID", "loan_id", "loanId", "id_loan", "Row", "No.", "#"])(
  "a column headed %s is not taken in order",
  async (heading) => {
    for (const other of ["b", "slope"]) {
      const outcome = await mexec("sweep Line 2 --input -", { input: `${heading},${other}\n7,10\n` });
      const typed = heading === "Loan ID" ? '"Loan ID"' : heading;
      const reason = `this one seems only to label the rows; if it is meant, add \`--column a=${typed}\``;
      expect(outcome).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
    }
  },
);

test.each(["b", "slope"])("--column has an id taken, beside a column headed %s", async (other) => {
  const outcome = await mexec("sweep Line 2 --input - --column a=id", { input: `id,${other}\n1,10\n` });
  expect(outcome).toMatchObject({ status: 0, stdout: "a,b,result\n1,10,21\n" });
});

test.each([
  ["Line 2", "b (kg),id\n1,2\n", "no column is headed `a`, and the others are not in order"],
  ["Line 2 _ 5", "b\n1\n", "no column is headed `a`, and this one names a value that is already given"],
  ["Line 2", "$1000,5%\n1,2\n", "row 1, column A: `$1000` is not a number"],
])("%s is refused for %j", async (words, input, reason) => {
  const outcome = await mexec(`sweep ${words} --input -`, { input });
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
});

test.each([
  ["", "a,b,result\n1,10,21\n2,,\n,4,\n,,\n3,20,43\n"],
  [" --last 1", "a,b,iteration,state\n1,10,2,21\n2,,,\n,4,,\n,,,\n3,20,2,43\n"],
])("--keep-going%s goes past cells that cannot be read", async (flags, stdout) => {
  const input = "a,b\n1,10\n2,\nten,4\n1,234,5\n3,20\n";
  const stderr = expect.stringMatching(
    /^error: <stdin>: row 3, .*empty.*\n.*row 4, .*`ten`.*\n.*row 5: .*\n.*3 of 5 rows failed\n$/,
  );
  expect(await mexec(`sweep Line 2 --input - --keep-going${flags}`, { input })).toEqual({ status: 1, stdout, stderr });
});

describe("columns", () => {
  const input = 'id,slope,note,a,result\n007,10,"x, ""y""",1,-2.5\n008,20,=1+1,2,é\n';
  const sweep = (flags, text = input) => mexec(`sweep Line 2 --input - ${flags}`, { input: text });

  test("--column takes a parameter, or the stop, from a heading", async () => {
    expect(await sweep("--column b=Slope")).toEqual(ok("a,b,result 1,10,21 2,20,42"));
    expect(await sweep("--column x1=slope --column b=slope")).toEqual(ok("a,b,result 10,10,30 20,20,60"));
    expect(await mexec("sweep Sum _ --input - --column stop=slope", { input })).toEqual(ok("stop,result 10,55 20,210"));
    expect(await sweep("--column a=b --column b=a", "a,b\n1,10\n")).toEqual(ok("a,b,result 10,1,12"));
  });

  test.each([
    ["--column b=slop", 1, "no column is headed `slop`; did you mean `slope`?"],
    ["--column c=slope", 2, "`c`, which is no parameter"],
    ["--column slope", 2, "takes NAME=HEADING"],
    ["--column stop=slope", 2, "put `_` in its place"],
    ["--column b=id --column b=slope", 2, "names b twice"],
    ["--variables --last 2", 2, "cannot go with --last"],
    ["--keep-columns --plot p.svg", 2, "only with --json"],
  ])("%s is refused", async (flags, status, reason) => {
    expect(await sweep(flags)).toEqual({ status, stdout: "", stderr: expect.stringContaining(reason) });
  });

  test("--keep-columns passes the others through as text, and lets none become a formula", async () => {
    const { stdout } = await sweep("--column b=slope --keep-columns");
    expect(stdout).toBe('id,note,result_,a,b,result\n007,"x, ""y""",-2.5,1,10,21\n008,\'=1+1,é,2,20,42\n');
    const [row] = JSON.parse((await sweep("--column b=slope --keep-columns --json")).stdout);
    expect(row).toEqual({ id: "007", note: 'x, "y"', result_: "-2.5", a: 1, b: 10, result: 21 });
  });

  test("kept columns stay with their rows under --last and --keep-going", async () => {
    const { stdout } = await sweep("--keep-columns --last 2 --keep-going", ",a,b\np,1,10\nq,?,1\nr,0,1\n");
    expect(stdout).toBe(ok("A,a,b,iteration,state p,1,10,1,11 p,1,10,2,21 q,,1,, r,0,1,1,1 r,0,1,2,2").stdout);
  });

  test("--variables adds their final values", async () => {
    expect(await mexec("sweep Pair 1:10:2 --variables")).toEqual(ok("stop,result,p,q 1,0,1,1 10,0,55,89"));
    const headings = "x,result,half,result_\n";
    const going = await mexec("sweep Halves 0.5 2:0:2 --variables --keep-going");
    expect([going.status, going.stdout]).toEqual([1, expect.stringMatching(`^${headings}2,,,\n0,0,0,\\d\n$`)]);
    expect(await mexec("sweep Halves 0.5 2:0:2 --variables")).toMatchObject({ status: 1, stdout: headings });
  });

  test("threads change nothing in them", async () => {
    const rows = Array.from({ length: 9000 }, (_, row) => `n${row},${row % 1000 === 7 ? "?" : row / 9000}`);
    const words = "sweep Halves 3 --input - --keep-columns --variables --keep-going --threads";
    const [one, two] = [1, 2].map(
      (threads) => () => mexec(`${words} ${threads}`, { input: `id,x\n${rows.join("\n")}`, built: threads > 1 }),
    );
    const expected = await one();
    expect(expected.stdout).toContain("\nn7,,,,\n");
    expect(expected.stdout).toContain("\nn4500,0.5,0.0625,0.125,");
    expect(await two()).toEqual(expected);
  });
});

describe("a list from a file", () => {
  const files = { "c.csv": "Terms\n\nid;c (m);t:s;gap;bad\na;1;1,5;1;1\nb;0;2;;x\nc;-1;;3;\n" };

  test.each([
    ["call Polynomial 3 2 @c.csv:c", "3"],
    ["call Polynomial 2 2 @c.csv:t:s", "5"],
    ["sweep Polynomial 3 2:3:2 @c.csv:C --decimal comma", "x,result 2,3 3,8"],
    ["sweep Polynomial 3 @c.csv:c --input c.csv --column x=c", "x,result 1,0 0,-1 -1,0"],
  ])("%s", async (words, rows) => expect(await mexec(words, { files })).toEqual(ok(rows)));

  test.each([
    ["@c.csv:gap", 1, "c.csv: row 5, column D (`gap`): the cell is empty"],
    ["@c.csv:bad", 1, "`x` is not a number"],
    ["@c.csv:other", 1, "no column is headed `other`; there are `id`"],
    ["@gone.csv:c", 1, "cannot read gone.csv: no such file"],
    ["@c.csv", 2, "is written `@file.csv:heading`"],
  ])("%s is refused", async (list, status, reason) => {
    const outcome = await mexec(`call Polynomial 2 2 ${list}`, { files });
    expect(outcome).toEqual({ status, stdout: "", stderr: expect.stringContaining(reason) });
  });
});

describe("--threads", () => {
  test("gives every row of a grid, in order", async () => {
    const rows = Array.from({ length: 60_300 }, (_, row) => [Math.floor(row / 201), row % 201]);
    const expected = `a,b,result ${rows.map(([a, b]) => `${a},${b},${a + 3 * b}`).join(" ")}`;
    expect(await mexec("sweep Line 3 0:299:300 0:200:201 --threads 3", { built: true })).toEqual(ok(expected));
  });

  const input = Array.from({ length: 30_000 }, (_, row) => (row % 7001 === 7000 ? 2 : row / 30_000)).join("\n");
  test.each(["0:2:20001", "--input - --keep-going --json", "0:2:3000 --last 2 --keep-going"])(
    "shows in nothing but the time: %s",
    async (words) => {
      const run = (threads) => mexec(`sweep Square 0.5 ${words} --threads ${threads}`, { input, built: threads > 1 });
      const [one, two] = [await run(1), await run(2)];
      expect([one.status, one.stdout.length > 50_000]).toEqual([1, true]);
      expect(two).toEqual(one);
    },
  );
});

test.each([
  ["call Pair 5", ["Pair, 5 iterations", "iteration", "p", "q"]],
  ["sweep Line 1 0:1:5 2", ["Line, 1 iteration, b = 2", "a", "result"]],
  ["sweep Line 3 0:1:5 2 --last 2", ["a", "state"]],
  ["sweep Line 1 0:1:5 0:1:4", ["a", "b", "result"]],
])("mexec %s --plot", async (words, labels) => {
  const outcome = await mexec(`${words} --plot p.svg`);
  expect(outcome).toEqual({ status: 0, stdout: "", stderr: "" });
  const svg = readFileSync(join(outcome.cwd, "p.svg"), "utf8");
  expect(labels.filter((label) => !svg.includes(`>${label}<`))).toEqual([]);
});

test("a sweep that fails leaves no picture, unless it keeps going", async () => {
  const stopped = await mexec("sweep Square 0.5 0:2:5 --plot p.png");
  const whole = await mexec("sweep Square 0.5 0:2:5 --plot p.png --keep-going", { built: true });
  expect([stopped.status, existsSync(join(stopped.cwd, "p.png"))]).toEqual([1, false]);
  expect([whole.status, readFileSync(join(whole.cwd, "p.png"), "latin1").slice(1, 4)]).toEqual([1, "PNG"]);
});

describe("a whole result above 2^53", () => {
  const note = /^note: .*2\^53.*\n$/;
  test.each([
    "call Square 1 2^53+2",
    "call Square 3 -(3^17) --trace",
    "call Square 3 3^17 --sequence",
    "sweep Square 2 1e9:2e9:3",
  ])("gets one note from %s", async (words) =>
    expect(await mexec(words)).toMatchObject({ status: 0, stderr: expect.stringMatching(note) }),
  );

  test.each([["run", "-"], ["run", "-", "--json"], ["repl"]])("and from %s %s %s", (...args) => {
    expect(cli(args, { input: "a = 3^40\n" })).toMatchObject({ status: 0, stderr: expect.stringMatching(note) });
    expect(cli(args, { input: "a = 2^53\nb = 6.02e23\nc = 1/0\n" })).toMatchObject({ status: 0, stderr: "" });
  });
});

test.each([
  ["sweep Sum 1:10:5", 2, /must all be whole counts.*`1:10:10`/],
  ["sweep Sum 0:2:5", 2, /must all be whole counts/],
  ["call Line 1 0:1:5 1", 2, /only `mexec sweep` takes a range/],
  ["call Sum 1:2:2 --sequence", 2, /one stop/],
  ["call Sum 1 --sequence --trace", 2, /cannot be used with/],
  ["call Line 1 pie 1", 2, /argument \$1 must be a number, but it is `pie`; .*`pi`/],
  ["call Line [1] 1 1", 2, /the stop must be a number/],
  ["call Polynomial 1 1 [1,2", 2, /must be a list of numbers/],
  ["sweep Polynomial 1 1 0:1:2", 2, /\(c\) must be a list/],
  ["sweep Line 1 [1,2] 1", 2, /\(a\) must be a number/],
  ["sweep Line 1 1", 1, /missing-argument/],
  ["sweep Line 1 _ 1", 2, /there is no --input/],
  ["sweep Line 1 1 1 --input -", 2, /no argument is left/],
  ["sweep Line 1 0:1:2 --input -", 2, /cannot be the range/],
  ["sweep Polynomial 1 --input -", 2, /\(c\) must be a list/],
  ["sweep Line 1 --input gone.csv", 1, /cannot read gone\.csv: no such file/],
  ["sweep Line 1 --input -", 1, /<stdin>: it is empty/],
  ["sweep Line 1 1 1 --threads 0", 2, /from 1 to 256/],
  ["sweep Line 1 1 1 --last 1,000", 2, /thousands separators/],
  ["sweep Line 1 0:1:2 1 --plot p.jpg", 2, /\.svg or \.png/],
  ["sweep Line 1 1 1 --plot p.png", 2, /one or two ranges/],
  ["sweep Line 1 0:1:1e5 0:1:1e5 --plot p.png", 2, /the limit is 25,000,000/],
])("mexec %s exits with %i", async (words, status, message) => {
  expect(await mexec(words)).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
});
