import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { output, startingWith } from "./support/models.js";

test.each([
  ["tank Silo capacity 500", "A tank"],
  ["location Silo tank capacity 500", "A tank"],
  [startingWith("Tank_Fill(1, 500, 20, 0)"), "A tank"],
  [startingWith("DISPLAY Tank_Level[1]"), "A tank"],
  ['merge "cell.sim"', "Model merging"],
  ['include "cell.sim"', "Model merging"],
  ["batch_means 10", "The method of batch means"],
  ["batch means every 8 hr", "The method of batch means"],
  ['calendar Days from "days.pmcal"\nshift Days for Hand', "A calendar file"],
  ['calendar Days "days.pmcal"\nend_calendar\nshift Days for Hand', "A calendar file"],
  ['file Days calendar "days.pmcal"', "A calendar file"],
  ['shift "days.pmcal" for Hand', "A calendar file"],
])("%j is refused by name", (text, what) => {
  expect(checkModel(`resource Hand\n${text}\nentity Job`)).toMatchObject([
    { code: "unsupported", message: `${what} is not supported.` },
  ]);
});

test("a model may have a tank of its own", () => {
  const own = "location Tank\narray Tank_Level[1] real = 4";
  expect(output(startingWith("DISPLAY Tank_Level[Tank]", own))).toEqual(["4"]);
});
