import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { declarationWords, sectionClosers } from "../../src/model/syntax/words.js";
import { run } from "../model/support/models.js";
import {
  arrivals,
  attributes,
  converted,
  distributions,
  entities,
  frame,
  linesOf,
  listing,
  locations,
  marked,
  processing,
  resources,
  section,
  tableFunctions,
  title,
  variables,
} from "./support/listings.js";

const clock = (...rows) =>
  section("Clock downtimes for Locations", "Loc|Frequency|First Time|Priority|Scheduled|Disable|Logic", rows);
const macros = (...rows) => section("Macros", "ID|Text", rows);
const subroutines = (...rows) => section("Subroutines", "ID|Type|Parameter|Type|Logic", rows);

test.each([
  [
    locations("A|Size|N + 1|Basic|Random, LIFO, By Turn|"),
    "location A capacity Size units N + 1 admit random queue lifo pick turn",
  ],
  [
    locations("A|2|1|None|Max(Due), Lowest Due, Fewest|0/hr"),
    "location A capacity 2 admit highest Due queue lowest Due pick fewest",
  ],
  [
    locations("A|1|2|Basic|Least Cap, By Type, Longest Empty|"),
    "location A units 2 admit fullest queue by_type pick longest_empty",
  ],
  [
    resources("R|2|Summary|None|Min(Due)||Empty: 150 fpm|", "||||||Pickup: 0 Seconds|"),
    "resource R units 2 serve lowest Due",
  ],
  [
    arrivals("P|A|2 // pairs|5|INF|E(3)|X = 1", "||||||Y = 2"),
    "arrival P at A quantity 2 first 5 occurrences inf every E(3) do; X = 1; Y = 2; end_arrival",
  ],
  [
    section("Arrivals", "Entity|Location|Logic|Disable", ["P|A||Yes", "P|B||No"]),
    "# A disabled arrival of P at A is left out.; arrival P at B",
  ],
  [variables("V|Real|2 * 3|Basic"), "variable V real = 2 * 3"],
  [attributes("A|Real|Entity", "B|Integer|Location"), "attribute A real; attribute B integer on location"],
  [
    section("Arrays", "ID|Dimensions|Type|Import File|Export File|Disable|Persist", ["A|3,2|Real|||None|No"]),
    "array A[3,2] real",
  ],
  [
    macros("One|E(4)", "Two|INC X", "|INC Y", "None"),
    "macro One = E(4); macro Two; INC X; INC Y; end_macro; macro None =",
  ],
  [
    subroutines("S|Real|a|Integer|INC a", "||b|Real|RETURN a + b"),
    "subroutine S(integer a, real b) returns real; INC a; RETURN a + b; end_subroutine",
  ],
  [
    distributions("D|Continuous|Yes|0|1", "|||100|2,5"),
    "distribution D continuous cumulative; 0, 1; 100, 2.5; end_distribution",
  ],
  [tableFunctions("F|0|10", "|4|2"), "table F; 0, 10; 4, 2; end_table"],
  [
    section("External Files", "ID|Type|File Name|Prompt", ["Out|General Write|logs\\new.txt|"]),
    'file Out write "logs\\new.txt"',
  ],
  [section("Streams", "Stream #|Seed #|Reset", ["2|7|No"]), "stream 2 seed 7"],
  [
    clock("A|8 hr|1 hr|200|Yes|No|WAIT 1", "|9||99|No|No|WAIT 2"),
    "downtime A every 8 hr first 1 hr priority 200 scheduled; WAIT 1; end_downtime; downtime A every 9; WAIT 2; end_downtime",
  ],
  [clock("A|8||99|No|Yes|WAIT 1"), "# A disabled clock downtime of A is left out."],
  [clock("A|8||99|No|No|WAIT 1", "A.1|8||99|No|No|WAIT 1"), "downtime A every 8; WAIT 1; end_downtime"],
  [
    section("Usage downtimes for Resources", "Res|Frequency|First Time|Priority|Node|List|Logic", [
      "R|8||||2-3|WAIT 1",
    ]),
    "downtime R.2 usage 8; WAIT 1; end_downtime; downtime R.3 usage 8; WAIT 1; end_downtime",
  ],
  [
    section("Entry downtimes for Locations", "Loc|Frequency|First Occurrence|Logic", ["A|10|3|WAIT 1"]),
    "downtime A entries 10 first 3; WAIT 1; end_downtime",
  ],
  [
    section("Setup downtimes for Locations", "Loc|Entity|Prior Entity|Logic", ["A|P|ALL|WAIT 1"]),
    "downtime A setup P after ALL; WAIT 1; end_downtime",
  ],
  [
    section("Called downtimes for Locations", "Loc|Name|Priority|Scheduled|Logic", ["A|Jam|150|No|WAIT 1"]),
    "downtime A called Jam priority 150; WAIT 1; end_downtime",
  ],
  [
    section("Tiempos muertos por reloj para Locaciones", "Loc|Frecuencia|Programado|L gica", ["A|8|S |WAIT 1"]),
    "downtime A every 8 scheduled; WAIT 1; end_downtime",
  ],
  [section("Variables (global)", "ID|Initial value|Type", ["V|2|Integer"]), "variable V integer = 2"],
])("section %#", (text, expected) => expect(linesOf(text)).toBe(expected));

