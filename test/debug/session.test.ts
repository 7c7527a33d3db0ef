// The debugger where logic and entities part ways, and with the other features. These need no process.
import { expect, test } from "vitest";
import { Session } from "../../src/debug/session.js";
import { functions, hideableFunctions } from "../../src/model/check/built-ins.js";
import { jobs, press } from "../model/support/models.js";
import { openProbed, runPlain } from "./support/probed.js";

/** `script` yields requests, and gets their answers. One that sets the run going gets the stop that follows. */
function debug(source: string, script: () => Generator<[string, object?], void, never>, options = {}) {
  const { job, subject } = openProbed(source);
  const requests = script();
  let [answer, threadId, isDone] = [undefined, 0, false];
  const link = {
    receive() {
      const { done, value: [command, args] = ["continue"] } = requests.next(answer as never);
      isDone = done;
      return { command, arguments: { threadId, source: { path: "" }, ...args } };
    },
    hasRequest: () => false,
    reply: (_, body) => (answer = body),
    refuse: (_, refusal) => (answer = { refusal }),
    announce(event, body) {
      if (event === "stopped") [answer, threadId] = [body, body.threadId];
    },
    print() {},
  };
  const settings = { host: {}, source: {}, isSource: () => true, origin: { line: 1, column: 1 }, ...options };
  const outcome = new Session(subject, settings, link).run(job);
  if (!isDone) expect(requests.next().done, "the run has ended before the script").toBe(true);
  expect(outcome).toStrictEqual(runPlain(source));
}

/** Stops where the source has DEBUG. Then gives each stop as its thread, its clock and the lines of its stack. */
function walk(source: string, ...commands: string[]) {
  const lines = source.split("\n").map((line) => line.trim());
  const stops = [];
  debug(source, function* () {
    yield ["configurationDone"];
    for (const command of commands) {
      const { description } = yield [command];
      const [{ threads }, { stackFrames }] = [yield ["threads"], yield ["stackTrace"]];
      const stack = stackFrames.map(({ line }) => lines[line - 1]).join(" < ");
      stops.push(`${/at (\S+)/.exec(description)[1]} ${threads[0].name}: ${stack}`);
    }
  });
  return stops;
}

function* valuesOf(...expressions: string[]) {
  const values = [];
  for (const expression of expressions) {
    const { result, refusal } = yield ["evaluate", { expression }];
    values.push(result ?? refusal);
  }
  return values;
}

test("after ROUTE, steps follow both the entity and the logic that it has left", () => {
  expect(
    walk(jobs("", { A: [1, "DEBUG\nROUTE 1\nWAIT 2\nDISPLAY 1"] }), "next", "next", "next", "next", "stepBack"),
  ).toEqual([
    "1 A #1 at Hall: ROUTE 1",
    "1 A #1 at Hall: A to EXIT",
    "1 A #1 at Hall, after ROUTE: WAIT 2",
    "3 A #1 at Hall, after ROUTE: DISPLAY 1",
    "1 A #1 at Hall, after ROUTE: WAIT 2",
  ]);
});

test("a member of a group is followed until it is let out", () => {
  const source = jobs("arrival A at Hall first 2", {
    A: [1, "IF OBJECTID() = 1 THEN DEBUG\nGROUP 2\nWAIT 5\nUNGROUP\nDISPLAY 1"],
  });
  expect(walk(source, "next", "next", "stepBack")).toEqual([
    "1 A #1 at Hall: GROUP 2",
    "7 A #1 at Hall: DISPLAY 1",
    "1 A #1 at Hall: GROUP 2",
  ]);
});

test("a preemption record stands on the statement that it interrupts, like a call", () => {
  const record = "location Press\npreemption A at Press\nWAIT 1\nend_preemption";
  const source = press(record, { A: [0, 0, "DEBUG\nWAIT 10"], B: [4, 200, "WAIT 2"] });
  expect(walk(source, "next", "stepIn", "stepOut")).toEqual([
    "0 A #1 at Press: WAIT 10",
    "4 A #1 at Press: WAIT 1 < WAIT 10",
    '13 A #1 at Press: Say "done"',
  ]);
});

