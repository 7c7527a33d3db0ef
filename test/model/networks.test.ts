import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { Segment } from "../../src/model/runtime/features/networks/network.js";
import { Atlas } from "../../src/model/runtime/features/networks/routes.js";
import { RampedPace } from "../../src/model/runtime/features/networks/traveller.js";
import { search } from "../support/search.js";
import { aisle, caller, mover } from "./support/floors.js";
import { codes, fault, output, run, say, startingWith } from "./support/models.js";

const walk = "MOVE ON Net";
const net = (rows: string, kind = "") => `
  ${say}
  location AtA
  location AtB
  network Net ${kind}
    ${rows.replaceAll("; ", "\n")}
    interface AtA at A
    interface AtB at B
  end_network`;
const tripTime = (rows: string, more = "") =>
  Number.parseFloat(output(`${more}\n${net(rows)}${mover("P", 0, "A-B", walk, "speed 10")}`)[0]);

describe("routes", () => {
  test.each([
    ["the shortest, however slow", "path A to B length 30 factor 0.5; path A to X length 20; path X to B length 20", 6],
    ["no one-way path backwards", "path B to A length 1 oneway; path A to B length 50", 5],
    ["the first of a tie", "path A to X length 0.1 factor 0.1; path X to B length 0.2; path A to B length 0.3", 0.12],
    ["the first of a tie", "path A to B length 0.3; path A to X length 0.1 factor 0.1; path X to B length 0.2", 0.03],
    [
      "paths of no length",
      "path A to X length 0; path X to Y length 0; path Y to A length 0; path Y to B length 5",
      0.5,
    ],
    ["the least constant time", "path A to B time 5; path A to X time 1; path X to B time 120 sec", 3],
    ["else the fewest nodes", "path A to B time 5; path A to X time U(1, 0); path X to B time 2", 5],
    ["a mapping", "path A to B length 10; path A to X length 20; path X to B length 20; map A to X", 4],
    [
      "a mapping with `for` before one without",
      "path A to B length 10; path A to X length 20; path X to B length 20; map A to B for B; map A to X",
      1,
    ],
    ["no time without paths", "", 0],
  ])("take %s", (_, rows, time) => {
    expect(tripTime(rows)).toBeCloseTo(time, 9);
  });

  test("are as short as Floyd and Warshall find", () => {
    const size = 9;
    const node = fc.nat(size - 1);
    fc.assert(
      fc.property(fc.array(fc.record({ from: node, to: node, cost: fc.nat(9) }), { maxLength: 30 }), (rows) => {
        const nodes = [...Array(size).keys()];
        const least = nodes.map((from) => nodes.map((to) => (from === to ? 0 : Infinity)));
        for (const { from, to, cost } of rows) least[from][to] = Math.min(least[from][to], cost);
        for (const via of nodes) {
          for (const row of least) for (const to of nodes) row[to] = Math.min(row[to], row[via] + least[via][to]);
        }
        const links = rows.map((row) => ({ ...row, reach: row.cost }));
        const atlas = new Atlas(size, links, []);
        for (const to of nodes) expect([...atlas.routesTo(to).reach]).toEqual(least.map((row) => row[to]));
      }),
      search(200),
    );
  });

  test("nodes are numbered by first mention, each network by itself", () => {
    const networks = "network P\nnode Z\npath Y to Z length 1\nend_network\nnetwork Q\npath Y to Z time 1\nend_network";
    expect(output(startingWith("DISPLAY P.Z $ P.Y $ Q.z", networks))).toEqual(["122"]);
  });
});