describe("Processing", () => {
  const bodyOf = (...rows) => linesOf(processing(...rows)).replace(/^process P at A; |; end_process$/g, "");

  test.each([
    ["1|P|B|FIRST 6", "routing 1 quantity 6; P to B FIRST"],
    ["2*|P|B,150|TURN Lot + 1", "routing 2 quantity Lot + 1 new; P to B, 150 TURN"],
    ["1|ALL|LOC(Next[1, 2]), 5|JOIN 1", "routing 1; ALL to LOC(Next[1, 2]), 5 JOIN"],
    ["1|P|B|0.960 1", "routing 1; P to B 0.960"],
    ["1|P|B|0,96 2", "routing 1 quantity 2; P to B 0.96"],
    ["1|P|B|Share[1, 2] 2", "routing 1 quantity 2; P to B Share[1, 2]"],
    ["1|P|B|IF X = 1, 2", "routing 1 quantity 2; P to B IF X = 1"],
    ["1|P|B|IF X=1,1", "routing 1; P to B IF X=1"],
    ["1|P|B|IF CAP(B) > 1 AND NOT (X = 2) 3", "routing 1 quantity 3; P to B IF CAP(B) > 1 AND NOT (X = 2)"],
    ["1|P|B|IF Tama o = Lot 2", "routing 1 quantity 2; P to B IF Tama o = Lot"],
    ["1|P|B|Share Lot", "routing 1 quantity Lot; P to B Share"],
    ["1|P|B|Until Full 1", "routing 1; P to B FULL"],
    ["1|P|B|", "routing 1; P to B"],
  ])("the routing %s", (cells, expected) => expect(bodyOf(`P|A||${cells}|`)).toBe(expected));

  test("logic that runs through the routing columns is logic, wherever its words fall", () => {
    for (let pad = 0; pad < 35; pad++) {
      for (const logic of ["IF Count > 1 THEN INC Count ELSE DEC Other", "GET 2 Crane AND 1 Driver", "INC X", "END"]) {
        const rows = ["P|A|BEGIN|1|P|B|FIRST 1|MOVE FOR 1", `||${" ".repeat(pad)}${logic}`];
        expect(bodyOf(...rows), `${pad}`).toBe(`BEGIN; ${logic}; routing 1; P to B FIRST do MOVE FOR 1`);
      }
    }
  });

  test("operation logic and move logic go on side by side", () => {
    expect(bodyOf("P|A|INC X|1|P|B|FIRST 1|INC Y", "||INC Z|||||MOVE FOR 1", "||||P|C|FIRST|// none")).toBe(
      "INC X; INC Z; routing 1; P to B FIRST do BEGIN; INC Y; MOVE FOR 1; END; P to C FIRST; // none",
    );
  });

  test("a wrapped note is not a record, and a record below a long note is not a note", () => {
    const long = "#This note is long enough to have been wrapped at the edge of the page, and";
    const rows = [long, "> goes on here", "P|A|WAIT 1", long, "Fastener|Assembly|WAIT 2"];
    expect(linesOf(processing(...rows)).replaceAll(long.slice(1), "...")).toBe(
      "# ...; # goes on here; process P at A; WAIT 1; end_process; # ...; process Fastener at Assembly; WAIT 2; end_process",
    );
  });
});

