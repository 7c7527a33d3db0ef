import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { optionTypes } from "../../src/cli/debug/configuration.js";
import { executable } from "../../src/editors/vscode/command.js";
import { DebugProcess } from "../../src/editors/vscode/debug-process.js";
import { compileModel } from "../../src/model/index.js";
import { tables } from "../../src/tables.js";
import { Editor, launch } from "../debug/support/client.js";
import { cliPath, root, scratchFolder } from "../support/cli.js";
import { startServer } from "./support/client.js";

test("one command packs an extension that holds all that it names, and a server and a debugger that need no package", async () => {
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

  const folder = join(scratchFolder(files), "extension");
  const { open } = await startServer({ args: [join(folder, "server.cjs"), "--stdio"] });
  expect(await open("a.hmd", "x = y").diagnostics).toMatchObject([{ code: "unknown-name" }]);

  const [{ configurationAttributes, languages }] = contributes.debuggers;
  expect([languages, contributes.breakpoints]).toEqual([["sim"], [{ language: "sim" }]]);
  const offered = Object.entries(configurationAttributes.launch.properties).map(([name, { type }]) => [
    name,
    [type].flat(),
  ]);
  expect({ ...Object.fromEntries(offered), noDebug: ["boolean"] }).toEqual(optionTypes);
  expect(text("LICENSE.txt")).toContain("@vscode/debugadapter");
  expect(text(main)).toContain('"debug/adapter.cjs"');
  const writing = 'array A[1] real = 7\nexport A to "a.xlsx"\nrun 1';
  const [[name, workbook]] = Object.entries(compileModel(writing).run({ tables }).workbooks);
  const reading = 'array A[1] real\nimport A from "a.xlsx"\ninitialization DEBUG end_initialization';
  const { editor } = await launch(reading, {}, { [name]: workbook }, new Editor([join(folder, "debug/adapter.cjs")]));
  await editor.go("configurationDone");
  expect(await editor.value("A[1]")).toBe("7");
});

test.each([
  ["directly", { command: process.execPath, args: [cliPath, "debug"], options: { shell: false } }, { success: true }],
  // As on Windows, though the shell is this system's.
  [
    "through a shell",
    executable(process.execPath.replace(/\.exe$/i, ""), [cliPath, "debug"], "win32"),
    { success: true },
  ],
  [
    "in vain",
    executable("no-such-mexec", ["debug"], "linux"),
    { message: expect.stringMatching(/^Cannot start no-such/) },
  ],
  [
    "in vain through a shell",
    executable("no-such-mexec", [], "win32"),
    { message: expect.stringMatching(/has ended\. ./) },
  ],
])("the extension starts the debugger %s", async (_, command, answer) => {
  const adapter = new DebugProcess(command);
  onTestFinished(() => adapter.dispose());
  const heard = new Promise((resolve) => adapter.onDidSendMessage(resolve));
  adapter.handleMessage({ seq: 1, type: "request", command: "initialize", arguments: { adapterID: "mexec" } });
  expect(await heard).toMatchObject({ type: "response", request_seq: 1, ...answer });
});

test.each([
  ["win32", "mexec", true, "mexec", '"a b"'],
  ["win32", "C:\\Program Files\\nodejs\\npx.cmd", true, '"C:\\Program Files\\nodejs\\npx.cmd"', '"a b"'],
  ["win32", "C:\\Program Files\\nodejs\\node.exe", false, "C:\\Program Files\\nodejs\\node.exe", "a b"],
  ["linux", "/my tools/mexec", false, "/my tools/mexec", "a b"],
])("on %s, starts %s with a shell: %s", (platform, given, shell, command, argument) => {
  expect(executable(given, ["a b", "lsp"], platform)).toEqual({ command, args: [argument, "lsp"], options: { shell } });
});