describe("speeds", () => {
  test.each([
    ["", "2"],
    ["distance_unit m", "6"],
    ["time_unit sec", "120"],
  ])("are per minute, with a default: %s", (declaration, time) => {
    expect(output(`${declaration}\n${aisle()}${mover("P", 0, "A-D", walk)}`)).toEqual([`${time} P there`]);
  });

  test("are read as each trip starts, and the time of a path at each crossing", () => {
    const slowing = "variable V real = 100\nsubroutine Slow()\nWAIT 0.5 V = 50\nend_subroutine";
    const model = startingWith("ACTIVATE Slow()", slowing);
    const trips = mover("P", 0, "A-C", walk, "speed V") + mover("Q", 1, "A-C", walk, "speed V");
    expect(output(model + aisle() + trips)).toEqual(["2 P there", "5 Q there"]);
    expect(tripTime("path A to X time V; path X to B time V", model)).toBe(150);
  });

  test("a ramped trip takes what small steps at the highest safe speed do", () => {
    const segment = fc.record({ length: fc.integer({ min: 1, max: 12 }), factor: fc.constantFrom(0.25, 0.5, 1, 2) });
    const rate = fc.constantFrom(0.2, 1, 3, Infinity);
    fc.assert(
      fc.property(fc.array(segment, { minLength: 1, maxLength: 5 }), rate, rate, (rows, up, down) => {
        const step = 1 / 500;
        const caps = rows.flatMap(({ length, factor }) => Array(length / step).fill(2 * factor));
        const speeds = [0, ...caps.slice(1).map((cap, at) => Math.min(cap, caps[at])), 0];
        for (let at = 1; at <= caps.length; at++) {
          speeds[at] = Math.min(speeds[at], Math.sqrt(speeds[at - 1] ** 2 + 2 * up * step));
        }
        for (let at = caps.length - 1; at >= 0; at--) {
          speeds[at] = Math.min(speeds[at], Math.sqrt(speeds[at + 1] ** 2 + 2 * down * step));
        }
        const stepped = caps.reduce((sum, _, at) => sum + (2 * step) / (speeds[at] + speeds[at + 1]), 0);
        const segments = rows.map(({ length, factor }) => new Segment(length, factor, undefined, 0));
        const pace = new RampedPace(segments, 120, up, down);
        expect(segments.reduce((sum, own) => sum + pace.ticksAlong(own) / 1e6, 0)).toBeCloseTo(stepped, 1);
      }),
      search(60),
    );
  });
});

describe("traffic", () => {
  const slow = mover("Slow", 0, "A-B", walk, "speed 20");

  test("overtakes only on a passing network", () => {
    const both = slow + mover("Fast", 1, "A-B", walk, "speed 100");
    expect(output(aisle() + both)).toEqual(["2 Fast there", "5 Slow there"]);
    expect(output(aisle("", "nonpassing") + both)).toEqual(["5 Slow there", "5 Fast there"]);
  });

  test("waits for a non-passing path to clear of those coming the other way", () => {
    const others = mover("Back", 1, "B-A", walk, "speed 100") + mover("Late", 2, "A-B", walk, "speed 20");
    expect(output(aisle("", "nonpassing") + slow + others)).toEqual(["5 Slow there", "7 Late there", "8 Back there"]);
  });

  test("claims a node before it sets off, oldest first", () => {
    const others = mover("Old", 1, "C-B", walk, "speed 50") + mover("New", 2, "A-B", walk, "speed 100");
    expect(output(aisle("node B limit 1") + slow + others)).toEqual(["5 Slow there", "7 Old there", "8 New there"]);
  });

  test("leaves its source once it has a place at the first node", () => {
    const model = aisle("node B limit 1") + slow + mover("P", 1, "B-C", walk, "speed 100");
    const looks = caller("Early", 4, "E", "DISPLAY CONTENTS(AtB)") + caller("Late", 5.5, "E", "DISPLAY CONTENTS(AtB)");
    expect(output(model + looks).filter((line) => !line.includes("done"))).toEqual([
      "1",
      "5 Slow there",
      "0",
      "6 P there",
    ]);
  });

  test("starts at the source after an earlier move statement", () => {
    expect(output(aisle() + mover("P", 0, "A-C", `MOVE FOR 1 ${walk}`, "speed 100"))).toEqual(["3 P there"]);
  });

  test.each([walk, "MOVE WITH R THEN FREE"])("does so from a preemption record too: %s", (move) => {
    const source = `${aisle("interface Press at A")}
      location Press
      resource R on Net speed 100
      entity P speed 100
      arrival P at Press
      process P at Press
        WAIT 9
      routing 1
        P to EXIT
      end_process
      preemption P at Press
      routing 1
        P to AtC do BEGIN MOVE FOR 1 ${move} END
      end_preemption
      process P at AtC
        Say "there"
      routing 1
        P to EXIT
      end_process
      downtime Press every 99 first 1 priority 200
        WAIT 5
      end_downtime`;
    // Evicted at 1, it takes 1 for the first statement and 2 from A to C.
    expect(output(source)).toEqual(["4 P there"]);
  });

  test.each([
    "",
    "run 50\nentity Tick\narrival Tick at AtE every 7\nprocess Tick at AtE\nrouting 1\nTick to EXIT\nend_process",
  ])("gridlock is a deadlock", (more) => {
    const trips = mover("East", 0, "A-D", walk) + mover("West", 0, "D-A", walk);
    const [warning] = run(`${more}\n${aisle("node B limit 1\nnode C limit 1")}${trips}`).warnings;
    expect(warning.code).toBe("deadlock");
    expect(warning.message).toMatch(
      /2 entities[\s\S]*East #\d+ on its way to AtD waits for node C, taken by West #\d+ on its/,
    );
  });
});

