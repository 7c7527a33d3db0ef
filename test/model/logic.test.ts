import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { fault, jobs, output, run, startingWith } from "./support/models.js";

const data = `
  entity Box, Crate
  location Dock
  location Saw capacity 3 units 2
  resource Hand units 4
  variable X real = 7.839
  variable I integer
  array Grid[2, 3] integer`;

const shown = (logic: string, declarations = "") => output(startingWith(logic, `${data}\n${declarations}`)).join("|");

test.each([
  ["1 + 2 * 3", "7"],
  ["2 ** 3 ** 2", "64"],
  ["-2 ** 2", "-4"],
  ["2 ** -1", "0.5"],
  ["2 * -3 + 1", "-5"],
  ["1 - -1", "2"],
  ["- -1", "1"],
  ["7 / 2", "3.5"],
  ["-7 MOD 3", "-1"],
  ["7.5 @ 2", "1.5"],
  ["NOT 1 = 2", "1"],
  ["NOT 0 AND 0", "0"],
  ["1 OR 0 AND 0", "1"],
  ["(2 < 3) + (3 <> 3) + (5 AND 7)", "2"],
  ["0 AND 1 / 0", "0"],
  ["3 > 2 > 1", "0"],
  ['ROUND(2.5) $ " " $ ROUND(-2.5) $ " " $ ROUND(-0.2) $ " " $ TRUNC(-2.7)', "3 -3 0 -2"],
  ["SQRT(16) + LN(EXP(2)) + REAL(1)", "7"],
  ["1 / 3", "0.333333"],
  ["0.1 + 0.2", "0.3"],
  ["-0.0000001", "0"],
  [".75", "0.75"],
  ['"a" $ 1 + 2 $ "b"', "a3b"],
  ["$ 5", "5"],
  ['"one\\ntwo \\"q\\" \\\\ \\d"', 'one\ntwo "q" \\ \\d'],
  ["CHAR(65.9) $ CHAR(233)", "Aé"],
  ["Crate $ Saw $ Hand", "221"],
  ["ENT(2) $ LOC(Dock + 1) $ RES(hand)", "CrateSawHand"],
  ["FORMAT(X, 7, 2)", "   7.83"],
  ["FORMAT(0.29, 4, 2)", "0.29"],
  ["FORMAT(-0.004, 5, 2)", " 0.00"],
  ["FORMAT(-12.9, 2)", "-12"],
  ["FORMAT(0.0005, 1, 5)", "0.00050"],
  ["FORMAT(1e21, 1, 1)", "1000000000000000000000.0"],
  ["CAP(Saw) $ CAP(Saw.2) $ FREECAP(LOC(1)) $ UNITS(Saw) $ FREEUNITS(RES(1))", "63124"],
])("DISPLAY %s", (expression, text) => {
  expect(shown(`DISPLAY ${expression}`)).toBe(text);
});

