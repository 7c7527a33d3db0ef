import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";
import { hasTerminal, openTerminal } from "../support/terminal.js";

const count = "macro Count\n+= 1\nend_macro\n";
const repl = (input, files = {}) => cli(["repl"], { input, cwd: scratchFolder(files) });

describe("fed from a pipe", () => {
  test("keeps variables exactly, and redefines macros under their callers", () => {
    const twice = "macro Twice\n2 * mexec(Count, $1)\nend_macro\n";
    const input = `${count}${twice}a = mexec(Twice, 1, 5)\nmacro Count\n+= 10\nend_macro\nmexec(Twice, 1, a)\nz = -0; n = 0 / 0; i = 1 / z\n.5 * i\n.vars\n.list`;
    const lines = [
      "defined Count",
      "defined Twice",
      "a = 10",
      "redefined Count",
      "200",
      "z = -0",
      "n = NaN",
      "i = -Infinity",
      "-Infinity",
    ];
    expect(repl(input)).toEqual({
      status: 0,
      stdout: `${[...lines, "a = 10", "z = -0", "n = NaN", "i = -Infinity", "Count", "Twice"].join("\n")}\n`,
      stderr: "",
    });
  });

  test("keeps lists, and goes on with a statement that is not whole", () => {
    const sum = "macro Sum(c[])\nvar total\ntotal +=\nc[@0]\nlast : total\nend_macro\n";
    const { stdout, stderr } = repl(
      `${sum}c = [1,\n-0, 1 / 0]\nn = length(c) -\n1\nmexec(Sum, n, c)\n.vars\n.trace Sum 1 [7, 8]`,
    );
    const list = "c = [1, -0, Infinity]";
    expect(stdout.split("\n").slice(0, 6)).toEqual(["defined Sum", list, "n = 2", "1", list, "n = 2"]);
    expect([stdout.endsWith("\n7\n"), stderr]).toEqual([true, ""]);
  });

  test("a statement that is left open costs no other", () => {
    const { status, stdout, stderr } = repl("a = (1\nb = 2\nc = 3 +\n\n4\nd = [5");
    expect([status, stdout, stderr.match(/error\[/g).length]).toEqual([1, "b = 2\n4\n", 3]);
  });

  test("a failed entry changes nothing, and points at what was typed", () => {
    const { status, stdout, stderr } = repl(
      `${count}x = 1\nmacro Count\nsine : 1\nend_macro\nx = 2; y = mexec(Count, -1)\nx + mexec(Count, 3)`,
    );
    expect([status, stdout.trim().split("\n").at(-1)]).toEqual([1, "4"]);
    expect(stderr).toMatch(/<repl>:2:1: error\[unknown-function\].*2 \| sine : 1.*<repl>:1:12: error\[invalid-stop\]/s);
  });

  test("errors in a loaded macro point into its file", () => {
    const files = { "my file.hmd": "a = 1\n\nmacro Bad\n  term : 0 / 0\nend_macro\n" };
    const { stdout, stderr } = repl(`${count}.load my file.hmd\n.list Bad\nmexec(Bad, 0.1)`, files);
    expect(stdout).toContain("a = 1\ndefined Bad\nmacro Bad\n  term : 0 / 0\nend_macro\n");
    expect(stderr).toMatch(/^my file\.hmd:4:3: error\[diverged\].*\n {2}4 \| {3}term : 0 \/ 0\n/);
  });

  test("shows a macro's code and the start of its trace", () => {
    const { stdout } = repl(`${count}macro Other\nsin : 1\nend_macro\n.code Count\n.trace Count 1e12`);
    expect(stdout).toMatch(/state \+= 1;.* 200 +199 [^\n]*\n\.\.\. cut off after 200 rows/s);
    expect(stdout).not.toContain("Math.sin");
  });

  test("a trace of just 200 rows is whole", () => {
    expect(repl(`${count}.trace Count 200`).stdout).toMatch(/ 200\n200\n$/);
  });

  test("a macro's code defines every function of a macro that it names", () => {
    const { stdout } = repl(`${count}macro Outer\nmexec(Count, $1)\nend_macro\n.code Outer`);
    const called = new Set(stdout.match(/\bmacro\d\w*/g));
    expect(called).toContain("macro2Nested");
    expect(new Set(stdout.match(/(?<=^function )\w+/gm))).toEqual(called);
  });

  test("no word is reserved", () => {
    const input = `macro = 1\nmacro + 1\n${count}macro\nexit = 3\nexit`;
    expect(repl(input)).toEqual({ status: 0, stdout: "macro = 1\n2\ndefined Count\n1\nexit = 3\n3\n", stderr: "" });
  });

  test.each(["endmacro", "end", "end macro"])("`%s` is an error that ends the entry", (end) => {
    const { stdout, stderr } = repl(`macro M\n1\n${end}\n6 * 7`);
    expect([stdout, stderr.match(/error\[.*/g)]).toEqual(["42\n", [expect.stringContaining("Expected `end_macro`")]]);
  });

  test.each([
    [".lod x", /did you mean `\.load`/],
    ["exit", /did you mean `\.exit`/],
    ["quit()", /did you mean `\.exit`/],
    ["help", /did you mean `\.help`/],
    [".load", /write \.load FILE/],
    [".load gone.hmd", /cannot read gone\.hmd/],
    [".code M", /no macro `M`/],
    ["macro M\n1", /unterminated-macro/],
  ])("%j is an error", (input, message) => {
    expect(repl(input)).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe.skipIf(!hasTerminal)("in a terminal", () => {
  async function start(history = "") {
    const terminal = openTerminal(["repl", "a.hmd"], {
      cwd: scratchFolder({ "a.hmd": `${count}total = 5`, "other.hmd": "" }),
      env: { MEXEC_HISTORY: history },
    });
    await terminal.shows(/defined Count\n>$/);
    return terminal;
  }

  test("Ctrl-C ends a long run and an unfinished macro, and leaves the workspace", async () => {
    const terminal = await start();
    terminal.type("total = 6; total = mexec(Count, 1e15)\r");
    await terminal.shows(/\ntotal = 6$/);
    terminal.press("C-c");
    await terminal.shows(/interrupted.*\n>$/);
    terminal.type("macro Count\r");
    await terminal.shows(/\n\.\.\.$/);
    terminal.press("C-c");
    await terminal.shows(/\^C\n>$/);
    terminal.type("total * mexec(Count, 3)\r");
    await terminal.shows(/\n15\n>$/);
    terminal.press("C-d");
    await terminal.shows(/\[exit 0\]$/);
  });

  test("Tab completes names, commands and paths", async () => {
    const terminal = await start();
    for (const [typed, completed] of [
      ["mexec(C", /mexec\(Count$/],
      [", tot", /Count, total$/],
      [")\r.lo", /\.load$/],
      [" o", /\.load other\.hmd$/],
    ]) {
      terminal.type(typed);
      terminal.press("Tab");
      await terminal.shows(completed);
    }
  });

  test("the history outlives the session", async () => {
    const history = join(scratchFolder(), "history");
    const first = await start(history);
    first.type("6 * 7\r.exit\r");
    await first.shows(/\[exit 0\]$/);
    const second = await start(history);
    second.press("Up", "Up", "Enter");
    await second.shows(/> 6 \* 7\n42\n>$/);
  });

  test("a long sweep shows its progress", async () => {
    const terminal = openTerminal(["sweep", "a.hmd", "M", "3e7", "0:1:1000"], {
      cwd: scratchFolder({ "a.hmd": "macro M\nsin : $0 + $1\nend_macro" }),
    });
    await terminal.shows(/\d+% of 1,000 rows/);
  });
});
