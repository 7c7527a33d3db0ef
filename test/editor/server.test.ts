// The built server, through the protocol.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { cliPath, scratchFolder } from "../support/cli.js";
import { startServer } from "./support/client.js";

const macros = `# Heron's method, for <b>roots</b>.
macro Root
    first : $1
    $1 / &0
    (&0 + _1) / 2
end_macro
r = mexec(Root, 1e-9, 2)
`;

const model = `run 60
entity Job
location Mill units 2 // the bottleneck
macro Pace = N(5, Spread)
macro Spread = 1
arrival Job at Mill every 9
process Job at Mill
    REAL Mill_Time = Pace
    WAIT Mill_Time + CAP(Mill.2)
routing 1
    Job to EXIT
end_process
`;

test("serves a macro file", async () => {
  const { open, welcome } = await startServer();
  expect(welcome.serverInfo.name).toBe("mexec");
  const file = open("root.hmd", macros);
  expect(await file.diagnostics).toEqual([]);

  const hover = async (piece) => (await file.ask("hover", piece)).contents.value;
  expect(await hover("_‸1")).toMatch(/the clause just above.*```hmd\n\$1 \/ &0\n```/s);
  expect(await hover("(R‸oot")).toBe("```hmd\nmacro Root\n```\n\nHeron's method, for \\<b\\>roots\\</b\\>.");
  expect(await file.ask("hover", "Her‸on")).toBeNull();
  expect(await file.ask("signatureHelp", "1e-9, ‸2")).toMatchObject({
    signatures: [
      { label: "mexec(Root, stop, $1)", parameters: [{ label: [6, 10] }, { label: [12, 16] }, { label: [18, 20] }] },
    ],
    activeParameter: 2,
  });

  file.type("$1 / &0‸", " + &");
  const items = await file.ask("completion", "+ &‸", { context: { triggerKind: 2, triggerCharacter: "&" } });
  expect(items.map(({ label }) => label)).toEqual(["&0", "&01", "&02", "&1"]);
  file.apply([items.find(({ label }) => label === "&01").textEdit]);
  expect(file.text()).toContain("$1 / &0 + &01\n");
  expect(await file.diagnostics).toEqual([]);
});

test("the errors of scenarios follow the model's own diagnostics, and do not flicker", async () => {
  const text = `${model.replace("macro Spread", "parameter Spread")}scenario Odd\n Spread = Wide\nend_scenario\n`;
  const file = (await startServer()).open("shop.sim", text);
  const ofScenario = [{ message: expect.stringMatching(/Wide.*scenario Odd/) }];
  expect(await file.diagnostics).toEqual([]);
  expect(await file.moreDiagnostics()).toMatchObject(ofScenario);
  file.type("run 60‸", "0");
  expect(await file.diagnostics).toMatchObject(ofScenario);
  file.type("= ‸Wide", "Jobb // ");
  const [{ range }] = await file.diagnostics;
  const [fix] = await file.ask("codeAction", undefined, { range, context: { diagnostics: [] } });
  file.apply(fix.edit.changes[file.uri]);
  expect(file.text()).toContain("Spread = Job //");
  expect(await file.diagnostics).toEqual([]);
});

test("serves a model", async () => {
  const file = (await startServer()).open("shop.sim", model);
  expect(await file.diagnostics).toEqual([]);
  expect((await file.ask("hover", "= P‸ace")).contents.value).toContain("N(5, 1)");
  expect((await file.ask("hover", "‸N(5")).contents.value).toContain("N(mean, sd [, stream])");
  expect((await file.ask("hover", "at ‸Mill")).contents.value).toContain("the bottleneck");
  expect(await file.ask("definition", "CAP(M‸ill")).toEqual({
    uri: file.uri,
    range: { start: { line: 2, character: 9 }, end: { line: 2, character: 13 } },
  });
  const lines = (places) => places.map(({ range }) => range.start.line);
  expect(lines(await file.ask("references", "CAP(M‸ill", { context: { includeDeclaration: false } }))).toEqual([
    5, 6, 8,
  ]);
  expect(lines(await file.ask("documentHighlight", "CAP(M‸ill"))).toEqual([2, 5, 6, 8]);

  const outline = await file.ask("documentSymbol");
  expect(outline.map(({ name }) => name)).toEqual([
    "run 60",
    "Job",
    "Mill",
    "Pace",
    "Spread",
    "arrival Job at Mill every 9",
    "process Job at Mill",
  ]);
  expect(outline.at(-1)).toMatchObject({
    range: { start: { line: 6 }, end: { line: 11 } },
    children: [{ name: "Mill_Time" }],
  });

  expect(await file.ask("prepareRename", "W‸AIT")).toBeNull();
  expect(file.text((await file.ask("prepareRename", "CAP(M‸ill")).range)).toBe("Mill");
  await expect(file.ask("rename", "CAP(M‸ill", { newName: "job" })).rejects.toThrow(
    "`job` already means something else",
  );
  file.apply((await file.ask("rename", "CAP(M‸ill", { newName: "Lathe" })).changes[file.uri]);
  expect(file.text()).toBe(model.replace(/Mill\b/g, "Lathe"));
});