describe("names", () => {
  const words = [...declarationWords, ...sectionClosers].concat(
    "macro parameter scenario routing new quantity first every occurrences capacity units queue to at on from".split(
      " ",
    ),
    "turn fifo min integer returns seed admit pick serve priority scheduled usage called after setup path cost shift".split(
      " ",
    ),
  );
  // WARMUP is a statement of ProModel's.
  const names = words.filter((word) => word !== "warmup");
  const model = ({ entity = "Part", place = "Press", count = "Count", lot = "Lot", tool = "Tool" }) =>
    listing({
      locations: locations("Bin|INFINITE|1|Basic|Oldest, ,|", `${place}|${lot}|1|Basic|Oldest, FIFO,|`),
      entities: entities("Other|150|Basic|", `${entity}|150|Basic|`),
      processing: processing(
        `${entity}|Bin||1|${entity}|${place}|FIRST 1|MOVE FOR 0`,
        `||||${entity}|${place}|FIRST|`,
        `${entity}|${place}|${count} = ${count} + 1`,
        `||USE ${tool} FOR 5`,
        `||INC ${count}|1|${entity}|EXIT|FIRST ${lot} - 1|`,
      ),
      arrivals: arrivals(`${entity}|Bin|${lot}|${count}|${lot}|${lot}|`),
      resources: resources(`${tool}|${lot}|By Unit|None|Oldest|||`),
      variables: variables(`${count}|Integer|0|Basic`),
      macros: macros(`${lot}|2`),
    });

  test.each(["entity", "place", "count", "lot", "tool"])("any word of model files can name the %s", (role) => {
    const outcomeOf = (source) => {
      try {
        const [{ clock, variables }] = compileModel(source).run().replications;
        return `${clock} ${Object.values(variables)[0].value}`;
      } catch (error) {
        return error.message;
      }
    };
    // Two pairs, each served for 5, and each part counted twice.
    const failures = names.flatMap((name) =>
      [model({ [role]: name }), converted(model({ [role]: name }))].map(outcomeOf).filter((text) => text !== "10 8"),
    );
    expect(failures).toEqual([]);
  });

  test("a name is kept, unless it would close a section", () => {
    expect(run(model({ entity: "Process" })).entities.Process.exits).toBe(4);
    expect(run(model({ entity: "End_Process" })).entities.End_Process_.exits).toBe(4);
    expect(marked(model({ entity: "End_Process" }))).toEqual([["listing-assumption", "End_Process"]]);
  });

  test("a name that was cut to 30 characters is made whole from its uses", () => {
    const whole = "Parts_that_have_left_the_press_today";
    const source = model({ count: whole }).replace(
      `${whole} Integer`,
      `${whole.slice(0, 30).padEnd(whole.length)} Integer`,
    );
    expect(run(source).variables[whole].value).toBe(8);
  });
});

test("initialization logic of several lines, and notes with a colon", () => {
  const settings = `  Initialization Logic:              DISPLAY 1\n${" ".repeat(37)}Again:\n${" ".repeat(37)}DISPLAY 2\n`;
  const notes = "  ??????:\n#One\n Shifts: none\n";
  const source = listing({ title: title(settings).replace("  Time", `${notes}  Time`) });
  expect(run(source)).toMatchObject({ clock: 10, output: ["1", "2"] });
  expect(converted(source)).toMatch(/^# One\n# Shifts: none\n\ntime_unit min\n/);
});

test("sections with nothing in them change nothing", () => {
  const empty = frame("Macros") + section("Path Networks", "Name|Type", []) + variables();
  expect(marked(listing({ empty }))).toEqual([]);
});
