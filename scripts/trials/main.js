// Runs the optimiser with its default budget on problems whose optimum is known, for 20 seeds each, and fails unless
// 18 of them land within 1%. `npm run trials -- inventory` runs only those named.
import { compileModel } from "../../dist/model/index.js";
import { printTable } from "../bench/measure.js";
import { fiveSpeeds, fixedSum, inventory, serviceLevel, shortfall, staffing } from "./problems.js";

const problems = { staffing, serviceLevel, inventory, fiveSpeeds, fixedSum };
const seeds = Array.from({ length: 20 }, (_, index) => 10 * (index + 1));
const [tolerance, required] = [0.01, 18];

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(problems);
if (!names.every((name) => Object.hasOwn(problems, name))) {
  console.error(`The problems are: ${Object.keys(problems).join(", ")}.`);
  process.exit(2);
}

const rows = names.map((name) => {
  const problem = problems[name];
  const model = compileModel(problem.source);
  const results = seeds.map((seed) => model.optimize({ ...problem.options, seed }));
  const misses = results.map(({ best }) => (best ? shortfall(problem, best.parameters) : Number.NaN));
  const hits = misses.filter((miss) => miss <= tolerance).length;
  const covering = results.filter(({ best }) => {
    const [low, high] = best?.objective.interval ?? [];
    return best && low <= problem.value(best.parameters) && problem.value(best.parameters) <= high;
  });
  if (hits < required) process.exitCode = 1;
  const spent = results.reduce((sum, { replications }) => sum + replications, 0) / seeds.length;
  return [problem.name, hits, `${(100 * Math.max(...misses)).toFixed(2)}%`, covering.length, Math.round(spent)];
});
printTable("Of 20 seeds", ["Problem", "Within 1%", "Worst", "Interval holds the truth", "Replications"], rows);