test("reports mistakes as they are typed, mends them, and forgets a closed file", async () => {
  const file = (await startServer()).open("shop.sim", model);
  file.type("N(5, Spread‸)", " + Lerning()");
  file.type("‸run", "table Learning\n0, 0\n1, 1\nend_table\n");
  file.type("Lerning(‸)", "1");
  const [mistake, ...others] = await file.diagnostics;
  expect(others).toEqual([]);
  expect(mistake).toMatchObject({ severity: 1, message: expect.stringContaining("did you mean") });
  const { range, relatedInformation } = mistake;
  // It is shown where the macro is used, and mended where it is defined.
  expect([range, relatedInformation[0].location.range].map(file.text)).toEqual(["Pace", "Lerning"]);
  const [fix] = await file.ask("codeAction", undefined, { range, context: { diagnostics: [] } });
  expect(fix).toMatchObject({ title: "Change to Learning", kind: "quickfix" });
  file.apply(fix.edit.changes[file.uri]);
  expect(await file.diagnostics).toEqual([]);

  file.type("‸run", "?");
  expect(await file.diagnostics).toHaveLength(1);
  expect(await file.ask("formatting", undefined, { options: { tabSize: 4, insertSpaces: true } })).toBeNull();
  expect(await file.close()).toEqual([]);
  expect(await file.ask("hover", "‸Job")).toBeNull();
});

test("counts places as the editor does, whatever the line ends and characters", async () => {
  const { open } = await startServer();
  const file = open("untitled", "\uFEFFa=1 # 😀\u2028b=a+ zz\r\n\r\n\r\n𝑥=a\r\n", "hmd");
  expect((await file.diagnostics).map(({ range }) => file.text(range))).toEqual(["zz"]);
  file.apply((await file.ask("rename", "𝑥=‸a", { newName: "c" })).changes[file.uri]);
  file.apply(await file.ask("formatting", undefined, { options: { tabSize: 4, insertSpaces: true } }));
  expect(file.text()).toBe("c = 1 # 😀\u2028b = c + zz\r\n\r\n𝑥 = c\r\n");
});

test("colours a file, with a token for each line of a comment", async () => {
  const { open, welcome } = await startServer();
  const { data } = await open("a.sim", "/* a\n\n b */ entity First").ask("semanticTokens/full");
  const type = (name) => welcome.capabilities.semanticTokensProvider.legend.tokenTypes.indexOf(name);
  expect(data).toEqual([
    0,
    0,
    4,
    type("comment"),
    0,
    2,
    0,
    5,
    type("comment"),
    0,
    0,
    6,
    6,
    type("keyword"),
    0,
    0,
    7,
    5,
    type("class"),
    0,
  ]);
});

test("gives a plain editor plain answers, and passes on --strict", async () => {
  const { open } = await startServer({ capabilities: {}, args: [cliPath, "lsp", "--stdio", "--strict"] });
  const file = open("root.hmd", macros);
  expect((await file.diagnostics).map(({ code }) => code)).toContain("strict-extension");
  expect((await file.ask("hover", "(R‸oot")).contents).toMatch(/^```hmd\nmacro Root\n```/);
  expect((await file.ask("signatureHelp", "1e-9, ‸2")).signatures[0].parameters[1]).toEqual({ label: "stop" });
  expect((await file.ask("documentSymbol"))[0]).toMatchObject({ name: "Root", location: { uri: file.uri } });
});

test("sends an editor nothing that it has not announced", async () => {
  const textDocument = { hover: { contentFormat: ["plaintext"] }, semanticTokens: { tokenTypes: ["comment"] } };
  const { open, welcome } = await startServer({ capabilities: { textDocument } });
  expect(welcome.capabilities).toMatchObject({ renameProvider: true, codeActionProvider: false });
  const file = open("shop.sim", model.replace("5, Spread", "5, Sprad"));
  const [{ range, message, ...others }] = await file.diagnostics;
  expect(message).toContain("line 4: In the text of `Pace`.");
  expect(others).not.toHaveProperty("relatedInformation");
  expect(await file.ask("codeAction", undefined, { range, context: { diagnostics: [] } })).toEqual([]);
  expect((await file.ask("hover", "at ‸Mill")).contents).toEqual({
    kind: "plaintext",
    value: "location Mill units 2\n\nthe bottleneck",
  });
  const items = await file.ask("completion", "WAIT ‸Mill_Time");
  expect(Math.max(...[...items, ...(await file.ask("documentSymbol"))].map(({ kind }) => kind))).toBeLessThanOrEqual(
    18,
  );
  expect(new Set(items.map(({ documentation = "" }) => typeof documentation))).toEqual(new Set(["string"]));
  expect((await file.ask("semanticTokens/full")).data).toHaveLength(5);
});

test("refuses requests before `initialize` and after `shutdown`", async () => {
  const hover = (connection) =>
    connection.sendRequest("textDocument/hover", {
      textDocument: { uri: "file:///a.sim" },
      position: { line: 0, character: 0 },
    });
  const { connection } = await startServer({
    beforehand: (early) => expect(hover(early)).rejects.toMatchObject({ code: -32002 }),
  });
  expect(await hover(connection)).toBeNull();
  await expect(connection.sendRequest("initialize", { capabilities: {} })).rejects.toMatchObject({ code: -32600 });
  await connection.sendRequest("shutdown");
  await expect(hover(connection)).rejects.toMatchObject({ code: -32600 });
});

test("runs nothing, and ends when asked to", async () => {
  const cwd = scratchFolder();
  // With this flag no generated code can be loaded at all.
  const args = ["--disallow-code-generation-from-strings", cliPath, "lsp", "--stdio"];
  const { open, connection, exited } = await startServer({ args, cwd });
  const endless = open("a.hmd", "macro M\n  &0 + sin(@0)\nend_macro\nx = mexec(M, 9e15)");
  const writing = open("a.sim", 'file F write "out.txt"\ninitialization\n  WRITE F, 1\nend_initialization');
  expect([await endless.diagnostics, await writing.diagnostics]).toEqual([[], []]);
  expect((await endless.ask("hover", "‸x =")).contents.value).toContain("x = mexec(M, 9e15)");
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  expect([(await exited)[0], readdirSync(cwd)]).toEqual([0, []]);
});
