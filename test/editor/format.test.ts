import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { tokenize as tokenizeMacros } from "../../src/macro/syntax/lexer.js";
import { parse } from "../../src/macro/syntax/parse.js";
import { readSyntax } from "../../src/model/analyse.js";
import { compileModel } from "../../src/model/index.js";
import { tokenize as tokenizeModel } from "../../src/model/syntax/lexer.js";
import { format } from "../../src/service/format.js";
import { applyEdits } from "../../src/service/spans.js";
import { ProblemLog } from "../../src/source/problem.js";
import { SourceFile } from "../../src/source/source-file.js";
import { printProgram, programs } from "../macro/support/random-macros.js";
import { randomPlant, randomShop } from "../model/support/random-models.js";
import { cli, scratchFolder } from "../support/cli.js";
import { corpus } from "./support/corpus.js";

function formatted(language, text) {
  const result = format({ language, text });
  expect(result.obstacles, text).toBeUndefined();
  return applyEdits(text, result.edits);
}

test.each([
  [
    "macro",
    "macro  M\nfirst:1\n+=-$1^2*( &0-1 )\n\n\n\t# why\nend_macro\nx=mexec( M,3 ,-2 ) ;y=x",
    "macro M\n    first : 1\n    += -$1 ^ 2 * (&0 - 1)\n\n    # why\nend_macro\nx = mexec(M, 3, -2); y = x\n",
  ],
  ["macro", "macro M\n  1\n  - 2\nend_macro", "macro M\n    1\n    -2\nend_macro\n"],
  ["macro", "\n\n a=1    # one\n bcd=22 # two  \n\n", "a = 1   # one\nbcd = 22 # two\n"],
  ["macro", "", ""],
  ["model", "  // only a comment", "// only a comment\n"],
  [
    "model",
    "initialization\nIF a>-1 THEN x=x-1 /* c */ ELSE\nWAIT 2:  MIN2=U (1,2)\nend_initialization",
    "initialization\n    IF a > -1 THEN x = x - 1 /* c */ ELSE\n        WAIT 2: MIN2 = U(1, 2)\nend_initialization\n",
  ],
])("lays out %s %j", (language, text, expected) => {
  expect(formatted(language, text)).toBe(expected);
});

test.each(corpus.filter(({ name }) => name.startsWith("fixtures/editor")))(
  "restores $name without its indentation",
  ({ language, text }) => {
    const flat = text.replace(/^ +(?!over two lines| )/gm, "");
    expect(flat).not.toBe(text);
    expect(formatted(language, flat)).toBe(text);
  },
);

