import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, tokenizer } from "acorn";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { compile, transpile } from "../../src/index.js";
import { importModule, macro, requireModule } from "../macro/support/backends.js";
import { root, scratchFolder } from "../support/cli.js";
import { mathFile, node, warningFile } from "../support/modules.js";

const examples = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".hmd"));
const readExample = (name) => readFileSync(join(root, "examples", name));
const wordsOf = (code) =>
  [...tokenizer(code, { ecmaVersion: 2022 })].filter(({ type }) => type.label !== "string").map(({ value }) => value);

describe.each(examples)("%s", (name) => {
  const source = readExample(name);

  test.each([
    ["esm", "m.mjs", 'import("./m.mjs").then((m) => console.log(JSON.stringify(m.default.run())))'],
    ["cjs", "m.cjs", 'console.log(JSON.stringify(require("./m.cjs").default.run()))'],
  ])("as %s it works alone in an empty folder, where code generation is forbidden", (format, file, main) => {
    const { code } = transpile(source, { format, batch: true });
    for (const word of ["import", "require", "eval", "Function", "globalThis"])
      expect(wordsOf(code)).not.toContain(word);
    const { stdout } = node(["--disallow-code-generation-from-strings", "-e", main], scratchFolder({ [file]: code }));
    expect(stdout).toBe(`${JSON.stringify(compile(source).run())}\n`);
  });

  test.each([false, true])("it runs nothing on import, and declares nothing in vain (batch: %s)", (batch) => {
    const { code } = transpile(source, { batch });
    const withoutExports = code.slice(0, code.indexOf("\nexport "));
    expect(transformSync(withoutExports, { format: "esm", treeShaking: true }).code).toBe("");

    const words = wordsOf(code);
    const declared = parse(withoutExports, { ecmaVersion: 2022 }).body.map(
      (node) => (node.id ?? node.declarations[0].id).name,
    );
    expect(declared.filter((name) => words.indexOf(name) === words.lastIndexOf(name))).toEqual([]);
  });
});

test("a statement that fails does so in run, and not on import", async () => {
  const { run } = (await importModule(transpile(`${macro("1")}x = mexec(M, 0 - 1)`).code)).default;
  expect(run).toThrow(expect.objectContaining({ code: "invalid-stop", line: 4 }));
});

test("the output does not depend on what was compiled before, or on line ends", () => {
  const first = transpile(mathFile);
  for (const name of examples) transpile(readExample(name), { batch: true });
  expect(transpile(mathFile.replaceAll("\n", "\r\n"))).toEqual(first);
});

test("a module reads like code written by hand", async () => {
  const { code, types } = transpile(mathFile.slice(0, mathFile.indexOf("\n# Calls")), { filename: "math.hmd" });
  await expect(code).toMatchFileSnapshot(join(root, "fixtures/modules/factorial.snap.js"));
  await expect(types).toMatchFileSnapshot(join(root, "fixtures/modules/factorial.snap.d.ts"));
});

test("warnings come with the module", () => {
  expect(transpile(warningFile).warnings).toMatchObject([{ code: "stack-never-pushed", line: 2 }]);
});

describe("a macro may have a name that means something in JavaScript", () => {
  const exported = ["class", "Math", "Object", "exports", "run", "macros", "macro1", "fault", "__proto__", "Größe"];
  const reserved = ["default", "then", "__esModule"];
  const source = [...exported, ...reserved].map((name, index) => macro(`abs(${index})`, name)).join("");

  test.each([
    ["esm", importModule],
    ["cjs", requireModule],
  ])("%s", async (format, load) => {
    const module = await load(transpile(source, { format }).code);
    for (const [index, name] of [...exported, ...reserved].entries())
      expect(module.default.macros[name](1)).toBe(index);
    for (const name of exported) expect(module[name]).toBe(module.default.macros[name]);
  });
});

test("a file name stays text", async () => {
  const filename = 'a"\\`*/\n\u2028.hmd';
  const { M } = await importModule(transpile(macro("1"), { filename }).code);
  expect(() => M(-1)).toThrow(expect.objectContaining({ filename }));
});

test.each([{ format: "umd" }, { batch: "yes" }])("refuses the option %j", (options) => {
  expect(() => transpile("", options)).toThrow(`The option ${Object.keys(options)[0]} must be`);
});
