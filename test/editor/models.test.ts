import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readSyntax } from "../../src/model/analyse.js";
import { checkModel } from "../../src/model/check/check.js";
import { tokenize } from "../../src/model/syntax/lexer.js";
import { openDocument } from "../../src/service/open.js";
import { ProblemLog } from "../../src/source/problem.js";
import { SourceFile } from "../../src/source/source-file.js";
import { randomPlant, randomShop } from "../model/support/random-models.js";
import { search } from "../support/search.js";
import { answers } from "./support/answers.js";
import { corpus } from "./support/corpus.js";
import { at } from "./support/marked.js";

const { hover, labels, signature, renamed } = answers("model");

const plant = `entity Job
location Mill
resource Hand
variable Open integer
attribute Due real
file Out write "out.txt"
parameter Size = 2
subroutine Fit(real hours, int parts)
end_subroutine
`;
const floor = "network Floor\npath Gate to Aisle length 1\nend_network\nnetwork Yard\nnode Shed\nend_network\n";
const inProcess = (logic) => `${plant}process Job at Mill\n${logic}\nend_process`;

/** Holds the editor's mentions to the checked model: the same names, each with the same declaration. */
function expectBindingsOfChecks(text) {
  const log = new ProblemLog();
  const { bindings } = checkModel(readSyntax(new SourceFile(text), new Map(), log).declarations, log);
  const place = ({ start }) => `${start} ${text.slice(start, start + 12)}`;
  const isText = ({ definition }) => ["text macro", "parameter", "scenario"].includes(definition.kind);
  const mentions = openDocument("model", text).mentions.filter((mention) => !isText(mention));
  expect(log.hasErrors).toBe(false);
  expect(new Set(mentions.map(({ span, definition }) => `${place(span)} is ${place(definition.span)}`))).toEqual(
    new Set([...bindings].map(([{ span }, { name }]) => `${place(span)} is ${place(name.span)}`)),
  );
}

test("each name of a random model stands for what the checks say", () => {
  fc.assert(fc.property(fc.oneof(randomShop, randomPlant), expectBindingsOfChecks), search(40));
});

describe.each(corpus.filter(({ language }) => language === "model"))("in $name", ({ text }) => {
  const document = openDocument("model", text);

  // In a `for`, one word is many names.
  test.skipIf(text.includes("end_for"))("each name stands for what the checks say", () => expectBindingsOfChecks(text));

  test("every word has a hover text", () => {
    const words = tokenize(text).filter(({ kind }) => kind === "word");
    const silent = words.filter(({ span }) => document.explain(span.start)?.span.start !== span.start);
    expect(silent.map(({ span }) => text.slice(span.start, span.end + 20))).toEqual([]);
  });
});

test.each([
  [inProcess("WAIT ‸T(1, 2, 3)"), "T(min, mode, max [, stream])"],
  ["/* The hall.\n * Cold. */\nlocation Hall // big\narrival A at H‸all", "location Hall\nThe hall.\nCold.\nbig"],
  ["macro A = B * B\nmacro B = (1 + C)\nparameter C = 2 from 1 to 3\nrun ‸A", "Expands to:\n(1 + 2) * (1 + 2)"],
  ["macro A\nINC B\nB = 1\nend_macro\nmacro B = Count\ninitialization ‸A", "INC Count\nCount = 1"],
  ["macro A = 1 + A\nrun ‸A", "macro A = 1 + A"],
  ["location A queue ‸lifo", "Last in, first out"],
  ["variable First real\narrival A at B first ‸First", "variable First real"],
  ["variable First real\narrival A at B ‸first First", "When the first come"],
  [inProcess("routing 1\nJob to Mill ‸JOIN"), "Waits until a `JOIN`"],
])("explains %j", (text, expected) => {
  expect(hover(text)).toContain(expected);
});

test("an expansion that explodes is cut short", () => {
  const doubling = Array.from({ length: 80 }, (_, level) => `macro M${level + 1} = M${level} M${level}`).join("\n");
  for (const core of ["1", ""]) expect(hover(`macro M0 = ${core}\n${doubling}\nrun ‸M80`).length).toBeLessThan(2200);
});

