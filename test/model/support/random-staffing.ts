// Staffing plans, and conditions on counts, to add to a random model.
import fc from "fast-check";

const priority = fc.constantFrom(0, 99, 99, 99, 100, 200, 400);
const plan = fc.record({
  counts: fc.array(fc.nat(4), { minLength: 1, maxLength: 5 }),
  every: fc.constantFrom(1, 2.5, 4, 7, 20),
  priorities: fc.tuple(priority, priority),
});
type Plan = typeof plan extends fc.Arbitrary<infer Value> ? Value : never;

/** For R1 and R2. Each reaches two units, which the random logic may ask for. */
export const randomPlans = fc
  .tuple(plan, plan)
  .map((plans) =>
    plans.map((own) => ({ ...own, counts: own.counts.some((n) => n > 1) ? own.counts : [...own.counts, 2] })),
  );

/** A resource with a plan has no shift. */
export function withStaffing(source: string, plans: readonly Plan[]) {
  return plans.reduce(
    (text, { counts, every, priorities }, index) =>
      `${text.replace(new RegExp(`(resource R${index + 1} .*)units \\d+`), `$1staffing Plan${index} every ${every} priorities ${priorities}`)}
      array Plan${index}[${counts.length}] integer = ${counts}`,
    source.replace("shift Day for R1.1, R2", "shift Day for L1"),
  );
}

/** The time on duty that a plan has by a clock. */
export function plannedTime({ counts, every }: Plan, clock: number) {
  let total = 0;
  for (let span = 0; span * every < clock; span++)
    total += counts[span % counts.length] * Math.min(every, clock - span * every);
  return total;
}

const count = fc.constantFrom(
  ...["CONTENTS(L0)", "CONTENTS(L1.1)", "CONTENTS(L0, E1)", "CONTENTS(LOC(2))", "CONTENTS(Source)"],
  ...["FREECAP(L0)", "FREECAP(L1)", "FREECAP(L1.1)", "FREEUNITS(L0)", "FREEUNITS(L1)"],
  ...["FREEUNITS(R1)", "FREEUNITS(R2)", "FREEUNITS(RES(1))"],
);

/** Each count is followed by WAIT UNTIL alone. A clock that ties with nothing displays a message where one is out of date. */
export const randomFollowers = fc.array(count, { minLength: 3, maxLength: 3 }).map(
  (counts) => `
    array Seen[3] integer
    variable Changes integer
    ${counts
      .map(
        (read, index) => `
      subroutine Follow${index}()
        WHILE 1 DO BEGIN Seen[${index + 1}] = ${read} WAIT UNTIL ${read} <> Seen[${index + 1}] INC Changes END
      end_subroutine`,
      )
      .join("")}
    subroutine Poll()
      WHILE 1 DO BEGIN
        WAIT 0.7001
        ${counts.map((read, index) => `IF ${read} <> Seen[${index + 1}] THEN DISPLAY CLOCK() $ " ${read}"`).join("\n")}
      END
    end_subroutine
    initialization ACTIVATE Follow0() ACTIVATE Follow1() ACTIVATE Follow2() ACTIVATE Poll() end_initialization`,
);
