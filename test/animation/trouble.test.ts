// A film opens where the trouble began, and gives no time and no reason that is not true.
import { describe, expect, test } from "vitest";
import { historyOf, whenText } from "../../src/animation/player/history.js";
import { Scene } from "../../src/animation/player/scene.js";
import { extentText } from "../../src/animation/player/wording.js";
import { film, mill, rework, standoff } from "./support.js";

const story = (source: string, id: number, options = {}) =>
  historyOf(film(source, options).show.film, id).map((episode) => `${whenText(episode)} ${episode.text}`);

const step = (head: string, logic: string, route: string) =>
  `process ${head}\n${logic}\nrouting 1\n${route}\nend_process\n`;

describe("a deadlock", () => {
  // Part 1 is at the mill until 3 and is inspected until 8. Part 2 is milled from 5 to 8, and then each wants the other's place.
  test("has the time at which it formed, and its cause", () => {
    const { trouble, closing } = film(rework(100)).show.film;
    expect(trouble).toMatchObject({ time: 8, causes: [1, 2] });
    expect([trouble.entities.length, closing]).toEqual([21, undefined]);
  });

  test("that the film leaves out is not passed off as a later one", () => {
    expect(extentText(film(rework(100), { from: 50 }).show.film)).toMatch(/formed outside that, at 8 min\.$/);
    expect(extentText(film(rework(100), { to: 6 }).show.film)).toMatch(/last moment\. The deadlock formed outside/);
    expect(story(rework(100), 2, { to: 6 })).toEqual([
      "5.00 is at Dock",
      "5.00 works at Mill",
      "since before 100.00 is blocked at Mill, and waits for room at Inspect",
    ]);
  });

  /** A variable changes each minute, so that a film is full after 200,000, and the standoff comes at 250,000. */
  const late = (logic = "") => `run 300000\n${standoff(250_000)}variable N integer\nvariable Answer integer
    initialization\n${logic}\nACTIVATE Tick()\nend_initialization
    subroutine Tick()\nWHILE 1 = 1 DO BEGIN\nWAIT 1\nINC N\nEND\nend_subroutine`;

  test("that comes when the film is full is filmed again, with what led up to it, and nothing is shown twice", () => {
    const said = [];
    const { film: again } = film(late('DISPLAY "once"'), { onOutput: (text) => said.push(text) }).show;
    expect([again.trouble.time, again.end, again.closing, said]).toEqual([250_000, 300_000, undefined, ["once"]]);
    expect(again.start).toBeCloseTo(200_000, -2);
    const scene = new Scene(again);
    scene.seek(249_999);
    expect([scene.variables[0], scene.entities.get(1).doing]).toEqual([249_999, "work"]);
  });

  test.each([
    ['PROMPT "How many?", Answer', (count) => ({ onPrompt: count })],
    ['XSUB(World, "act")', (count) => ({ externals: { act: count } })],
  ])("is not filmed again if that would repeat %s", (logic, options) => {
    let calls = 0;
    const source = `file World library "world.js"\n${late(logic)}`;
    const { film: first } = film(
      source,
      options(() => ++calls),
    ).show;
    expect([calls, first.start]).toEqual([1, 0]);
    expect(extentText(first)).toMatch(/and its last moment\. That fills .* formed outside that, at 250,000 min\.$/);
  });
});

test.each([
  [{}, "6.00"],
  [{ to: 2 }, "6.00"],
])("a fault is at its own line, and not at the last wait (%o)", (span, time) => {
  const source = mill.replace("WAIT 1\n", "WAIT 0\n  WAIT 1 / (Made - 1)\n");
  const { film: faulty, lines } = film(source, span).show;
  const last = historyOf(faulty, 1).at(-1);
  expect([whenText(last), last.line, lines[last.line]]).toEqual([time, 20, "WAIT 1 / (Made - 1)"]);
  expect(faulty.trouble).toMatchObject({ message: expect.stringMatching(/^Line 20: /), time: 6, causes: [1] });
});

test("what began before the film is not given the time of its edge", () => {
  // The film begins at 6, when part 1 reaches the store. Part 2 has been at the mill since 4.
  expect(story(mill, 2, { from: 5 }).slice(0, 2)).toEqual([
    "since before 6.00 works at Mill, with Fitter",
    "8.00 moves to Store",
  ]);
  expect(story(mill, 1, { from: 5 })[0]).toBe("6.00 works at Store");
});

