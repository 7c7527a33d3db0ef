import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { run } from "../model/support/models.js";
import {
  arrivals,
  converted,
  entities,
  linesOf,
  listing,
  locations,
  marked,
  processing,
  resources,
  section,
  title,
} from "./support/listings.js";

const networks = (...rows) => section("Path Networks", "Name|Type|T/S|From|To|BI|Dist/Time|Speed Factor", rows);
const net = networks("Net|Passing|Speed & Distance|N1|N2|Bi|30|1");
const netWith = (rows) => `network Net; path N1 to N2 length 30; ${rows}end_network`;
const shifts = (...rows) =>
  section("Shift Assignments", "Locations|Resources|Calendar File|Priorities|Logic|Disable", rows);

test.each([
  [
    locations("A|1|1|Basic|Oldest, ,|Rate/2/hr", "B|1|1|Basic|Oldest, ,|1,5/min"),
    "location A cost Rate/2; location B cost 1.5 per min",
  ],
  [entities("P|120|Basic|2.5"), "entity P cost 2.5"],
  [entities("P|120|Basic|") + net, `entity P speed 120; ${netWith("")}`],
  [
    resources("R|2|By Unit|Least Used|Closest||Empty: 150 fpm|9/day", "||||||Pickup: 3 Seconds|4/use"),
    "resource R units 2 pickup 3 sec pick least_used cost 9 per day use_cost 4",
  ],
  [
    resources(
      "R|2|By Unit|Closest|Closest|Net|Empty: 150 fpm|",
      "|||||Home: N1|Full: Slow fpm|",
      "|||||(Return)|Accel: 2 fpss|",
      "|||||Break: N2|Deposit: 1,5 Seconds|",
    ),
    "resource R units 2 on Net home N1 return_home break_node N2 speed 150 full_speed Slow accelerate 2 deposit 1.5 sec serve nearest",
  ],
  [
    networks("A|Non-Passing|Speed & Distance|N1|N2|Uni|12,5|0.5", "|||N2|N3|Bi|7|1", "B|Passing|Time|N1|N2|Bi|E(2)|"),
    "network A nonpassing; path N1 to N2 length 12.5 factor 0.5 oneway; path N2 to N3 length 7; end_network; network B; path N1 to N2 time E(2); end_network",
  ],
  [
    section("Redes de Ruta", "Nombre|Tipo|T/V|Desde|Hasta|BI|Distancia/Tiempo|Factor de Velocidad", [
      "Net|Sobrepasar|Velocidad & Distancia|N1|N2|Bi|30|1",
    ]),
    netWith(""),
  ],
  [
    net + section("Interfaces", "Net|Node|Location", ["Net|N1|A", "||A.1", "|N2|B, C"]),
    netWith("interface A at N1; interface B at N2; interface C at N2; "),
  ],
  [
    net + section("Mapping", "Net|From|To|Dest.", ["Net|N1|N2|N3,", "|||N4", "|N2|N1|", "|N3|N1|", "|N3|N2|"]),
    netWith("map N1 to N2 for N3, N4; map N2 to N1; "),
  ],
  [net + section("Nodes", "Net|Name|Limit", ["Net|N1|2", "|N2|"]), netWith("node N1 limit 2; node N2; ")],
  [
    section("Work Searches", "Res|Node|Type|Location List", ["R|N1|Exclusive|A", "|||B", "|N2|Non-Exclusive|C"]),
    "work_search R at N1 exclusive in A, B; work_search R at N2 in C",
  ],
  [section("Park Searches", "Res|Node|Parking Node List", ["R|N1|N2, N3"]), "park_search R at N1 to N2, N3"],
  [
    section("Node Logic", "Res|Node|Entry Logic|Exit Logic", ["R|N1|INC X|DEC X", "||INC Y|"]),
    "node_entry R at N1; INC X; INC Y; end_node_entry; node_exit R at N1; DEC X; end_node_exit",
  ],
  [
    section("Clock downtimes for Resources", "Res|Frequency|Node|Logic", ["R|8|N2|WAIT 1"]),
    "downtime R every 8 node N2; WAIT 1; end_downtime",
  ],
  [
    shifts(
      "A,|R(1-2)|C:\\Plant\\Day shift.pmcal|99,99,99,99||No",
      "B|||||",
      "|S|Night.pmcal|199, 99, 99, 99|Off Shift: WAIT 1|No",
      "||||Pre-Break:|",
      "||||SKIP|",
      "|T|Night.pmcal|||Yes",
    ),
    "shift Day_shift_calendar for A, R(1-2), B; shift Night_calendar for S priorities 199, 99, 99, 99 do; off_shift; WAIT 1; pre_break; SKIP; end_shift",
  ],
  [
    section("Arrival Cycles", "ID|Qty / %|Cumulative|Time (Hours)|Value", ["Day|Percent|Yes|1,5|20", "|||8|100"]),
    "cycle Day percent cumulative; 1.5 hr, 20; 8 hr, 100; end_cycle",
  ],
  [arrivals("P|A|N(90, 5); Day|0|5|24 hr|"), "arrival P at A cycle Day quantity N(90, 5) occurrences 5 every 24 hr"],
  [
    section("Arrays", "ID|Dimensions|Type|Import File|Export File|Disable|Persist", [
      "A|2|Real|a.xlsx|b.xlsx|None|Keep",
      "B|2|Real|a.xlsx|c.xlsx|Import|Clear",
    ]),
    'array A[2] real keep; import A from "a.xlsx"; export A to "b.xlsx"; array B[2] real; export B to "c.xlsx"',
  ],
  [
    section("External Files", "ID|Type|File Name", ["F|Arrival|f.xlsx", "(null)|Shift|d.sft"]),
    'file F arrivals "f.xlsx"',
  ],
  [section("Streams", "Stream #|Seed #|Reset", ["2|7|Yes"]), "stream 2 seed 7 reset"],
])("section %#", (text, expected) => {
  expect(linesOf(text).replace(/# [^;]*; |; # [^;]*$/g, "")).toBe(expected);
  const codes = checkModel(converted(title() + text)).map(({ code }) => code);
  expect(codes.filter((code) => /^unexpected|^unclosed|clause$/.test(code))).toEqual([]);
});

test("the unit of distance is written only beside a network", () => {
  const inMetres = title("  Distance Units:                    Meters\n");
  expect(converted(inMetres + net)).toContain("distance_unit m");
  expect(converted(inMetres + networks())).not.toContain("distance_unit");
});

test("a shift says how to supply its calendar, and does not run without one", () => {
  const source = listing({ shifts: shifts("Press||Days.pmcal|99,99,99,99||No") });
  expect(checkModel(source)).toMatchObject([{ suggestion: expect.stringContaining("calendar Days_calendar") }]);
  expect(converted(source)).toContain("# calendar Days_calendar");
  expect(checkModel(converted(source))).toMatchObject([{ severity: "error" }]);
});

test.each([
  ["DISPLAY LOCATION()", "LOCATION"],
  ["DISPLAY CONTENTS(LOC(2))", "LOC"],
  ["DISPLAY 1 + Press", "Press"],
  ["DISPLAY LOC(LOCATION()) $ CONTENTS(Press) // LOC(2)", undefined],
])("the index of a location in %j", (logic, place) => {
  const model = (units) =>
    listing({
      locations: locations(`Bin|9|${units}|Basic|Oldest, ,|`, "Press|1|1|Basic|Oldest, ,|"),
      processing: processing(`Part|Bin|${logic}|1|Part|EXIT|FIRST 1|`),
    });
  expect(marked(model(2))).toEqual(place ? [["listing-assumption", place]] : []);
  expect(marked(model(1))).toEqual([]);
});

test("a listing with costs runs", () => {
  const source = listing({
    locations: locations("Bin|9|1|Basic|Oldest, ,|", "Press|1|1|Basic|Oldest, ,|120/hr"),
    entities: entities("Part|150|Basic|3"),
  });
  // Each of the two parts costs 3, and is pressed for 5 minutes.
  expect(run(converted(source)).entities.Part.costs.total).toBe(26);
});

test("a listing with a network runs", () => {
  const source = listing({
    net: net + section("Interfaces", "Net|Node|Location", ["Net|N1|Bin", "|N2|Press"]),
    resources: resources("R|1|By Unit|Closest|Oldest|Net|Empty: 30 fpm|", "|||||Home: N2|Full: 15 fpm|"),
    processing: processing("Part|Bin||1|Part|Press|FIRST 1|MOVE WITH R THEN FREE", "Part|Press||1|Part|EXIT|FIRST 1|"),
  });
  // Each of the two parts takes 1 minute to be reached, and 2 to be carried.
  const { clock, resources: figures } = run(converted(source));
  expect([clock, figures.R.distance]).toEqual([6, 120]);
});

test("a listing with a cycle, a file of arrivals and an imported array runs", () => {
  const source = [
    listing({ arrivals: arrivals("Part|Bin|4; Day|0|2||") }),
    section("Arrival Cycles", "ID|Qty / %|Cumulative|Time (Hours)|Value", ["Day|Percent|Yes|1|25", "|||2|100"]),
    section("Arrays", "ID|Dimensions|Type|Import File", ["Count|1|Integer|count.csv"]),
    section("External Files", "ID|Type|File Name", ["Extra|Arrival|extra.csv"]),
  ].join("\n");
  const files = { "count.csv": "3", "extra.csv": "Part,Bin,Count[1],300" };
  expect(run(converted(source), { readFile: (path) => files[path] }).entities.Part.exits).toBe(2 * 4 + 3);
});
