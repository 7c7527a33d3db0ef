import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { executable } from "../../src/editors/vscode/command.js";
import { root, scratchFolder } from "../support/cli.js";
import { startServer } from "./support/client.js";

test("one command packs an extension that holds all that it names, and a server that needs no package", async () => {
  const path = join(scratchFolder(), "mexec.vsix");
  execFileSync(process.execPath, ["scripts/pack-vscode.js", path], { cwd: root });
  const files = unzipSync(readFileSync(path));
  const text = (name) => Buffer.from(files[posix.join("extension", name)]).toString();
  const { version, main, contributes } = JSON.parse(text("package.json"));
  expect(version).toBe(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version);
  expect(text("../extension.vsixmanifest")).toContain(`Id="mexec" Version="${version}"`);
  expect(text("../[Content_Types].xml")).not.toContain("undefined");
  expect(text("LICENSE.txt")).toContain("vscode-languageclient");
  expect(text(main)).toContain('"server.cjs"');
  for (const { path, scopeName } of contributes.grammars) expect(JSON.parse(text(path)).scopeName).toBe(scopeName);

  const lines = {
    hmd: { opening: ["macro Sum"], closing: ["END_MACRO"], plain: ["macro = 1"] },
    sim: {
      opening: ["process ALL at Mill", "process Job at Mill // x = 2", "IF a / b THEN BEGIN // why"],
      closing: ["end_process", "END // why"],
      plain: ["macro = 1", "Table to Mill", "WAIT 1 // begin", "Off_Shift_Count = 1"],
    },
  };
  for (const { id, configuration } of contributes.languages) {
    const { increaseIndentPattern, decreaseIndentPattern } = JSON.parse(text(configuration)).indentationRules;
    const { opening, closing, plain } = lines[id];
    const matches = ({ pattern, flags }) =>
      [...opening, ...closing, ...plain].filter((line) => new RegExp(pattern, flags).test(line));
    expect([increaseIndentPattern, decreaseIndentPattern].map(matches)).toEqual([opening, closing]);
  }

  const { open } = await startServer({ args: [join(scratchFolder(files), "extension/server.cjs"), "--stdio"] });
  expect(await open("a.hmd", "x = y").diagnostics).toMatchObject([{ code: "unknown-name" }]);
});

test.each([
  ["win32", "mexec", true, "mexec", '"a b"'],
  ["win32", "C:\\Program Files\\nodejs\\npx.cmd", true, '"C:\\Program Files\\nodejs\\npx.cmd"', '"a b"'],
  ["win32", "C:\\Program Files\\nodejs\\node.exe", false, "C:\\Program Files\\nodejs\\node.exe", "a b"],
  ["linux", "/my tools/mexec", false, "/my tools/mexec", "a b"],
])("on %s, starts %s with a shell: %s", (platform, given, shell, command, argument) => {
  expect(executable(given, ["a b", "lsp"], platform)).toEqual({ command, args: [argument, "lsp"], options: { shell } });
});
