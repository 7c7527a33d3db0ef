import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../src/index.js";
import { checkModel, compileModel } from "../src/model/index.js";
import { root, scratchFolder } from "./support/cli.js";
import { install, pack } from "./support/package.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll(sep, "/")}`),
];

/** The fenced blocks of a page. One that follows "`name.ext`:" is a file of that name for the page's other examples. */
function blocksOf(page) {
  const fences = read(page).matchAll(/(?:`([\w-]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```$/gms);
  return Array.from(fences, ([, filename, language, text]) => ({ filename, language, text }));
}

const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

let tarball: Buffer;
beforeAll(() => {
  tarball = pack();
});

describe.each(pages)("%s", (page) => {
  const blocks = blocksOf(page);
  const texts = (language) => blocks.filter((block) => block.language === language).map(({ text }) => text);

  test("has no broken link", () => {
    const links = Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g));
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test.each(texts("hmd"))("macro file %#", (source) => {
    const program = compile(source);
    expect([program.warnings, Object.values(program.run()).filter(Number.isNaN)]).toEqual([[], []]);
  });

  test.each(texts("sim"))("model %#", (source) => {
    expect(checkModel(source)).toEqual([]);
    expect(compileModel(source).run().replications[0].warnings).toEqual([]);
  });

  // Commands that wait for a person have tests of their own.
  const commands = texts("sh")
    .flatMap((text) => text.split("\n"))
    .map((line) => line.replace(/^(?:npm ci && )?(?:npx )?/, ""))
    .filter((line) => /^mexec (?!repl|playground|.*--watch)/.test(line));

  if (commands.length + texts("js").length === 0) return;
  test("its commands and programs run, from the packed package", () => {
    const folder = install(tarball, scratchFolder({ "package.json": '{ "type": "module" }' }));
    cpSync(join(folder, "node_modules/mexec/examples"), join(folder, "examples"), { recursive: true });
    for (const { filename, text } of blocks) if (filename) writeFileSync(join(folder, filename), text);
    const run = (script, input = "") =>
      spawnSync("sh", ["-ec", script, process.execPath], { cwd: folder, input, encoding: "utf8" });

    for (const command of commands) {
      const { status, stderr } = run(`mexec() { "$0" node_modules/mexec/dist/cli/mexec.cjs "$@"; }; ${command}`);
      expect(status, `${command}\n${stderr}`).toBe(0);
    }
    for (const program of texts("js")) {
      const { status, stdout, stderr } = run('"$0" --input-type=module', program);
      expect({ status, stderr }, program).toEqual({ status: 0, stderr: "" });
      // A comment beside `console.log` is what it prints.
      const promised = Array.from(program.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm), ([, line]) => line);
      expect(stdout.split("\n"), program).toEqual(expect.arrayContaining(promised));
    }
  });
});

test("the README shows the code that its macro becomes", () => {
  const [source, shown] = blocksOf("README.md");
  expect(compile(source.text).code).toContain(shown.text.replace(/^(?=.)/gm, "  "));
});

test("docs/reference/api.md lists every code of the macro compiler", () => {
  const files = [
    "macro/syntax/problems.ts",
    "macro/check/problems.ts",
    "macro/runtime/faults.ts",
    "source/readable.ts",
  ];
  const codes = files.flatMap((file) =>
    Array.from(read(`src/${file}`).matchAll(/(?:code:|\|) "([a-z-]+)"/g), ([, code]) => code),
  );
  expect(codes.length).toBeGreaterThan(30);
  // The warnings are explained where the language is.
  const listed = read("docs/reference/api.md") + /^## Warnings$.*?^## /ms.exec(read("docs/reference/macros.md"))[0];
  expect(codes.filter((code) => !listed.includes(`\`${code}\``))).toEqual([]);
});
