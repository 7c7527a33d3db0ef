import { join } from "node:path";
import { expect } from "vitest";
import { brokenFile } from "../support/modules.js";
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
} from "./support.js";

const bun = (folder, ...args) => run(join(tool("@oven/bun-linux-x64"), "bin/bun"), ["--no-install", ...args], folder);

binaryTest("with --preload mexec/register, Bun imports and requires both languages", () => {
  const folder = project({
    "main.mjs": `${imports} import text from "./math.hmd?raw"; console.log(${question}, text.slice(0, 4));`,
    "main.cjs": `${requires} console.log(${question});`,
    "bad.hmd": brokenFile,
    "bad.mjs": 'import "./bad.hmd";',
  });
  const preloaded = (main) => bun(folder, "--preload", "mexec/register", main);
  expect(preloaded("main.mjs")).toEqual({ status: 0, stdout: `${answer} # N!\n`, stderr: "" });
  expect(preloaded("main.cjs")).toEqual({ status: 0, stdout: `${answer}\n`, stderr: "" });
  expect(preloaded("bad.mjs")).toMatchObject({ status: 1, stderr: expect.stringContaining("bad.hmd:2:8: error[") });
});

binaryTest("in Bun, import and require give one library, and the command runs", () => {
  const main = `import { compile } from "mexec"; console.log(compile("a = 6 * 7").run().a, require("mexec").compile === compile);`;
  const folder = project({ "main.js": main });
  expect(bun(folder, "main.js").stdout).toBe("42 true\n");
  expect(bun(folder, "node_modules/mexec/dist/cli/mexec.cjs", "call", "math.hmd", "Fact", "5").stdout).toBe("120\n");
});

binaryTest("in Bun, macros map on a pool of threads", () => {
  const ran = bun(project({ "main.js": threadsImports + mapOnThreads }), "main.js");
  expect(ran).toEqual({ status: 0, stdout: "3,6,9 3,6,9\n", stderr: "" });
});
