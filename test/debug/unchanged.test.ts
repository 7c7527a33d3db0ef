// Looking changes nothing: whatever is traced, asked or replayed, a run gives the plain run's outcome in every bit.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Debugger } from "../../src/debug/debugger.js";
import { Inspection, threadOf } from "../../src/debug/inspection.js";
import { randomFloor } from "../model/support/random-floors.js";
import { randomPlant, randomShop } from "../model/support/random-models.js";
import { randomShifts } from "../model/support/random-shifts.js";
import { root } from "../support/cli.js";
import { search } from "../support/search.js";
import { openProbed, runPlain, runTraced } from "./support/probed.js";

/** The random models report to an audit, which is not needed here. */
const externals = Object.fromEntries(["waited", "clock", "units", "places"].map((name) => [name, () => 0]));

const moves = fc.array(fc.constantFrom("in", "over", "over", "out", "resume", "resume", "back", "runBack"), {
  minLength: 12,
  maxLength: 24,
});

/** Opens all that a stop shows, and asks for figures that are worked out on the way. */
function lookAtAll(inspection: Inspection) {
  const open = ({ variablesReference }) =>
    variablesReference && inspection.variables({ variablesReference }).forEach(open);
  for (const { id } of inspection.threads().slice(0, 4))
    for (const frame of inspection.stackOf(id)) inspection.scopesOf(frame.id).forEach(open);
  inspection.evaluate("PERCENTUTIL(LOC(1)) + PERCENTOP(LOC(2)) + CONTENTS(LOC(2), ENT(1)) + THREADNUM()", undefined);
}

/** Returns the outcome, and holds each return to a statement against what was seen there before. */
function runDebugged(source: string, options, plan: string[]) {
  const { job, subject } = openProbed(source, options);
  const seen = new Map();
  const left = [...plan];
  const control = new Debugger(
    subject,
    { host: { externals }, isTracing: false, canPrompt: false },
    {
      attend() {},
      print() {},
      onStop(stop) {
        lookAtAll(new Inspection(subject, stop));
        const { task, frame, sim } = stop;
        const state = [
          sim.clock,
          threadOf(task),
          frame?.point,
          [...(frame?.locals ?? [])],
          sim.variables.map(({ value }) => value),
        ];
        if (frame) expect(state).toEqual(seen.get(frame.position) ?? state);
        seen.set(frame?.position, state);
        const move = left.shift();
        if (!move) control.breakpoints.setNames([]);
        if (move === "back") control.stepBack(task);
        else if (move === "runBack") control.runBack();
        else if (move === "resume" || !move) control.resume();
        else control.step(task, move);
      },
    },
  );
  control.breakpoints.setNames([{ name: "TRUNC(CLOCK()) MOD 5 = 3" }]);
  control.stopOnEntry();
  return control.run(job);
}

test.each([
  ["shops", randomShop],
  ["plants", randomPlant],
  ["floors", randomFloor],
  ["plants with shifts", fc.tuple(randomPlant, randomShifts).map(([plant, withShifts]) => withShifts(plant))],
])("random %s", (_, models) => {
  fc.assert(
    fc.property(models, fc.nat(), moves, (source, seed, plan) => {
      const options = { seed };
      const plain = runPlain(source, options, { externals });
      const { lines, outcome } = runTraced(source, { options, host: { externals } });
      expect(lines.length).toBeGreaterThan(10);
      expect(outcome).toStrictEqual(plain);
      expect(runDebugged(source, options, plan)).toStrictEqual(plain);
    }),
    search(5),
  );
});

test.each([
  "assembly-line.sim",
  "clinic.sim",
  "job-shop.sim",
  "packing-line.sim",
  "warehouse.sim",
  "brackets.txt",
  "../fixtures/models/cells.sim",
])("%s", (name) => {
  const [source, options] = [readFileSync(join(root, "examples", name), "utf8"), { runLength: 300 }];
  const plain = runPlain(source, options);
  expect(plain).toHaveProperty("result");
  expect(runTraced(source, { options }).outcome).toStrictEqual(plain);
  expect(runDebugged(source, options, ["resume", "in", "over", "back", "resume", "runBack"])).toStrictEqual(plain);
});
