// A conveyor stops its riders all at once, unless a listener follows each. Both ways must give the same figures.

import fc from "fast-check";
import { expect, test } from "vitest";
import { listenTo } from "../../src/model/events/listen.js";
import { createModel } from "../../src/model/runtime/study/model.js";
import { search } from "../support/search.js";
import { definitionOf } from "./support/backends.js";

const randomBelt = fc
  .record({
    kind: fc.constantFrom("", "nonaccumulating", "cost 1 per min"),
    before: fc.constantFrom("", "WAIT 0.2", "IF RAND(1) < 0.3 THEN GET R"),
    after: fc.constantFrom("", "WAIT E(0.5)", "WAIT 2"),
    rush: fc.constantFrom(0, 100, 300),
    outages: fc.subarray(
      [
        "downtime Line every E(9) priority 200\nDISPLAY CONTENTS(Line, Box)\nWAIT E(2)\nend_downtime",
        "downtime Line every 13 priority 400 scheduled\nWAIT 3\nend_downtime",
        "downtime R every 7 priority 200\nWAIT 1\nend_downtime",
        "calendar Day\nwork Mon 00:00 to 00:40\nwork Mon 00:50 to 09:00\nend_calendar\nshift Day for Line priorities 400, 0, 0, 0",
      ],
      { minLength: 1 },
    ),
  })
  .map(
    ({ kind, before, after, rush, outages }) => `
      warmup 11\nrun 100\nentity Box, Rush length 2\nresource R units 9 cost 1 per min
      location Hall capacity inf\nlocation Line conveyor length 30 speed 3 ${kind}
      arrival Box at Hall every E(1.5)\narrival Rush at Hall every E(4)
      process Box at Hall\nrouting 1\nBox to Line\nend_process
      process Rush at Hall\nrouting 1\nRush to Line, ${rush}\nend_process
      process ALL at Line\n${before}\nMOVE\n${after}\nFREE ALL\nrouting 1\nALL to EXIT\nend_process
      ${outages.join("\n")}`,
  );

test("a listener changes no figure of a conveyor that is preempted", () => {
  const cases = search(40);
  let displaced = 0;
  fc.assert(
    fc.property(randomBelt, fc.nat(), (source, seed) => {
      const definition = definitionOf(source);
      const heard = listenTo(definition, () => (kind) => {
        if (kind === "displace") displaced++;
      });
      expect(createModel(definition).run({ seed })).toEqual(createModel(heard).run({ seed }));
    }),
    cases,
  );
  expect(displaced).toBeGreaterThan(10 * cases.numRuns);
});
