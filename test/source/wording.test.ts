import { expect, test } from "vitest";
import { didYouMean } from "../../src/source/wording.js";

test("a suggestion is the closest of thousands of names", () => {
  const names = Array.from({ length: 3000 }, (_, n) => `total${n}`);
  expect(didYouMean("totol2999", names)).toBe("did you mean `total2999`?");
});

test.each([
  ["of its length", "w".repeat(70), 200],
  ["of another length", "w", 600_000],
])("the search for a suggestion gives up among endless names %s", (_what, candidate, most) => {
  let offered = 0;
  function* endless() {
    while (++offered <= most) yield candidate;
  }
  expect(didYouMean("v".repeat(70), endless())).toBeUndefined();
  expect(offered).toBeLessThan(most);
});
