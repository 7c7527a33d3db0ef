import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { bundlers } from "../plugins/support/bundlers.js";
import { browserTest, serve } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";

const source = "macro Line\n $1 + $2 * @1\nend_macro\nmacro Slow\n cos(&0 + $1)\nend_macro";

const main = (compiler, parallel) => `import { compile } from "${compiler}"; import { createPool } from "${parallel}";
  const { Line, Slow } = compile(${JSON.stringify(source)}).macros;
  const pool = createPool({ threads: 2 });
  const xs = Float64Array.from({ length: 100000 }, (_, index) => index);
  async function run() {
    const aborted = await pool.map(Slow, 1e15, xs, { signal: AbortSignal.timeout(50) }).catch(({ name }) => name);
    const results = await pool.map(Line, 2, xs, 3);
    const { code, element } = await pool.map(Line, [1, 2, -1], 0, 0).catch((error) => error);
    await pool.close();
    return [crossOriginIsolated, results.length, results.every((value, at) => value === at + 6), code, element, aborted];
  }
  run().catch((error) => [error.code, error.message]).then((said) => console.log(said.join(" ")));`;
const expected = (isIsolated) => `${isIsolated} 100000 true invalid-stop 2 TimeoutError`;

async function open(page, files, headers = {}) {
  const html = '<!doctype html><script type="module" src="main.js"></script>';
  const printed = page.waitForEvent("console", (message) => message.type() === "log");
  await page.goto(await serve({ "index.html": html, ...files }, headers));
  return (await printed).text();
}

browserTest(
  "a pool runs without a bundler, with and without isolation, and names a policy that stops it",
  async (page) => {
    const files = {
      "mexec.js": readFileSync(join(root, "dist/browser/mexec.js")),
      "mexec-parallel.js": readFileSync(join(root, "dist/browser/mexec-parallel.js")),
      "main.js": main("./mexec.js", "./mexec-parallel.js"),
    };
    const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
    const policy = (workers) => ({
      "content-security-policy": `script-src 'self' 'unsafe-eval'; worker-src ${workers}`,
    });
    expect(await open(page, files, policy("blob:"))).toBe(expected(false));
    expect(await open(page, files, isolation)).toBe(expected(true));
    expect(await open(page, files, policy("'self'"))).toMatch(/^thread-failed .*worker-src blob:/);
  },
);

browserTest("bundlers need no setting for a pool, and have no warning", async (page) => {
  // Rollup alone resolves no package.
  for (const name of ["esbuild", "vite", "webpack"]) {
    const folder = scratchFolder({
      "main.js": main(join(root, "dist/index.js"), join(root, "dist/parallel/index.js")),
    });
    const warnings = await bundlers[name](folder);
    expect(warnings.filter(({ message }) => !/size limit|performance recommendations/.test(message))).toEqual([]);
    expect(await open(page, { "main.js": readFileSync(join(folder, "out/main.mjs")) }), name).toBe(expected(false));
  }
});

browserTest("a pool runs the replications of a model, with the result of the page's own thread", async (page) => {
  const model = readFileSync(join(root, "examples/job-shop.sim"), "utf8");
  const files = {
    "mexec-model.js": readFileSync(join(root, "dist/browser/mexec-model.js")),
    "mexec-parallel.js": readFileSync(join(root, "dist/browser/mexec-parallel.js")),
    "main.js": `import { compileModel } from "./mexec-model.js"; import { createPool } from "./mexec-parallel.js";
      const model = compileModel(${JSON.stringify(model)});
      const pooled = await createPool({ threads: 2 }).compare(model, { replications: 6 }).catch(String);
      console.log(JSON.stringify(pooled) === JSON.stringify(model.compare({ replications: 6 })) || pooled);`,
  };
  const policy = { "content-security-policy": "script-src 'self' 'unsafe-eval'; worker-src blob:" };
  expect(await open(page, files, policy)).toBe("true");
});
