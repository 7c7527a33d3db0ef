import { describe, expect, test } from "vitest";
import { compileModel } from "../../../src/model/index.js";
import { codes, jobs, output, run, startingWith } from "../support/models.js";
import { arrive, plant, station, step, timeline } from "../support/plant.js";
import { agrees, estimateOf } from "./support.js";

describe("GET with IN", () => {
  const asks = (request: string) => `${request} Say RESQTY() WAIT 1 FREE ALL`;
  const pair = (first: string, second: string) =>
    output(jobs("resource R units 2\nresource S", { A: [0, first], B: [1, asks(second)] }));

  test.each([
    ["GET S WAIT 3 FREE ALL", "GET S IN 5", "3 B 1"],
    ["GET S WAIT 9 FREE ALL", "GET S IN 5", "6 B 0"],
    ["GET S WAIT 9 FREE ALL", "GET S IN 0", "1 B 0"],
    ["GET S WAIT 9 FREE ALL", "GET S, 100 IN 0", "1 B 1"],
    ["GET S WAIT 9 FREE ALL", "GET R GET R AND S IN 30 sec", "1.5 B 1"],
    ["GET R WAIT 9 FREE ALL", "GET 2 R IN 5", "6 B 0"],
    ["GET S WAIT 9 FREE ALL", "JOINTLY GET R AND S IN 5", "6 B 0"],
    ["GET S WAIT 4 FREE ALL", "JOINTLY GET R AND S IN 5", "4 B 2"],
    ["GET S AND 2 R WAIT 4 FREE R WAIT 9 FREE ALL", "GET S OR R IN 5", "4 B 1"],
    // At the very deadline, whichever was scheduled first, and however many events it takes.
    ["GET S WAIT 6 FREE ALL", "GET S IN 5", "6 B 1"],
    ["GET S WAIT 2 WAIT 4 WAIT 0 WAIT 0 FREE ALL", "GET S IN 5", "6 B 1"],
    ["GET S WAIT 1.1 WAIT 0.2 FREE ALL", "GET S IN 0.3", "1.3 B 1"],
  ])("against `%s`, `%s` gives %s", (first, second, line) => {
    expect(pair(first, second)).toEqual([line]);
  });

  test("what one gives up goes to another at the same deadline", () => {
    const cast = { A: [0, "GET S WAIT 9 FREE S"], B: [1, asks("GET R AND S IN 4")], C: [2, asks("GET R IN 3")] };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(["5 B 0", "5 C 1"]);
  });

  test("a deadline that was not needed neither fires nor prolongs the run", () => {
    const result = run(jobs("resource S", { A: [0, "USE S FOR 2"], B: [1, "GET S IN 5 WAIT 1 FREE S"] }));
    expect([result.entities.B.averageTimeInSystem, result.resources.S.utilization]).toEqual([2, 1]);
  });

  test("it is no deadlock, with or without a run length", () => {
    const ticking = "location Far\ndowntime Far every 1\nWAIT 0.5\nend_downtime";
    const waits = (rest: string) => run(jobs(`resource S units 0\n${rest}`, { A: [0, asks("GET S IN 200000")] }));
    expect(waits("run 10").warnings).toEqual([]);
    expect(waits(ticking)).toMatchObject({ warnings: [], output: ["200000 A 0"] });
  });

  test("a moving unit that is given up on its way is free for others", () => {
    const floor = `network Floor\npath Far to Near length 100\ninterface Hall at Near\nend_network
      resource Truck on Floor home Far speed 10\nresource S units 0`;
    const cast = { A: [0, asks("GET Truck AND S IN 4")], B: [1, asks("GET Truck IN 4")] };
    expect(output(jobs(floor, cast))).toEqual(["4 A 0", "10 B 1"]);
  });
});

test.each([
  ["WAIT 3 V = 1", "3 B 1"],
  ["WAIT 9 V = 1", "6 B 0"],
  ["WAIT 2 WAIT 4 WAIT 0 V = 1", "6 B 1"],
  ["V = 1", "1 B 1"],
])("WAIT UNTIL with IN, against `%s`", (logic, line) => {
  const cast = { A: [0, logic], B: [1, 'WAIT UNTIL V = 1 IN 5 + V Say V WAIT 20 Say "end"'] };
  expect(output(jobs("variable V integer", cast))).toEqual([line, `${Number.parseInt(line, 10) + 20} B end`]);
});

