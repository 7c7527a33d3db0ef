import { join } from "node:path";
import { expect } from "vitest";
import {
  binaryTest,
  expectNativeToMap,
  expectPoolToMap,
  expectRegisterToLoadSources,
  project,
  run,
  tool,
} from "./support.js";

const bun = (folder, ...args) => run(join(tool("@oven/bun-linux-x64"), "bin/bun"), ["--no-install", ...args], folder);

binaryTest("with --preload mexec/register, Bun imports and requires both languages", () => {
  expectRegisterToLoadSources(bun, "--preload");
});

binaryTest("in Bun, import and require give one library, and the command runs", () => {
  const main = `import { compile } from "mexec"; console.log(compile("a = 6 * 7").run().a, require("mexec").compile === compile);`;
  const folder = project({ "main.js": main });
  expect(bun(folder, "main.js").stdout).toBe("42 true\n");
  expect(bun(folder, "node_modules/mexec/dist/cli/mexec.cjs", "call", "math.hmd", "Fact", "5").stdout).toBe("120\n");
});

binaryTest("in Bun, macros map on a pool of threads", () => {
  expectPoolToMap(bun);
});

binaryTest("in Bun, macros map in a native kernel", () => {
  expectNativeToMap(bun);
});
