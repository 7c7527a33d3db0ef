import { describe, expect, test } from "vitest";
import { downtime, fault, jobs, run, startingWith } from "./support/models.js";

const data = `
  resource R
  resource S
  variable V integer
  variable X real
  array Grid[2, 3] real
  subroutine Forever(integer k) returns integer
    RETURN Forever(k + 1)
  end_subroutine
  subroutine Wide(integer k) returns integer
    IF k > 0 THEN RETURN Wide(k - 1) * Wide(k - 1)
  end_subroutine
  subroutine Spawn()
    ACTIVATE Spawn()
  end_subroutine`;
const limits = { maxSteps: 100_000, maxEntities: 1000, maxEvents: 10_000 };

test("a fault gives the position, the clock and the entity", () => {
  const source =
    "entity Job\nlocation Mill\narray Cells[2] real\narrival Job at Mill first 3\nprocess Job at Mill\n  WAIT Cells[3]\nend_process";
  expect(fault(source)).toMatchObject({
    message: "test.sim:6:14: The subscript of Cells must be from 1 to 2, not 3. (clock 3 min, Job #1 at Mill)",
    code: "bad-subscript",
    filename: "test.sim",
    line: 6,
    column: 14,
    clock: 3,
    entity: { name: "Job", id: 1 },
  });
});

test.each([
  ["X = Grid[0.5, 1]", "bad-subscript"],
  ["Grid[1, 4] = 1", "bad-subscript"],
  ["X = 1 / V", "division-by-zero"],
  ["X = 1 MOD V", "division-by-zero"],
  ["V = 2147483647 INC V", "integer-overflow"],
  ["X = 1e308 X = X * 10", "real-overflow"],
  ["X = LN(V)", "invalid-argument"],
  ["X = (V - 8) ** 0.5", "invalid-argument"],
  ["X = T(3, 2, 1)", "invalid-argument"],
  ["WAIT 1e308 * 10", "invalid-time"],
  ["DISPLAY RES(OWNEDRESOURCE())", "bad-index"],
  ["DISPLAY CHAR(256)", "out-of-range"],
  ["GET V - 1 R", "out-of-range"],
  ["GET R, V + 1000", "out-of-range"],
  ["GET R", "resource-not-freed"],
  ["V = Forever(1)", "recursion-too-deep"],
  ["V = Wide(100)", "stalled-clock"],
  ["WHILE 1 DO X = 1", "stalled-clock"],
  ["WHILE 1 DO WAIT 0", "stalled-clock"],
  ["WHILE 1 DO WAIT 1e-300", "stalled-clock"],
  ["Top: GOTO Top", "stalled-clock"],
  ["ACTIVATE Spawn() WAIT 1", "stalled-clock"],
])("%s is %s", (logic, code) => {
  expect(fault(jobs(`run 10\n${data}`, { A: [0, logic] }), limits).code).toBe(code);
});

describe("models that would never end", () => {
  const hall = "entity A\nlocation Hall capacity inf\nvariable Zero real\n";
  const stay = (logic: string, destination: string) =>
    `process A at Hall\n${logic}\nrouting 1\nA to ${destination}\nend_process`;

  test.each([
    ["routing in a circle", `run 1\narrival A at Hall\n${stay("", "Hall")}`, "stalled-clock"],
    ["arrivals without a gap", `run 1\narrival A at Hall quantity 0 every Zero\n${stay("", "EXIT")}`, "stalled-clock"],
    [
      "a queue that only grows",
      `run 9999\narrival A at Hall every 1\n${stay("WAIT UNTIL Zero", "EXIT")}`,
      "too-many-entities",
    ],
    ["unending arrivals", `arrival A at Hall every 1\n${stay("", "EXIT")}`, "endless-run"],
    ["an entity that never leaves", `arrival A at Hall\n${stay("WAIT 1", "Hall")}`, "endless-run"],
    ["a frequency that stays zero", `run 1\n${downtime("Hall every Zero", "WAIT 1")}`, "zero-frequency"],
    ["a usage that stays zero", `run 1\nresource R\n${downtime("R usage Zero", "")}`, "zero-frequency"],
    ["no process", "arrival A at Hall", "no-process"],
    ["no routing", "arrival A at Hall\nprocess A at Hall\nend_process", "no-process"],
    ["a downtime that keeps its repairer", `resource R\n${downtime("Hall first 1", "GET R")}`, "resource-not-freed"],
    ["huge arrays", "array Big[10000, 10000] real", "array-too-large"],
  ])("%s", (_, source, code) => {
    expect(fault(hall + source, { ...limits, maxEntities: 2000 }).code).toBe(code);
  });

  test("the default limits stop a bare loop, and endless output", () => {
    expect(fault(startingWith("WHILE 1 DO {}")).reason).toContain("50,000,000 steps");
    expect(fault(startingWith('WHILE 1 DO DISPLAY "a"')).code).toBe("too-much-output");
  });

  test.each(["RENAME AS B", "GROUP 1 AS B", "COMBINE 1 AS B"])(
    "no process for what %s makes is its fault",
    (statement) => {
      const source = `entity A, B\nlocation Hall\narrival A at Hall\nprocess A at Hall\nWAIT 1\n${statement}\nend_process`;
      expect(fault(source)).toMatchObject({ code: "no-process", line: 6 });
    },
  );

  test("STOP may end unending arrivals", () => {
    expect(run(`${hall}arrival A at Hall every 1\n${stay("IF CLOCK() = 7 THEN STOP", "EXIT")}`).clock).toBe(7);
  });
});

