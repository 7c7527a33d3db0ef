// The rivals of `map` that are not JavaScript. Each is left out where it is not installed.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assertSame } from "./measure.js";

/** The milliseconds of the logistic sweep in C: as a plain loop, and vectorised by hand. */
export function runC(expectedSum) {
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

/** What `array_peers.py` prints, or undefined. A distribution's package is for the system's Python. */
export function runArrayPeer(peer) {
  const python = ["python3", "/usr/bin/python3"].find((each) => spawnSync(each, ["-c", `import ${peer}`]).status === 0);
  if (python) return JSON.parse(execFileSync(python, [join(import.meta.dirname, "array_peers.py"), peer]));
  console.log(`\n${peer} is left out: no python3 here can import it. Debian's package is python3-${peer}.`);
  return undefined;
}
