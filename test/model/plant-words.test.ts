// The words of calendars, movement, costs and spreadsheets are not reserved: a model may use each as any name.
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { plantClosers, plantDeclarationWords, shiftHeadings, weekdays } from "../../src/model/syntax/words.js";

const statements = "skip priority incentcost incloccost increscost setrate".split(" ");
const others = `
  work holiday from priorities none monday percent poisson arrivals passing nonpassing path node limit interface map
  length width factor oneway time ft m speed on home return_home off_shift_node break_node full_speed accelerate
  decelerate pickup deposit nearest least_used longest_idle exclusive in after handover conveyor
  nonaccumulating widthwise cost per use_cost keep sheet cells final crane
  calyear calmonth caldom calday calhour calmin dtleft dtlength forlocation forresource last next distancetraveled
  getcost getresrate eof staffing driven_by max abs tank merge batch`;
const words = [...plantDeclarationWords, ...plantClosers, ...shiftHeadings, ...weekdays, ...others.trim().split(/\s+/)];

function model({ declare = "", logic = "WAIT 3", entity = "Job", place = "Mill", head = "", rule = "" }) {
  return `
    entity ${entity}
    location ${place}
    location Store
    resource Hand
    variable V integer
    arrival ${entity} at ${place} ${head}
    process ${entity} at ${place}
      ${logic}
    routing 1
      ${entity} to Store ${rule || "0.5 do GET Hand"}
      ${entity} to Store 0.5
    end_process
    process ${entity} at Store
      FREE ALL
      DISPLAY CLOCK()
    routing 1
      ${entity} to EXIT
    end_process
    ${declare}`;
}

// Each makes a model in which the job leaves at 3. `@` is the word.
const uses = {
  entity: { entity: "@" },
  location: { place: "@" },
  resource: { declare: "resource @ units 3", logic: "GET @\nGET 1 @\nUSE @ FOR 3" },
  variable: { declare: "variable @ integer", logic: "GET Hand @ = 1\nWAIT UNTIL @ = 1\n@ = 3\nWAIT @" },
  attribute: { declare: "attribute @ real", logic: "GET Hand\n@ = 3\nWAIT @" },
  local: { logic: "INT @\nGET Hand\n@ = 3\nWAIT @" },
  array: { declare: "array @[1] real", logic: "GET Hand @[1] = 0.5\nWAIT 3", rule: "@[1]" },
  label: { logic: "GOTO @\nGET Hand @: WAIT 3" },
  subroutine: { declare: "subroutine @(real t)\nWAIT t\nend_subroutine", logic: "GET Hand @(1)\nGET 0 Hand\n@(2)" },
  table: { declare: "table @\n0, 0\n9, 9\nend_table", logic: "WAIT @(3)" },
  distribution: { declare: "distribution @ discrete\n100, 3\nend_distribution", logic: "WAIT @()" },
  file: { declare: 'file @ write "out.txt"', logic: "WRITE @, 1\nWAIT 3" },
  parameter: { declare: "parameter @ = 0.5", logic: "WAIT 6 * @", rule: "@" },
  "macro for a statement": { declare: "macro @ = WAIT 1", logic: "GET Hand @\n@\n@" },
  "macro for a clause": { declare: "macro @ = first 3", logic: "", head: "@" },
  "macro for a resource's clause": { declare: "macro @ = units 2\nresource R @", logic: "USE 2 R FOR 3" },
  "macro for a rule": { declare: "macro @ = oldest\nresource R serve @" },
  "macro for values": { declare: "macro @ = = 3\narray A[1] real @", logic: "WAIT A[1]" },
  "macro for a declaration": { declare: "macro @ = variable W real = 3\n@", logic: "WAIT W" },
  "empty macro": {
    declare: "macro @ =\n@ location L @\nresource R @ units 2 @\nentity E @",
    logic: "@ WAIT 3 @",
    head: "@",
  },
};

const leaves = (use, word) => compileModel(model(use).replaceAll("@", word)).run().replications[0].output;

test.each(Object.entries(uses))("every word can name a %s", (_, use) => {
  for (const word of [...words, ...statements]) expect(leaves(use, word), word).toEqual(["3"]);
});

test("a variable named by any word but a statement's is a wait when it stands alone", () => {
  const use = { declare: "variable @ real = 1", logic: "GET Hand\n@\nWAIT UNTIL V = 0\n@ MIN\nGET 0 Hand\n@ - 0" };
  for (const word of words) expect(leaves(use, word), word).toEqual(["3"]);
});
