import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "../../dist/index.js";
import { callerOf, kernels, sourceOf } from "./kernels.js";
import { against, assertSame, figure, printTable, race, times } from "./measure.js";

/** Times `map` beside a loop that calls `other` for each element. */
function raceMap(kernel, other) {
  const macro = compile(sourceOf(kernel)).macros.Kernel;
  const map = () => macro.map(kernel.batch.stop, ...kernel.batch.columns);
  const loop = callerOf(other ?? macro, kernel.batch);
  const expected = loop();
  for (const [index, value] of map().entries()) assertSame(`map of ${kernel.name}`, value, expected[index]);
  return { ...race({ map, loop }), sum: expected.reduce((sum, value) => sum + value) };
}

export function benchBatch() {
  const rows = kernels.map((kernel) => {
    const { map, loop } = raceMap(kernel);
    return [kernel.name, figure(map), figure(loop), against(loop / map, { atLeast: 1 })];
  });
  printTable(
    "`map` beside calling the macro in a loop",
    ["Kernel", "map (ms)", "Loop (ms)", "Speed-up (at least 1x)"],
    rows,
  );

  const logistic = kernels.find(({ name }) => name === "logistic map");
  const { map, loop, sum } = raceMap(logistic, logistic.byHand);
  const [plain, vectorised] = runC(sum);
  printTable(
    "The logistic map, 100,000 inputs by 200 iterations",
    ["Contender", "Time (ms)", "Times as long as map (at least 3.5x)"],
    [
      ["map", figure(map), ""],
      ["A scalar loop in JavaScript", figure(loop), against(loop / map, { atLeast: 3.5 })],
      ...(plain ? [["The same loop in C, -O3", figure(plain), against(plain / map, { atLeast: 3.5 })]] : []),
      ...(vectorised
        ? [["C vectorised by hand (the machine's limit; no target)", figure(vectorised), times(vectorised / map)]]
        : []),
    ],
  );
}

function runC(expectedSum) {
  if (spawnSync("cc", ["--version"]).error) {
    console.log("\nThere is no C compiler (cc), so C is left out.");
    return [];
  }
  const folder = mkdtempSync(join(tmpdir(), "mexec-bench-"));
  try {
    const program = join(folder, "logistic");
    return [[], ["-DVECTORISED", "-march=native"]].map((flags) => {
      execFileSync("cc", [
        "-O3",
        "-ffp-contract=off",
        ...flags,
        "-o",
        program,
        join(import.meta.dirname, "logistic.c"),
      ]);
      const [milliseconds, sum] = execFileSync(program, { encoding: "utf8" }).split(" ").map(Number);
      assertSame("C", sum, expectedSum);
      return milliseconds;
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
