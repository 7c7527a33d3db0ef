// `mexec debug` as a process, driven as an editor drives it.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";
import { Editor, launch } from "./support/client.js";

// Gears arrive at 0, 2 and 4, and share one fitter for 3 minutes each. So they are done at 3, 6 and 9.
const shop = `entity Gear
attribute Size integer
location Bench capacity 5
resource Fitter
variable Done integer
array Sizes[2, 3] real
arrival Gear at Bench every 2 occurrences 3 do
  Size = 10 * OBJECTID()
end_arrival
process Gear at Bench
  INT rank = OBJECTID()
  GET Fitter
  Sizes[2, rank] = Cut(Minutes)
  FREE Fitter
  INC Done
routing 1
  Gear to EXIT
end_process
subroutine Cut(real time) returns real
  WAIT time
  RETURN Size / 2
end_subroutine
parameter Minutes = 3
scenario Slow
  Minutes = 5
end_scenario`;

test("steps follow one entity across its waits, into a subroutine and out of it, and back again", async () => {
  const { editor, breakAt } = await launch(shop);
  await breakAt({ line: 12, condition: "OBJECTID() = 2" }, { line: 15, condition: "Size = 10" });
  expect(await editor.walk("configurationDone", "next", "stepIn", "next", "stepOut", "next", "next", "next")).toEqual([
    "#2 line 12 at 2",
    "#2 line 13 at 3",
    "#2 line 20 at 3",
    "#2 line 21 at 6",
    "#2 line 14 at 6",
    "#2 line 15 at 6",
    "#2 line 16 at 6",
    "#2 line 17 at 6",
  ]);
  expect(await editor.walk("stepBack", "stepBack", "stepBack", "stepBack")).toEqual([
    "#2 line 16 at 6",
    "#2 line 15 at 6",
    "#2 line 14 at 6",
    "#2 line 13 at 3",
  ]);
  expect([await editor.value("Done"), await editor.value("Sizes[2, 2]")]).toEqual(["1", "0"]);
  expect(await editor.walk("next", "stepOut", "next", "next")).toEqual([
    "#2 line 14 at 6",
    "#2 line 16 at 6",
    "#2 line 17 at 6",
    "#3 line 13 at 6",
  ]);
  expect(editor.output).toBe("No more runs for Gear #2 at Bench.\n");
  expect(await editor.walk("reverseContinue", "reverseContinue", "reverseContinue", "stepBack", "continue")).toEqual([
    "#1 line 15 at 3",
    "#2 line 12 at 2",
    "#1 line 8 at 0",
    "#1 line 8 at 0",
    "#2 line 12 at 2",
  ]);
});

test("a stop shows the stack, the locals, the entity, the variables, the arrays, and what the others wait for", async () => {
  const { editor, breakAt } = await launch(shop);
  await breakAt({ line: 21, condition: "CLOCK() > 5 AND time = 3" });
  expect(await editor.go("configurationDone")).toMatchObject({ reason: "breakpoint", hitBreakpointIds: [1] });
  const stack = await editor.stack();
  expect(stack).toMatchObject([
    { name: "Cut", line: 21, column: 3, source: { name: "model.sim" } },
    { name: "process Gear at Bench", line: 13 },
  ]);
  expect(await editor.value("rank * Size + Minutes", stack[1].id)).toBe("43");
  expect(await editor.value('ENT(ENTITY()) $ " of " $ CONTENTS(Bench, Gear)')).toBe('"Gear of 2"');
  expect(await editor.look(["Locals"])).toEqual({ time: "3" });
  expect(await editor.look(["Entity"])).toEqual({
    "(who)": "Gear #2 at Bench",
    "(created at)": "2 min",
    "(owns)": "Fitter",
    Size: "20",
  });
  expect(await editor.look(["Variables"])).toEqual({ "(clock)": "6 min", Done: "1" });
  expect(await editor.look(["Arrays", "Sizes", "[2]"], { start: 0, count: 2 })).toEqual({
    "[2, 1]": "5",
    "[2, 2]": "0",
  });
  expect(await editor.ask("evaluate", { expression: "sizes" })).toMatchObject({
    result: "2 by 3 cells",
    indexedVariables: 2,
  });
  expect(await editor.look(["Resources", "Fitter"])).toEqual({ Fitter: "held by Gear #2 at Bench" });
  const wait = "Fitter, held by Gear #2 at Bench";
  expect(await editor.look(["Locations", "Bench"])).toEqual({ "Gear #2": "runs", "Gear #3": `waits for ${wait}` });

  expect((await editor.ask("threads")).threads).toEqual([2, 3].map((id) => ({ id, name: `Gear #${id} at Bench` })));
  expect(await editor.look(["Entity"], { threadId: 3 })).toMatchObject({ "(waits for)": wait, Size: "30" });
  expect(await editor.look(["Locals"], { threadId: 3 })).toEqual({ rank: "3" });
  expect(await editor.go("stepBack", { threadId: 3 })).toMatchObject({ threadId: 3, line: 12, clock: 4 });
  expect(await editor.look(["Entity"], { threadId: 2 })).toMatchObject({ "(waits for)": "the clock to reach 6 min" });

  for (const [expression, message] of [
    ["1 + Sise", /^Column 5: .*`Sise`.*\n {2}1 \| 1 \+ Sise\n {4}\| {5}\^{4}\n.*`Size`/],
    ["2 * (1 +", /^Column 9: Expected/],
    ["1 + Sizes[3, 1]", /^Column 11: Subscript 1 of Sizes must be from 1 to 2, not 3/],
    ["1 + E(2)", /^Column 5: `E` could change the run/],
    ["Cut(1)", /^Column 1: `Cut` could change the run/],
    ["DTDELAY()", /cannot be used in operation logic/],
  ]) {
    await expect(editor.value(expression)).rejects.toThrow(message);
  }
  await expect(editor.ask("setVariable")).rejects.toThrow("mexec has no request `setVariable`.");
  await expect(editor.ask("setBreakpoints")).rejects.toThrow(/^Cannot answer/);
  expect(await editor.value("Done")).toBe("1");
});

