import { expect, test } from "vitest";
import { jobs, output, press } from "../support/models.js";

const repair = (target: string) =>
  `downtime ${target} first 1\nDISPLAY DTDELAY() WAIT 10 DISPLAY DTDELAY()\nend_downtime`;
const delays = (source: string) => output(source, { runLength: 50 }).filter((text) => /^\d+$/.test(text));

// Due at 1, begun at 3, and without its unit from 5 to 9.
test("DTDELAY() adds the time for which a resource's downtime was preempted", () => {
  const cast = { A: [0, "USE R FOR 3"], B: [5, "USE R, 200 FOR 4"] };
  expect(delays(jobs(`resource R\n${repair("R")}`, cast))).toEqual(["2", "6"]);
});

test("and a location's", () => {
  expect(delays(press(`location Press\n${repair("Press")}`, { A: [0, 0, "WAIT 3"], B: [5, 200, "WAIT 4"] }))).toEqual([
    "2",
    "6",
  ]);
});

test("and a setup's", () => {
  const upkeep = `location Press
    downtime Press setup B\nWAIT 10 DISPLAY DTDELAY()\nend_downtime
    downtime Press first 5 priority 200\nWAIT 4\nend_downtime`;
  expect(delays(press(upkeep, { A: [0, 0, "WAIT 1"], B: [2, 0, "WAIT 1"] }))).toEqual(["4"]);
});
