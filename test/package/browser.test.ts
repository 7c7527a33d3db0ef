import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import mexec from "../../dist/plugins/esbuild.js";
import { transpile } from "../../src/index.js";
import { importModule } from "../macro/support/backends.js";
import { browserTest, firstLog, serve } from "../support/browser.js";
import { root } from "../support/cli.js";
import { mathFile, pressModel } from "../support/modules.js";

/** For the browser, where an import of a Node built-in is an error. */
async function bundle(contents: string, plugins = []) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    metafile: true,
    plugins,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return { code: outputFiles[0].text, files: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0) };
}

async function open(page, files, headers?) {
  const html = '<!doctype html><script type="module" src="main.js"></script>';
  return firstLog(page, await serve({ "index.html": html, ...files }, headers));
}

test("compile alone is at most 83 kB gzipped, without what only transpile needs", async () => {
  const { code, files } = await bundle('export { compile } from "mexec";');
  expect(files).toContain("dist/macro/compile.js");
  expect(files.filter((file) => /dist\/text\/.*declarations|source-map|transpile|model/.test(file))).toEqual([]);
  expect(code).not.toContain("function invalidStop(");
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(83_000);
});

test("compileModel alone is without what only transpileModel needs", async () => {
  const { code, files } = await bundle('export { compileModel } from "mexec/model";');
  expect(files).toContain("dist/model/compile.js");
  expect(files.filter((file) => /dist\/text\/.*declarations|source-map|transpile|dist\/macro/.test(file))).toEqual([]);
  expect(code).not.toMatch(/const createModel =|interface RunOptions/);
});

test("an imported M/M/1 queue is under 16 kB gzipped, without the runtime's other features", async () => {
  const { code } = await bundle('export { default } from "./fixtures/models/queue.sim";', [mexec()]);
  expect(code).not.toMatch(/Deadlock|timesUsed\+\+|unmet SEND/);
  expect(gzipSync(code, { level: 9 }).length).toBeLessThan(16_000);
});

browserTest("compile runs in Chromium, with map and trace", async (page) => {
  const { code } = await bundle(`import { compile } from "mexec";
    const { Fact, Ratio } = compile(${JSON.stringify(mathFile)}).macros;
    console.log([Fact(10), Ratio.map(2, [3, 4]), [...Fact.trace(3)].at(-1).state].join(" "));`);
  expect(await open(page, { "main.js": code })).toBe("3628800 7,25 6");
});

browserTest("a page with no bundler imports each language from one file", async (page) => {
  const shipped = (name) => readFileSync(createRequire(import.meta.url).resolve(name), "utf8");
  const files = {
    "macros.js": shipped("mexec/browser"),
    "models.js": shipped("mexec/model/browser"),
    "main.js": `import { compile, transpile } from "./macros.js"; import { compileModel } from "./models.js";
      const source = ${JSON.stringify(mathFile)};
      const { clock } = compileModel(${JSON.stringify(pressModel)}).run().replications[0];
      console.log([compile(source).macros.Fact(10), transpile(source).code.includes("as Fact"), clock].join(" "));`,
  };
  expect(await open(page, files)).toBe("3628800 true 24");
  expect(files["macros.js"]).toMatch(/^leven$.*Copyright/ms);
});

browserTest("where a policy forbids eval, a precompiled module runs and compile says why it cannot", async (page) => {
  const files = {
    "math.js": transpile(mathFile).code,
    "mexec.js": (await bundle('export { compile } from "mexec";')).code,
    "main.js": `import { Fact } from "./math.js"; import { compile } from "./mexec.js";
      try { compile("1"); } catch (error) { console.log(Fact(10) + " " + error.code); }`,
  };
  const printed = await open(page, files, { "content-security-policy": "script-src 'self'" });
  expect(printed).toBe("3628800 code-generation-forbidden");
});

test("transpile gives the same module after mexec itself has been bundled and minified", async () => {
  const { code } = await bundle('export { transpile } from "mexec";');
  const minified = await importModule(code);
  const emitted = minified.transpile(mathFile, { batch: true });
  expect(emitted).toEqual(transpile(mathFile, { batch: true }));
  expect([...(await importModule(emitted.code)).Ratio.map(2, [3, 4])]).toEqual([7, 25]);
});
