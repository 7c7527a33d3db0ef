import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { compile } from "../../dist/index.js";
import { newMacro } from "./latency.js";
import { figure, printTable, race, times } from "./measure.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const macroOf = (clauses) => `macro M\n${clauses}\nend_macro\n`;

let edition = 0;
/** Generates and loads all that the statements call. The number makes each text new to the caches. */
const compiling = (source) => () => compile(source.replaceAll("@EDITION", edition++)).run();
const callingM = (clauses) => compiling(`${macroOf(`$1 + @EDITION\n${clauses}`)}mexec(M, 1, 1)`);
const calledMacro = (index) => `${newMacro("@EDITION").replace("Root", `Root${index}`)}mexec(Root${index}, 5, 27)`;

function running(clauses, run) {
  const { M } = compile(macroOf(clauses)).macros;
  return () => run(M);
}

function mapping(length) {
  const rates = new Float64Array(length).fill(3.7);
  return running("first : 0.5\n$1 * &0 * (1 - &0)", (macro) => macro.map(50, rates));
}

/** The larger size of each, and the work for a size. */
const workloads = [
  ["Compile and run macros", 10_000, (size) => compiling(lines(size, calledMacro))],
  ["Compile clauses", 10_000, (size) => callingM(lines(size, (index) => `+= _1 * ${index} + &0`))],
  ["Compile `nth` clauses", 10_000, (size) => callingM(lines(size, (index) => `nth : ${2 * index + 2}, += _1 * $1`))],
  ["Run iterations", 10_000_000, (size) => running("+= 1 / @1", (macro) => macro(size))],
  [
    "Run levels that carry a value",
    5_000_000,
    (size) => running("last : 0\nrexec : $1 + 1\n+= $1", (macro) => macro(size, 0.5)),
  ],
  ["`map` elements", 1_000_000, mapping],
];

export function benchScaling() {
  const rows = workloads.map(([name, size, work]) => {
    // Ten small runs to a sample, or the fastest sample would be one that the garbage collector happened to miss.
    const runSmall = work(size / 10);
    const tenSmall = () => {
      for (let run = 0; run < 10; run++) runSmall();
    };
    const best = race({ tenSmall, large: work(size) }, { rounds: 3, warmup: false });
    const small = best.tenSmall / 10;
    return [
      `${name}: ${figure(size / 10)} and ${figure(size)}`,
      figure(small),
      figure(best.large),
      times(best.large / small),
    ];
  });
  printTable("Ten times the input", ["Work", "Smaller (ms)", "Larger (ms)", "Ratio"], rows);
}

export function benchMemory() {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const rows = [];
  for (let count = 1; count <= 100_000; count++) {
    compile(newMacro(count + 0.125)).macros.Root(5, 27);
    if (count % 20_000 !== 0) continue;
    collectGarbage();
    const { heapUsed, rss } = process.memoryUsage();
    rows.push([figure(count), figure(heapUsed / 2 ** 20), figure(rss / 2 ** 20)]);
  }
  printTable(
    "Memory over distinct compilations",
    ["Compilations", "Heap after collection (MiB)", "Process (MiB)"],
    rows,
  );
}