test.each([
  [`${plant}‸`, ["location", "process", "macro"], ["WAIT", "Mill", "end_process"]],
  [`${plant}location Saw capacity 2 ‸`, ["units", "queue"], ["capacity", "serve", "Mill"]],
  [`${plant}location Saw queue ‸`, ["fifo", "highest"], ["oldest", "units"]],
  [`${plant}location Saw queue highest ‸`, ["Due"], ["Open"]],
  [`${plant}process ‸`, ["Job", "ALL"], ["Mill"]],
  [`${plant}arrival Job ‸`, ["at"], ["every"]],
  [`${plant}arrival Job at M‸`, ["Mill"], ["Job"]],
  [`${plant}arrival Job at Mill every 2 ‸`, ["HR", "first", "do"], ["every"]],
  [`${plant}scenario S\n‸`, ["Size", "end_scenario"], ["Open"]],
  [`${plant}initialization\n‸`, ["DISPLAY", "Open", "end_initialization"], ["WAIT", "ROUTE", "routing"]],
  [
    inProcess("REAL early\n‸\nREAL late"),
    ["WAIT", "ROUTE", "early", "Fit", "routing"],
    ["late", "hours", "Mill", "END"],
  ],
  [inProcess("IF Open > 1 ‸"), ["THEN", "AND"], ["WAIT"]],
  [inProcess("IF Open > 1 THEN ‸"), ["WAIT"], ["routing"]],
  [inProcess("IF Open THEN WAIT 1 ‸"), ["HR", "ELSE"], ["WAIT", "END"]],
  [inProcess("GET ‸"), ["Hand", "RES"], ["Mill", "Job"]],
  [inProcess("GET 2 ‸"), ["Hand"], ["Mill", "OR"]],
  [inProcess("USE Hand ‸"), ["FOR"], ["Hand"]],
  [inProcess("JOIN 2 ‸"), ["Job"], ["Hand"]],
  [inProcess("WAIT 1 +\n ‸"), ["Open", "Size", "N", "CLOCK"], ["WAIT", "Out"]],
  [inProcess("WAIT CONTENTS(Mill, ‸"), ["Job"], ["Mill", "Open"]],
  [inProcess("WAIT CLOCK(‸"), ["HR"], ["Open"]],
  [`${floor}resource R home G‸ on Floor`, ["Gate", "Aisle"], ["Shed", "Mill"]],
  [`${floor}resource R on Yard\npark_search R at Shed to Shed, ‸`, ["Shed"], ["Gate"]],
  [floor + inProcess("Open = Floor.‸"), ["Gate"], ["Shed", "Open"]],
  [`${floor}network Roof\n‸`, ["path", "end_network"], ["location"]],
  ["calendar Days\nwork ‸", ["Mon"], ["work"]],
  [`${plant}shift Days for Mill, ‸`, ["Hand"], ["Job"]],
  [`${plant}shift Days for Mill do\noff_shift\n‸`, ["SKIP", "on_break", "end_shift"], ["ROUTE"]],
  [inProcess("WRITE ‸"), ["Out"], ["Open"]],
  [inProcess("GOTO ‸\nLater: WAIT 1"), ["Later"], ["Open"]],
  [inProcess("routing 1\n‸"), ["Job", "ALL", "end_process"], ["WAIT", "Mill"]],
  [inProcess("routing 1\nJob to ‸"), ["Mill", "EXIT"], ["Job"]],
  [inProcess("routing 1\nJob to Mill ‸"), ["FIRST", "do"], ["to"]],
  [inProcess("routing 1\nJob to Mill do ‸"), ["MOVE", "GET"], ["ROUTE", "JOIN"]],
  [`${inProcess("WAIT N(1,").replace("end_process", "")}location Saw\nprocess Job at ‸`, ["Mill", "Saw"], []],
])("completes %#", (text, offered, withheld) => {
  expect(labels(text)).toEqual(expect.arrayContaining(offered));
  expect(labels(text).filter((label) => withheld.includes(label))).toEqual([]);
});