test.each([
  ["I = -7.9 DISPLAY I", "-7"],
  ["INT a = 2.9, b REAL c = a / 4 DISPLAY a $ b $ c", "200.5"],
  ["INC I INC I, 5 DEC I, -2.5 DEC I DISPLAY I", "7"],
  ["Grid[2, 3] = 4.5 Grid[1.9, 3] = 1 INC Grid[2, 3] DISPLAY Grid[2, 3] $ Grid[1, 3] $ Grid[2, 1]", "510"],
  ["IF 0 THEN INT a = 5 DISPLAY a", "0"],
  ["IF 1 THEN IF 0 THEN DISPLAY 1 ELSE DISPLAY 2", "2"],
  ["IF I = 0\nAND X > 1\nTHEN\n{ DISPLAY 1 END", "1"],
  ["WHILE I < 3 DO INC I DISPLAY I", "3"],
  ["DO INC I WHILE 0 DO INC I UNTIL I = 4 DISPLAY I", "4"],
  ["WHILE 1 DO { INC I IF I = 3 THEN { BREAK } } DISPLAY I", "3"],
  ["WHILE I < 3 DO { INC I IF I = 2 THEN BREAKBLK DISPLAY I }", "1|3"],
  ["WHILE I < 2 DO { INC I IF I = 1 THEN { BREAKBLK DISPLAY 9 } DISPLAY I }", "1|2"],
  ["DO { INC I BREAKBLK } UNTIL I = 2 DISPLAY I", "2"],
  ["DISPLAY 1 BREAK DISPLAY 2", "1"],
  ["DISPLAY 1 BREAKBLK DISPLAY 2", "1"],
  ["WHILE 1 DO { DISPLAY 1 RETURN\n} DISPLAY 2", "1"],
  ["Again: INC I IF I < 3 THEN GOTO again DISPLAY I", "3"],
  ["GOTO Inside WHILE I < 2 DO { DISPLAY 8 Inside: INC I } DISPLAY I", "8|2"],
  ["WHILE 1 DO { IF I THEN GOTO Out ELSE { INC I BREAKBLK } } Out: DO { BREAK } WHILE 1 DISPLAY I", "1"],
  ["/* a /* b */ DISPLAY 1 // c\n# d\nDISPLAY\n2", "1|2"],
  ['PAUSE PAUSE "a" TRACE "b" CONT TRACE OFF STOP "c" DISPLAY "d"', "a|b|c"],
  ['GRAPHIC 2 ANIMATE 50 VIEW "top" DYNPLOT "" DEBUG DISPLAY 1', "1"],
])("%s", (logic, text) => {
  expect(shown(logic)).toBe(text);
});

test.each([
  ["90 SEC", 1.5],
  ["1 + 1 HR", 120],
  ["1 DAY", 1440],
  ["1 WK", 10080],
  ["7:30", 7.5],
  ["7:", 7],
  ["2::", 120],
  [":6", 0.1],
  ["1:1 + 1:30", 62.5],
  ["-4", 0],
  ["3\nHR", 180],
])("WAIT %s", (time, minutes) => {
  expect(run(jobs("", { A: [0, `WAIT ${time}`] })).clock).toBe(minutes);
});

test("a time alone is a wait, and so is ^", () => {
  expect(run(jobs("time_unit hr", { A: [0, "30 MIN\n^ 1\nU(2, 0)\nDISPLAY CLOCK(MIN)"] })).output).toEqual(["210"]);
});

test("words of the file layer and one-letter distributions are usable as names", () => {
  const source = `
    entity Order, Arrival
    variable first integer = 2
    variable N real = 3
    variable Day integer
    attribute Priority integer
    parameter Capacity = 2
    parameter Quantity = 2
    macro T = 4
    location units capacity Capacity
    arrival Order at units quantity Quantity first first
    process Order at units
      WAIT N(N, 0) + T(T, T, T)
      Day = Day + 1
      Priority = CAP(units)
      DISPLAY CLOCK() $ " " $ Day $ " " $ Priority
    routing 1
      Arrival to EXIT
    end_process`;
  expect(output(source)).toEqual(["9 1 2", "9 2 2"]);
});

test("names that mean something to JavaScript are plain names", () => {
  const { variables, entities } = run("entity constructor\nvariable __proto__ real = 2\nvariable Año integer = 3");
  expect(Object.entries(variables).map(([name, { value }]) => [name, value])).toEqual([
    ["__proto__", 2],
    ["Año", 3],
  ]);
  expect(Object.keys(entities)).toEqual(["constructor"]);
});