describe("mistakes", () => {
  const trip = mover("P", 0, "A-B", walk);
  const triangle = "path A to X length 1; path X to B length 5; path A to B length 5";

  test.each([
    [net("path B to A length 1 oneway") + trip, "no-route", "no route leads from A to B"],
    [net(`${triangle}; map A to X for B; map X to A for B`), "no-route", "round in a loop"],
    [net(`${triangle}; map A to X; map X to A`) + trip, "no-route", "round in a loop"],
    [`location AtC\n${net("")}${mover("P", 0, "A-C", walk)}`, "no-interface", "AtC has no interface on Net"],
    [`${net("")}\nentity P\nprocess P at AtA\nrouting 1\nP to EXIT do ${walk}\nend_process`, "no-interface", "EXIT"],
    [net("path A to B length 1; path B to C length 1; map A to C"), "invalid-network", "No path leads from `A` to `C`"],
    [net(`${triangle}; map A to X for B; map A to B for B`), "repeated-declaration", "mapping from `A` for `B`"],
    [net("path A to B length 1; interface AtA at B"), "repeated-declaration", "interface of `AtA`"],
    [net("path A to B length 1; path A to A length 1"), "invalid-network", "two different nodes"],
    [net("path A to B length -1"), "out-of-range", "at least 0"],
    [net("path A to B length 1 factor 100"), "out-of-range", "from 0.01 to 99"],
    [net("node A limit 0"), "out-of-range", "limit"],
    [net("path A to B length 1; node Bb limit 1"), "isolated-node", "`Bb` is on no path"],
    [startingWith("DISPLAY Net.C", net("")), "unknown-name", "node of Net called `C`"],
    [net("") + caller("P", 0, "A", walk), "not-allowed-here", "MOVE ON"],
    ["entity P speed 0", "out-of-range", "above 0"],
    ["network Net\nend_network", "invalid-network", "at least one node"],
  ])("are errors: %#", (source, code, text) => {
    expect(checkModel(source)[0]).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  test.each([
    "path A to X length Far; path X to B length 1",
    "path A to X length 1; path X to B length 1 factor 0; map X to B",
    `${triangle}; map A to X; map X to A; map X to Z for B`,
  ])("in one row are not followed by what comes of losing the row: %s", (rows) => {
    expect(codes(net(rows) + trip)).toHaveLength(1);
  });

  test("in an interface are not followed by the lack of it", () => {
    expect(codes(net("path A to B length 1").replace("interface AtB", "interface AtV") + trip)).toEqual([
      "unknown-name",
    ]);
  });

  test.each([
    [net("path B to A length 1 oneway") + trip.replace("to AtB", "to LOC(2)"), "no-route"],
    [net(`${triangle}; map A to X; map X to A`) + trip.replace("to AtB", "to LOC(2)"), "no-route"],
    [`${net("")}\nlocation AtC\n${mover("P", 0, "A-C", walk).replace("to AtC", "to LOC(3)")}`, "no-interface"],
    [`variable V real\n${net("path A to B length 1")}${mover("P", 0, "A-B", walk, "speed V")}`, "out-of-range"],
    [`variable V real = -1\n${net("path A to B length V")}`, "out-of-range"],
    [net("") + mover("P", 0, "A-B", `WHILE 1 DO ${walk}`), "moved-twice"],
  ])("or faults, if only the run can tell: %#", (source, code) => {
    expect(codes(source)).toEqual([]);
    expect(fault(source).code).toBe(code);
  });
});
