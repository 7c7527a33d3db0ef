import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { warningsIn } from "../../src/publish/worker/troubles.js";

test("a reader is told that a last hour with no staff is missing from the worst", () => {
  const model = compileModel(`run 119
    period 60
    measure Worst = min(periods.*.logs.On_Time.average)
    entity Call
    location Line capacity inf
    array Plan[2] integer = 1, 0
    resource Agent staffing Plan every 60
    arrival Call at Line every 5
    process Call at Line
      REAL came = CLOCK()
      USE Agent FOR 1
      OBSERVE "On_Time", CLOCK() - came <= 2 AT came
    routing 1
      Call to EXIT
    end_process`);
  const meanings = warningsIn([{ ...model.run(), scenario: "Baseline" }]).map(({ meaning }) => meaning);
  expect(meanings).toContainEqual(expect.stringContaining("may look too good"));
});
