import { expect, test } from "vitest";
import { analyse } from "../../src/model/analyse.js";
import { diagnose } from "../../src/service/diagnostics.js";
import { applyEdits } from "../../src/service/spans.js";
import { SourceFile } from "../../src/source/source-file.js";

const frames = {
  macro: (text) => text,
  model: (logic) =>
    `entity Job\nlocation Mill units 2\nvariable Open integer\nsubroutine Fit()\n${logic}\nend_subroutine\nsubroutine Ask() returns real\nend_subroutine`,
};

function mended(language, text) {
  const [diagnostic] = diagnose({ language, text });
  const file = new SourceFile(text);
  return (diagnostic.fixes ?? []).map((fix) => applyEdits(text, [{ span: file.spanOf(fix), text: fix.text }]));
}

test.each([
  ["macro", "x = sine(1)", ["x = sin(1)"]],
  ["macro", "x = ln(1)", ["x = log(1)"]],
  ["macro", "x = -2 ^ 2", ["x = (-2) ^ 2"]],
  ["macro", "x = max(1, 0,5)", ["x = max(1, 0.5)", "x = max(1, 0, 5)"]],
  ["macro", "x = max(1, 2,500)", ["x = max(1, 2.500)", "x = max(1, 2500)", "x = max(1, 2, 500)"]],
  ["macro", "x = 0,5", ["x = 0.5"]],
  ["macro", "macro M\n&2\nend_macro", ["macro M\n&02\nend_macro"]],
  ["macro", "macro M\n1\nend macro", ["macro M\n1\nend_macro"]],
  ["macro", "macro M\n1 # one\n\nmacro N\n1\nend_macro", ["macro M\n1 # one\nend_macro\n\nmacro N\n1\nend_macro"]],
  ["macro", "macro M\n+= 1\n\n# run it\nx = mexec(M, 3)", ["macro M\n+= 1\nend_macro\n\n# run it\nx = mexec(M, 3)"]],
  [
    "macro",
    "macro M\nvar a\na = 2\na\nn = 3\nmexec(M, n)",
    ["macro M\nvar a\na = 2\na\nend_macro\nn = 3\nmexec(M, n)"],
  ],
  ["macro", "macro M\n1\n2 * mexec(M, 3)", ["macro M\n1\nend_macro\n2 * mexec(M, 3)"]],
  ["model", "Open = Open&&1", ["Open = Open AND 1"]],
  ["model", "Open = 5%Open", ["Open = 5 MOD Open"]],
  ["model", "macro Bump = INC Opne\nBump", ["macro Bump = INC Open\nBump"]],
  ["model", "INC Opne", ["INC Open"]],
  ["model", "Open = CAP(Mil.2)", ["Open = CAP(Mill.2)"]],
  ["model", "WAITT 1", ["WAIT 1"]],
  ["model", "Open = CLOCK", ["Open = CLOCK()"]],
  ["model", "Open = Ask", ["Open = Ask()"]],
  ["model", "Open = CAP(Open)", ["Open = CAP(LOC(Open))"]],
  ["model", "WAIT 2 hours", ["WAIT 2 HR"]],
  ["model", "Open = 2 ^ 3", ["Open = 2 ** 3"]],
  ["model", "Open = 5 % 3", ["Open = 5 MOD 3"]],
  ["model", "INC Open;", ["INC Open"]],
  ["model", "IF Open == 1 THEN STOP", ["IF Open = 1 THEN STOP"]],
  ["model", "IF Open != 1 THEN STOP", ["IF Open <> 1 THEN STOP"]],
  ["model", "IF !Open THEN STOP", ["IF NOT Open THEN STOP"]],
  ["model", "IF Open && 1 THEN STOP", ["IF Open AND 1 THEN STOP"]],
  ["model", "IF Open || 1 THEN STOP", ["IF Open OR 1 THEN STOP"]],
])("mends the %s %j", (language, mistaken, expected) => {
  const texts = mended(language, frames[language](mistaken));
  expect(texts).toEqual(expected.map(frames[language]));
  for (const text of texts) expect(diagnose({ language, text })).toEqual([]);
});

test("mends what only a scenario gets wrong, in the scenario", () => {
  const text = (name) => `parameter P = 1\nscenario S\nP = ${name} + 1\nend_scenario\n${frames.model("Open = P")}`;
  expect(mended("model", text("Opne"))).toEqual([text("Open")]);
});

test("a fix does not reach into text that is not in the file", () => {
  const file = new SourceFile(`parameter P = 1\n${frames.model("Open = P")}`);
  const [{ suggestion, fixes }] = analyse(file, new Map([["P", "Opne"]])).diagnostics;
  expect([suggestion, fixes]).toEqual(["did you mean `Open`?", undefined]);
});

test("closes a section, but does not guess where a block ends", () => {
  expect(mended("model", "initialization\n  STOP\n\nentity A")).toEqual([
    "initialization\n  STOP\nend_initialization\n\nentity A",
  ]);
  expect(mended("model", frames.model("BEGIN STOP"))).toEqual([]);
});
