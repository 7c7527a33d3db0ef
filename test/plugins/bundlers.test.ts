import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import webpack from "webpack";
import mexecForWebpack from "../../dist/plugins/webpack.js";
import { scratchFolder } from "../support/cli.js";
import { brokenFile, mathFile, node, readTree, warningFile } from "../support/modules.js";
import { bundlers } from "./support/bundlers.js";

const runApp = (folder) =>
  node(["--enable-source-maps", "--disallow-code-generation-from-strings", "out/main.mjs"], folder);

function emittedBytes(folder, extension) {
  const name = readdirSync(join(folder, "out"), { recursive: true }).find((file) => file.endsWith(extension));
  return readFileSync(join(folder, "out", name));
}

const accented = "macro Größe\r\n    += 2\r\nend_macro\r\n";
const utf16 = Buffer.from(`\uFEFF${accented}`, "utf16le");

describe.each(Object.entries(bundlers))("%s", (_name, bundle) => {
  test("builds an app that runs, whose errors and stack lead to the clause", async () => {
    const folder = scratchFolder({
      "my macros/math.hmd": mathFile,
      "main.js": `import math, { Fact, Ratio } from "./my macros/math.hmd";
        console.log(Fact(10), math.macros.Fact(5), Fact.map(3).length);
        try { Ratio(2, 0.5); } catch (error) { console.log(error.message); console.error(error.stack); }`,
    });
    expect(await bundle(folder, { options: { batch: true } })).toEqual([]);
    const { stdout, stderr } = runApp(folder);
    expect(stdout).toMatch(/^3628800 120 1\nmy macros\/math\.hmd:12:8: Fact: /);
    expect(stderr).toMatch(/at .*my( |%20)macros\/math\.hmd:12:8\)/);
    for (const text of Object.values(readTree(join(folder, "out")))) expect(text).not.toContain(folder);
  });

  test.each([false, true])("leaves only the macro that is used, and no compiler (batch: %s)", async (batch) => {
    const folder = scratchFolder({
      "math.hmd": mathFile,
      "main.js": 'import { Fact } from "./math.hmd"; console.log(Fact(Number(process.argv[2])));',
    });
    await bundle(folder, { minify: true, options: { batch } });
    const code = readFileSync(join(folder, "out/main.mjs"), "utf8");
    expect(code).not.toMatch(/424242|Ratio|Unused/);
    expect(code.length).toBeLessThan(batch ? 7000 : 1500);
    expect(node(["out/main.mjs", "6"], folder).stdout).toBe("720\n");
    expect(node(["out/main.mjs", "-1"], folder).stderr).toContain("the stop must be");
  });

  test("reads UTF-16 and Windows-1252, and an extension in capitals", async () => {
    const folder = scratchFolder({
      "wide.hmd": utf16,
      "OLD.HMD": Buffer.from(accented, "latin1"),
      "main.js": `import { Größe as wide } from "./wide.hmd"; import { Größe as old } from "./OLD.HMD";
        console.log(wide(2), old(3));`,
    });
    await bundle(folder);
    expect(runApp(folder).stdout).toBe("4 6\n");
  });

  test("?raw gives the text and ?url the file, while other queries and other assets change nothing", async () => {
    const image = Buffer.from(Array.from({ length: 256 }, (_, byte) => 255 - byte));
    const folder = scratchFolder({
      "wide.hmd": utf16,
      "logo.png": image,
      "lookalike.hmd.js": "export default 7;",
      "main.js": `import text from "./wide.hmd?raw"; import url from "./wide.hmd?url"; import { Größe } from "./wide.hmd?v=2";
        import logo from "./logo.png"; import seven from "./lookalike.hmd.js";
        console.log(JSON.stringify([text, url, Größe(1), logo, seven]));`,
    });
    await bundle(folder);
    expect(JSON.parse(runApp(folder).stdout)).toEqual([
      "macro Größe\n    += 2\nend_macro\n",
      expect.stringMatching(/\.hmd(\?url)?$/),
      2,
      expect.stringMatching(/\.png$/),
      7,
    ]);
    expect(emittedBytes(folder, ".hmd")).toEqual(utf16);
    expect(emittedBytes(folder, ".png")).toEqual(image);
  });
});