test("a subroutine that a routing calls stands on the routing, and an activated one is a thread of its own", () => {
  const subroutines =
    "subroutine Rank() returns integer\nACTIVATE Tick()\nRETURN 0\nend_subroutine\nsubroutine Tick()\nWAIT 3\nDISPLAY 3\nend_subroutine";
  const source = `run 9\n${jobs(subroutines, { A: [1, "DEBUG"] }).replace("A to EXIT", "A to EXIT, Rank()")}`;
  expect(walk(source, "stepIn", "stepIn", "stepOut", "next", "next")).toEqual([
    "1 A #1 at Hall: routing 1",
    "1 A #1 at Hall: ACTIVATE Tick() < routing 1",
    "1 A #1 at Hall: A to EXIT, Rank()",
    "1 the activated subroutine Tick: WAIT 3",
    "4 the activated subroutine Tick: DISPLAY 3",
  ]);
});

test.each([
  ["a field", "variable V real\nentity A\nlocation L\narrival A at L first 1 / V occurrences 1", 4, "0"],
  ["the building of the model", "variable V real\nvariable W real = 1 / V", 2, expect.stringMatching(/not been built/)],
])("a fault in %s is shown at its line", (_, source, line, value) => {
  debug(source, function* () {
    expect(yield ["configurationDone"]).toMatchObject({ reason: "exception" });
    expect(yield ["stackTrace"]).toMatchObject({ stackFrames: [{ line }] });
    expect(yield* valuesOf("V")).toEqual([value]);
    expect(yield ["stepBack"]).toMatchObject({ reason: "exception" });
  });
});

test("a condition about an entity is false in a subroutine that a downtime calls", () => {
  const source = `run 9\n${jobs("subroutine Rest()\nWAIT 1\nend_subroutine\ndowntime Hall every 99 first 1\nRest()\nend_downtime", { A: [5, "Rest()"] })}`;
  debug(source, function* () {
    yield ["setFunctionBreakpoints", { breakpoints: [{ name: "Rest", condition: "OBJECTID() > 0" }] }];
    expect(yield ["configurationDone"]).toMatchObject({ description: "Breakpoint, at 5 min" });
  });
});

