import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { allGeneratedPositionsFor, LEAST_UPPER_BOUND, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { CompileError, compileModel, transpileModel } from "../../src/model/index.js";
import { tables } from "../../src/tables.js";
import { importModule, outcome } from "../macro/support/backends.js";
import { precompile } from "../model/support/backends.js";
import { cli, root, scratchFolder } from "../support/cli.js";
import { mathFile, node, pressModel, readTree, typeErrors } from "../support/modules.js";

const clockOf = (model, options?) => model.run(options).replications[0].clock;
const readExample = (name) => readFileSync(join(root, "examples", name), "utf8");
const examples = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".sim"));

test.each(examples)("both kinds of module give the live results of %s, in every scenario", async (name) => {
  const source = readExample(name);
  const modules = [precompile(source), (await importModule(transpileModel(source).code)).default];
  for (const scenario of [undefined, ...[...source.matchAll(/^scenario (\w+)/gm)].map(([, found]) => found)]) {
    const options = { seed: 4, replications: 2, scenario, readFile: readExample, tables };
    const expected = compileModel(source).run(options);
    for (const module of modules) expect(module.run(options)).toEqual(expected);
  }
});

test("numbers and the text of scenarios need no compiler; other text is refused", () => {
  const model = precompile(pressModel);
  expect(clockOf(model)).toBe(24);
  expect(clockOf(model, { set: { gap: 20, Work: "1.5" } })).toBe(41.5);
  expect(clockOf(model, { scenario: "Doubled", set: { Gap: 30 } })).toBe(68);
  expect(clockOf(model, { scenario: "Doubled", set: { Work: 1 } })).toBe(21);
  expect(outcome(() => model.run({ set: { Work: "3 * 3" } }))).toBe("needs-compiler");
  expect(outcome(() => model.run({ set: { Gap: 0 } }))).toBe("parameter-out-of-range");
});

test("a module compares scenarios as the live model does", () => {
  expect(precompile(pressModel).compare({ replications: 2 })).toEqual(
    compileModel(pressModel).compare({ replications: 2 }),
  );
});

test("a scenario that makes a parameter a number lets it take any number, with one more copy of the code", () => {
  const scenarios = [5, 6].map((value) => `scenario Is${value}\n X = ${value}\nend_scenario`).join("\n");
  const source = `parameter X = 1 + 1\n${scenarios}\ninitialization\n DISPLAY X * 10\nend_initialization`;
  const model = precompile(source);
  const shown = [{}, { scenario: "Is5" }, { scenario: "Is6" }, { set: { X: -7 } }].map(
    (options) => model.run(options).replications[0].output[0],
  );
  expect(shown).toEqual(["11", "50", "60", "-70"]);
  expect(transpileModel(source).code.match(/filename: "<input>"/g)).toHaveLength(2);
});

test("an error that only a scenario brings about stops the build", () => {
  const source = pressModel.replace("2 * 4", "2 * Missing");
  expect(() => transpileModel(source)).toThrow(CompileError);
  expect(() => transpileModel(source)).toThrow(/Missing.*\(scenario Doubled\)/);
});

test("a fault is the one that the live model throws", () => {
  const faultOf = (model) => {
    try {
      return model.run({ set: { Cell: 3 } });
    } catch (error) {
      return { ...error, message: error.message };
    }
  };
  const fault = faultOf(precompile(pressModel, { filename: "press.sim" }));
  expect(fault).toMatchObject({ name: "SimulationError", code: "bad-subscript", filename: "press.sim", line: 11 });
  expect(fault).toEqual(faultOf(compileModel(pressModel, { filename: "press.sim" })));
});

test("the module imports nothing, evaluates no text, and holds only the parts of the runtime that it uses", () => {
  const { code } = transpileModel(pressModel);
  expect(code).not.toMatch(/^import|\brequire\(|\beval\(|new Function|const sampleWeibull/m);
  expect(transpileModel(pressModel.replace("Work +", "W(1, 2) +")).code).toContain("const sampleWeibull");
});

test("the map leads from a statement to its line", () => {
  const { code, map } = transpileModel(pressModel, { filename: "press.sim" });
  expect(map).toMatchObject({ sources: ["press.sim"], sourcesContent: [pressModel] });
  const needle = { source: "press.sim", line: 11, column: 0, bias: LEAST_UPPER_BOUND };
  const [place] = allGeneratedPositionsFor(new TraceMap(map), needle);
  expect(code.split("\n")[place.line - 1].slice(place.column)).toMatch(/wait/i);
});

test("the declarations stand alone, and hold the interface without the runtime's insides", () => {
  const { types } = transpileModel(pressModel);
  expect(types).not.toMatch(/\bimport\b|interface ModelDefinition|class Simulation\b/);
  const folder = scratchFolder({
    "m.d.mts": types,
    "use.mts": `import model, { type RunOptions, type RunResult } from "./m.mjs";
      const options: RunOptions = { seed: 1, set: { Gap: 2 }, onOutput: (text, { clock }) => text.length + clock };
      const result: RunResult = model.run(options);
      export const used: number | undefined = result.replications[0]?.locations.Press?.utilization;
      // @ts-expect-error
      model.run({ sead: 1 });
      // @ts-expect-error
      result.replications[0]?.locations.Press?.utilisation;`,
  });
  expect(typeErrors(folder, ["use.mts"], "nodenext")).toBe("");
});

test.each([
  ["esm", ["--minify"], 'import model from "./out/press.js";'],
  ["cjs", [], 'import all from "./out/press.cjs"; const model = all.default;'],
])("mexec build finds models beside macros, and their %s modules run alone", (format, flags, load) => {
  const folder = scratchFolder({
    "package.json": '{ "type": "module" }',
    "src/press.sim": pressModel,
    "src/math.hmd": mathFile,
    "main.js": `${load} console.log(model.run({ scenario: "Doubled" }).replications[0].clock);
      model.run({ set: { Cell: 3 } });`,
  });
  expect(cli(["build", "src", "--out-dir", "out", "--format", format, ...flags], { cwd: folder }).status).toBe(0);
  expect(Object.keys(readTree(join(folder, "out")))).toHaveLength(6);
  const { stdout, stderr } = node(["--disallow-code-generation-from-strings", "main.js"], folder);
  expect(stdout).toBe("28\n");
  expect(stderr).toMatch(/SimulationError]?: press\.sim:11:/);
});
