import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { cli, cliPath, scratchFolder } from "../support/cli.js";
import { hasTerminal, openTerminal } from "../support/terminal.js";
import { jobs, startingWith } from "./support/models.js";

// Replication 1 is much the slowest, so that the others overtake it.
const uneven = (logic = "") =>
  jobs(
    `variable X real
    variable N integer
    file Out write "out.txt"
    parameter Mean = 1
    scenario Slow
      Mean = 2
    end_scenario`,
    {
      A: [
        0,
        `N = GETREPLICATIONNUM()
        DISPLAY "begin " $ N
        INT Left = 1 + 400000 * (N = 1)
        WHILE Left > 0 DO { X = E(Mean) WAIT X DEC Left }
        IF N = 3 THEN RESET Out
        WRITELINE Out, N $ " " $ X
        ${logic}
        DISPLAY "end " $ N`,
      ],
    },
  );

function simulateOn(threads, source, ...flags) {
  const cwd = scratchFolder({ "m.sim": source });
  const ended = cli(["simulate", "m.sim", "--replications", "6", "--threads", String(threads), ...flags], { cwd });
  const contents = (name) => existsSync(join(cwd, name)) && readFileSync(join(cwd, name), "utf8");
  return { ...ended, file: contents("out.txt"), report: contents("r.html") };
}

describe("the number of threads changes nothing", () => {
  test("in the messages, the tables, the files or the report", () => {
    const alone = simulateOn(1, uneven(), "--report", "r.html");
    expect(alone.stdout).toMatch(/^begin 1\nend 1\nbegin 2\n.*end 6\n\n6 replications, .*\n +±/s);
    expect(alone.file).toMatch(/^"3 .*\n"4 .*\n"5 .*\n"6 .*\n$/);
    expect(alone.report).toContain("Intervals");
    expect(simulateOn(3, uneven(), "--report", "r.html")).toEqual(alone);
  });

  test("in a comparison, which is that of the API", () => {
    const { files, ...expected } = compileModel(uneven()).compare({ replications: 6 });
    const { stdout, file } = simulateOn(3, uneven(), "--compare", "--json", "--report", "r.html");
    expect([JSON.parse(stdout), file]).toEqual([{ ...expected, files: {} }, files["out.txt"]]);
  });

  test("in which fault is reported, or in what is printed before it", () => {
    const source = uneven("IF N = 1 OR N = 2 THEN X = 1 / 0");
    const alone = simulateOn(1, source);
    expect(alone).toMatchObject({ status: 1, stdout: "begin 1\n", file: false });
    expect(alone.stderr).toMatch(/error\[division-by-zero\](?!.*replication 2)/);
    expect(simulateOn(3, source)).toEqual(alone);
  });

  test("for external functions that keep state, or log", () => {
    const cwd = scratchFolder({
      "m.sim": startingWith('DISPLAY XSUB(Lib, "next")', 'file Lib read "lib.mjs"'),
      "lib.mjs": 'let count = 0; export function next() { console.log("called"); return ++count; }',
    });
    const flags = ["--replications", "3", "--threads", "3", "--externals", "lib.mjs"];
    const { stdout, stderr } = cli(["simulate", "m.sim", ...flags], { cwd });
    expect(stdout).toMatch(/^called\n1\ncalled\n2\ncalled\n3\n/);
    expect(stderr).toContain("one thread is used");
  });
});

test("scenarios are printed side by side", () => {
  const scenario = (name, value) => `scenario ${name}\nGain = ${value}\nend_scenario`;
  const declarations = `variable X real\nparameter Gain = 0\n${scenario("Some", 1)}\n${scenario("More", 3)}`;
  const input = startingWith("X = (1 + Gain) * GETREPLICATIONNUM()", declarations);
  const compare = (...flags) => cli(["simulate", "-", "--replications", "5", ...flags], { input }).stdout;
  // 1 to 5 have a standard error of 0.7071, and t is 2.776.
  expect(compare("--compare")).toMatch(
    /Baseline +Some +Difference +More.*\nX average by time +3 +6 +\+3 ±1\.96 \* +12 +\+9 ±5\.89 \*/,
  );
  expect(compare("--scenario", "More", "--scenario", "Some")).toMatch(/\nX average by time +12 +6 +-6 ±3\.93 \*\n/);
  expect(compare("--compare", "--scenario", "More")).toMatch(/\nX average by time +3 +12 +\+9 /);
});

test("a comparison names a variable's average by time and by observation", () => {
  // X is 1 for one of two assignments or for both, but in the second case for a quarter of the time.
  const declarations = "run 8\nvariable X integer\nparameter Late = 0\nscenario Later\nLate = 1\nend_scenario";
  const input = jobs(declarations, { A: [0, "WAIT 6 * Late X = Late X = 1"] });
  expect(cli(["simulate", "-", "--compare"], { input }).stdout).toMatch(
    /\nX average by time +1 +0\.25 +-0\.75\nX average by observation +0\.5 +1 +\+0\.5\n/,
  );
});

