// Shows that an arrival costs the same in a cycle of any size, what a deadline adds to a wait, what an observation costs,
// and how fast tables are read.
import { compileModel } from "../../dist/model/index.js";
import { cpuSeconds, figure, printTable, times } from "./measure.js";

const count = 500_000;
const rounds = 3;

const hall = (arrivals, logic = "") => `
  entity Call
  location Hall capacity inf
  resource Agent units 10
  ${arrivals}
  process Call at Hall
    ${logic}
  routing 1
    Call to EXIT
  end_process`;
const steady = `arrival Call at Hall every E(1) occurrences ${count}`;
const cycle = (size) => `
  cycle Day poisson
    ${size}, ${size}
  end_cycle
  arrival Call at Hall cycle Day occurrences ${count / size}`;

function leastSeconds(source, options) {
  const model = compileModel(source);
  let least = Infinity;
  for (let seed = 1; seed <= rounds; seed++) {
    const start = cpuSeconds();
    model.run({ seed, ...options });
    least = Math.min(least, cpuSeconds() - start);
  }
  return least;
}

function compare(title, cases) {
  const costs = cases.map(([, source]) => (leastSeconds(source) * 1e9) / count);
  const rows = cases.map(([name], index) => [name, figure(costs[index]), times(costs[index] / costs[0])]);
  printTable(title, ["Model", "Time (ns)", "Against the first"], rows);
}

export function benchDemand() {
  compare("The cost of an arrival", [
    ["Exponential gaps", hall(steady)],
    ["Cycles of 100", hall(cycle(100))],
    ["One cycle of 500,000", hall(cycle(count))],
  ]);
  compare("The cost of a call at a busy centre", [
    ["GET", hall(steady, "GET Agent WAIT E(9) FREE ALL")],
    ["GET with IN", hall(steady, "GET Agent IN 1000 WAIT E(9) FREE ALL")],
  ]);
  const timed = (statement) => hall(steady, `REAL came = CLOCK() WAIT E(9) ${statement}`);
  const observation = 'OBSERVE "Stay", CLOCK() - came';
  compare("The cost of a call whose stay is recorded", [
    ["LOG", timed('LOG "Stay", came')],
    ["OBSERVE", timed(observation)],
    ["OBSERVE with AT, in 1,000 periods", `period ${count / 1000}${timed(`${observation} AT came`)}`],
    ["Not recorded", timed("")],
  ]);
  const orders = Array.from({ length: 100_000 }, (_, row) => `Call,Hall,1,${row}.5\n`).join("");
  const source = hall('file Orders arrivals "orders.csv"');
  const seconds = (replications) => {
    // Another title each time, so that the file is read anew.
    const text = `Orders${"!".repeat(replications)}\nEntity,Location,Quantity,First\n${orders}`;
    const start = cpuSeconds();
    compileModel(source).run({ replications, readFile: () => text });
    return figure(cpuSeconds() - start);
  };
  printTable(
    "A file of 100,000 arrivals",
    ["Replications", "Time (s)"],
    [1, 5].map((replications) => [replications, seconds(replications)]),
  );
}
