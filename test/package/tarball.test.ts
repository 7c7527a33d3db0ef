import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { publint } from "publint";
import { beforeAll, expect, test } from "vitest";
import { browserTest, serve } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";
import { mathFile, node, readTree, typeErrors } from "../support/modules.js";
import { install, pack } from "../support/package.js";

let tarball: Buffer;
beforeAll(() => {
  tarball = pack();
});

const project = (files, extras?) => install(tarball, scratchFolder({ "math.hmd": mathFile, ...files }), extras);
const bundlers = ["esbuild", "rollup", "vite", "webpack"];

test("the tarball is under 4.5 MB, and holds nothing that fits only one build of Node", () => {
  expect(tarball.length).toBeLessThan(4_500_000);
  expect(execFileSync("tar", ["-tzf", "-"], { input: tarball, encoding: "utf8" })).not.toMatch(/\.(cache|v8|node)$/m);
});

test("publint has nothing to say", async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(tarball).buffer }, strict: true });
  expect(messages).toEqual([]);
});

test.each([
  ["main.mjs", 'import { compile, transpile } from "mexec";'],
  ["main.cjs", 'const { compile, transpile } = require("mexec");'],
])("%s uses the library", (main, load) => {
  const use = `const source = ${JSON.stringify(mathFile)};
    console.log(compile(source).macros.Fact(5), transpile(source).code.includes("as Fact"));`;
  expect(node([main], project({ [main]: load + use }))).toEqual({ status: 0, stdout: "120 true\n", stderr: "" });
});

test("the command builds a module, and mexec/register loads the file itself", () => {
  const folder = project({
    "main.mjs": `import { Fact } from "./math.hmd"; import built from "./math.cjs"; console.log(Fact(4), built.Fact(5));`,
  });
  const { bin } = JSON.parse(readFileSync(join(folder, "node_modules/mexec/package.json"), "utf8"));
  const command = join(folder, "node_modules/mexec", bin.mexec);
  execFileSync(command, ["build", "math.hmd", "--format", "cjs", "--minify"], { cwd: folder, stdio: "pipe" });
  expect(node(["--import", "mexec/register", "main.mjs"], folder).stdout).toBe("24 120\n");
});

test("the plugins load by import and by require, and need no bundler but Vite's own", () => {
  const main = `for (const name of ["esbuild", "rollup", "vite", "webpack"]) {
      console.log(typeof require("mexec/" + name).default(), typeof (await import("mexec/" + name)).default());
    }
    console.log(typeof require("mexec/webpack")().apply);`;
  const { stdout } = node(["main.cjs"], project({ "main.cjs": `(async () => { ${main} })();` }, ["vite"]));
  expect(stdout).toBe(`${"object object\n".repeat(4)}function\n`);
});

test.each(["nodenext", "bundler"])("TypeScript under %s knows the library and the ambient types", (resolution) => {
  const use = `/// <reference types="mexec/client" />
    import { CompileError, compile, transpile } from "mexec";
    import { Fact } from "./math.hmd";
    export const values: (number | undefined)[] = [compile("").macros.A?.(1), Fact(1), new CompileError([]).diagnostics[0]?.line];
    // @ts-expect-error: no such format
    transpile("", { format: "umd" });`;
  expect(typeErrors(project({ "a.mts": use, "b.cts": use }), ["a.mts", "b.cts"], resolution)).toBe("");
});

test.each(["nodenext", "bundler"])("TypeScript under %s fits each plugin to its bundler", (resolution) => {
  const use = `import forEsbuild from "mexec/esbuild"; import forRollup from "mexec/rollup";
    import forVite from "mexec/vite"; import forWebpack from "mexec/webpack";
    export const a: import("esbuild").BuildOptions = { plugins: [forEsbuild()] };
    export const b: import("rollup").RollupOptions = { plugins: [forRollup({ strict: true })] };
    export const c: import("vite").UserConfig = { plugins: [forVite({ batch: true })] };
    export const d: import("webpack").Configuration = { plugins: [forWebpack({ maxIterations: 9 })] };
    // @ts-expect-error: the bundler decides the format
    forVite({ format: "cjs" });`;
  expect(typeErrors(project({ "a.mts": use }, bundlers), ["a.mts"], resolution, ["--skipLibCheck"])).toBe("");
});

test("exact types take precedence over the ambient ones", () => {
  const use = `/// <reference types="mexec/client" />
    import { Fact } from "./math.hmd";
    Fact(1, 2);`;
  const folder = project({ "a.mts": use });
  node(["node_modules/mexec/dist/cli/mexec.cjs", "build", ".", "--types-only"], folder);
  expect(typeErrors(folder, ["a.mts"], "bundler", ["--allowArbitraryExtensions"])).toContain("Expected 1 arguments");
});

function buildExample() {
  const folder = scratchFolder();
  const filter = (path) => !["node_modules", "dist"].includes(basename(path));
  cpSync(join(root, "examples/vite-app"), folder, { recursive: true, filter });
  expect(node(["node_modules/vite/bin/vite.js", "build"], install(tarball, folder, ["vite"])).status).toBe(0);
  return readTree(join(folder, "dist"));
}

test("the example app builds, with its macro and without the compiler", () => {
  const app = Object.values(buildExample()).join("");
  expect(app).toContain("src/savings.hmd");
  expect(app.length).toBeLessThan(12_000);
});

browserTest("the example app runs on a page whose policy forbids eval", async (page) => {
  await page.goto(await serve(buildExample(), { "content-security-policy": "default-src 'self'" }));
  await page.getByLabel("Years").fill("3");
  // 1000 * (1 + 1.1 + 1.21)
  expect(await page.locator("tbody tr:last-child td").allTextContents()).toEqual(["10%", "3310.00"]);
});
