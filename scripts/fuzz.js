// `npm run fuzz -- [seconds] [seed]` damages our own examples and fixtures at random, and compiles and runs the results.
// It reports anything but a result or one of mexec's own errors, and anything that takes long, and saves the text.
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { CompileError, compile, formula, transpile } from "../dist/index.js";
import { compileModel, SettingError, SimulationError } from "../dist/model/index.js";
import { importSource } from "./source-text.js";

const tableFiles = ["columns", "csv", "sheet", "table"].map((name) => `export * from "./table/${name}.js";`);
const { streamColumns, readCsv, TableError, Table } = await importSource(tableFiles.join("\n"));
const { openDocument } = await importSource('export * from "./service/open.js";');

const [seconds = 60, seed = 1] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && Number.isSafeInteger(seed))) {
  console.error("usage: npm run fuzz -- [seconds] [seed], where the seed is a whole number");
  process.exit(2);
}
const timeout = 10_000;

let state = seed;
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = (items) => items[below(items.length)];

function runMacros(source) {
  const options = { maxIterations: 2000, optimize: below(4) > 0, strict: below(10) === 0 };
  transpile(source, { ...options, maxIterations: undefined, batch: true, vectorize: below(4) === 0 });
  const program = compile(source, options);
  for (const macro of Object.values(program.macros)) {
    const stop = pick([0, 3, 40, 1e-6]);
    const args = macro.parameters.map(({ isList }) => (isList ? [1, -2, 0.5] : pick([0, 0.7, 2, -1])));
    try {
      macro.tryMap([stop, 2], ...args);
      macro.table(stop, ...args);
    } catch (error) {
      if (!isOurs(error)) throw error;
    }
  }
  program.run();
}

/** Both ways: whole, as a model reads it, and streamed, as `mexec sweep` does. */
async function readTable(text) {
  const table = new Table(readCsv(text, { columnCount: 2 }));
  for (let row = 0; row < table.height; row++) {
    for (let column = 0; column < table.width; column++) table.value(row, column);
  }
  const decimal = pick([undefined, "point", "comma"]);
  for await (const _ of streamColumns([Buffer.from(text)], [["rate"], ["sum"]].slice(below(2)), { decimal }));
}

function runFormula(text) {
  const compiled = formula(text);
  const valuesOf = (make) => Object.fromEntries(compiled.names.map((name) => [name, make()]));
  compiled(valuesOf(() => pick([0, 3, -0.5])));
  compiled.map(valuesOf(() => [1, 2.5]));
}

function runModel(source) {
  const readFile = (path) => {
    const table = samples.find((sample) => basename(sample.path) === path)?.text ?? "1 2 3";
    return below(3) === 0 ? mutate(table, table) : table;
  };
  compileModel(source).run({ runLength: 30, maxSteps: 200_000, maxEntities: 2000, readFile });
}

/** An editor asks about a text whether or not it compiles. */
const withEditor = (language, run) => (text) => {
  const document = openDocument(language, text);
  document.highlights();
  document.outline();
  for (const ask of ["explain", "complete", "signature"]) document[ask](below(text.length + 1));
  run(text);
};

const kinds = {
  ".hmd": withEditor("macro", runMacros),
  ".formula": runFormula,
  ".sim": withEditor("model", runModel),
  ".txt": runModel,
  ".csv": readTable,
};
const formulas = [
  "=ROUND_DECIMAL(price * (1 + 19%), 2) + max(kg, 5)",
  "IF(a <> 0, sum(1 / i ^ 2 for i = 1 to 20), -b ^ 2) + mod(a, 7)",
  "price * rate / 12 / (1 - (1 + rate / 12) ^ (0 - count)) >= sqrt(PI * e)",
];
const samples = ["examples", "fixtures"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => Object.hasOwn(kinds, extname(path)) && !path.includes("node_modules"))
  .map((path) => ({ path, extension: extname(path), text: readFileSync(path, "utf8") }))
  .concat(formulas.map((text) => ({ path: "", extension: ".formula", text })));

const oddities = [
  ...'()[]{},:;"#$&@%*-=/\\\t\n\r\u00a0\u2212\ud800',
  "/*",
  "<=",
  "==",
  "[]",
  "[0]",
  "\nvar x = 1, y\n",
  "\nx, y = y, x\n",
  "0",
  "-1",
  "1e308",
  "1e-320",
  "0.5",
  "99999999999",
  "inf",
  "__proto__",
];
const wordsOf = (text) => text.split(/(?<=\W)|(?=\W)/);

function mutate(text, donor) {
  const byLine = below(4) === 0;
  const split = byLine ? (whole) => whole.split(/(?<=\n)/) : wordsOf;
  const parts = split(text);
  const at = below(parts.length);
  const edits = [
    () => parts.splice(at, 1 + below(3)),
    () => parts.splice(at, below(2), pick(split(donor))),
    () => parts.splice(at, below(2), pick(parts)),
    () => parts.splice(at, below(2), pick(oddities)),
    () =>
      parts.splice(
        at,
        0,
        parts
          .slice(at, at + 1 + below(4))
          .join("")
          .repeat(pick([1, 1, 2, 300, 5000])),
      ),
    // These two keep the text well formed more often, and so reach the later stages.
    () => replaceLike(/^\d+$/, () => pick(["0", "1", "2", "3", "200", "1000000", "1e308", "0.5", "(0-1)"])),
    () => replaceLike(/^\p{L}/u, () => pick(parts.filter((part) => /^\p{L}/u.test(part)))),
  ];
  function replaceLike(pattern, replacement) {
    const index = parts.findIndex((part, position) => position >= at && pattern.test(part));
    if (index >= 0) parts[index] = replacement();
  }
  pick(edits)();
  return parts.join("");
}

const isOurs = (error) =>
  [CompileError, SimulationError, SettingError, TableError].some((kind) => error instanceof kind) ||
  error?.name === "MacroError";
const extensions = [...new Set(samples.map(({ extension }) => extension))];
const counts = Object.fromEntries(extensions.map((extension) => [extension, { tried: 0, compiled: 0 }]));
const findings = new Set();
let folder;

for (const end = Date.now() + 1000 * seconds; Date.now() < end; ) {
  const extension = pick(extensions);
  const alike = samples.filter((sample) => sample.extension === extension);
  let { text } = pick(alike);
  for (let edits = 1 + below(3); edits > 0 && text.length < 100_000; edits--) text = mutate(text, pick(alike).text);
  counts[extension].tried++;
  try {
    await runInNewContext("run(text)", { run: kinds[extension], text }, { timeout, displayErrors: false });
    counts[extension].compiled++;
  } catch (error) {
    if (!(error instanceof CompileError || error instanceof TableError)) counts[extension].compiled++;
    const kind = `${extension} ${String(error?.stack ?? error)
      .split("\n")
      .slice(0, 2)
      .join(" ")}`;
    if (isOurs(error) || findings.has(kind)) continue;
    findings.add(kind);
    folder ??= mkdtempSync(join(tmpdir(), "mexec-fuzz-"));
    const path = join(folder, `${findings.size}${extension}`);
    writeFileSync(path, text);
    console.log(`${path}: ${kind}`);
  }
}
console.table(counts);
process.exitCode = findings.size > 0 ? 1 : 0;
