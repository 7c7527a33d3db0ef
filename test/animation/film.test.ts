import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { maxCues } from "../../src/animation/film.js";
import { Scene } from "../../src/animation/player/scene.js";
import { Placer } from "../../src/animation/player/spots.js";
import { doingText, extentText, momentText } from "../../src/animation/player/wording.js";
import { centreOf, outside, pointAlong } from "../../src/model/drawing.js";
import { checkModel, compileModel } from "../../src/model/index.js";
import { randomPlant, randomShop } from "../model/support/random-models.js";
import { film, mill, standoff } from "./support.js";

function sceneAt({ film }, time: number) {
  const scene = new Scene(film);
  scene.seek(time);
  return scene;
}

const told = (scene: Scene) => [...scene.entities.values()].map((cue) => `#${cue.id} ${doingText(scene.film, cue)}`);
const spotsAt = (show, time: number) => new Placer(show, show.diagrams[0]).spotsIn(sceneAt(show, time), true);
const near = ([x, y]) => ({ x: expect.closeTo(x, 3), y: expect.closeTo(y, 3) });

describe("a film", () => {
  const { show, flows } = film(mill);

  test("has the state of everything at any time, also going back", () => {
    const scene = sceneAt(show, 100);
    expect([told(scene), scene.variables]).toEqual([[], [3]]);
    scene.seek(5);
    expect(told(scene)).toEqual([
      "#1 moves to Store",
      "#2 works at Mill, with Fitter",
      "#3 is blocked at Bin, and waits for room at Mill",
    ]);
    expect(scene.unitStates).toEqual(["partlyFull", "working", "idle"]);
    expect([scene.resources[0].state, scene.variables]).toEqual(["working", [1]]);
    expect(show.lines[scene.entities.get(2).line]).toBe("USE Fitter FOR 4");
    expect(scene.instants).toEqual([0, 1, 2, 4, 6, 7, 8, 10, 11, 12, 14, 15]);
    expect(extentText(show.film)).toBe("Holds the whole run, 15 min.");
  });

  test("moves an entity along its arrow", () => {
    const { points } = show.diagrams[0].arrows.find(({ from, to }) => from === 1 && to === 2);
    expect(spotsAt(show, 4.5).entities.get(1)).toMatchObject(near(pointAlong(points, 0.25)));
  });

  test("counts the flows, from the end of the warm-up", () => {
    const counts = (list) => list.map(({ from, to, count }) => [from, to, count]).sort();
    expect(counts(flows)).toEqual([
      [outside, 0, 3],
      [0, 1, 3],
      [1, 2, 3],
      [2, outside, 3],
    ]);
    expect(counts(film(`warmup 6.5\nrun 20\n${mill}`).flows)).toEqual([
      [0, 1, 1],
      [1, 2, 2],
      [2, outside, 3],
    ]);
  });

  test("tells the time of day, in a model that keeps hours", () => {
    const [dated, weekly] = ['"2027-03-01 23:00"', '"Sun 09:00"'].map((start) => film(`start ${start}\n${mill}`).show);
    expect([show.keepsHours, dated.keepsHours]).toEqual([false, true]);
    expect([momentText(dated.film, 90.5), momentText(weekly.film, 5)]).toEqual(["Tue 2027-03-02 00:30", "Sun 09:05"]);
  });

  test("can be a part of the run", () => {
    const part = film(mill, { from: 3, to: 9 }).show;
    expect(extentText(part.film)).toBe("Holds 4 to 9 min of a run of 15 min.");
    for (const time of [6, 8.5]) expect(told(sceneAt(part, time)).sort()).toEqual(told(sceneAt(show, time)).sort());
  });

  test("that is full says so, and still has the deadlock", () => {
    const busy = "variable N integer\ninitialization\nACTIVATE Tick()\nend_initialization\n";
    const tick = `subroutine Tick()\nWHILE N < ${maxCues + 9} DO BEGIN\nWAIT 1\nINC N\nEND\nend_subroutine\n`;
    const long = film(standoff(2 * maxCues) + busy + tick, { from: 0 }).show;
    expect(long.film.cues).toHaveLength(maxCues);
    expect(extentText(long.film)).toMatch(
      /^Holds 0 to 199,99\d min of a run of 400,000 min, and its last moment\. That fills/,
    );
    expect(long.film.trouble.entities.toSorted()).toEqual([1, 2]);
    expect(told(sceneAt(long, Infinity))).toEqual([
      "#1 is blocked at A, and waits for room at B",
      "#2 is blocked at B, and waits for room at A",
    ]);
  });

  test.each([
    ["shops", randomShop],
    ["plants", randomPlant],
  ])("of random %s changes no figure, and ends as the figures do", (_, models) => {
    const externals = { clock() {}, waited() {}, units() {}, places() {} };
    const property = fc.property(models, fc.nat(), (source, seed) => {
      const { show, figures } = film(source, { seed, externals });
      expect(figures).toEqual(compileModel(source).run({ seed, externals }).replications[0]);
      const scene = sceneAt(show, Infinity);
      expect(scene.variables).toEqual(Object.values(figures.variables).map(({ value }) => value));
      // What the cues have built up is what a look at the plant finds.
      const last = sceneAt(film(source, { seed, externals, from: Infinity }).show, Infinity);
      const places = ({ entities }) =>
        Array.from(entities.values(), ({ id, type, unit, doing, inside, waitsFor, wantsPlaces, wantsResources }) =>
          [id, type, unit, doing, inside, waitsFor, wantsPlaces, wantsResources].join(" "),
        ).sort();
      expect([places(scene), scene.unitStates]).toEqual([places(last), last.unitStates]);
    });
    fc.assert(property, { seed: 16, numRuns: 10 * Number(process.env.MEXEC_SCALE ?? 1) });
  });
});