describe("subroutines", () => {
  const library = `
    subroutine Fact(integer k) returns real
      IF k <= 1 THEN RETURN 1
      RETURN k * Fact(k - 1)
    end_subroutine
    subroutine Slow(real t) returns real
      WAIT t
      RETURN CLOCK()
    end_subroutine
    subroutine Three() returns integer
      RETURN 3.9
    end_subroutine
    subroutine Indirect()
      Three()
    end_subroutine
    subroutine Countdown(integer k) returns integer
      IF k = 0 THEN { WAIT 1 BREAK }
      RETURN 1 + Countdown(k - 1)
    end_subroutine
    variable Sum real`;
  const said = (logic: string) => output(jobs(library, { A: [0, logic] }));

  test("recursion, truncation and the default result", () => {
    expect(said("DISPLAY Fact(5.9) $ Three() $ Countdown(0)")).toEqual(["12030"]);
  });

  test("waiting in the middle of an expression, left to right", () => {
    expect(said('DISPLAY CLOCK() + 10 * Slow(2) + 100 * Slow(3) $ " at " $ CLOCK()')).toEqual(["520 at 5"]);
  });

  test("waiting at the bottom of the deepest recursion", () => {
    expect(said("DISPLAY Countdown(1999)")).toEqual(["1999"]);
    expect(fault(jobs(library, { A: [0, "DISPLAY Countdown(2000)"] })).code).toBe("recursion-too-deep");
  });

  test("INC with an amount that waits loses nothing", () => {
    const source = jobs(library, { A: [0, "INC Sum, Slow(4)"], B: [1, "INC Sum, 100"] });
    expect(run(source).variables.Sum.value).toBe(104);
  });

  test("a typed call as a statement waits in operation logic, through other calls too, and nowhere else", () => {
    const source = `${library}\n${startingWith("Three() Indirect() DISPLAY CLOCK()")}`;
    expect(output(jobs(source, { A: [0, 'Three() Say ""\nIndirect() Say ""'] }))).toEqual(["0", "3 A ", "6 A "]);
  });

  test("in fields", () => {
    const source = `${library}
      entity A
      variable Six integer = Fact(3)
      location Hall capacity Three() + Six
      run Fact(3)
      arrival A at Hall quantity Three() every Fact(2)
      process A at Hall
      routing 1
        A to EXIT IF Three() = 3
      end_process`;
    const { clock, locations } = run(source);
    expect([clock, locations.Hall.capacity, locations.Hall.entries]).toEqual([6, 9, 12]);
  });

  test("only logic that can wait is resumable", () => {
    const { code } = compileModel(jobs(library, { A: [0, "Sum = Fact(3)"], B: [0, "Sum = Slow(1)"] }));
    // Slow, Countdown and the logic of B. Nothing that waits on results calls Indirect.
    expect(code.match(/function\*/g)).toHaveLength(3);
  });

  test("ACTIVATE evaluates its arguments at once, and starts when the caller yields", () => {
    const source = `
      variable V integer = 1
      subroutine Show(integer k) returns integer
        DISPLAY CLOCK() $ " shows " $ k $ V
        WAIT 2
        DISPLAY CLOCK() $ " ends"
        RETURN 50
      end_subroutine`;
    const logic = 'ACTIVATE Show(V) V = 2 Say "goes on" WAIT 5';
    expect(output(jobs(source, { A: [0, logic] }))).toEqual(["0 A goes on", "0 shows 12", "2 ends"]);
  });
});

describe("WAIT UNTIL", () => {
  test("waiters go one by one, oldest first, and the first can shut out the rest", () => {
    const pass = 'WAIT UNTIL Tokens > 0 DEC Tokens Say "passes"';
    const cast = { A: [0, pass], B: [1, pass], C: [2, pass], D: [3, "Tokens = 2 WAIT 4 INC Tokens"] };
    expect(output(jobs("variable Tokens integer", cast))).toEqual(["3 A passes", "3 B passes", "7 C passes"]);
  });

  test("array cells and location attributes", () => {
    const cast = {
      A: [0, 'WAIT UNTIL Flags[K] = 1 AND Open Say ""'],
      B: [1, "Flags[2] = 1 WAIT 1 Open = 1 WAIT 1 K = 2"],
    };
    const declarations = "array Flags[2] integer\nvariable K integer = 1\nattribute Open integer on location";
    expect(output(jobs(declarations, cast))).toEqual(["3 A "]);
  });

  test("WAIT 0 lets everything else at this instant go first", () => {
    expect(output(jobs("", { A: [0, 'WAIT 1 WAIT 0 Say ""'], B: [0, 'WAIT 1 Say ""'] }))).toEqual(["1 B ", "1 A "]);
  });
});

test("STOP ends one replication; termination logic still runs", () => {
  const source = jobs('run 50\ntermination\nDISPLAY "end " $ CLOCK()\nend_termination', { A: [2, 'STOP "enough"'] });
  const { replications } = compileModel(source).run({ replications: 2 });
  expect(replications.map((result) => result.output)).toEqual(Array(2).fill(["enough", "end 2"]));
});
