import { expect, test } from "vitest";
import { downtime, jobs, output, run } from "../support/models.js";

test("a resource that is down at clock 0 does not serve the arrivals of clock 0", () => {
  const office = `resource Clerk\n${downtime("Clerk first 0 scheduled", "WAIT 60")}`;
  const source = jobs(office, { A: [0, 'Say "in" USE Clerk FOR 5 Say "served"'], B: [0, 'Say "in"'] });
  expect(output(source)).toEqual(["0 down", "0 A in", "0 B in", "60 up", "65 A served"]);
});

test("a location that is down at clock 0 turns them away", () => {
  const { locations } = run(jobs(downtime("Hall first 0 every 10", "WAIT 1"), { A: [0, ""], B: [2, ""] }));
  expect(locations.Hall).toMatchObject({ failedArrivals: 1, entries: 1 });
});