test("a thread that dies names the replication, or the setting, that it was running", () => {
  const declarations = 'variable X real\nparameter P = 1\nfile Lib read "lib.mjs"';
  const cwd = scratchFolder({
    "m.sim": startingWith('X = XSUB(Lib, "end", P * GETREPLICATIONNUM())', declarations),
    "lib.mjs": "export const end = (number) => (number === 700 ? process.exit(3) : 0);",
  });
  const errorOf = (...args) => cli([...args, "m.sim", "--externals", "lib.mjs"], { cwd }).stderr;
  const cutOff = "was cut off: its thread exited with status 3\n";
  expect(errorOf("simulate", "--replications", "1000")).toBe(`error: replication 700 ${cutOff}`);
  expect(errorOf("optimize", "--vary", "P=1,700", "--minimize", "P")).toBe(
    `error: a replication with P = 700 ${cutOff}`,
  );
});

test("a warning that many replications share is given once", () => {
  const input = jobs("resource R", { A: [0, "GET 2 R"] });
  const { stderr } = cli(["simulate", "-", "--replications", "50"], { input });
  expect(stderr.match(/warning.*?Deadlock/g)).toEqual(["warning[deadlock]: Replication 1 (and 49 others): Deadlock"]);
});

/** The replications for which `isEndless` holds would take days. */
const stalling = (isEndless) =>
  jobs('run 1e13\nfile Out write "out.txt"', {
    A: [0, `XWRITE Out, 1\nDISPLAY "begin " $ GETREPLICATIONNUM()\nWHILE ${isEndless} DO WAIT 1\nWAIT 7`],
  });

describe("Ctrl-C", () => {
  async function interrupted(source, awaited, ...flags) {
    const cwd = scratchFolder({ "m.sim": source });
    const child = spawn(process.execPath, [cliPath, "simulate", "m.sim", ...flags], { cwd });
    onTestFinished(() => void child.kill("SIGKILL"));
    const seen = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (seen[name] += text));
    await expect.poll(() => seen.stdout, { timeout: 30_000 }).toContain(awaited);
    child.kill("SIGINT");
    const [status] = await once(child, "close");
    return { ...seen, status, cwd };
  }

  test("in a very long replication reports those before it, and leaves the model's files alone", async () => {
    const flags = ["--replications", "9", "--threads", "1", "--report", "r.html"];
    const { status, stdout, stderr, cwd } = await interrupted(stalling("GETREPLICATIONNUM() = 3"), "begin 3", ...flags);
    expect([status, stdout]).toEqual([130, expect.stringMatching(/\n2 replications, .*\nA +1 +0 +\S+ +7 /s)]);
    expect(stderr).toContain(
      "Interrupted: 2 of 9 replications finished. The figures cover those. Not written: out.txt.",
    );
    expect(readFileSync(join(cwd, "r.html"), "utf8")).toContain("Interrupted: 2 of 9");
    expect(existsSync(join(cwd, "out.txt"))).toBe(false);
  });

  test("before any has finished says so", async () => {
    expect(await interrupted(stalling("1"), "begin 1")).toMatchObject({
      status: 130,
      stdout: "begin 1\n",
      stderr: "\nInterrupted: 0 of 1 replication finished.\n",
    });
  });

  test("in a comparison keeps whole pairs", async () => {
    const source = `${stalling("GETREPLICATIONNUM() = Last")}\nparameter Last = 0\nscenario Stuck\nLast = 3\nend_scenario`;
    const flags = ["--replications", "9", "--threads", "1", "--compare"];
    const { stdout } = await interrupted(source, "begin 3\nbegin 3", ...flags);
    expect(stdout).toContain("2 replications of each scenario");
  });
});

describe.skipIf(!hasTerminal)("on a terminal", () => {
  const open = (source, ...flags) =>
    openTerminal(["simulate", "m.sim", ...flags], { cwd: scratchFolder({ "m.sim": source }) });

  test("progress is shown, and Ctrl-C also reports the replications that overtook a long one", async () => {
    const terminal = open(stalling("GETREPLICATIONNUM() = 1"), "--replications", "4", "--threads", "2");
    await terminal.shows(/^-- Replication 1 --\nbegin 1\n3 of 4 replications finished, 75%$/);
    terminal.press("C-c");
    await terminal.shows(/begin 4\n\n3 replications, .*Interrupted: 3 of 4 .*\[exit 130\]/s);
    expect(terminal.screen()).not.toContain("75%");
  });

  test("PROMPT asks in the order of the replications, and can be interrupted", async () => {
    const logic = 'PROMPT "Value for " $ GETREPLICATIONNUM(), X\nDISPLAY "got " $ X';
    const terminal = open(startingWith(logic, "variable X real = 5"), "--replications", "3", "--threads", "3");
    await terminal.shows(/^-- Replication 1 --\nValue for 1\nNumber \[5\]:$/);
    terminal.press("8", "Enter");
    await terminal.shows(/got 8\n-- Replication 2 --\nValue for 2\nNumber \[5\]:$/);
    terminal.press("Enter");
    await terminal.shows(/got 5\n-- Replication 3 --\nValue for 3\nNumber \[5\]:$/);
    terminal.press("C-c");
    await terminal.shows(/\nX .* 6\.5 .*Interrupted: 2 of 3 .*\[exit 130\]/s);
  });

  test("the command ends once its last question is answered", async () => {
    const terminal = open(startingWith('PROMPT "Value", X', "variable X real"));
    await terminal.shows(/Number \[0\]:$/);
    terminal.press("4", "Enter");
    await terminal.shows(/\nX +1 .* 4 .*\[exit 0\]/s);
  });
});