test.each(["location ‸", "// ‸", "/* a\n‸", inProcess('DISPLAY "a ‸"'), inProcess("INT a, ‸")])(
  "offers nothing in %#",
  (text) => {
    expect(labels(text)).toEqual([]);
  },
);

test.each([
  [inProcess("WAIT T(1, U(2, 1), ‸"), "T(min, mode, «max» [, stream])"],
  [inProcess("Fit(1,\n  (2 + ‸"), "Fit(real hours, «int parts»)"],
  [inProcess("WAIT E(1) ‸"), undefined],
])("shows the signature in %#", (text, expected) => {
  expect(signature(text)).toBe(expected);
});

test("renames a name in any case, and not the keywords, functions, strings and comments that are spelt like it", () => {
  const text = (name, other = name) =>
    `variable ${name} real // Day\nmacro M = ${other} day\ninitialization\nDISPLAY "Day" $ ${other} + CLOCK(DAY)\nend_initialization`;
  expect(renamed(text("‸Day", "DAY"), "N")).toBe(text("N"));
  const sections = (name) =>
    `subroutine A(real ${name})\nINC ${name.replace("‸", "")}\nend_subroutine\nsubroutine B(real x)\nend_subroutine`;
  expect(renamed(sections("‸x"), "y")).toBe(sections("y"));
});

// Each X is the name, before and after. The first is where the cursor is.
test.each([
  ["Load", "variable X real\ninitialization\nDISPLAY 1 +\nX\nX = 2 *\n  X - 1\nDISPLAY\nX\nend_initialization"],
  ["Day", "resource X\nprocess ALL at ALL\nGET 2 X\nWAIT 2 Day\nend_process"],
  ["A", "network F\nnode X\nend_network\nmacro H = home X\nresource R on F H"],
  ["n", `macro Bump = INC X\n${inProcess("INT X\nBump")}`],
  ["n", "variable X real\ninitialization\nINT n = X + 1, m = n\nend_initialization"],
  ["n", `variable X real\n${inProcess("INT n\nrouting 1\nJob to Mill do MOVE FOR X")}`],
  ["Base", "location X\nscenario Base\nend_scenario\narrival A at X"],
  ["n", "variable X real\nmacro Unused = 2 * X\ninitialization\nIF X >* 1 AND X THEN DISPLAY ((X,\nINC X"],
])("renames %s in %j", (name, text) => {
  expect(renamed(text.replace("X", "‸X").replaceAll("X", name), "Fresh")).toBe(text.replaceAll("X", "Fresh"));
});

test.each([
  ["resource Day\nprocess ALL at ALL\nGET 2 ‸Day", "resource"],
  ["resource Day\nprocess ALL at ALL\nWAIT 2 ‸Day", "control"],
  ["macro Capacity = 3\nlocation A ‸capacity Capacity", "keyword"],
  ["macro Capacity = 3\nlocation A capacity ‸Capacity", "text macro"],
  ["macro Big = ‸capacity 9\nlocation A Big", "keyword"],
  ["initialization\nWAIT\n‸ORDER 1 Job", "control"],
  ["location A capcity 1 ‸units 2", "keyword"],
  ["entity Job\nproces ‸Job at Mill\nend_process", "entity"],
])("colours %j as %s", (marked, style) => {
  const { document, offset } = at("model", marked);
  expect(document.highlights().find(({ span }) => span.start === offset)?.style).toBe(style);
});

test.each([
  [inProcess("INT n\n‸Open = n"), "N", "already means"],
  [inProcess("‸Open = 1"), "while", "already means"],
  [inProcess("‸Fit(1, 2)"), "Cap", "already means"],
  ["subroutine ‸Unused()\nend_subroutine", "Cap", "no longer compile"],
  [`macro Bump = INC n\n${inProcess("INT ‸n\nBump")}\ninitialization\nREAL n\nBump`, "count", "text of a macro"],
  [`macro Bump = INC Open\n${inProcess("INT ‸n\nBump")}`, "Open", "already means"],
])("refuses a rename that would change the meaning: %#", (text, name, reason) => {
  expect(renamed(text, name)).toContain(reason);
});
