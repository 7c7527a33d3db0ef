import { join } from "node:path";
import { describe, expect } from "vitest";
import { brokenFile } from "../support/modules.js";
import { manifest } from "../support/package.js";
import {
  answer,
  binaryTest,
  imports,
  mapOnThreads,
  project,
  question,
  requires,
  run,
  threadsImports,
  tool,
  versionOf,
} from "./support.js";

const nodes = ["node20", "node22-12", "node22", "node24", "node26"];

binaryTest("each release at which `engines` starts a range is among those tried", () => {
  expect(nodes.map(versionOf)).toEqual(expect.arrayContaining(manifest.engines.node.match(/\d+\.\d+\.\d+/g)));
});

describe.each(nodes)("the tarball on %s", (name) => {
  // Node 22.12 alone announces every `require` of an ES module.
  const flags = name === "node22-12" ? ["--disable-warning=ExperimentalWarning"] : [];
  const node = (folder, ...args) => run(join(tool(name), "bin/node"), [...flags, ...args], folder);
  const printed = (text) => ({ status: 0, stdout: `${text}\n`, stderr: "" });

  binaryTest("the command runs macros, builds, and simulates on threads", () => {
    const folder = project({ "main.cjs": `${requires.replace(/\.hmd|\.sim/g, ".cjs")} console.log(${question});` });
    const mexec = (...args) => node(folder, join("node_modules/mexec", manifest.bin.mexec), ...args);
    expect(mexec("call", "math.hmd", "Fact", "10")).toEqual(printed(3628800));
    expect(mexec("build", ".", "--format", "cjs", "--minify").status).toBe(0);
    expect(node(folder, "main.cjs")).toEqual(printed(answer));
    const { stdout } = mexec("simulate", "press.sim", "--replications", "2", "--threads", "2", "--json");
    expect(JSON.parse(stdout).replications.map(({ clock }) => clock)).toEqual([24, 24]);
  });

  binaryTest("import and require give one and the same library", () => {
    const main = `const { readFileSync } = require("node:fs"), { compile } = require("mexec"), { compileModel } = require("mexec/model");
      const { Fact } = compile(readFileSync("math.hmd")).macros, press = compileModel(readFileSync("press.sim"));
      Promise.all([import("mexec"), import("mexec/model")]).then(([macros, models]) =>
        console.log(${question}, macros.compile === compile, models.compileModel === compileModel));`;
    expect(node(project({ "main.cjs": main }), "main.cjs")).toEqual(printed(`${answer} true true`));
  });

  binaryTest("macros map on a pool of threads", () => {
    expect(node(project({ "main.mjs": threadsImports + mapOnThreads }), "main.mjs")).toEqual(printed("3,6,9 3,6,9"));
  });

  binaryTest.each(["--import", "--require"])("%s mexec/register loads both languages, and warns of nothing", (flag) => {
    const folder = project({
      "main.mjs": `${imports} import text from "./math.hmd?raw"; console.log(${question}, text.slice(0, 4));`,
      "main.cjs": `${requires} console.log(${question});`,
      "bad.hmd": brokenFile,
      "bad.mjs": 'import "./bad.hmd";',
    });
    expect(node(folder, flag, "mexec/register", "main.mjs")).toEqual(printed(`${answer} # N!`));
    expect(node(folder, flag, "mexec/register", "main.cjs")).toEqual(printed(answer));
    expect(node(folder, flag, "mexec/register", "bad.mjs").stderr).toContain("bad.hmd:2:8: error[");
  });
});
