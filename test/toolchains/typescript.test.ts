import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/cli.js";
import { project, run, tool } from "./support.js";

const readme = readFileSync(join(root, "README.md"), "utf8");
const examples = Array.from(readme.matchAll(/^```js\n(.*?)^```$/gms), ([, text], index) => [
  `readme${index}.mts`,
  text,
]);
const manyMacros = Array.from({ length: 2000 }, (_, index) => `macro M${index}\n  1\nend_macro\n`).join("");

const files = {
  "package.json": "{}",
  ...Object.fromEntries(examples),
  "names.mts": `import { compile, type Program } from "mexec";
    const { macros } = compile("macro A\\r\\n1\\nend_macro \\n\\t MACRO  Größe# one\\n1\\nend_macro\\n# a macro Not here\\nmacro C // two\\nmacro D(x, c[])");
    macros.A(1), macros.Größe(1), macros.C(1), macros.D(1), macros.Other?.(1);
    // @ts-expect-error: only a comment names it
    macros.Not(1);
    declare const text: string, bytes: Uint8Array;
    // @ts-expect-error: nothing is known of the text
    compile(text).macros.A(1);
    let program = compile("macro A\\n"), { macros: first } = compile("macro A\\n");
    program = compile("macro B\\n"), program = compile(text), [program].push(compile("macro C\\n")), first.A(1);
    (compile(text) as Program<"A">).macros.A(1);
    export const programs: Program[] = [compile(bytes), compile("macro A\\n"), ...[text].map((each) => compile(each))];
    compile(${JSON.stringify(manyMacros)}).macros.M499(1);`,
  "required.cts": `import macros = require("mexec"); import models = require("mexec/model");
    import mexec = require("mexec/webpack");
    const options: mexec.PluginOptions = { batch: true };
    const config: import("webpack").Configuration = { plugins: [mexec(options), mexec.default()] };
    const program: macros.Program = macros.compile("");
    const model: models.Model = models.compileModel("");
    // @ts-expect-error: no such option
    mexec({ bacth: true });`,
  "others.mts": `import { compile } from "mexec/browser"; import { compileModel } from "mexec/model/browser";
    import type { PluginOptions } from "mexec/loader"; import transform from "mexec/jest";
    compile("").run(), compileModel("").run(), transform.createTransformer({ strict: true } satisfies PluginOptions);`,
};

describe.each(["typescript5", "typescript"])("%s", (alias) => {
  test("under the settings of `tsc --init`, the README's programs and each entry are typed", () => {
    expect(examples.join()).toContain("const { Orbit } = compile(");
    const folder = project(files, { webpack: "webpack" });
    const tsc = (...args) => run(process.execPath, [join(tool(alias), "bin/tsc"), ...args], folder);
    expect(tsc("--init").status).toBe(0);
    expect(tsc("--noEmit")).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