describe("diagnostics come in each bundler's own form", () => {
  const app = (source) =>
    scratchFolder({ "bad.hmd": source, "main.js": 'import * as all from "./bad.hmd"; console.log(all);' });
  const twoErrors = `${brokenFile}macro Größe\n    += mexec(Größe2, 1)\nend_macro\n`;
  const failureOf = (build) =>
    build.then(
      () => expect.unreachable(),
      (error) => error,
    );

  test("esbuild", async () => {
    const { errors } = await failureOf(bundlers.esbuild(app(twoErrors)));
    expect(errors).toMatchObject([
      { pluginName: "mexec", location: { file: "bad.hmd", line: 2, column: 7, length: 4, lineText: "    += sine(1)" } },
      { location: { line: 5, column: 13, length: 8 } },
    ]);
    expect(errors[0].notes[0].text).toContain("did you mean");
    expect(await bundlers.esbuild(app(warningFile))).toMatchObject([
      { detail: { code: "stack-never-pushed" }, location: { line: 2 } },
    ]);
  });

  test.each(["rollup", "vite"])("%s", async (name) => {
    const folder = app(twoErrors);
    const failure = await failureOf(bundlers[name](folder));
    const error = failure.errors?.[0] ?? failure;
    expect(error).toMatchObject({ plugin: "mexec", loc: { file: join(folder, "bad.hmd"), line: 2, column: 7 } });
    expect(error.frame).toMatch(/\^{4}\n {2}help: did you mean.*bad\.hmd:5:14/s);
    expect(await bundlers[name](app(warningFile))).toMatchObject([{ plugin: "mexec", loc: { line: 2 } }]);
  });

  test("webpack", async () => {
    const { errors } = await failureOf(bundlers.webpack(app(twoErrors)));
    expect(errors).toMatchObject([
      { moduleName: "./bad.hmd", message: expect.stringMatching(/bad\.hmd:2:8.*bad\.hmd:5:14/s) },
    ]);
    expect(`${errors[0].message}\n${errors[0].details}`).not.toMatch(/^\s+at /m);
    expect(await bundlers.webpack(app(warningFile))).toMatchObject([
      { moduleName: "./bad.hmd", message: expect.stringContaining("bad.hmd:2:8: warning[stack-never-pushed]") },
    ]);
  });
});

test("webpack leaves a macro file alone where the app makes it an asset", async () => {
  const folder = scratchFolder({
    "a.hmd": brokenFile,
    "b.hmd": brokenFile,
    "main.js": `import text from "./a.hmd?raw"; console.log(JSON.stringify(text), new URL("./b.hmd", import.meta.url).protocol);`,
  });
  await bundlers.webpack(folder, { rules: [{ resourceQuery: /raw/, type: "asset/source" }] });
  expect(runApp(folder).stdout).toBe(`${JSON.stringify(brokenFile)} file:\n`);
  expect(emittedBytes(folder, ".hmd").toString()).toBe(brokenFile);
});

test("webpack's file cache notices a change of options", async () => {
  const main = 'import { Fact } from "./math.hmd"; console.log(typeof Fact.map);';
  const folder = scratchFolder({ "math.hmd": mathFile, "main.js": main });
  const cache = { type: "filesystem", cacheDirectory: join(folder, "cache") };
  await bundlers.webpack(folder, { cache });
  expect(readdirSync(cache.cacheDirectory)).not.toEqual([]);
  expect(runApp(folder).stdout).toBe("undefined\n");
  await bundlers.webpack(folder, { cache, options: { batch: true } });
  expect(runApp(folder).stdout).toBe("function\n");
});

test.each(["esbuild", "rollup", "webpack"])("%s maps a file in a folder called C# work", async (name) => {
  const main = 'import { Ratio } from "./50% off.hmd"; Ratio(2, 0.5);';
  const folder = join(scratchFolder({ "C# work/50% off.hmd": mathFile, "C# work/main.js": main }), "C# work");
  await bundlers[name](folder);
  const { sources } = JSON.parse(readFileSync(join(folder, "out/main.mjs.map"), "utf8"));
  expect(sources).toContainEqual(expect.stringMatching(/^(\.\.|webpack:\/\/\/\.)\/50%(25)?( |%20)off\.hmd$/));
});

test("esbuild leaves an import with a type attribute alone", async () => {
  const main = 'import text from "./a.hmd" with { type: "text" }; process.stdout.write(text);';
  const folder = scratchFolder({ "a.hmd": brokenFile, "main.js": main });
  await bundlers.esbuild(folder);
  expect(runApp(folder).stdout).toBe(brokenFile);
});

test.each(Object.keys(bundlers))("the plugin for %s checks its options as it is made", async (name) => {
  const { default: mexec } = await import(`../../dist/plugins/${name}.js`);
  expect(() => mexec({ bacth: true })).toThrow("There is no option `bacth`; did you mean `batch`?");
  expect(() => mexec({ format: "cjs" })).toThrow(
    "the options are batch, strict, optimize, maxIterations, vectorize, math.",
  );
  expect(() => mexec({ batch: "yes" })).toThrow("The option batch must be true or false.");
  expect(() => mexec({ maxIterations: 0 })).toThrow("The option maxIterations must be a whole number");
});

test("webpack says so if the plugin is listed without being called", () => {
  expect(() => webpack({ plugins: [mexecForWebpack] })).toThrow("write `plugins: [mexec()]`");
});
