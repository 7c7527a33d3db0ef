import { describe, expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { tokenize } from "../../src/model/syntax/lexer.js";
import { fixCalendarParameters, readTokens } from "../../src/model/syntax/read.js";
import { ProblemLog } from "../../src/source/problem.js";
import { SourceFile } from "../../src/source/source-file.js";

function parse(source: string) {
  const log = new ProblemLog();
  const { declarations, expanded } = readTokens(tokenize(source), new SourceFile(source), new Map(), () => false, log);
  expect(log.problems).toEqual([]);
  return { tree: declarations, parameters: expanded.parameters };
}

/** A name becomes its text, a number its value, a flag `true` and a time `[amounts, unit]`. */
function plain(part) {
  if (typeof part !== "object") return part;
  if (Array.isArray(part)) return part.map(plain);
  if ("key" in part) return part.unit ? `${part.text}.${part.unit}` : part.text;
  if ("start" in part) return true;
  if (part.kind === "name") return part.name.text;
  if ("parts" in part) return [...plain(part.parts), ...(part.unit ? [part.unit] : [])];
  if (part.kind === "number" || (!part.kind && "value" in part)) return part.value;
  if ("minutes" in part) return part.minutes;
  if ("choice" in part) return part.choice;
  const fields = Object.entries(part).filter(([key, value]) => key !== "span" && value !== undefined);
  return Object.fromEntries(fields.map(([key, value]) => [key, plain(value)]));
}

const logic = (text: string) => `process Job at Mill\n${text}\nend_process\nresource Crane`;

describe("declarations", () => {
  test.each([
    ['start "2028-02-29 06:05"', { moment: { kind: "date", year: 2028, month: 2, day: 29, seconds: 21_900 } }],
    ['start "2027-03-01T00:00:30"', { moment: { day: 1, seconds: 30 } }],
    ['run until "friday 24:00"', { kind: "run until", moment: { kind: "weekday", weekday: 5, seconds: 86_400 } }],
    ['arrival J at M first "Sun" every 2', { firstMoment: { weekday: 7, seconds: 0 }, every: [2] }],
    [
      'calendar C\nwork Sat-Tue, Mon 22:00 to 6:30\nbreak Wed 0:00 to 24:00\nholiday "2027-12-31" to "2028-01-01"\nend_calendar',
      {
        blocks: [
          { kind: "work", days: [1, 2, 6, 7], from: 1320, to: 390 },
          { kind: "break time", days: [3], from: 0, to: 1440 },
        ],
        holidays: [{ first: { year: 2027 }, last: { year: 2028 } }],
      },
    ],
    [
      "shift C for A, B.2, F(1-3, 5), G(none) priorities 1, 2, 3, 4 from 2 day",
      {
        members: [{ target: "A" }, { target: "B.2" }, { units: [{ first: 1, last: 3 }, { first: 5 }] }, { units: [] }],
        from: [2, "day"],
        priorities: [1, 2, 3, 4],
      },
    ],
    [
      "shift C for A do\non_break\noff_shift = 1\noff_shift\npre_break\nSKIP\nend_shift",
      {
        sections: [
          { kind: "on_break", body: [{ kind: "assign" }] },
          { kind: "off_shift", body: [] },
          { kind: "pre_break", body: [{ kind: "skip" }] },
        ],
      },
    ],
    [
      "cycle C poisson cumulative\n30, 2\n1 hr, 5\nend_cycle",
      { measure: "poisson", isCumulative: true, rows: [{ end: [30], amount: 2 }, { end: [1, "hr"] }] },
    ],
    ["arrival J at M stream 2 cycle C", { cycle: "C", stream: 2 }],
    ['file F arrivals "a\\new.csv"', { kind: "arrival file", path: "a\\new.csv" }],
    ["distance_unit m", { unit: "m" }],
    [
      "network N nonpassing\nnode B limit 1\npath A to B oneway length 9 factor 2\ninterface L, M at A\nmap A to B for C, D\nend_network",
      {
        isPassing: false,
        rows: [
          { node: "B", limit: 1 },
          { from: "A", to: "B", length: 9, factor: 2, oneway: true },
          { locations: ["L", "M"], node: "A" },
          { from: "A", to: "B", destinations: ["C", "D"] },
        ],
      },
    ],
    [
      "resource R return_home on N full_speed 3 off_shift_node A pickup 4 sec serve nearest pick least_used handover",
      { on: "N", returnHome: true, fullSpeed: 3, offShiftNode: "A", pickup: [4, "sec"], pick: "least_used" },
    ],
    ["resource R cost 3 per min use_cost 2", { cost: { amount: 3, per: "min" }, useCost: 2 }],
    ["location L cost 3 queue random", { cost: { amount: 3, per: "hr" }, queue: "random" }],
    ["location L widthwise conveyor length 9 speed 2", { conveyor: true, widthwise: true, length: 9, speed: 2 }],
    ["entity A, B width 2 cost 3", { name: "B", width: 2, cost: 3 }],
    ["work_search R at A exclusive in L, M", { resource: "R", node: "A", isExclusive: true, locations: ["L", "M"] }],
    ["park_search R at A to B, C", { nodes: ["B", "C"] }],
    ["node_exit R at A\nV = Floor.B\nend_node_exit", { body: [{ value: { network: "Floor", node: "B" } }] }],
    ["downtime R every 5 node A\nend_downtime", { node: "A" }],
    ["array P[2] real keep = 1, 2", { keep: true, values: [1, 2] }],
    [
      'import P from "p.xlsx" cells "b2:$AA$13" sheet "May"',
      { sheet: "May", cells: { top: 1, left: 1, bottom: 12, right: 26 } },
    ],
    ['export P to "p.csv" final', { path: "p.csv", final: true }],
    ["stream 4 reset", { number: 4, reset: true }],
    ["position Floor.B 1, 2", { target: "Floor", node: "B", x: 1, y: 2 }],
    ["position Mill -1, 2", { target: "Mill", x: { operator: "-", operand: 1 } }],
  ])("%s", (source, expected) => {
    expect(plain(parse(source).tree.at(-1))).toMatchObject(expected);
  });

  test("a parameter in a time of day cannot be set through a slot", () => {
    const source = "parameter H = 17\nparameter N = 2\ncalendar C\nwork Mon 9:00 to H:00\nend_calendar\nrun N";
    const { tree, parameters } = parse(source);
    expect(tree[0].blocks[0].to.value).toBe(17 * 60);
    expect(fixCalendarParameters(parameters, tree).map(({ slot }) => slot)).toEqual(["none", "any"]);
  });
});

describe("logic", () => {
  test.each([
    ["GET 2 Crane, 5 IN 3 MIN", [{ kind: "get", limit: [3, "min"] }]],
    ["JOINTLY GET Crane\nIN Patience", [{ kind: "jointlyGet", limit: ["Patience"] }]],
    ["WAIT UNTIL V > 1 IN (2)", [{ kind: "waitUntil", limit: [2] }]],
    ["MOVE\nMOVE ON Floor\nMOVE\nOn = 1", [{ kind: "move" }, { network: "Floor" }, { kind: "move" }, { value: 1 }]],
    ["INCENTCOST 1 INCRESCOST 2, Crane", [{ kind: "incEntCost" }, { amount: 2, resource: "Crane" }]],
    ["SETRATE Crane, 9, ALL PRIORITY Priority", [{ rate: 9, unit: "all" }, { value: "Priority" }]],
  ])("%s", (text, expected) => {
    expect(plain(parse(logic(text)).tree[0].body)).toMatchObject(expected);
  });

  test("AFTER", () => {
    const [{ blocks }] = parse(logic("routing 1\nJob to A TURN\nJob to B, 3 AFTER 2 HR do MOVE FOR 1")).tree;
    expect(plain(blocks[0].lines[1])).toMatchObject({ priority: 3, after: [2, "hr"], move: [{ kind: "moveFor" }] });
  });
});

const calendar = (row: string) => `calendar C\n${row}\nend_calendar`;
const network = (rows: string) => `network N\n${rows}\nend_network`;

// The place of the error is marked with a `§`.
test.each([
  ['start §"03/01/2027"', "year first"],
  ['start §"2027-02-29 06:00"', "no day"],
  ['start §"2027-13-01"', "year, month, day"],
  ['start §"Mon 24:01"', "00:00 to 24:00"],
  ["start §5", "in quotes"],
  [calendar("work Mon-§Fry 9:00 to 17:00"), "weekday"],
  [calendar("work Mon 9 §to 17"), "minutes"],
  [calendar("work Mon §9:60 to 17:00"), "59 minutes"],
  [calendar("work Mon 9:00 §- 17:00"), "`to`"],
  [calendar("§wrok Mon 9:00 to 17:00"), "did you mean `work`"],
  [calendar('holiday "2027-03-02" to §"2027-03-01"'), "ends before"],
  ["§calendar C\nwork Mon 9:00 to 17:00\nshift C for A", "no `end_calendar`"],
  ["shift C for A §priorities 1, 2", "four values"],
  ["shift C for A\n§off_shift\nWAIT 1\nend_shift", "`do`"],
  ["shift C for A do\n§WAIT 1\nend_shift", "`pre_off_shift`"],
  ["shift C for A do\non_break\n§on_break\nend_shift", "twice"],
  ["§shift C for A do\non_break\nentity J", "no `end_shift`"],
  ["initialization\nDISPLAY 1\n§calendar C\nend_calendar", "lack its closer"],
  ["§cycle C percent\nend_cycle", "one row"],
  ["arrival J at M stream §2", "`cycle`"],
  [network("§path A to B"), "either"],
  [network("path A to B length 1\n§path B to C time 1"), "all have"],
  [network("path A to B time 1 factor §2"), "`length`"],
  [network("path A to §Exit length 1"), "keyword"],
  ["network N §crane\nend_network", "crane is not supported"],
  ["resource R home §A", "`on` a network"],
  ["resource R serve §nearest", "`on` a network"],
  ["resource R on N §retrun_home", "did you mean `return_home`"],
  ["location L §conveyor", "`length`"],
  ["location L length 5 speed §2", "`conveyor`"],
  ["location L cost 5/§hr", "`per`"],
  ['import P from "p.csv" cells §"B2-D4"', "range of cells"],
  ['import P from "p.csv" §final', "`sheet`"],
  ["stream §4", "`seed` or `reset`"],
  [logic("routing 1\n§Job to A AFTER 1"), "comes last"],
  [logic("routing 1\nJob to A\n§Job to B AFTER 1\nJob to C"), "comes last"],
])("the slip in %j is located", (marked, words) => {
  const lines = marked.slice(0, marked.indexOf("§")).split("\n");
  // These fragments declare none of the names that they use.
  const problems = checkModel(marked.replace("§", "")).filter(({ code }) => code !== "unknown-name");
  expect(problems).toMatchObject([{ line: lines.length, column: lines.at(-1).length + 1 }]);
  expect(`${problems[0].message} ${problems[0].suggestion}`).toContain(words);
});
