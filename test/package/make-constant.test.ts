import { expect, test } from "vitest";
import { makeConstant } from "../../scripts/make-constant.js";

function rewrite(text: string) {
  const { declarations } = makeConstant(`${text}\nexport { main };`);
  return { declarations, main: new Function(`"use strict"; ${declarations} return main;`)() };
}

test.each([
  ["var low = -3; function main() { return 1 - low; }", 4],
  ["var low = -3; function main() { return low ** 2; }", 9],
  ["var zero = -0; function main() { return 1 / zero; }", -Infinity],
  ["var half = 2 ** -1; var whole = half + half; function main() { return 3 * whole; }", 3],
  ["var size = 7; function main() { return { size }; }", { size: 7 }],
  ["var size = 7; function main() { const box = { size: 1 }; return box.size + { 7: 10 }[size]; }", 11],
  ["var size = 7; function main() { return size.toFixed(1); }", "7.0"],
  ["var codes = { idle: 1, down: 7 }; function main() { return [codes.down, codes[`idle`]]; }", [7, 1]],
  ["var table = { twice }; function twice(n) { return 2 * n; } function main() { return table.twice(4); }", 8],
  ["function* count(to = 2) { yield to; } function main() { return [...count()]; }", [2]],
  ["var kept; function main() { kept ??= 5; return kept; }", 5],
])("%s gives %j", (text, expected) => {
  expect(rewrite(text).main()).toEqual(expected);
});

test("numbers are written out, and functions are constants", () => {
  const { declarations } = rewrite("var codes = { down: 3 + 4 }; function main() { return codes.down; }");
  expect(declarations).toContain("const main = () => { return 7; }");
});

test("a field that the constructor sets is not declared first, and one that starts undefined is", () => {
  const { main } = rewrite("var main = class { name; next = void 0; constructor(name) { this.name = name; } };");
  expect(Object.entries(new main("Saw"))).toEqual([
    ["next", undefined],
    ["name", "Saw"],
  ]);
});

test("a closure is not assigned to a field as it stands", () => {
  const { declarations, main } = rewrite("function main(unit) { unit.onWork = () => 1; return unit.onWork(); }");
  expect(declarations).toContain("unit.onWork = shortLived(() => 1)");
  expect(main({})).toBe(1);
});
