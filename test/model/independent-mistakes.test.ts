// A word between « and » is a mistake. There must be one error at each, and nothing else.
import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";

const plant = `entity Job
location Mill
resource Crane
variable n integer
attribute Rank integer
array Grid[2, 2] real
subroutine Twice(real x) returns real
RETURN 2 * x
end_subroutine
`;
const inProcess = (logic: string) => `process Job at Mill\n${logic}\nend_process`;
const routed = (...lines: string[]) => inProcess(`routing 1\n${lines.join("\n")}`);
const floor = "network Floor passing\npath A to B length 5\ninterface Mill at A\nend_network\n";

function expectMarked(marked: string) {
  const lines = (plant + marked).split("\n");
  const wanted = lines.flatMap((line, index) =>
    Array.from(line.replaceAll("»", "").matchAll(/«/g), (mark, before) => `${index + 1}:${mark.index - before + 1}`),
  );
  const found = checkModel(lines.join("\n").replace(/[«»]/g, ""));
  expect(
    found.map(({ line, column }) => `${line}:${column}`),
    found.map(({ message }) => message).join("\n"),
  ).toEqual(wanted);
}

test.each([
  inProcess("«a» = «b» + «c» * Twice(«d»)"),
  inProcess("«Grid»[«i»] = «Twice»(1, «j»)"),
  inProcess("n = «Nothing»(«a» + 1)"),
  inProcess("USE «-1» Crane, «1000» FOR «t» AND «Hoist» FOR 1"),
  inProcess("SEND «k» «Mill» TO «Job», «p»"),
  inProcess("LOAD «k» IFF «a» > «b» IN «t»"),
  inProcess('PROMPT "Size?" $ «a», «b», "Small": «c»'),
  inProcess("WAIT UNTIL «Rank» > «CLOCK()» IN «t»"),
  inProcess("INT a = «x», b = «y», «a»\nb = a\nGOTO «Again»"),
  "initialization\n«WAIT» «t» + «Rank»\nend_initialization",
])("within a statement: %j", expectMarked);

test.each([
  "location Saw capacity «0» units «-1» queue highest «Size»",
  "resource Truck units «k» on «Road» speed «0» pickup «t»",
  "arrival «Part» at «Saw» quantity «-1» every «t» do\n«a» = 1\nend_arrival",
  "array Plan[«0», «k»] real = «a», «b»",
  "table Rate\n«a», 1\n2, «b»\nend_table",
  "downtime «Saw» every «t» priority «1000»\nWAIT «u»\nend_downtime",
  "shift «Days» for «Saw», Crane(«2») priorities 1, «1000», 1, «p»",
  "network Floor passing\npath A to B length «-1» factor «0»\ninterface «Saw», «Vat» at A\nnode B limit «0»\nend_network",
  "process «Part» at «Saw»\nWAIT «t»\nrouting 1 quantity «0»\n«Box» to «Vat», «1000» do MOVE FOR «u»\nend_process",
  routed("Job to «Vat» «2»", "Job to EXIT «3»"),
  routed("Job to «Vat» FIRST", "Job to «Bin» «MOST»", "Job to «Tub»"),
  "subroutine «Twice»()\nWAIT «t»\nend_subroutine",
  "initialization\nend_initialization\n«initialization»\nn = «a»\nend_initialization",
  "position «Saw» «x», «y»",
])("within a declaration: %j", expectMarked);

const oneWay = (row: string) => `location Saw
network Floor passing
path A to B length 5 oneway
interface Mill at B
${row}
end_network
resource Truck on Floor home B break_node «A»`;

test.each([
  oneWay("interface «Vat» at A"),
  oneWay("«map» B to A"),
  oneWay("node A\nnode «A»"),
  `variable m real = «k»\n${inProcess("«GROUP» 2")}`,
  `variable m real = «k»\n${routed("Job to EXIT", "«routing» 2", "Job to EXIT")}`,
])("a mistake does not hide one that it has no bearing on: %j", expectMarked);

test.each([
  // Either declaration of a name may be the one that a use means.
  `resource «Mill»\n${inProcess("GET Mill\nn = CONTENTS(Mill)")}`,
  `subroutine «Twice»()\nend_subroutine\n${inProcess("Twice()")}`,
  // Nothing is worked out from an unknown value.
  routed("Job to EXIT «Share»", "Job to EXIT 0.5"),
  "array Plan[«Size»] real = 1, 2, 3",
  "position Mill «x», 0",
  "stream «k»\nstream «k»",
  // Nor from an unknown place.
  "process Job at «Mil»\nrouting 1\nJob to Mill CONT\nend_process",
  "downtime «Mil» every 5\nn = LOCATION() + RESOURCE()\nend_downtime",
  `resource Truck on «Flor» home A\n${floor}${inProcess("GET Truck")}\npark_search Truck at A to B`,
  `${floor.replace("Mill", "«Mil»")}resource Truck on Floor\n${inProcess("GET Truck")}`,
  // Nor from logic that may do anything.
  inProcess("«Dispatch»()\nrouting 1\nJob to EXIT\nrouting 2\nJob to EXIT"),
  // One mistake is reported once.
  "entity Box, Tin speed «0»",
  "initialization\n«Stp»\nend_initialization",
  inProcess("«Grid»(1, 1) = 3"),
  inProcess('IF «ENT(1)» = "Job" THEN STOP'),
  "calendar Days\nwork Mon-Fri 08:00 to 16:00\n«break» Mon-Fri 18:00 to 19:00\nend_calendar",
])("nothing follows from a mistake: %j", expectMarked);