describe("deadlocks", () => {
  const embrace = { A: [0, "GET R WAIT 1 GET S FREE ALL"], B: [0, "GET S WAIT 1 GET R FREE ALL"] };
  const report = expect.stringMatching(
    /^Deadlock: 2 entities are stuck. It formed at clock 1 min.\n {2}A #1 at Hall waits for S \(line \d+\), held by B #2 at Hall\n {2}B #2 at Hall waits for R \(line \d+\), held by A #1 at Hall$/,
  );
  const warnings = [{ code: "deadlock", message: report, clock: 1 }];

  test("say who waits for what", () => {
    expect(run(jobs(data, embrace))).toMatchObject({ clock: 1, warnings });
  });

  test("end a run although downtimes would go on for ever", () => {
    expect(run(jobs(`${data}\nlocation Idle\n${downtime("Idle every 5", "1")}`, embrace))).toMatchObject({
      clock: 1,
      warnings,
    });
  });

  test("end a run although an activated subroutine would go on for ever", () => {
    const ticker = startingWith(
      "ACTIVATE Tick()",
      "subroutine Tick()\nWHILE 1 DO { WAIT 1 DISPLAY 1 DISPLAY 2 }\nend_subroutine",
    );
    expect(run(jobs(`${data}\n${ticker}`, embrace)).warnings).toEqual(warnings);
  });

  test("include waiting for a condition that the logic still running never meets", () => {
    const ticker = startingWith("ACTIVATE Tick()", "subroutine Tick()\nWHILE 1 DO { WAIT 1 INC V }\nend_subroutine");
    const waitFor = (condition: string) => run(jobs(`${data}\n${ticker}`, { A: [0, `WAIT UNTIL ${condition}`] }));
    expect(waitFor("V = 5000")).toMatchObject({ clock: 5000, warnings: [] });
    expect(waitFor("V < 0").warnings[0].message).toContain("waits for a WAIT UNTIL condition");
  });

  test("are found while the rest of the model is still running, and an ordinary queue is not one", () => {
    const busy = { C: [0, "USE Other FOR 100"], D: [0, "USE Other FOR 1"] };
    expect(run(jobs(`run 10\nresource Other\n${data}`, { ...embrace, ...busy })).warnings).toEqual(warnings);
  });

  test("are not reported while a later downtime may abandon the one that is stuck", () => {
    const downtimes = downtime("R first 0", "GET R") + downtime("R first 9 priority 100", "1");
    const source = jobs(data + downtimes, { A: [1, "USE R FOR 1"] });
    expect(run(source, { runLength: 5 }).warnings).toEqual([]);
    expect(run(source)).toMatchObject({ clock: 11, warnings: [] });
  });

  test("between locations", () => {
    const swap = (from: string, to: string) =>
      `location ${from}\narrival A at ${from}\nprocess A at ${from}\nWAIT 1\nrouting 1\nA to ${to}\nend_process\n`;
    const [{ message }] = run(`entity A\n${swap("X", "Y")}${swap("Y", "X")}`).warnings;
    expect(message).toContain("A #1 at X waits for room at Y (line 6), held by A #2 at Y");
  });
});
