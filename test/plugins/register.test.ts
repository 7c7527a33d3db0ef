import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { root, scratchFolder } from "../support/cli.js";
import { brokenFile, mathFile, node, warningFile } from "../support/modules.js";

const register = pathToFileURL(join(root, "dist/plugins/register.js")).href;
const run = (main, files) => node(["--enable-source-maps", "--import", register, main], scratchFolder(files));

const programs = [
  ["main.mjs", (names, path) => `import { ${names} } from "${path}";`],
  ["main.cjs", (names, path) => `const { ${names} } = require("${path}");`],
];

test.each(programs)("%s loads a macro file, and its stack leads to the clause", (main, load) => {
  const { stdout, stderr } = run(main, {
    "lib/math.hmd": Buffer.from(`\uFEFF${mathFile}`, "utf16le"),
    [main]: `${load("Fact, Ratio", "./lib/math.hmd")} console.log(Fact(5)); Ratio(2, 0.5);`,
  });
  expect(stdout).toBe("120\n");
  expect(stderr).toContain("lib/math.hmd:12:8: Fact: ");
  expect(stderr).toMatch(/at .*lib\/math\.hmd:12:8\)/);
  // The helpers have no place in the macro file, so their frames must not claim one.
  expect(stderr).not.toMatch(/at fault .*\.hmd:/);
});

test.each(programs)("%s shows compile errors without a stack, and warnings", (main, load) => {
  const failed = run(main, { "bad.hmd": brokenFile, [main]: load("Bad", "./bad.hmd") });
  expect(failed.status).toBe(1);
  expect(failed.stderr).toContain("bad.hmd:2:8: error[");
  expect(failed.stderr).not.toMatch(/^\s+at |endColumn/m);

  const warned = run(main, { "a.hmd": warningFile, [main]: load("Empty", "./a.hmd") });
  expect(warned).toMatchObject({ status: 0, stderr: expect.stringContaining("a.hmd:2:8: warning[") });
});

test("queries mean what they do in a bundler", () => {
  const { stdout } = run("main.mjs", {
    "bad.hmd": brokenFile,
    "main.mjs": `import text from "./bad.hmd?raw"; import url from "./bad.hmd?url";
      console.log(text + (url === new URL("bad.hmd", import.meta.url).href));`,
  });
  expect(stdout).toBe(`${brokenFile}true\n`);
});
