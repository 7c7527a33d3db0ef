import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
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

/**
 * The fenced blocks of a page. One that follows "`name.ext`:" is a file of that name for the page's other examples.
 * A block of text right after one of commands is their `output`.
 */
function blocksOf(page) {
  const fences = read(page).matchAll(/(?:`([\w-]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```$(?=\n\n```text\n(.*?)^```$|)/gms);
  return Array.from(fences, ([, filename, language, text, output]) => ({ filename, language, text, output }));
}

const proseOf = (page) => read(page).replace(/^```.*?^```$/gms, "");

const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  Array.from(proseOf(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)(?:#([^)]*))?/g), ([, path, anchor]) => ({
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

/** Commands that wait for a person have tests of their own. */
const commandsIn = (text) =>
  text
    .split("\n")
    .map((line) => line.replace(/^(?:npm ci && )?(?:npx )?/, ""))
    .filter((line) => /^(?:node |mexec (?!repl|playground|.*--watch))/.test(line));

/** Whole lines, where "..." alone stands for any lines, and within a line for any part of it. */
function patternOf(output) {
  const literal = (text) => text.replace(/[^\w\s]/g, "\\$&");
  const lines = output.trimEnd().split("\n");
  const parts = lines.map((line) => (line === "..." ? "[^]*" : `^${line.split("...").map(literal).join(".*")}\n`));
  return new RegExp(parts.join(""), "m");
}

let tarball: Buffer;
beforeAll(() => {
  tarball = pack();
});

describe.each(pages)("%s", (page) => {
  const blocks = blocksOf(page);
  const texts = (language) => blocks.filter((block) => block.language === language).map(({ text }) => text);

  test("has no broken link", () => {
    const broken = linksOf(page).filter(
      ({ target, anchor }) => !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    );
    expect(broken).toEqual([]);
  });

  test.each(texts("hmd"))("macro file %#", (source) => {
    const program = compile(source);
    expect([program.warnings, Object.values(program.run()).filter(Number.isNaN)]).toEqual([[], []]);
  });

  test.each(texts("sim"))("model %#", (source) => {
    expect(checkModel(source)).toEqual([]);
    expect(compileModel(source).run().replications[0].warnings).toEqual([]);
  });

  if (texts("sh").flatMap(commandsIn).length + texts("js").length === 0) return;
  test("its commands and programs run in order, from the packed package", () => {
    const folder = install(tarball, scratchFolder({ "package.json": '{ "type": "module" }' }), ["esbuild"]);
    cpSync(join(folder, "node_modules/mexec/examples"), join(folder, "examples"), { recursive: true });
    const functions = 'node() { "$0" "$@"; }; mexec() { node node_modules/mexec/dist/cli/mexec.cjs "$@"; }';
    const run = (script, input = "") =>
      spawnSync("sh", ["-ec", `${functions}; ${script}`, process.execPath], { cwd: folder, input, encoding: "utf8" });

    for (const { filename, language, text, output } of blocks) {
      if (filename) {
        writeFileSync(join(folder, filename), text);
      } else if (language === "sh") {
        const { status, stdout, stderr } = run(commandsIn(text).join("\n") || ":");
        expect(status, `${text}\n${stderr}`).toBe(0);
        if (output) expect(stdout, text).toMatch(patternOf(output));
      } else if (language === "js") {
        const { status, stdout, stderr } = run("node --input-type=module", text);
        expect({ status, stderr }, text).toEqual({ status: 0, stderr: "" });
        // A comment beside `console.log` is what it prints.
        const promised = Array.from(text.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm), ([, line]) => line);
        expect(stdout.split("\n"), text).toEqual(expect.arrayContaining(promised));
      }
    }
  });
});

test("the index lists every page", () => {
  const listed = linksOf("docs/README.md").map(({ target }) => target);
  expect(pages.filter((page) => !page.endsWith("README.md") && !listed.includes(page))).toEqual([]);
});

test("the README shows the code that its macro becomes", () => {
  const [source, shown] = blocksOf("README.md").filter(({ language }) => language !== "sh");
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
