import { expect, test } from "vitest";
import { press, run } from "./support/models.js";

/** At 1 a minute. Work from 0 to 100 with a break from 30 to 50, and again from 200. */
const mill = (more, cast = { Job: [90, 0, "WAIT 30"] }, priorities = "100, 99, 100, 99") =>
  press(
    `run 400\nlocation Press cost 60\n${more}
    calendar Days\nwork Mon 00:00 to 01:40\nwork Mon 03:20 to 20:00\nbreak Mon 00:30 to 00:50\nend_calendar
    shift Days for Press priorities ${priorities}`,
    cast,
  );
const skip = "skip_off_shift_costs";

function costs(source) {
  const { locations, entities, warnings } = run(source);
  return [locations.Press.costs.total, entities.Job.costs.total, ...warnings.map(({ code }) => code)];
}

test("interrupted work costs nothing off shift or on break with `skip_off_shift_costs`, and is warned of without", () => {
  expect(costs(mill(skip))).toEqual([30, 30]);
  expect(costs(mill(""))).toEqual([130, 130, "off-shift-cost"]);
  expect(run(mill("")).warnings[0].message).toMatch(/`skip_off_shift_costs`.*\n {2}Press: 100 of 130$/);
  expect(costs(mill(skip, { Job: [20, 0, "WAIT 30"] }))).toEqual([30, 30]);
});

test("overtime and repairs within the shift still cost", () => {
  expect(costs(mill(skip, undefined, "99, 99, 99, 99"))).toEqual([30, 30]);
  const repair = "downtime Press first 95 priority 100\nWAIT 110\nend_downtime";
  expect(costs(mill(`${skip}\n${repair}`))).toEqual([40, 40]);
});

test("the warning needs over a tenth of the final figures", () => {
  const jobs = (time) => ({ Job: [20, 0, "WAIT 20 REPORT"], Other: [200, 0, `WAIT ${time}`] });
  expect(costs(mill("", jobs(160)))).toEqual([200, 40]);
  expect(costs(mill("", jobs(159)))).toEqual([199, 40, "off-shift-cost"]);
  expect(costs(mill("warmup 199"))).toEqual([21, 130]);
});
