import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { layoutEdits } from "../../src/service/format.js";
import { referencesAt, rename } from "../../src/service/navigation.js";
import { openDocument } from "../../src/service/open.js";
import { applyEdits } from "../../src/service/spans.js";
import { answers } from "./support/answers.js";
import { corpus } from "./support/corpus.js";
import { at, slice } from "./support/marked.js";

const { hover, labels, renamed } = answers("model");
const lines = (text: string) => text.replaceAll("; ", "\n");
const { text: cells } = corpus.find(({ name }) => name.endsWith("/cells.sim"));
const marking = (piece: string) => cells.replace(piece.replace("‸", ""), piece);
const formatted = (text: string) => applyEdits(text, layoutEdits({ language: "model", text }));

test.each([
  ["‸for k = 1 to 2", "for counter = first to last"],
  ["for k = 1 ‸to 2", "The last value of the counter"],
  ["Rack{‸k} TURN", "for k = 1 to 2"],
  ["10 * ‸u", "for u = 1 to 2"],
  ["Made{‸k}_Today integer", "for k = 1 to Cells"],
  ["Job at ‸Mill{k}", "location Mill{k} units 2"],
  ["INC Made{k}_To‸day", "variable Made{k}_Today integer"],
  ["E(‸Time{k})", "parameter Time1 = 4"],
  ["location Rack{‸Cells + 1}", "parameter Cells = 3"],
  ["home ‸Scrap", "location Scrap"],
  ["‸distances Metres", "a direct trip"],
])("the hover text of %s", (piece, text) => {
  expect(hover(marking(piece))).toContain(text);
});

