import { expect, test } from "vitest";
import { transpile } from "../../src/index.js";
import { macro } from "../macro/support/backends.js";
import { scratchFolder } from "../support/cli.js";
import { typeErrors } from "../support/modules.js";

const docOf = (source) => /^\/\*\*\n(.*?)\n \*\/\ndeclare function/s.exec(transpile(source).types)?.[1];

test.each([
  [`# One.\n# Two.\n${macro("1")}`, " * One.\n * Two."],
  [`// Slashes.\n${macro("1")}`, " * Slashes."],
  [`# A title.\n\n# Its own.\n${macro("1")}`, " * Its own."],
  [`# A title.\n\n${macro("1")}`, undefined],
  [`x = 1 # The statement's.\n${macro("1")}`, undefined],
  [macro("1", "M # Beside."), " * Beside."],
  [`# a */ b **/\n${macro("1")}`, " * a *\\/ b **\\/"],
  [
    `# @0 and \`1 + @2\` are no tags.\n# @deprecated\n${macro("1")}`,
    " * `@0` and `1 + @2` are no tags.\n * @deprecated",
  ],
])("the doc comment of %j", (source, doc) => expect(docOf(source)).toBe(doc));

test("TypeScript holds callers to each macro's parameters, and to the file's variables", () => {
  const source = [
    `# */ export const smuggled: 1; /*\n${macro("1", "None")}`,
    macro("$3", "Three"),
    ...["class", "default", "__proto__", "program", "Größe"].map((name) => macro("$1", name)),
    "total = 1\ntotal = 2\n",
  ].join("");
  const folder = scratchFolder({
    "m.d.mts": transpile(source).types,
    "batch.d.mts": transpile(macro("$1"), { batch: true }).types,
    "named.d.mts": transpile(`${macro("var x|$4", "Named(new, stop, x4[])")}c = 1; c = [1]`, { batch: true }).types,
    "empty.d.mts": transpile("").types,
    "use.mts": `import all, { None, Three, class as Class, program, Größe } from "./m.mjs";
      import empty from "./empty.mjs";
      import { M } from "./batch.mjs";
      import named, { Named } from "./named.mjs";
      export const columns: Float64Array[] = [Named.table(1, 2, 3, [4], 5).variables.x, M.sequence(1, 2)];
      // @ts-expect-error
      Named(1, 2, 3, 4, 5);
      // @ts-expect-error
      Named.table(1, 2, 3, [4], 5).variables.y;
      // @ts-expect-error
      named.run().c;
      for (const column of [1, [1], Int8Array.of(1), Float64Array.of(1)]) M.map(column, column);
      export const first: number | undefined = M.tryMap([1], 2).errors[0]?.element;
      // @ts-expect-error
      M.map(1, { length: 1, 0: 1 });
      export const values: number[] = [None(1), Three(1, 2, 3, 4), Class(1, 2), program(1, 2), Größe(1, 2)];
      values.push(all.macros.default(1, 2), all.run().total, Object.keys(empty.run()).length);
      // @ts-expect-error
      None(1, 2);
      // @ts-expect-error
      Three(1, 2, 3);
      // @ts-expect-error
      Three.map(1, 2, 3, 4);
      // @ts-expect-error
      all.run().other;
      // @ts-expect-error
      import { smuggled } from "./m.mjs";
      // @ts-expect-error
      import { macro1 } from "./m.mjs";`,
  });
  expect(typeErrors(folder, ["use.mts"], "nodenext")).toBe("");
});