test("a vehicle takes its load along the network, and so does a walker go", () => {
  const floor = "network Floor\npath A to B length 300\ninterface Mill at A\ninterface Store at B\nend_network\n";
  const driven = film(
    `${mill.replace("MOVE FOR 2", "MOVE WITH Cart THEN FREE")}${floor}resource Cart on Floor home B`,
  ).show;
  const along = (show, share) => near(pointAlong(show.diagrams[0].networks[0].segments[0].points, share));
  // At 150 ft a minute it fetches the first part from 4 to 6, and carries it until 8.
  expect(spotsAt(driven, 1).vehicles.get(1)).toMatchObject(along(driven, 1));
  expect(spotsAt(driven, 4.5).vehicles.get(1)).toMatchObject(along(driven, 0.75));
  expect(spotsAt(driven, 6.5).entities.get(1)).toMatchObject(along(driven, 0.25));
  const walked = film(mill.replace("MOVE FOR 2", "MOVE ON Floor") + floor).show;
  expect(spotsAt(walked, 5).entities.get(1)).toMatchObject(along(walked, 0.5));
});

test("loads ride their belt, and close up behind one that is held", () => {
  const belt = mill.replace("Bin capacity 5", "Bin conveyor length 10 speed 3");
  const { show } = film(belt);
  const [cell] = new Placer(show, show.diagrams[0]).cells;
  const middles = (time) => [...spotsAt(show, time).entities.values()].map(({ x }) => (10 * (x - cell.x)) / cell.width);
  // Each is 1 long, and is put on whole. The first is at the mill from 3 to 7.
  expect(middles(1.5)).toEqual([expect.closeTo(5), expect.closeTo(2)]);
  expect(middles(6).filter((along) => along < 10)).toEqual([expect.closeTo(9.5), expect.closeTo(8.5)]);
});

describe("the layout", () => {
  test("runs with the routing, across and down", () => {
    const [across, down] = film(mill).show.diagrams.map(({ locations }) => locations);
    for (const index of [1, 2]) {
      expect(across[index].x).toBeGreaterThan(across[index - 1].x + across[index - 1].width);
      expect(down[index].y).toBeGreaterThan(down[index - 1].y + down[index - 1].height);
    }
  });

  test("has the routes that only the run can find", () => {
    const { arrows } = film(mill.replace("Part to Mill", "Part to LOC(2)")).show.diagrams[0];
    expect(arrows.filter(({ from }) => from === 0).map(({ to }) => to)).toEqual([1]);
  });

  test("keeps positions to scale, and apart", () => {
    const plan = `${mill}parameter Far = 6\nposition Bin Far, 0\nposition Mill -2, 0\nposition Store -2, Far / 3`;
    const { locations } = film(plan).show.diagrams[0];
    const [bin, machine, store] = locations.map(centreOf);
    expect([bin[1] - machine[1], store[0] - machine[0]]).toEqual([expect.closeTo(0, 0), expect.closeTo(0, 0)]);
    expect((bin[0] - machine[0]) / (store[1] - machine[1])).toBeCloseTo(4, 1);
    expect(locations[2].y).toBeGreaterThan(locations[1].y + locations[1].height);
  });

  test.each([
    ["position Lathe 0, 0", "unknown-name"],
    ["position Fitter 0, 0", "wrong-kind"],
    ["position Mill Made, 0", "invalid-position"],
    ["position Mill 1e10, 0", "out-of-range"],
    ["position Mill 0, 0\nposition Mill 1, 1", "repeated-declaration"],
    ["position Mill 0, 0\nposition Bin 0, 0", "suspicious-logic"],
    ["network Floor\npath A to B length 1\nend_network\nposition Floor.C 0, 0", "unknown-name"],
  ])("%s is %s", (text, code) => expect(checkModel(mill + text).map((problem) => problem.code)).toEqual([code]));
});