describe("rename", () => {
  test.each([
    ["location ‸Mill{k}", "Lathe", /\bMill\{/g, "Lathe{"],
    ["Job to ‸Rack{k + 1}", "Bin{k}", /\bRack\{/g, "Bin{"],
    ["to ‸Stop1", "Halt1", /\bStop(?=[{1])/g, "Halt"],
    ["parameter Time‸3", "Span", /\bTime(?=[{\d])/g, "Span"],
    ["INC ‸Made{k}", "Done", /\bMade\{/g, "Done{"],
    ["parameter ‸Cells", "Count", /\bCells\b/g, "Count"],
    ["Mill{k}.{‸u}", "unit", /\bu\b/g, "unit"],
    ["home ‸Scrap", "Waste", /\bScrap\b/g, "Waste"],
  ])("of %s to %s", (piece, name, pattern, replacement) => {
    expect(renamed(marking(piece), name)).toBe(cells.replace(pattern, replacement));
  });

  test("of a counter reaches the macros that its loop uses, and no other loop", () => {
    const start = cells.indexOf("\nfor k");
    const wanted = cells.slice(0, start).replace("Made{k}", "Made{c}") + cells.slice(start).replace(/\bk\b/g, "c");
    expect(renamed(marking("\nfor ‸k"), "c")).toBe(wanted);
  });

  test("of any name changes nothing that happens", () => {
    const exits = (text: string) =>
      Object.values(compileModel(text).run().replications[0].entities)[0].averageTimeInSystem;
    const document = openDocument("model", cells);
    const wanted = exits(cells);
    for (const { span } of new Set(document.mentions.map(({ definition }) => definition))) {
      const { edits, refusal } = rename(document, span.start, "Fresh");
      expect(refusal, slice(cells, span)).toBeUndefined();
      expect(exits(applyEdits(cells, edits)), slice(cells, span)).toEqual(wanted);
    }
  });

  test.each([
    [marking("location ‸Mill{k}"), "Rack", "already means"],
    [marking("for ‸u"), "k", "already means"],
    [marking("for ‸u"), "Cells", "already means"],
    [marking("location ‸Pack"), "Mill2", "already means"],
    [lines("variable V real; for ‸k = 1 to 2; location M{k} capacity V; end_for"), "V", "already means"],
    [
      lines(
        "macro P; position M{k} 1, 1; end_macro; for k = 1 to 1; location M{k}; P; end_for; for ‸k = 2 to 2; location M{k}; P; end_for",
      ),
      "j",
      /already means|text of a macro/,
    ],
  ])("is refused if the meaning would change: %#", (text, name, reason) => {
    expect(renamed(text, name)).toMatch(reason);
  });

  test("reaches passes that are not read, and loops that have none", () => {
    const text = lines(
      "for k = 1 to 90000; location ‸M{k}; end_for; position M80000 1, 1; for j = 1 to 0; position M{j} 1, 1; end_for",
    );
    const { document, offset } = at("model", text);
    expect(referencesAt(document, offset).map(({ span }) => slice(document.text, span))).toEqual(["M", "M80000", "M"]);
  });
});

describe("completion", () => {
  const loop = (inside: string, after = "") =>
    lines(`parameter N = 2; entity J; for k = 1 to N; location M{k}; ${inside}; end_for; ${after}`);

  test.each([
    [loop("location R{‸}"), ["k", "N"]],
    [loop("location R{k + ‸}"), ["k", "N"]],
    [loop("for j = 1 to ‸; end_for"), ["k", "N"]],
    [loop("for j = 1 ‸; end_for"), ["to"]],
    [loop("arrival J at ‸"), ["M{k}", "N"]],
    [loop("", "arrival J at ‸"), ["M1", "M2", "N"]],
  ])("%j", (text, wanted) => {
    expect(labels(text)).toEqual(wanted);
  });

  test.each([
    [loop("‸"), ["location", "for"], ["end_for"]],
    [lines("for k = 1 to 2; location M{k}; ‸"), ["location", "end_for"], []],
    [loop("process J at M{k}; WAIT ‸"), ["k"], []],
    [loop("process J at M{k}; ‸"), ["WAIT"], ["for"]],
    [loop("", "initialization; DISPLAY ‸"), ["N"], ["k"]],
    [loop("", "network W; ‸"), ["for", "distances"], []],
    [loop("", "process J at M1; routing 1; ‸"), ["for", "J"], []],
    [marking("home ‸Scrap"), ["Scrap", "Stop1"], []],
  ])("%#: has %j", (text, wanted, unwanted) => {
    expect(labels(text)).toEqual(expect.arrayContaining(wanted));
    expect(labels(text).filter((label) => unwanted.includes(label))).toEqual([]);
  });
});

test("colours tell a counter from a keyword, and a name from one", () => {
  const text = lines("for day = 1 to 2; location Stop{day}_In; run day DAY; end_for");
  const styles = openDocument("model", text)
    .highlights()
    .map(({ span, style }) => `${slice(text, span)}:${style}`);
  expect(styles.join(" ")).toBe(
    "for:keyword day:constant 1:number to:keyword 2:number location:keyword Stop:location day:constant _In:location " +
      "run:keyword day:constant DAY:keyword end_for:keyword",
  );
});

test("the outline has each declaration once, under its loop", () => {
  const show = ({ name, children }) => (children.length > 0 ? [name, children.map(show)] : name);
  const text = lines("for i = 1 to 9; location M{i}; for j = 1 to 2; resource R{i}_{j}; end_for; end_for; entity J");
  expect(openDocument("model", text).outline().map(show)).toEqual([
    ["for i = 1 to 9", ["M{i}", ["for j = 1 to 2", ["R{i}_{j}"]]]],
    "J",
  ]);
});

describe("formatting", () => {
  test("indents loops among declarations and among rows", () => {
    expect(formatted(cells.replace(/^ +/gm, ""))).toBe(cells);
  });

  test.each([
    [
      "for k=-1 to N*2; location M{ k+2 }_{(k+1)MOD 2}; end_for",
      "for k = -1 to N * 2;     location M{k + 2}_{(k + 1) MOD 2}; end_for",
    ],
    [
      "for k = 1 to 0; subroutine S{k}(); IF k THEN{S{k}()}; end_subroutine; end_for",
      "for k = 1 to 0;     subroutine S{k}();         IF k THEN { S{k}() };     end_subroutine; end_for",
    ],
    [
      "macro All_Ends; for k = 1 to 2; entity End{k}; end_for; end_macro",
      "macro All_Ends;     for k = 1 to 2;         entity End{k};     end_for; end_macro",
    ],
  ])("%s", (text, wanted) => {
    expect(formatted(lines(text))).toBe(`${lines(wanted)}\n`);
  });
});
