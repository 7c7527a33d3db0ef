import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { runs } from "../macro/support/backends.js";
import { fault } from "../model/support/models.js";
import {
  arrivals,
  base,
  frame,
  listing,
  locations,
  marked,
  processing,
  resources,
  section,
  title,
  variables,
} from "./support/listings.js";

const press = (...rows) => ({ locations: locations("Bin|9|1|Basic|Oldest, ,|", ...rows) });
const atBin = (...rows) => ({ processing: processing(...rows) });
const extra = (text) => ({ extra: text });

test.each([
  // What would change a result.
  [extra(section("Path Networks", "Name|Type", ["Net|Crane"])), "unsupported", "Crane"],
  [extra(section("Interfaces", "Net|Node|Location", ["Net|N1|Bin"])), "unknown-name", "Net"],
  [extra(section("Shift Assignments", "Locations|Shift Files", ["Bin|day.sft"])), "unsupported", "day.sft"],
  [press("Press|1|2|Basic|Oldest, ,|", "Press.1|3|1|Basic|Oldest, ,|"), "unsupported", "3"],
  [press("Press|1|2|Basic|Oldest, ,|", "Press.1|1|1|Basic|Oldest, ,|4/hr"), "unsupported", "4/hr"],
  [{ arrivals: arrivals("Part|Bin|9|Wk 1, Mon @ 08:00|1|1|") }, "unsupported", "Wk 1, Mon @ 08:00"],
  [
    extra(section("External Files", "ID|Type|File Name", ["F|Entity Location|a.xls"])),
    "unsupported",
    "Entity Location",
  ],
  // What is unknown.
  [extra(section("Gadgets", "Name|Size", ["A|1"])), "unknown-section", "Gadgets"],
  [extra(frame("Gadgets")), "unknown-section", "Gadgets"],
  [
    { entities: section("Entities", "Name|Speed|Stats|Cost|Net Weight", ["Part|1|Basic||7"]) },
    "unknown-column",
    "Net Weight",
  ],
  [{ entities: section("Entities", "Name|Weight|Speed", ["Part|7|1"]) }, "unknown-column", "Weight"],
  [{ title: title("  Clock Precision:                   0.001\n") }, "unknown-setting", "Clock Precision"],
  [{ title: title().replace("Minutes", "Moons") }, "unknown-value", "Moons"],
  [press("Press|1|1|Basic|Newest, ,|"), "unknown-value", "Newest"],
  [extra(resources("R|1|By Unit|None|Oldest||Jump: 3|")), "unknown-value", "Jump"],
  [extra(resources("R|2|By Unit|Tallest|Oldest|||")), "unknown-value", "Tallest"],
  [extra(variables("V|Text|0|Basic")), "unknown-value", "Text"],
  // What is assumed.
  [{ entities: section("Entities", "Name|Weight|Speed", ["Part||1"]) }, "listing-assumption", "Weight"],
  [extra(section("Variables (global)", "ID|Type|Start", ["V|Real|1"])), "listing-assumption", "Start"],
  [{ title: `Homework 3\n${title()}` }, "listing-assumption", "Homework 3"],
  [{ title: "" }, "listing-assumption", "Locations"],
  [{ arrivals: arrivals("Part|Bin|1|0||7|") }, "listing-assumption", "7"],
  // The layout.
  [press("Press|1|1|Basic|Oldest, ,|", "|5||||"), "listing-layout", "5"],
  [{ locations: base.locations.replace("Bin   INFINITE", "Bin INFINITE  ") }, "listing-layout", "INFINITE"],
  [{ entities: base.entities.replace(/^ +-.*\n/m, "") }, "listing-layout", "Entities"],
  [atBin("Part|Bin|||Part|EXIT|FIRST 1|"), "listing-layout", "Part"],
  [atBin("Part|Bin||1|Part|EXIT|FIRST 1|", "|Press|WAIT 1"), "listing-layout", "Press"],
  [atBin("Part|Bin|WAIT 1234567890 1 Part EXIT FIRST 1"), "listing-layout", "1"],
  [atBin("Part|Bin|/* open", "Part|Bin|*/|1|Part|EXIT|FIRST 1|"), "unterminated-comment", "/* open"],
  // The model, at the listing's own places.
  [atBin("Part|Oven||1|Part|EXIT|FIRST 1|"), "unknown-name", "Oven"],
  [atBin("Part|Bin||1|Part|Oven,5|FIRST 1|"), "unknown-name", "Oven"],
  [atBin("Part|Bin|WAIT 1", "||WAIT 2 * Slow|1|Part|EXIT|FIRST 1|"), "unknown-name", "Slow"],
  [atBin("Part|Bin||1|Part|EXIT|FIRST Lot|"), "unknown-name", "Lot"],
  [atBin("Part|Bin||1|Part|EXIT|FIRST 1|MOVE FOR 1", "|||||||INC Gone"), "unknown-name", "Gone"],
  [{ arrivals: arrivals("Part|Bin|1|0|2|E(Gap)|") }, "unknown-name", "Gap"],
  [press("Press|-4|1|Basic|Oldest, ,|"), "out-of-range", "-4"],
])("case %#", (sections, code, text) => expect(marked(listing(sections))).toEqual([[code, text]]));

test("a fault of the run is at its place in the listing, also inside a macro", () => {
  const source = listing({
    ...atBin("Part|Bin|WAIT 1", "||WAIT Slow|1|Part|EXIT|FIRST 1|"),
    macros: section("Macros", "ID|Text", ["Slow|SQRT(1 - CLOCK())"]),
  });
  const lines = source.split("\n");
  const { line, column, reason } = fault(source);
  expect(lines[line - 1].slice(column - 1)).toMatch(/^Slow +1 /);
  const [, macroLine, macroColumn] = /in the text of Slow at (\d+):(\d+)/.exec(reason);
  expect(lines[macroLine - 1].slice(macroColumn - 1)).toMatch(/^SQRT/);
});

test("a damaged listing gets diagnostics within the file, never an exception", () => {
  const whole = readFileSync("examples/brackets.txt", "utf8");
  const edit = fc.tuple(
    fc.nat(whole.length),
    fc.nat(90),
    fc.constantFrom("", " ", "\n", "\t", "#", "*", ",", "-", "é", "("),
  );
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const text = edits.reduce(
      (old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + (cut % 3 ? cut % 4 : cut)),
      whole,
    );
    const lines = text.split("\n");
    for (const { line, column } of checkModel(text)) expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
  });
  fc.assert(property, runs(400));
});