describe("keeps every comment, changes no meaning, and is idempotent", () => {
  const search = { seed: Number(process.env.MEXEC_SEED ?? 1), numRuns: 60 * Number(process.env.MEXEC_SCALE ?? 1) };
  const isPlace = (value) => typeof value?.start === "number" && typeof value.end === "number";
  const withoutPlaces = (key, value) =>
    isPlace(value) || key === "spacing" || key === "tightComma" ? undefined : value;

  /** What the parser makes of a text, without places; undefined if it has errors. */
  function meaningOf(language, text) {
    const log = new ProblemLog();
    let tree: unknown;
    if (language === "macro") tree = parse(text, log);
    else {
      const { table, expanded, declarations } = readSyntax(new SourceFile(text), new Map(), log);
      const settings = table.scenarios.map(({ texts }) => [...texts.values()].map((setting) => setting.text));
      tree = [declarations, expanded.parameters, settings];
    }
    return log.hasErrors ? undefined : JSON.stringify(tree, withoutPlaces);
  }

  /** Rewrites the gaps between tokens, with numbered comments. The result may mean something else, or nothing. */
  function scrambled(language, text, choices) {
    const tokens = (language === "macro" ? tokenizeMacros : tokenizeModel)(text).filter(
      ({ kind }) => kind !== "newline",
    );
    const block = language === "macro" ? " " : "/* <> */";
    const within = [" ", "   ", "\t", "\u00A0", ` ${block} `];
    const between = [
      "\n",
      "  \n\n\n\t",
      " # <>\n",
      "    // <> # /*\n  ",
      "\n # <>\n\n   #<>\n",
      `\n${block} `,
      `\n ${block.replace("* ", "*\n * ")}\n`,
    ];
    let [result, end, comments] = ["", 0, 0];
    tokens.forEach(({ span, key }, index) => {
      const gap = text.slice(end, span.start);
      const choice = choices[index % choices.length];
      const isTight =
        gap === ""
          ? choice % 4 > 0 || key === ":" || result.endsWith(":")
          : /^[(),=[\]]$/.test(key) && choice % 3 === 0;
      const options = gap.includes("\n") ? between : isTight ? [""] : within;
      result +=
        options[choice % options.length].replaceAll("<>", () => `note${comments++}!`) +
        text.slice(span.start, span.end);
      end = span.end;
    });
    return result;
  }

  const choices = fc.array(fc.nat(1000), { minLength: 7, maxLength: 60 });
  const kept = (language) =>
    fc.constantFrom(...corpus.filter((file) => file.language === language).map(({ text }) => text));

  test.each([
    ["macro", fc.oneof(programs.map(printProgram), kept("macro"))],
    ["model", fc.oneof(randomShop, randomPlant, kept("model"))],
  ])("in a random %s file", (language, texts) => {
    const property = fc.property(texts, choices, (original, picks) => {
      const text = scrambled(language, original, picks);
      const meaning = meaningOf(language, text);
      const result = format({ language, text });
      fc.pre(meaning !== undefined && "edits" in result);
      const once = applyEdits(text, result.edits);
      expect(once.match(/note\d+!/g)).toEqual(text.match(/note\d+!/g));
      expect(once.replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
      expect(meaningOf(language, once)).toBe(meaning);
      expect(formatted(language, once)).toBe(once);
    });
    fc.assert(property, { ...search, maxSkipsPerRun: 2 });
  });

  test("so a scrambled file gives the results of its original", () => {
    const run = {
      macro: (text) => compile(text).run(),
      model: (text) => compileModel(text).run({ runLength: 300 }).replications,
    };
    for (const { name, language, text } of corpus.filter(({ name }) => /roots|job-shop/.test(name))) {
      expect(run[language](formatted(language, scrambled(language, text, [5, 1, 9, 2, 13, 6, 3]))), name).toEqual(
        run[language](text),
      );
    }
  });
});

describe("mexec format", () => {
  const [untidy, tidy] = ["x=1 # é€\ny=2", "x = 1 # é€\ny = 2\n"];
  const read = (folder, name) => readFileSync(join(folder, name));

  test("--check names the files that would change; without it they do, and no others", () => {
    const folder = scratchFolder({ "a.hmd": untidy, "b.hmd": tidy, "sub/c.sim": "entity  A", "notes.txt": "x=1" });
    const changed = `a.hmd\n${join("sub", "c.sim")}\n`;
    expect(cli(["format", "--check", "."], { cwd: folder })).toEqual({ status: 1, stdout: changed, stderr: "" });
    expect(String(read(folder, "a.hmd"))).toBe(untidy);
    const { ino } = statSync(join(folder, "b.hmd"));
    expect(cli(["format", "."], { cwd: folder })).toEqual({ status: 0, stdout: changed, stderr: "" });
    expect(["a.hmd", "sub/c.sim", "notes.txt"].map((name) => String(read(folder, name)))).toEqual([
      tidy,
      "entity A\n",
      "x=1",
    ]);
    expect(statSync(join(folder, "b.hmd")).ino).toBe(ino);
    expect(cli(["format", "--check", "."], { cwd: folder })).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("saves a file in its own encoding and line ends", () => {
    const savers = {
      "crlf.hmd": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
      "mark.hmd": (text) => Buffer.from(`\uFEFF${text}`),
      "little.hmd": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
      "big.hmd": (text) => Buffer.from(text, "utf16le").swap16(),
      "windows.hmd": (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
    };
    const folder = scratchFolder(
      Object.fromEntries(Object.entries(savers).map(([name, save]) => [name, save(untidy)])),
    );
    expect(cli(["format", folder]).status).toBe(0);
    for (const [name, save] of Object.entries(savers)) expect(read(folder, name), name).toEqual(save(tidy));
  });

  test("leaves alone what it cannot be sure of, says why, and goes on", () => {
    const files = {
      "broken.hmd": "x=(1",
      "comma.hmd": "x=max(1, 0,5)",
      "stray.hmd": Buffer.concat([Buffer.from("\uFEFFx=1 # "), Buffer.of(0xff)]),
      "listing.sim": `${"*".repeat(40)}\n`,
    };
    const folder = scratchFolder({ ...files, "unknown.hmd": "x=y" });
    const { status, stdout, stderr } = cli(["format", "."], { cwd: folder });
    expect([status, stdout]).toEqual([1, "unknown.hmd\n"]);
    expect(stderr).toMatch(
      /broken.hmd:1:5: error.*comma.hmd:1:10: .*decimal.*listing is laid out.*stray.hmd: it has bytes/s,
    );
    for (const [name, content] of Object.entries(files)) expect(read(folder, name), name).toEqual(Buffer.from(content));
  });

  test("is a filter for standard input, given the language", () => {
    expect(cli(["format", "--language", "hmd", "-"], { input: untidy })).toEqual({
      status: 0,
      stdout: tidy,
      stderr: "",
    });
    expect(cli(["format", "-"], { input: untidy })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--language"),
    });
  });
});
