import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { transpileModel } from "../../src/model/index.js";
import { browserTest, firstLog, serve } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";
import { node, pressModel, readTree, typeErrors } from "../support/modules.js";
import { install, pack } from "../support/package.js";
import { bundlers } from "./support/bundlers.js";

const printClocks = `console.log([press.run(), press.run({ scenario: "Doubled" }), slow.run({ set: { Work: 1 } })]
  .map(({ replications }) => replications[0].clock).join(" "));`;
const clocks = "24 28 101";
const app = {
  "press.sim": pressModel,
  "my models/SLOW.SIM": Buffer.from(`\uFEFF${pressModel.replace("Gap = 10", "Gap = 50")}`, "utf16le"),
  "main.js": `import press from "./press.sim"; import slow from "./my models/SLOW.SIM"; ${printClocks}`,
};
const pageOf = (script) => `<!doctype html><script type="module" src="${script}"></script>`;
const noEval = { "content-security-policy": "script-src 'self'" };

describe.each(Object.entries(bundlers))("%s", (_name, bundle) => {
  test("two models share one runtime, and the app holds no compiler", async () => {
    const folder = scratchFolder(app);
    expect(await bundle(folder, { minify: true, options: { batch: true } })).toEqual([]);
    expect(node(["--disallow-code-generation-from-strings", "out/main.mjs"], folder).stdout).toBe(`${clocks}\n`);
    const code = readFileSync(join(folder, "out/main.mjs"), "utf8");
    expect(code.match(/stalled-clock/g)).toHaveLength(1);
    expect(code).not.toMatch(/unexpected-token|ArrowFunctionExpression/);
    expect(code).not.toContain(root);
  });

  test("an error in a model fails the build at its place", async () => {
    const failure = await bundle(
      scratchFolder({ ...app, "press.sim": pressModel.replace("Extra[Cell]", "Extr") }),
    ).then(
      () => expect.unreachable(),
      (error) => error,
    );
    expect(JSON.stringify([failure.errors, failure.loc, failure.message])).toMatch(/"line":11|press\.sim:11:/);
  });
});

test.each([
  ["main.mjs", app["main.js"]],
  [
    "main.cjs",
    `const press = require("./press.sim").default, slow = require("./my models/SLOW.SIM").default; ${printClocks}`,
  ],
])("mexec/register lets %s load models", (main, text) => {
  const register = pathToFileURL(join(root, "dist/plugins/register.js")).href;
  const ran = node(["--import", register, main], scratchFolder({ ...app, [main]: text }));
  expect(ran).toEqual({ status: 0, stdout: `${clocks}\n`, stderr: "" });
});

browserTest("where a policy forbids eval, a standalone module and a bundled app run", async (page) => {
  const standalone = {
    "index.html": pageOf("main.js"),
    "press.js": transpileModel(pressModel).code,
    "main.js": `import press from "./press.js";
      try { eval("1"); } catch (error) { console.log(error.name, press.run({ scenario: "Doubled" }).replications[0].clock); }`,
  };
  expect(await firstLog(page, await serve(standalone, noEval))).toBe("EvalError 28");
  const folder = scratchFolder(app);
  await bundlers.vite(folder, { minify: true });
  const bundled = { "index.html": pageOf("main.js"), "main.js": readTree(join(folder, "out"))["main.mjs"] };
  expect(await firstLog(page, await serve(bundled, noEval))).toBe(clocks);
});

test.each(["nodenext", "bundler"])("under %s, mexec/client gives an imported model its type", (resolution) => {
  const use = `/// <reference types="mexec/client" />
    import model from "./press.sim";
    export const clock: number | undefined = model.run({ seed: 1 }).replications[0]?.clock;
    // @ts-expect-error
    model.run({ sead: 1 });`;
  expect(typeErrors(install(pack(), scratchFolder({ "a.mts": use })), ["a.mts"], resolution)).toBe("");
});

test("mexec/client types ?raw and ?url as text", () => {
  const use = `/// <reference types="mexec/client" />
    import a from "./a.hmd?raw"; import b from "./a.hmd?url"; import c from "./a.sim?raw"; import d from "./a.sim?url";
    export const texts: string[] = [a, b, c, d];
    // @ts-expect-error
    a.run();`;
  expect(typeErrors(install(pack(), scratchFolder({ "a.mts": use })), ["a.mts"], "bundler")).toBe("");
});
