import { expect, test } from "vitest";
import { builtin, builtinNames, constants } from "../../src/macro/builtins.js";
import { labelWords } from "../../src/macro/syntax/parse-clause.js";
import { referencesAt } from "../../src/service/navigation.js";
import { answers } from "./support/answers.js";
import { at, slice } from "./support/marked.js";

const { hover, labels, signature, renamed } = answers("macro");
const inMacro = (clauses) => `macro M\n${clauses}\nend_macro`;

test("every word of the language has its hover text, and every function its parameters", () => {
  const uses = [
    ...[...builtinNames, "mexec"].map((name) => `‸${name}(1)`),
    ...[...builtinNames, ...labelWords].map((name) => `‸${name} : 1`),
    ...[...constants.keys(), "rexec", "var x", "+= 1", "-= 1", "*= 1", "/= 1", "^= 1"].map((text) => `‸${text}`),
  ];
  expect(uses.filter((use) => !hover(inMacro(use)))).toEqual([]);
  for (const name of builtinNames) {
    const { document, offset } = at("macro", `${name}(‸`);
    const { label, parameters } = document.signature(offset);
    const required = parameters.filter(
      (span) => slice(label, span) !== "..." && !label.slice(0, span.start).includes("["),
    );
    expect(required.length, name).toBe(builtin(name).arity);
  }
});

test.each([
  [inMacro("&‸01"), "2 iterations ago"],
  [inMacro("1 + 1\n# no clause\n\n2\n_2‸"), "2 clauses above.\n1 + 1"],
  ["macro M(a, b)\nvar x\n$‸2", "Its name is `b`"],
  ["macro M(a, b)\nvar x = 1 # so far\n1\n‸x", "var x = 1\nso far"],
  ["# far\n\n# near\n# nearer\ne = 1\n‸e", "e = 1\nnear\nnearer"],
  ["e = ‸e", "2.718"],
  ["_1 = 5\n_‸1", "_1 = 5"],
])("explains %j", (text, expected) => {
  expect(hover(text)).toContain(expected);
  expect(hover(text)).not.toContain("far\nnear");
});

test.each([
  ["‸", ["macro", "mexec", "pi"], ["first", "&0", "push"]],
  ["a = 1\nb = ‸\nc = 2", ["a", "sin"], ["b", "c", "macro"]],
  [`a = 1\n${inMacro("‸")}`, ["first", "term", "rexec", "var", "&0", "$1", "push"], ["a", "_1", "$2", "_A"]],
  [inMacro("$2 + $1\npush : 1\n1 + s‸"), ["_1", "_2", "_A", "$3", "sin"], ["_3", "first", "push", "var"]],
  ["macro M(rate)\nvar x\nx = ‸", ["rate", "x"], ["end_macro"]],
  [`${inMacro("1")}\nmacro N\nmexec(‸`, ["M"], ["N", "sin"]],
])("completes %j", (text, offered, withheld) => {
  expect(labels(text)).toEqual(expect.arrayContaining(offered));
  expect(labels(text).filter((label) => withheld.includes(label))).toEqual([]);
});

test.each(["# s‸", "macro ‸", "x = 1 ‸", "x = 1‸", inMacro("var a, ‸")])("offers nothing in %j", (text) => {
  expect(labels(text)).toEqual([]);
});

test.each([
  ["x = atan2(max(1, 2), ‸", "atan2(y, «x»)"],
  ["x = max(1, 2, 3, (4 + ‸", "max(a, b, «...»)"],
  [inMacro("term : inside : &0, min(1, 2), ‸"), "inside(x, low, «high»)"],
  [inMacro("$2\nrexec : 1, ‸"), "rexec($1, «$2»)"],
  ["macro P(x, c[])\n1\nend_macro\nmexec(P, 3, 2, [1, 0, ‸", "mexec(P, stop, x, «c[]»)"],
  ["x = sin(1)‸", undefined],
])("shows the signature in %j", (text, expected) => {
  expect(signature(text)).toBe(expected);
});

test("a macro and a variable of one name are different things", () => {
  const text = "macro a\n1\nend_macro\na = mexec(a, 1)\na = a + 1";
  expect(renamed(text.replace("macro a", "macro ‸a"), "B")).toBe("macro B\n1\nend_macro\na = mexec(B, 1)\na = a + 1");
  expect(renamed(`${text} + ‸a`, "b")).toBe("macro a\n1\nend_macro\nb = mexec(a, 1)\nb = b + 1 + b");
});

test("`$1` refers to a parameter, and keeps its spelling", () => {
  const text = "macro M(‸a)\na + $1\nend_macro\nmacro N(a)\na\nend_macro";
  const { document, offset } = at("macro", text);
  expect(referencesAt(document, offset).map(({ span }) => slice(document.text, span))).toEqual(["a", "a", "$1"]);
  expect(renamed(text, "z")).toBe("macro M(z)\nz + $1\nend_macro\nmacro N(a)\na\nend_macro");
});

test.each([
  ["‸a = 1\nb = 2", "b", "already means"],
  ["‸a = 1\nb = a * pi", "pi", "already means"],
  ["‸a = 1", "2b", "is not a name"],
  ["x = ‸sin(1)", "cos", "no declared name"],
])("refuses to rename %j to %s", (text, name, reason) => {
  expect(renamed(text, name)).toContain(reason);
});
