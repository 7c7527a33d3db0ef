// The oldest release of each bundler that the peer ranges admit. test/plugins has the newest, in more detail.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { brokenFile } from "../support/modules.js";
import { manifest } from "../support/package.js";
import { answer, imports, project, question, run, versionOf } from "./support.js";

const oldest = { esbuild: "esbuild0", rollup: "rollup2", vite: "vite5", webpack: "webpack5" };

const scripts = {
  esbuild: `import { build } from "esbuild";
    await build({ entryPoints: ["main.js"], bundle: true, outfile: "out/main.js", sourcemap: true, plugins: [mexec()] });`,
  rollup: `import { rollup } from "rollup";
    await (await rollup({ input: "main.js", plugins: [...mexec()] })).write({ dir: "out", format: "iife", sourcemap: true });`,
  vite: `import { build } from "vite";
    const lib = { entry: "main.js", formats: ["cjs"], fileName: "main" };
    await build({ plugins: [mexec()], build: { outDir: "out", lib, sourcemap: true } });`,
  webpack: `import webpack from "webpack";
    const output = { path: process.cwd() + "/out" };
    webpack({ mode: "none", entry: "./main.js", output, devtool: "source-map", plugins: [mexec()] }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? stats.toString("errors-only");
    });`,
};

test("each bundler's peer range starts at the release that is tried", () => {
  const tried = Object.entries(oldest).map(([name, alias]) => [name, `>=${versionOf(alias)}`]);
  expect(manifest.peerDependencies).toMatchObject(Object.fromEntries(tried));
});

describe.each([...Object.entries(oldest), ["vite", "vite6"], ["vite", "vite7"]])("%s as %s", (name, alias) => {
  test("builds an app whose stack leads to the clause, and reports an error at its place", () => {
    const files = {
      "package.json": "{}",
      "build.mjs": `import mexec from "mexec/${name}"; ${scripts[name]}`,
      "main.js": `${imports} import { Ratio } from "./math.hmd"; import text from "./math.hmd?raw";
        console.log(${question}, text.slice(0, 4)); console.log(Ratio(2, 0.5));`,
    };
    const folder = project(files, { [name]: alias });
    const built = run(process.execPath, ["build.mjs"], folder);
    expect(built.status, built.stderr).toBe(0);
    const { stdout, stderr } = run(process.execPath, ["--enable-source-maps", "out/main.js"], folder);
    expect(stdout).toBe(`${answer} # N!\n`);
    expect(stderr).toMatch(/at .*math\.hmd:12:\d+\)/);

    writeFileSync(join(folder, "math.hmd"), brokenFile);
    expect(run(process.execPath, ["build.mjs"], folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("+= sine(1)"),
    });
  });
});
