import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { manifest } from "../support/package.js";
import { nodeFolder, nodeReleases } from "./nodes.mjs";
import {
  answer,
  binaryTest,
  expectNativeToMap,
  expectPoolToMap,
  expectRegisterToLoadSources,
  printed,
  project,
  question,
  requires,
  run,
} from "./support.js";

test("each minor release at which `engines` starts a range is among those tried", () => {
  const minorsIn = (text) => text.match(/\d+\.\d+(?=\.\d)/g);
  expect(minorsIn(nodeReleases.join(" "))).toEqual(expect.arrayContaining(minorsIn(manifest.engines.node)));
});

describe.each(nodeReleases)("the tarball on Node %s", (release) => {
  const executable = join(nodeFolder(release), "bin/node");
  // Node 22.12 alone announces every `require` of an ES module.
  const flags = release.startsWith("22.12.") ? ["--disable-warning=ExperimentalWarning"] : [];
  function node(folder, ...args) {
    if (existsSync(executable)) return run(executable, [...flags, ...args], folder);
    throw new Error(`Node ${release} is not installed: run \`npm run setup:toolchains\`, which needs micromamba.`);
  }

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
    expectPoolToMap(node);
  });

  binaryTest("macros map in a native kernel", () => {
    expectNativeToMap(node);
  });

  binaryTest.each(["--import", "--require"])("%s mexec/register loads both languages, and warns of nothing", (flag) => {
    expectRegisterToLoadSources(node, flag);
  });
});