describe("AFTER", () => {
  const line = (queue: string, lines: string[], logic = "") => [
    `location Line capacity inf queue ${queue}\narray Patience[4] real = 0, 8, 2, 20`,
    arrive("A at Line every 1 occurrences 4"),
    step("A at Line", logic, ...lines),
    station("Desk", "", 10),
    step("ALL at Hall", "Show"),
  ];
  const after = "B to Hall AFTER Patience[Serial]";

  test.each(["fifo", "lifo", "none", "random", "by_type"])("is taken from any place in a queue that is %s", (queue) => {
    expect(timeline(...line(queue, ["A to Desk", after]))).toBe("0 A1@Desk, 4 B3@Hall, 9 B2@Hall, 10 A4@Desk");
  });

  test.each([
    [["A to Desk IF Serial > 0", "A to EXIT IF 1", after], ""],
    [["A to Desk 1", after], ""],
    [["A to Desk MOST", "A to Desk ALT", after], ""],
    [["A to Desk", after], "ROUTE 1 WAIT 1"],
  ])("follows %j", (lines, logic) => {
    expect(timeline(...line("fifo", lines, logic))).toBe("0 A1@Desk, 4 B3@Hall, 9 B2@Hall, 10 A4@Desk");
  });

  test("a place that comes free at the deadline is taken", () => {
    expect(timeline(...line("fifo", ["A to Desk", "B to Hall AFTER 9"]))).toBe(
      "0 A1@Desk, 10 A2@Desk, 11 B3@Hall, 12 B4@Hall",
    );
  });

  test("one that has given up waits for room there, and holds nobody up", () => {
    const lines = ["A to Desk", "B to Side AFTER Patience[Serial] do MOVE FOR 1"];
    expect(timeline(...line("fifo", lines), station("Side", "", 30))).toBe(
      "0 A1@Desk, 5 B3@Side, 10 A4@Desk, 36 B2@Side",
    );
  });

  test("ends a wait for a partner, unless that has called", () => {
    const base = [arrive("C at Hall first 5"), step("C at Hall", "JOIN 1 A Show")];
    expect(timeline(...base, ...line("none", ["A to Hall JOIN", "B to Hall AFTER 4.5"]))).toBe(
      "4.5 B1@Hall, 5 C5@Hall, 6.5 B3@Hall, 7.5 B4@Hall",
    );
    const sender = [arrive("C at Hall first 3.5"), step("C at Hall", "SEND 2 A TO Desk")];
    expect(timeline(...sender, ...line("none", ["A to Desk SEND", "B to Hall AFTER 4"]))).toBe(
      "3.5 A1@Desk, 6 B3@Hall, 7 B4@Hall, 13.5 A2@Desk",
    );
  });

  test("is no deadlock until it has been taken", () => {
    const stuck = (length: number) =>
      run(
        plant(
          `run ${length}\nresource R units 0\nlocation Desk\narrival A at Hall quantity 2`,
          step("A at Hall", "", "A to Desk", "A to Desk AFTER 5"),
          step("A at Desk", "GET R"),
        ),
      ).warnings[0].message;
    expect([stuck(4), stuck(6)]).toEqual([expect.stringContaining("1 entity"), expect.stringContaining("2 entities")]);
  });
});

describe("Erlang A", () => {
  const [servers, arrivals, service, patience] = [3, 3.5, 1, 2];
  const weights = [1];
  for (let n = 1; n < 80; n++) {
    weights.push((weights[n - 1] * arrivals) / (Math.min(n, servers) / service + Math.max(n - servers, 0) / patience));
  }
  const queue = weights.reduce((sum, w, n) => sum + w * Math.max(n - servers, 0), 0) / weights.reduce((a, b) => a + b);
  const head = `warmup 50\nrun 2000\nentity Call, Lost\narrival Call at Line every E(1 / ${arrivals})`;
  const check = (source: string) => {
    const { entities } = compileModel(`${head}\n${source}`).run({ replications: 8 }).summary;
    agrees(entities.Lost.exits, (2000 * queue) / patience);
    agrees(entities.Call.exits, 2000 * (arrivals - queue / patience));
  };

  test.each(["", "serve random"])("with GET %s", (rule) => {
    const logic = `GET Agent IN E(${patience}) IF RESQTY() = 0 THEN ROUTE 2 ELSE BEGIN WAIT E(${service}) FREE ALL ROUTE 1 END`;
    check(`location Line capacity inf\nresource Agent units ${servers} ${rule}
      ${step("Call at Line", logic, "Call to EXIT", "routing 2", "Lost to EXIT")}`);
  });

  test.each(["fifo", "random"])("with AFTER, in a queue that is %s", (rule) => {
    check(`location Line capacity inf queue ${rule}\nlocation Desk units ${servers}
      ${step("Call at Line", "", "Call to Desk", `Lost to EXIT AFTER E(${patience})`)}
      ${step("Call at Desk", `WAIT E(${service})`)}`);
  });
});

describe("random order", () => {
  const bySource = {
    serve: ["resource R serve random", step("A at Hall", "GET R DISPLAY Serial WAIT 10 FREE R")],
    "serve, of unlike requests": [
      "resource R serve random\nresource S units 0",
      step("A at Hall", "IF Serial = 3 THEN GET R OR S ELSE GET R\nDISPLAY Serial WAIT 10 FREE R"),
    ],
    queue: [
      "location Line capacity inf queue random\nlocation Desk",
      step("A at Hall", "", "A to Line"),
      step("A at Line", "", "A to Desk"),
      step("A at Desk", "DISPLAY Serial WAIT 10"),
    ],
  };

  test.each(Object.entries(bySource))("%s: all who wait are equally likely, however long they have", (_, parts) => {
    const source = plant(arrive("A at Hall every 1 occurrences 4"), arrive("A at Hall first 15"), ...parts);
    const orders = compileModel(source).run({ replications: 900 }).replications;
    const share = (turn: number, serial: number) =>
      estimateOf(orders.map(({ output }) => Number(output[turn] === String(serial))));
    for (const serial of [2, 3, 4]) agrees(share(1, serial), 1 / 3, 0.06);
    agrees(share(2, 5), 1 / 3, 0.06);
  });

  test("priority still comes first", () => {
    const logic = "GET R, Serial MOD 2 DISPLAY Serial MOD 2 WAIT 10 FREE R";
    const parts = ["resource R serve random", arrive("A at Hall every 1 occurrences 7"), step("A at Hall", logic)];
    expect(timeline(...parts)).toBe("1, 1, 1, 1, 0, 0, 0");
  });
});

test("EOF() tells whether READ would find a number", () => {
  const source = startingWith(
    "WHILE NOT EOF(F) DO BEGIN READ F, V DISPLAY V END RESET F DISPLAY EOF(F)",
    'file F read "f"\nvariable V real',
  );
  expect(output(source, { readFile: () => "1, 2.5 # 3\nend\n" })).toEqual(["1", "2.5", "0"]);
  expect(output(source, { readFile: () => "" })).toEqual(["1"]);
  expect(codes(startingWith("DISPLAY EOF(F)", 'file F write "f"'))).toHaveLength(1);
});
