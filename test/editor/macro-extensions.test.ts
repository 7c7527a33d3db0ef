import { expect, test } from "vitest";
import { answers } from "./support/answers.js";
import { at, slice } from "./support/marked.js";

const { hover, labels, renamed } = answers("macro");

test.each([
  ["macro M\n‸require : 1", "before the first iteration"],
  ["macro M\n‸ensure : 1", "the result"],
  ["‸const g = 1", "a number or a list"],
  ["‸sum(i for i = 1 to 2)", "empty range"],
  ["sum(i for i = 1 ‸to 2)", "steps of 1"],
  ["macro M\n‸sin(1)\nend_macro\n# Ours.\nsin(x) = x", "sin(x) = x\nOurs."],
  ["macro M\n‸g\nend_macro\nconst g = 9.81 # gravity", "const g = 9.81\ngravity"],
])("explains %j", (text, expected) => {
  expect(hover(text)).toContain(expected);
});

test.each([
  ["x = 1\nf(‸x) = x + 1\ng(x) = f(x)", "x = 1\nf(n) = n + 1\ng(x) = f(x)"],
  ["macro M(a)\nf : f(a)\nend_macro\n‸f(f) = f", "macro M(a)\nn : n(a)\nend_macro\nn(f) = f"],
  ["const ‸g = 1\nf(x) = g\nh(g) = g\ny = g", "const n = 1\nf(x) = n\nh(g) = g\ny = n"],
  ["i = 2\nsum(‸i * sum(i for i = i to 3) for i = 1 to i)", "i = 2\nsum(n * sum(i for i = n to 3) for n = 1 to i)"],
  [
    "macro M\nvar ‸v[2]\nv[i] = v[0] for i = 0 to 1\nend_macro",
    "macro M\nvar n[2]\nn[i] = n[0] for i = 0 to 1\nend_macro",
  ],
])("renames in %j", (text, expected) => {
  expect(renamed(text, "n")).toBe(expected);
});

test("offers what is in sight", () => {
  const file = "const g = 1\npull(angle) = angle\nother = 2\n";
  expect(labels(`${file}macro M\n‸`)).toEqual(expect.arrayContaining(["g", "pull", "require", "ensure", "sum"]));
  expect(labels(`${file}f(x) = sum(‸ for i = 1 to 2)`).slice(0, 4)).toEqual(["i", "x", "g", "pull"]);
  expect(labels(`${file}sum(i for i = 1 to ‸`)).toContain("other");
});

test("shows a function's parameters, and outlines and colours the new forms", () => {
  const { document, offset } = at("macro", 'const g = 1\nf(a, c[]) = a\nmacro M\nrequire : g, "# no"\nf(1, ‸');
  expect(document.signature(offset)).toMatchObject({ label: "f(a, c[])", active: 1 });
  expect(document.outline().map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    "constant g",
    "function f",
    "macro M",
  ]);
  const styles = document.highlights().map(({ span, style }) => `${style} ${slice(document.text, span)}`);
  expect(styles).toEqual(
    expect.arrayContaining(["keyword const", "constant g", "function f", "control require", 'string "# no"']),
  );
});
