// `mexec simulate` as a whole process: a short study, and long ones on one thread and on two.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { loadWorkingTree, sideBySide } from "../compare/release.js";
import { figure, printTable, race, times } from "./measure.js";

// Extra certificates would add the same long wait to every process.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const cwd = join(import.meta.dirname, "../..");

function simulating({ command }, ...flags) {
  const args = [command, "simulate", "examples/job-shop.sim", ...flags];
  return () => execFileSync(process.execPath, args, { cwd, env, stdio: "pipe", maxBuffer: Infinity, encoding: "utf8" });
}

function rowsForThreads(build, replications) {
  const outputs = new Set();
  const onThreads = (count) => () =>
    outputs.add(simulating(build, "--replications", String(replications), "--threads", count)());
  const { one, two } = race({ one: onThreads("1"), two: onThreads("2") }, { warmup: false, rounds: 3 });
  if (outputs.size > 1) throw new Error("The output depends on the number of threads.");
  return [
    [figure(replications), 1, figure(one), ""],
    [figure(replications), 2, figure(two), times(one / two)],
  ];
}

export async function benchCommand() {
  const now = await loadWorkingTree();
  const { short } = race({ short: simulating(now, "--replications", "20") }, { warmup: false, rounds: 10 });
  printTable(
    "`mexec simulate examples/job-shop.sim`",
    ["Replications", "Threads", "Time (ms)", "Speed-up"],
    [["20", "default", figure(short), ""], ...rowsForThreads(now, 10_000), ...rowsForThreads(now, 50_000)],
  );
}

export async function benchCommandAgainstRelease() {
  const contenders = await sideBySide((build) => simulating(build, "--replications", "20"));
  const { release, now } = race(contenders, { warmup: false, rounds: 10 });
  printTable(
    "`mexec simulate examples/job-shop.sim --replications 20`",
    ["Release (ms)", "Now (ms)", "Ratio"],
    [[figure(release), figure(now), times(now / release)]],
  );
}