test("breakpoints move to a statement, say why they cannot be set, and can be a subroutine or a condition alone", async () => {
  const { editor, breakAt } = await launch(shop, { scenario: "slow" });
  expect(await breakAt({ line: 10 }, { line: 3 }, { line: 12, condition: "rnak = 1" })).toMatchObject([
    { verified: true, line: 11 },
    { verified: false, message: "No statement and no routing runs on this line." },
    { verified: false, message: expect.stringMatching(/^Column 1: .*`rank`/s) },
  ]);
  const elsewhere = await editor.ask("setBreakpoints", { source: { path: "other.sim" }, breakpoints: [{ line: 12 }] });
  expect(elsewhere.breakpoints).toMatchObject([{ verified: false }]);
  await breakAt();
  await editor.ask("setFunctionBreakpoints", {
    breakpoints: [{ name: "CLOCK() >= 3" }, { name: "cut", condition: "Size > 20" }],
  });
  expect(await editor.walk("configurationDone", "continue", "reverseContinue", "continue")).toEqual([
    "#3 line 8 at 4",
    "#3 line 20 at 10",
    "#3 line 8 at 4",
    "#3 line 20 at 10",
  ]);
  await breakAt({ line: 15, condition: "1 / (Done - 2)" });
  expect(await editor.go("continue")).toMatchObject({
    line: 15,
    text: expect.stringMatching(/has failed. Column 1: /),
  });
});

test("a statement from a macro has a frame for the macro and one for its use, and both lines take a breakpoint", async () => {
  const source =
    "variable V integer\nmacro Twice\n INC V\n INC V\nend_macro\ninitialization\n Twice\n Twice IF V THEN DEC V\nend_initialization";
  const { editor, breakAt } = await launch(source);
  await breakAt({ line: 8 }, { line: 4, condition: "V = 1" }, { line: 8, column: 18 });
  const stops = [];
  for (const command of ["configurationDone", "continue", "continue"]) {
    await editor.go(command);
    stops.push((await editor.stack()).map(({ name, line, column }) => `${name} ${line}:${column}`));
  }
  expect(stops).toEqual([
    ["Twice 4:2", "initialization 7:2"],
    ["Twice 3:2", "initialization 8:2"],
    ["initialization 8:18"],
  ]);
});

test("going back repeats no message, trace, question or external call, and files are written once, at the end", async () => {
  const source = `file Log write "log.txt"
file Lib library "lib"
variable Answer real
array Rates[2] real
import Rates from "rates.csv"
initialization
  DISPLAY "start " $ Rates[2]
  PROMPT "How many?", Answer
  PROMPT "Which?", Rates[1], "Low": 10, "High": 20
  TRACE CONT
  WRITELINE Log, XSUB(Lib, "next") + Answer + Rates[1]
  TRACE OFF
  DEBUG
end_initialization`;
  const externals = 'let calls = 0; exports.next = () => { console.log("called"); return ++calls; };';
  const { editor, folder } = await launch(
    source,
    { externals: "lib.cjs" },
    { "lib.cjs": externals, "rates.csv": "1\n2.5\n" },
  );
  expect(await editor.go("configurationDone")).toMatchObject({ reason: "prompt", line: 8 });
  expect(await editor.go("evaluate", { expression: "2 * 200", context: "repl" })).toMatchObject({
    reason: "prompt",
    line: 9,
  });
  await expect(editor.ask("evaluate", { expression: "3", context: "repl" })).rejects.toThrow("Choose from 1 to 2.");
  expect(await editor.go("evaluate", { expression: "2", context: "repl" })).toMatchObject({ line: 13 });
  const heard = editor.output;
  expect(heard).toMatch(
    /^start 2\.5\nHow many\?\n.*\nWhich\?\n {2}1\. Low\n {2}2\. High\n.*\n.*TRACE CONT\n.*WRITELINE.*\ncalled\n.*TRACE OFF\n$/,
  );
  expect(await editor.go("reverseContinue")).toMatchObject({ reason: "entry", line: 7 });
  expect(await editor.value("Answer")).toBe("0");
  expect(await editor.go("continue")).toMatchObject({ line: 13, description: "Stopped by the model, at 0 min" });
  expect([editor.output, existsSync(join(folder, "log.txt"))]).toEqual([heard, false]);
  expect(await editor.go("continue")).toEqual({ exitCode: 0 });
  expect(readFileSync(join(folder, "log.txt"), "utf8")).toBe("421\n");
});

