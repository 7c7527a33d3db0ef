import { expect, test } from "vitest";
import { link } from "../../scripts/link-runtime.js";

const importText = (text: string) => import(`data:text/javascript;base64,${Buffer.from(text).toString("base64")}`);

/** As esbuild leaves a bundle: `var` for every variable and class, and the exports last. */
const bundle = (text: string) => `${text}\nexport { main };`;

test.each([
  ["async function main() { return 1; }", Promise.resolve(1)],
  ["async function* count() { yield 1; } async function main() { return (await count().next()).value; }", 1],
  ["function* count(to = 2) { yield to; } function main() { return [...count()]; }", [2]],
  ["function count() { return arguments.length; } function main() { return count(1, 2, 3); }", 3],
  ["function count() { return (() => arguments[0])(); } function main() { return count(4); }", 4],
  ["function size() { return this.n; } function main() { return size.call({ n: 5 }); }", 5],
  ["var codes = { down: 7 }; function main() { codes.down++; return codes.down; }", 8],
  ["var codes = { down: 7 }; function main() { Object.assign(codes, { down: 1 }); return codes.down; }", 1],
  ["var count = 0; function main() { count += 2; return count; }", 2],
  ["var a = 1, b = 2; function main() { [a, { b }] = [3, { b: 4 }]; return a * b; }", 12],
  ["var last = 0; function main() { for (last of [5, 6]); return last; }", 6],
  ["var kept; function main() { kept ??= 5; return kept; }", 5],
  ["var low = -3; function main() { return [1 - low, low ** 2, { low }]; }", [4, 9, { low: -3 }]],
  ["var size = 7; function main(size = 1) { return size; }", 1],
  ["var table = { twice }; function twice(n) { return 2 * n; } function main() { return table.twice(4); }", 8],
  ["var Box = class { a; b = 1; }; function main() { return Object.keys(new Box()); }", ["a", "b"]],
  [
    "function main() { const unit = {}; unit.onWork = function () { return this; }; return unit.onWork() === unit; }",
    true,
  ],
  [
    "var Box = class { a; constructor() { this.b = this.a; this.a = 1; } }; function main() { return { ...new Box() }; }",
    { a: 1, b: undefined },
  ],
  [
    "var Old = class { a = 5; }; var Box = class extends Old { a; constructor() { super(); this.a = this.a ?? 1; } }; function main() { return new Box().a; }",
    1,
  ],
  ["function main() { return main.name; }", "main"],
])("%s means the same once linked", async (text, expected) => {
  for (const form of [bundle(text), link(bundle(text)).text]) {
    const result = (await importText(form)).main();
    expect(result instanceof Promise).toBe(/async function main/.test(text));
    expect(await result).toEqual(await expected);
  }
});

test.each([
  ["var table = []; table.push(1);", "a statement of the type ExpressionStatement"],
  ["var table = []; var first = table.push(1);", "first is made by a call"],
  ["var table = []; var rows = { first: [table.push(1)] };", "rows is made by a call"],
  ["var count = 0; var id = count++;", "id has an effect on import"],
  ["var count = 0; var Box = class { static id = count++; };", "Box has an effect on import"],
  ["var Box = class { static { main(); } };", "Box has an effect on import"],
  ["var Box = class { constructor() { main(); } }; var box = new Box();", "box is made by a call"],
  ["var value = await 1;", "value has an effect on import"],
  ["var { PI } = Math;", "destructures"],
  ['import { x } from "y";', "a statement of the type ImportDeclaration"],
  ["function Box() {} function make() { return new Box(); }", "Box is used as a class"],
  ["function change() { main = null; }", "the function main is assigned to"],
  ['function peek() { return eval("main"); }', "eval"],
  ["var shortLived = 1;", "the linker's own"],
])("%s is refused", (text, reason) => {
  expect(() => link(bundle(`${text} function main() {}`))).toThrow(reason);
});

test("a variable that changes is seen to change from outside", async () => {
  const linked = await importText(link("var count = 0; function main() { count++; } export { count, main };").text);
  linked.main();
  expect(linked.count).toBe(1);
});

test("a helper is declared by its own name, even if a private function of another file has that too", async () => {
  const { text } = link(`function power(n) { return n * n; }
    function power2(n) { return { power, sum: power(n) + { power: 1 }.power }; }
    export { power2 as power };`);
  expect(text).toContain("const power2 = n => {\n  return n * n;");
  const { power, sum } = (await importText(text)).power(3);
  expect([power(4), sum]).toEqual([16, 10]);
});

test("functions are constants, closures are hidden from V8, and what a bundler may drop is marked", () => {
  const { text } = link(
    bundle(`var Note = class {}; var note = new Note(); var bits = /* @__PURE__ */ new Float64Array(1);
      function main(unit) { unit.onWork = () => 1; }`),
  );
  expect(text).toContain("const main = unit => {\n  unit.onWork = shortLived(() => 1);");
  expect(text).toContain("const note = /* @__PURE__ */ new Note();");
  expect(text).toContain("const bits = /* @__PURE__ */ new Float64Array(1);");
});
