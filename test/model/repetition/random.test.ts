// Random plants, each spelt twice: with `for`, and written out by the loops of this file.
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileModel } from "../../../src/model/index.js";
import { cli, scratchFolder } from "../../support/cli.js";
import { search } from "../../support/search.js";
import { expectLaws, runAudited } from "../support/audit.js";
import { precompile } from "../support/backends.js";

/** A counter is a number or its own name. `value` adds to one, and `part` makes that part of a name. */
const writtenOut = {
  value: (counter, step = 0) => counter + step,
  part: (counter, step = 0) => counter + step,
  loop: (_, first, last, body) => Array.from({ length: last - first + 1 }, (_, at) => body(first + at)).join("\n"),
};
const withFor = {
  value: (counter, step = 0) => `${counter} + ${step}`,
  part: (counter, step = 0) => (step ? `{${counter} + ${step}}` : `{${counter}}`),
  loop: (counter, first, last, body) => `for ${counter} = ${first} to ${last}\n${body(counter)}\nend_for`,
};

const plans = fc.record({
  // From 16 on, like stations share their code.
  cells: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.constant(17)),
  room: fc.integer({ min: 2, max: 4 }),
  work: fc.constantFrom("wait", "use", "batch", "goto"),
  move: fc.constantFrom("", "do MOVE ON Floor", "do MOVE WITH Truck THEN FREE"),
  rule: fc.constantFrom("FIRST", "TURN", "RANDOM", "MOST"),
  urgency: fc.constantFrom(0, 150),
  outage: fc.constantFrom(0, 99, 250),
  traffic: fc.constantFrom("passing", "nonpassing"),
  rates: fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 3, maxLength: 3 }),
  metres: fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 9, maxLength: 9 }),
  seed: fc.integer({ min: 1, max: 1000 }),
});

function plant(
  { cells, room, work, move, rule, urgency, outage, traffic, rates, metres },
  { value, part, loop },
  size,
) {
  const logic = (k) =>
    ({
      wait: `WAIT E(1 + ${k} / 9)`,
      use: `USE Hand${part(k)}, ${urgency} * Rush FOR E(1)`,
      batch: "COMBINE 2\nWAIT 1",
      goto: `INT Left = ${k} MOD 3\nAgain${part(k)}:\nWAIT U(1, 1)\nDEC Left\nIF Left > 0 THEN GOTO Again${part(k)}`,
    })[work];
  const downtime = (k) => `downtime Hand${part(k)} every E(20) priority ${outage}\nWAIT ${k} MOD 4\nend_downtime`;
  return `run 60
    parameter Cells = ${cells}
    entity Job
    attribute Rush integer
    location Door capacity inf
    location Out capacity 2
    location Bay
    array Rates[3] real = ${rates}
    array Metres[3, 3] real = ${metres}
    cycle Day poisson from Rates every 7
    arrival Job at Door cycle Day occurrences inf do\nRush = RAND(1) < 0.3\nend_arrival
    network Floor ${traffic}
      distances Metres for Door, Out, Bay
      path Bay to Stop1 length 5
      ${loop("k", 1, size, (k) => `path Stop${part(k)} to Stop${part(k, 1)} length 3 * ${k}\ninterface Cell${part(k)} at Stop${part(k, 1)}`)}
    end_network
    resource Truck units 2 on Floor home Bay
    process ALL at Door\nrouting 1
      ${loop("k", 1, size, (k) => `Job to Cell${part(k)} ${rule} ${move}`)}
    end_process
    ${loop(
      "k",
      1,
      size,
      (k) => `location Cell${part(k)} capacity ${room}
      resource Hand${part(k)}
      ${outage ? downtime(k) : ""}
      process Job at Cell${part(k)}\n${logic(k)}\nrouting 1
        ALL to Out FIRST ${move}
        ${loop("j", value(k, 1), size, (j) => `ALL to Cell${part(j)} FIRST ${move}`)}
      end_process`,
    )}
    process ALL at Out\nWAIT 2\nrouting 1\nALL to EXIT\nend_process`;
}

test("a model written with for equals the one written out, bit for bit, and keeps the laws", () => {
  let exits = 0;
  const property = fc.property(plans, ({ seed, ...plan }) => {
    const source = plant(plan, withFor, "Cells");
    const expected = compileModel(plant(plan, writtenOut, plan.cells)).run({ seed });
    const withoutLines = (result) => JSON.stringify(result).replace(/line \d+/g, "");
    expect(withoutLines(precompile(source).run({ seed }))).toBe(withoutLines(expected));
    const other = compileModel(plant({ ...plan, cells: 2 }, withFor, "Cells"));
    expect(withoutLines(other.run({ seed, set: { Cells: plan.cells } }))).toBe(withoutLines(expected));
    expectLaws(source, seed, runAudited(source, seed));
    exits += expected.replications[0].entities.Job.exits;
  });
  fc.assert(property, search(15));
  expect(exits).toBeGreaterThan(100);
});

test("on threads, a parameter in a bound gives what it does on the calling thread", () => {
  const [plan] = fc.sample(plans, { seed: 2, numRuns: 1 });
  const source = `${plant({ ...plan, cells: 1 }, withFor, "Cells")}\nscenario Three\nCells = 3\nend_scenario`;
  const flags = ["--compare", "--replications", "3", "--threads", "2", "--json"];
  const { stdout } = cli(["simulate", "m.sim", ...flags], { cwd: scratchFolder({ "m.sim": source }) });
  expect(stdout).toContain("Cell3");
  expect(JSON.parse(stdout)).toEqual(compileModel(source, { filename: "m.sim" }).compare({ replications: 3 }));
});