test("a fault stops the run where it happens, and one can go back from it", async () => {
  const { editor } = await launch(shop.replace("Size / 2", "Size / (20 - Size)"));
  expect(await editor.go("configurationDone")).toMatchObject({ reason: "exception", threadId: 2, line: 21, clock: 6 });
  expect(await editor.ask("exceptionInfo")).toMatchObject({ exceptionId: "division-by-zero" });
  expect(await editor.walk("stepBack", "stepBack", "continue")).toEqual([
    "#2 line 21 at 6",
    "#2 line 20 at 3",
    "#2 line 21 at 6",
  ]);
  expect(await editor.go("continue")).toEqual({ exitCode: 1 });
  expect(editor.output.match(/model\.sim:21:10: error\[division-by-zero\]/g)).toHaveLength(1);
});

test("a deadlock stops the run, and a step back from it leads to where the wait began", async () => {
  const source = shop.replace("FREE Fitter", "WAIT UNTIL Done > 0 FREE Fitter");
  const { editor } = await launch(source);
  expect(await editor.go("configurationDone")).toMatchObject({
    reason: "exception",
    text: expect.stringMatching(/^Deadlock: 3/),
  });
  expect((await editor.ask("threads")).threads).toHaveLength(3);
  expect(await editor.look(["Entity"])).toMatchObject({
    "(waits for)": expect.stringContaining("WAIT UNTIL"),
    "(owns)": "Fitter",
  });
  expect(await editor.go("stepBack", { threadId: 1 })).toMatchObject({ threadId: 1, line: 14, clock: 3 });
  await editor.ask("setExceptionBreakpoints", { filters: [] });
  expect(await editor.go("next")).toMatchObject({ reason: "end", threadId: 1, line: 14 });
  expect(await editor.go("continue")).toEqual({ exitCode: 0 });
  expect(editor.output).toContain("warning[deadlock]");
});

test("a run that never ends can be given breakpoints, paused and left", async () => {
  const { editor, breakAt } = await launch(
    shop.replace("every 2 occurrences 3", "every 4").replace("2, rank", "2, 1"),
    { run: 1e12 },
  );
  await editor.ask("configurationDone");
  await expect(editor.value("Done")).rejects.toThrow("The model is not stopped.");
  expect(await editor.go("pause")).toMatchObject({ reason: "pause" });
  await editor.ask("continue");
  await Promise.all([once(editor, "stopped"), breakAt({ line: 15 })]);
  await breakAt();
  await editor.ask("continue");
  editor.leave();
  expect(await editor.exit).toEqual([0, null]);
});

test("after going back and forth, it prints what `simulate` does for that seed, replication and parameter", async () => {
  const source = `${shop.replace("WAIT time", "WAIT E(time) INC Total[1]")}\narray Total[1] real keep\ntermination DISPLAY Total[1] end_termination`;
  const { editor, folder } = await launch(source, {
    seed: 7,
    replication: 3,
    set: { Minutes: "2 + 2" },
    stopOnEntry: true,
  });
  expect(await editor.go("configurationDone")).toMatchObject({ reason: "entry" });
  await editor.walk("next", "next", "next", "next", "stepBack");
  expect(await editor.value("Total[1] + Minutes * 10")).toBe("28");
  await editor.go("continue");
  const flags = ["--seed", "7", "--replication", "3", "--set", "Minutes=2 + 2"];
  const { stdout, stderr } = cli(["simulate", join(folder, "model.sim"), ...flags]);
  expect(stdout).toMatch(/^9\n/);
  expect(editor.output).toBe(stdout + stderr);
});

test.each([
  [{ program: "missing.sim" }, /cannot read .*missing\.sim/],
  [{ program: "broken.sim" }, /broken\.sim:1:\d+: error/],
  [{ scenario: "Slo" }, /no scenario `Slo`/],
  [{ seed: "7" }, /`seed` in the launch configuration must be a number/],
  [{ replication: 0 }, /error: replication must be/],
  [{ parameters: {} }, /did you mean `set`/],
])("a launch with %o is refused", async (configuration, message) => {
  const editor = new Editor();
  const cwd = scratchFolder({ "model.sim": shop, "broken.sim": "entity" });
  await editor.initializeRequest();
  await expect(editor.send("launch", { cwd, program: "model.sim", ...configuration })).rejects.toThrow(message);
});
