// How long the built language server takes to answer on a model of 5,000 lines. Each request follows a keystroke, so
// nothing that it needs has been worked out before, and the time includes both pipes.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createProtocolConnection } from "vscode-languageserver/node";
import { figure, printTable } from "./measure.js";

const stations = 385;
const keystrokes = 15;
const uri = "file:///line.sim";

const station = (index) => `// Station ${index}
location S${index} capacity 2
variable Done${index} integer
process Job at S${index}
    IF Weight > ${index} AND CONTENTS(S${index}) < 2 THEN
    BEGIN
        USE Hand FOR Pace
        INC Done${index}
    END
    WAIT N(4, 1) + Weight * 2
routing 1
    Job to ${index === stations ? "EXIT" : `S${index + 1}`}
end_process`;

const lines = [
  "run 100",
  "entity Job",
  "resource Hand units Hands",
  "attribute Weight real",
  "macro Pace = T(1, 2, 3)",
  "parameter Gap = 3",
  "parameter Hands = 3",
  "arrival Job at S1 every E(Gap)",
  ...["Gap = 2", "Hands = 4", "Gap = U(3, 1)"].flatMap((text, index) => [
    `scenario Case${index}`,
    text,
    "end_scenario",
  ]),
  ...Array.from({ length: stations }, (_, index) => station(index + 1).split("\n")).flat(),
];
const line = lines.findIndex((text, index) => index > 2500 && text.includes("WAIT N("));
const at = (word) => ({ position: { line, character: lines[line].indexOf(word) + 1 } });
const wholeLine = { start: { line, character: 0 }, end: { line, character: 999 } };

const requests = {
  Hover: ["hover", at("Weight")],
  Completion: ["completion", at("Weight")],
  "Signature help": ["signatureHelp", at(",")],
  Definition: ["definition", at("Weight")],
  "References (771)": ["references", { ...at("Weight"), context: { includeDeclaration: true } }],
  "Rename (771)": ["rename", { ...at("Weight"), newName: "Mass" }],
  Outline: ["documentSymbol", {}],
  Colours: ["semanticTokens/full", {}],
  Formatting: ["formatting", { options: { tabSize: 4, insertSpaces: true } }],
};

export async function benchEditor() {
  const server = spawn(process.execPath, [join(import.meta.dirname, "../../dist/cli/mexec.cjs"), "lsp", "--stdio"]);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  let onDiagnostics;
  const nextDiagnostics = () => new Promise((resolve) => (onDiagnostics = resolve));
  connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => onDiagnostics(diagnostics));
  connection.listen();
  const capabilities = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities });

  let version = 1;
  let start = performance.now();
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "sim", version, text: lines.join("\n") },
  });
  const mistakes = await nextDiagnostics();
  if (mistakes.length > 0) throw new Error(`The model has a mistake: ${mistakes[0].message}`);
  const opening = performance.now() - start;

  const samples = Object.fromEntries(["Diagnostics", ...Object.keys(requests)].map((name) => [name, []]));
  for (let round = 0; round < keystrokes; round++) {
    for (const [name, times] of Object.entries(samples)) {
      const checked = nextDiagnostics();
      const contentChanges = [{ range: wholeLine, text: `${lines[line]}+${++version}` }];
      start = performance.now();
      connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
      const [method, fields] = requests[name] ?? [];
      const answer = await (method
        ? connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...fields })
        : checked);
      times.push(performance.now() - start);
      if (method && (answer === null || answer.length === 0)) throw new Error(`${name} gave no answer.`);
      await checked;
    }
  }
  connection.dispose();
  server.kill();

  const rows = Object.entries(samples).map(([name, times]) => {
    const sorted = times.toSorted((left, right) => left - right);
    return [name, figure(sorted[keystrokes >> 1]), figure(sorted.at(-1))];
  });
  printTable(`A model of ${figure(lines.length)} lines`, ["After a keystroke", "Median (ms)", "Slowest (ms)"], rows);
  console.log(`\nThe first diagnostics after opening it took ${figure(opening)} ms.`);
}
