// The sections whose layout is guessed, by their effect on a run that can be worked out by hand.
import { expect, test } from "vitest";
import { run } from "../model/support/models.js";
import {
  arrivals,
  attributes,
  converted,
  distributions,
  entities,
  listing,
  locations,
  processing,
  section,
  tableFunctions,
} from "./support/listings.js";

const pressing = (logic, rule = "FIRST 1") => ({
  processing: processing(`Part|Bin||1|Part|Press|${rule}|`, `Part|Press|${logic}|1|Part|EXIT|FIRST 1|`),
});
const downtimes = (kind, columns, row) => ({
  downtimes: section(`${kind} downtimes for Locations`, `Loc|${columns}|Logic`, [`Press|${row}|WAIT 3`]),
});

// Without them, two parts are pressed for 5 each.
test.each([
  ["a clock downtime", downtimes("Clock", "Frequency|First Time|Priority", "100|2|200"), 13],
  ["a usage downtime", downtimes("Usage", "Frequency|First Time|Priority", "100|2|200"), 13],
  ["an entry downtime", downtimes("Entry", "Frequency|First Occurrence", "100|1"), 13],
  [
    "a called downtime",
    { ...downtimes("Called", "Name|Priority", "Jam|99"), ...pressing("IF CLOCK() = 0 THEN DOWN Jam WAIT 5") },
    13,
  ],
  [
    "a setup downtime",
    {
      ...downtimes("Setup", "Entity|Prior Entity", "Lid|Part"),
      entities: entities("Part|150|Basic|", "Lid|150|Basic|"),
      processing: processing("ALL|Bin||1|ALL|Press|FIRST 1|", "ALL|Press|WAIT 5|1|ALL|EXIT|FIRST 1|"),
      arrivals: arrivals("Part|Bin|1|0|1||", "Lid|Bin|1|1|1||"),
    },
    13,
  ],
  [
    "a user distribution",
    {
      ...pressing("WAIT Time()"),
      data: distributions("Time|Discrete|No|0|1", "|||100|7"),
    },
    14,
  ],
  [
    "a table function",
    {
      ...pressing("WAIT Time(1)"),
      data: tableFunctions("Time|0|10", "|4|2"),
    },
    16,
  ],
  [
    "an array",
    { ...pressing("WAIT 5 + ARRAYDIMSIZE(A, 2)"), data: section("Arrays", "ID|Dimensions|Type", ["A|3,4|Real"]) },
    18,
  ],
  ["a routing's quantity", pressing("WAIT 5", "FIRST 3"), 30],
  [
    "an assembly",
    {
      entities: entities("Part|150|Basic|", "Box|150|Basic|"),
      processing: processing("Part|Bin||1|Part|Press|JOIN 1|", "Box|Press|JOIN 2 Part", "||WAIT 5|1|Box|EXIT|FIRST 1|"),
      arrivals: arrivals("Part|Bin|1|0|2|4|", "Box|Press|1|0|1||"),
    },
    9,
  ],
])("%s", (_, sections, clock) => {
  const source = listing(sections);
  expect(run(source).clock).toBe(clock);
  expect(run(converted(source))).toEqual(run(source));
});

test.each([
  ["FIFO", "1 2 4 3"],
  ["LIFO", "1 3 4 2"],
  ["Max(Due)", "1 4 3 2"],
  ["Min(Due)", "1 2 3 4"],
])("the queuing rule %s", (rule, order) => {
  const source = listing({
    locations: locations(`Bin|INFINITE|1|Basic|Oldest, ${rule},|`, "Press|1|1|Basic|Oldest, ,|"),
    ...pressing("DISPLAY Due WAIT 5"),
    arrivals: arrivals(...[1, 2, 4, 3].map((due, time) => `Part|Bin|1|${time}|1||Due = ${due}`)),
    attributes: attributes("Due|Integer|Entity"),
  });
  expect(run(source).output.join(" ")).toBe(order);
});
