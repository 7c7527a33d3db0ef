import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";

const model = compileModel(
  "run 1\nentity A\nlocation L\narrival A at L every 5000\nprocess A at L\nrouting 1\nA to EXIT\nend_process",
);

test.each([
  [["120 sec", "120 secs", "120 second", "120 Seconds"], 2],
  [["2 min", "2mins", "2 minute", "2 minutes"], 2],
  [["8 hr", "8 hrs", "8 hour", " 8  HOURS "], 480],
  [["2 day", "2 days"], 2880],
  [["1 wk", "1 wks", "1 week", "1 weeks"], 10_080],
])("the run lengths %j are %d minutes", (texts, minutes) => {
  for (const runLength of texts) expect(model.run({ runLength }).replications[0].clock, runLength).toBe(minutes);
});

test.each(["8 h", "8 s", "8 ms", "8 months", "8 dayute", "hours", "1 hour 30 minutes"])(
  "%j gets the list of units",
  (time) => {
    expect(() => model.run({ runLength: time })).toThrow("(sec, min, hr, day, wk)");
    expect(() => model.run({ onEvent() {}, events: { from: time } })).toThrow("(sec, min, hr, day, wk)");
  },
);