test("every function gives a value or a message in every kind of logic, and changes nothing", () => {
  const declarations = `run 9\nstart "2026-01-05 00:00"\nresource R\nvariable V real\narray X[1] real
    calendar C\nwork Mon 00:00 to 00:05\nend_calendar\nshift C for R do\noff_shift\nDEBUG\nend_shift
    downtime Hall every 99 first 3\nDEBUG WAIT 1\nend_downtime\ninitialization DEBUG end_initialization`;
  const samples = { number: "1", entity: "A", resource: "R", timeUnit: "HR", array: "X" };
  const calls = [...functions, ...hideableFunctions].map(
    ([name, { parameters }]) => `${name}(${parameters.map((kind) => samples[kind] ?? "Hall")})`,
  );
  debug(jobs(declarations, { A: [1, "GET R DEBUG FREE R"] }), function* () {
    const answered = new Set();
    for (const command of ["configurationDone", "continue", "continue", "continue"]) {
      yield [command];
      for (const [index, value] of (yield* valuesOf(...calls)).entries()) {
        expect(value, calls[index]).toMatch(/^(\d|Column )/);
        if (/^\d/.test(value)) answered.add(calls[index]);
      }
    }
    const others = calls.filter((call) => !answered.has(call)).map((call) => call.replace(/\(.*/, ""));
    expect(others).toEqual(["preemptor", "timeleft", "getcost", "getresrate", "eof", "last", "next"]);
  });
});

test("a unit of a staffing plan that has not come yet is waited for, and OBSERVE is a statement like any other", () => {
  const plan = "run 60\narray Staff[2] integer = 0, 1\nresource Clerk staffing Staff every 10";
  const source = jobs(plan, { A: [1, 'DEBUG\nGET Clerk\nOBSERVE "Delay", CLOCK() - 1\nFREE Clerk'] });
  expect(walk(source, "next", "next", "next", "stepBack")).toEqual([
    "1 A #1 at Hall: GET Clerk",
    '10 A #1 at Hall: OBSERVE "Delay", CLOCK() - 1',
    "10 A #1 at Hall: FREE Clerk",
    '10 A #1 at Hall: OBSERVE "Delay", CLOCK() - 1',
  ]);
});

test("in a `for`, a condition and a watch know the counters, and the names that are made with them", () => {
  const source = `entity A
    for k = 1 to 3
      location Mill{k} capacity 5 * k
      arrival A at Mill{k} first k occurrences 1
      for j = -1 to -1
      process A at Mill{k}
        WAIT 1
      routing 1
        A to EXIT
      end_process
      end_for
    end_for`;
  debug(source, function* () {
    yield ["setBreakpoints", { breakpoints: [{ line: 6, condition: "k = 2 AND j < 0" }] }];
    expect(yield ["configurationDone"]).toMatchObject({ threadId: 2, description: "Breakpoint, at 2 min" });
    const [frame] = (yield ["stackTrace"]).stackFrames;
    expect(frame).toMatchObject({ name: "process A at Mill2", line: 7 });
    const [locals] = (yield ["scopes", { frameId: frame.id }]).scopes;
    expect((yield ["variables", locals]).variables).toMatchObject([
      { name: "k", value: "2" },
      { name: "j", value: "-1" },
    ]);
    const mistakes = [expect.stringMatching(/^Column 5: .*`Mill4`/), expect.stringMatching(/^Column \d: Expected/)];
    expect(yield* valuesOf("CAP(Mill{k + 1}) + j", "CAP(Mill{2 * k})", "k +")).toEqual(["14", ...mistakes]);
    expect(yield* valuesOf("Mill{k}", "Mill{k + 1}", "k")).toEqual(["1 of 10", "0 of 15", "2"]);
  });
});

test("a capacity without a limit is shown as it is written", () => {
  const source = `entity A
    location Hall capacity inf
    arrival A at Hall occurrences 1
    process A at Hall
      DEBUG
    routing 1
      A to EXIT
    end_process`;
  debug(source, function* () {
    yield ["configurationDone"];
    expect(yield* valuesOf("Hall")).toEqual(["1 of inf"]);
  });
});

test("a client may count lines and columns from 0", () => {
  function* script() {
    expect(yield ["breakpointLocations", { line: 1 }]).toEqual({
      breakpoints: [0, 10].map((column) => ({ line: 1, column })),
    });
    expect(yield ["setBreakpoints", { breakpoints: [{ line: 1, column: 10 }] }]).toMatchObject({
      breakpoints: [{ line: 1, column: 10 }],
    });
    yield ["configurationDone"];
    expect(yield ["stackTrace"]).toMatchObject({ stackFrames: [{ line: 1, column: 10 }] });
  }
  debug("initialization\nDISPLAY 1 DISPLAY 2\nend_initialization", script, { origin: { line: 0, column: 0 } });
});

test("without debugging, nothing stops the run", () => {
  function* script() {
    expect(yield ["setBreakpoints", { breakpoints: [{ line: 3 }] }]).toMatchObject({
      breakpoints: [{ verified: false }],
    });
    expect(yield ["configurationDone"]).toBeUndefined();
  }
  debug('variable V real\ninitialization\nDEBUG PROMPT "V?", V V = 1 / V\nend_initialization', script, {
    noDebug: true,
    stopOnEntry: true,
  });
});