test.each([
  ["JOIN 3 Wheel", "JOIN", "Wheel to JOIN"],
  ["LOAD 3", "LOAD", "to LOAD"],
  ["LOAD 3 IN 60", "LOAD", "to LOAD"],
  ["LOAD 3 PERM IN 60", "LOAD", "to LOAD"],
])("%s counts down", (logic, rule, what) => {
  const source = `entity Frame, Wheel\nlocation Bench\nlocation Bin
    arrival Frame at Bench\narrival Wheel at Bin first 10 every 10 occurrences 3
    ${step("Frame at Bench", logic, "Frame to EXIT")}${step("Wheel at Bin", "", `Wheel to Bench ${rule}`)}`;
  expect(story(source, 1)).toEqual([
    ...["0.00", "10.00", "20.00"].map((time, index) => `${time} is at Bench, and waits for ${3 - index} more ${what}`),
    "30.00 has left the model",
  ]);
});

test("a truck in a timed LOAD has one line for all that it loads at one instant", () => {
  const source = `entity Truck, Box\nlocation Dock\nlocation Bay capacity 9
    arrival Truck at Dock\narrival Box at Bay first 5 quantity 4
    ${step("Truck at Dock", "LOAD 9 IN 15", "Truck to EXIT")}${step("Box at Bay", "", "Box to Dock LOAD")}`;
  expect(story(source, 1)).toEqual([
    "0.00 is at Dock, and waits for 9 more to LOAD",
    "5.00 is at Dock, and waits for 5 more to LOAD",
    "15.00 has left the model",
  ]);
});

test("one who has a vehicle come, and needs a second, stops waiting for the first when it is there", () => {
  const source = `run 10\nentity Crate\nlocation Dock
    network Floor\npath Bay to Door length 300\ninterface Dock at Door\nend_network
    resource Truck on Floor home Bay\narrival Crate at Dock
    ${step("Crate at Dock", "GET 2 Truck\nFREE ALL", "Crate to EXIT")}`;
  expect(story(source, 1)).toEqual([
    "0.00 is at Dock, with Truck, and waits for Truck to reach Door",
    "2.00 is at Dock, with Truck, and waits for Truck",
  ]);
});

describe("one who waits for what is out of service is told so", () => {
  const shop = (rows: string, logic = "WAIT 1") => `run 200\nentity Part, Other\nlocation Bin\n${rows}
    arrival Part at Bin first 10
    ${step("Part at Bin", "", "Part to Mill")}${step("ALL at Mill", logic, "ALL to EXIT")}`;
  const downtime = (head: string, time = 15) => `downtime ${head}\nWAIT ${time}\nend_downtime\n`;
  const busy = "arrival Other at Mill first 1\n";
  const blocked = "is blocked at Bin, and waits for room at Mill";

  test.each([
    [`location Mill\n${downtime("Mill first 5")}`, "Mill is down"],
    [`location Mill\n${downtime("Mill first 5 scheduled")}`, "Mill is off schedule"],
    [
      "location Mill\ncalendar Late\nwork Mon 00:20 to 08:00\nend_calendar\nshift Late for Mill",
      "Mill is off schedule",
    ],
    [`location Mill units 2\n${downtime("Mill first 5")}`, "Mill is down"],
  ])("%s", (rows, reason) => {
    expect(story(shop(rows), 1)).toEqual(
      expect.arrayContaining([
        `10.00 ${blocked} (${reason})`,
        "20.00 works at Mill".concat(rows.includes("units") ? ".1" : ""),
      ]),
    );
  });

  test("for as long as it lasts, and of the units that it is true of", () => {
    const rows = `location Mill units 2\n${busy}${downtime("Mill.2 first 5", 40)}`;
    expect(story(shop(rows, "WAIT 100"), 2)).toContain(`10.00 ${blocked} (Mill.2 is down)`);
    // The very first entrant needs no setup.
    const setup = `location Mill\narrival Part at Mill\n${busy}${downtime("Mill setup Other")}`;
    expect(story(shop(setup, "IF ENTITY() = Other THEN WAIT 100"), 3).slice(0, 2)).toEqual([
      `10.00 ${blocked} (Mill is in setup)`,
      `16.00 ${blocked}`,
    ]);
  });

  test("and so is one who waits for a resource", () => {
    const rows = `location Mill\nresource Fitter\n${downtime("Fitter first 5")}`;
    expect(story(shop(rows, "USE Fitter FOR 1"), 1)).toContain(
      "10.00 is at Mill, and waits for Fitter (Fitter is down)",
    );
  });

  test("a place that goes down with a part of a batch inside is drawn as down", () => {
    const scene = new Scene(film(shop(`location Mill capacity 3\n${downtime("Mill first 12")}`, "ACCUM 3")).show.film);
    scene.seek(13);
    expect(scene.unitStates).toEqual(["idle", "down"]);
  });
});
