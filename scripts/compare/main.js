// `npm run compare` holds the working tree against the release. `npm run compare -- --help` has the options.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Argument, InvalidArgumentError, program } from "commander";
import { firstDifference } from "./difference.js";
import { exampleCases, macroCases, modelCases } from "./programs.js";
import { latestRelease, loadRelease, loadWorkingTree } from "./release.js";
import { exportCases, flagCases } from "./surface.js";

/** Each part gives cases: a `name`, what to `observe` of a build, and perhaps the `source` of the input. */
const parts = {
  exports: exportCases,
  flags: flagCases,
  examples: exampleCases,
  macros: macroCases,
  models: modelCases,
};

function quantity(text) {
  if (Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must be a number, and not negative.");
}

program
  .name("npm run compare --")
  .description(`Compares the working tree with ${latestRelease}. MEXEC_RELEASE may name another commit, or a build.`)
  .addArgument(new Argument("[parts...]", "all by default").choices(Object.keys(parts)))
  .option("--count <n>", "how many random macros, and how many random models", quantity, 200)
  .option("--seed <n>", "of the random programs", quantity, 1)
  .option("--tolerance <x>", "how far a model's numbers may differ, such as 1e-9", quantity, 0)
  .option("--ignore <pattern>", "paths to leave out, such as 'message$|reason$'", (text) => new RegExp(text))
  .option("--show <n>", "how many differing cases of each part to print and save", quantity, 1)
  .parse();

const options = program.opts();
const [release, workingTree] = await Promise.all([loadRelease(), loadWorkingTree()]);
let savedInputs;

function save({ name, source }) {
  savedInputs ??= mkdtempSync(join(tmpdir(), "mexec-compare-"));
  const path = join(savedInputs, basename(name));
  writeFileSync(path, source);
  return path;
}

for (const part of program.args.length > 0 ? program.args : Object.keys(parts)) {
  const cases = await parts[part](release, options);
  let differing = 0;
  for (const each of cases) {
    const leeway = { ignore: options.ignore, tolerance: /\.(sim|txt)$/.test(each.name) ? options.tolerance : 0 };
    const difference = firstDifference(await each.observe(release), await each.observe(workingTree), leeway);
    if (difference === undefined || ++differing > options.show) continue;
    console.log(`${each.source ? save(each) : each.name} differs at ${difference}`);
  }
  console.log(`${part}: ${cases.length - differing} of ${cases.length} agree`);
  if (differing > 0) process.exitCode = 1;
}
