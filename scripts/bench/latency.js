import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { check, compile } from "../../dist/index.js";
import { importSource } from "../source-text.js";
import { assertSame, figure, printTable, race, times } from "./measure.js";

const { countOf } = await importSource('export { countOf } from "./macro/runtime/stops.js";');

// Each start is new, so that neither our cache nor the engine's has seen the text.
export const newMacro = (start) => `macro Root\nfirst : ${start}\n2 * &0 / 3\n+= $1 / (3 * &0 ^ 2)\nend_macro\n`;
const newLoop = (start) =>
  `let x = ${start}; for (let k = 1; k < n; k++) { const old = x; x = 2 * old / 3; x += a / (3 * (old * old)); } return x;`;

/** Many calls to a sample, so that each sample pays its share of garbage collection. */
const callsPerSample = 200;

/** The least time, over new processes, of what is done there for the first time. */
function firstUses(node) {
  const script = `
    const times = [];
    const timed = async (work) => {
      const started = performance.now();
      const result = await work();
      times.push(performance.now() - started);
      return result;
    };
    const { compile } = await timed(() => import("./dist/index.js"));
    await timed(() => compile(${JSON.stringify(newMacro(1))}).macros.Root(5, 27));
    const inputs = new Float64Array(100000).fill(27);
    const sweep = (start) => () => compile(${JSON.stringify(newMacro("START"))}.replace("START", start)).macros.Root.map(40, inputs);
    await timed(sweep(2));
    await timed(sweep(3));
    const again = sweep(3);
    for (let run = 0; run < 5; run++) again();
    await timed(again);
    console.log(JSON.stringify(times));`;
  const samples = Array.from({ length: 8 }, () => JSON.parse(node("--input-type=module", "-e", script)));
  return [
    "Import `mexec`",
    "Compile and call the first macro",
    "Then a `map` of 100,000 by 40, with the first vector kernel",
    "The same, of a second macro",
    "The same, warm",
  ].map((work, step) => [work, figure(Math.min(...samples.map((times) => times[step])))]);
}

export function benchLatency() {
  let start = 1;
  const repeated = (run) => () => {
    for (let call = 0; call < callsPerSample; call++) run();
  };
  const cold = (first) => compile(newMacro(first)).macros.Root(5, 27);
  const bare = (first) => new Function("n", "a", newLoop(first))(5, 27);
  assertSame("The compiled macro", cold(0.5), bare(0.5));
  const cachedSource = newMacro(0.25);
  // What the engine alone spends on our output: the routine, in the function that binds its helpers.
  const routine = /function macro1Count.*?\n}/s.exec(compile(cachedSource).code)[0];
  const loadOnly = (first) =>
    new Function("invalidArgument", "countOf", `"use strict"; return (${routine.replace("0.25", first)});`)(
      null,
      countOf,
    )(null, 5, 27);
  assertSame("The loaded routine", loadOnly(0.5), bare(0.5));
  const compiling = race(
    {
      cold: repeated(() => cold(start++)),
      bare: repeated(() => bare(start++)),
      check: repeated(() => check(newMacro(start++))),
      engine: repeated(() => loadOnly(start++)),
      hit: repeated(() => compile(cachedSource).macros.Root(5, 27)),
    },
    { time: 300 },
  );

  // Extra certificates would add the same long wait to both, and flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const node = (...args) => execFileSync(process.execPath, args, { cwd: join(import.meta.dirname, "../.."), env });
  const starting = race(
    { mexec: () => node("dist/cli/mexec.cjs", "run", "examples/roots.hmd"), node: () => node("-e", "0") },
    { time: 300 },
  );

  const first = firstUses(node);

  const micro = (milliseconds) => `${figure((1000 * milliseconds) / callsPerSample)} µs`;
  const { cold: coldTime, bare: bareTime, hit } = compiling;
  printTable(
    "Compiling and starting",
    ["Work", "Time", "Against", "Time", "Ratio"],
    [
      [
        "Compile and call a new macro, warm",
        micro(coldTime),
        "`new Function` of its loop",
        micro(bareTime),
        times(coldTime / bareTime),
      ],
      ["A cache hit", micro(hit), "a cold compile", micro(coldTime), times(coldTime / hit)],
      [
        "`mexec run`",
        `${figure(starting.mexec)} ms`,
        "`node -e 0`",
        `${figure(starting.node)} ms`,
        times(starting.mexec / starting.node),
      ],
    ],
  );

  printTable("The first time in a process", ["Work", "Time (ms)"], first);

  const { check: front, engine } = compiling;
  const shares = [
    ["Lexing, parsing and checks", front],
    ["The engine compiling our output", engine],
    ["Lowering, passes, ESTree, printing and the cache (the rest)", coldTime - front - engine],
  ];
  printTable(
    "Where a cold compile goes",
    ["Stage", "Time", "In bare `new Function`s"],
    shares.map(([stage, time]) => [stage, micro(time), times(time / bareTime)]),
  );
}
