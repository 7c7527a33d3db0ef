// `mexec simulate` as a whole process: a short study against the release, and a long one on one thread and on two.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { loadRelease, loadWorkingTree } from "../compare/release.js";
import { figure, printTable, race, times } from "./measure.js";

// Extra certificates would add the same long wait to every process.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const cwd = join(import.meta.dirname, "../..");

function simulating({ command }, ...flags) {
  const args = [command, "simulate", "examples/job-shop.sim", ...flags];
  return () => execFileSync(process.execPath, args, { cwd, env, stdio: "pipe", maxBuffer: Infinity, encoding: "utf8" });
}

export async function benchCommand() {
  const [release, now] = [await loadRelease(), await loadWorkingTree()];
  const short = race(
    { release: simulating(release, "--replications", "20"), now: simulating(now, "--replications", "20") },
    { warmup: false, rounds: 10 },
  );

  const outputs = new Set();
  const onThreads = (count) => () => outputs.add(simulating(now, "--replications", "10000", "--threads", count)());
  const long = race({ one: onThreads("1"), two: onThreads("2") }, { warmup: false, rounds: 3 });
  if (outputs.size > 1) throw new Error("The output depends on the number of threads.");

  const milliseconds = (time) => `${figure(time)} ms`;
  printTable(
    "`mexec simulate examples/job-shop.sim`",
    ["Replications", "Time", "Against", "Time", "Ratio"],
    [
      ["20", milliseconds(short.now), "the release", milliseconds(short.release), times(short.now / short.release)],
      [
        "10,000 on two threads",
        milliseconds(long.two),
        "one thread",
        milliseconds(long.one),
        times(long.one / long.two),
      ],
    ],
  );
}
