// Programs that the release could run, and all that can be seen of running them.
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { compileFunction } from "node:vm";
import { build as bundle } from "esbuild";
import { outcome } from "./difference.js";

/** The release's own generators, which know only released syntax. */
async function loadGenerators({ folder }) {
  const contents = `
    export { sample, tuple, array, nat } from "fast-check";
    export * from "./test/macro/support/random-macros.ts";
    export * from "./test/model/support/random-models.ts";`;
  const options = { stdin: { contents, resolveDir: folder }, bundle: true, format: "esm", write: false };
  const [{ text }] = (await bundle(options)).outputFiles;
  return import(`data:text/javascript;base64,${Buffer.from(text).toString("base64")}`);
}

function loadModule({ code }) {
  const exports = {};
  compileFunction(code, ["exports"])(exports);
  return exports.default;
}

/** By code, so that a new kind of warning is no difference. */
function byCode(diagnostics) {
  const groups = {};
  for (const diagnostic of diagnostics) groups[diagnostic.code] = [...(groups[diagnostic.code] ?? []), diagnostic];
  return groups;
}

function observeStatements(build, source) {
  const printed = [];
  const run = outcome(() => build.compile(source).run({ onResult: (...result) => printed.push(result) }));
  return { diagnostics: byCode(build.check(source)), run, printed };
}

function observeModel(build, source, options) {
  const messages = [];
  const host = { onOutput: (text, details) => messages.push({ text, ...details }) };
  const run = outcome(() => build.compileModel(source).run({ ...options, ...host }));
  return { diagnostics: byCode(build.checkModel(source)), run, messages };
}

export function exampleCases(release) {
  const observeStudy = (build, source) => ({
    ...observeModel(build, source, { replications: 2, timeline: true }),
    scenarios: outcome(() => (/^scenario /m.test(source) ? build.compileModel(source).compare() : null)),
  });
  const observers = { ".hmd": observeStatements, ".sim": observeStudy, ".txt": observeStudy };
  return ["examples", "fixtures"]
    .flatMap((folder) => readdirSync(join(release.folder, folder), { recursive: true }).map((at) => join(folder, at)))
    .filter((name) => Object.hasOwn(observers, extname(name)) && !name.includes("node_modules"))
    .map((name) => {
      const source = readFileSync(join(release.folder, name));
      return { name, source, observe: (build) => observers[extname(name)](build, source) };
    });
}

const maxIterations = 300;
/** Enough that `map` leaves the paths that it takes for a handful. */
const longMap = 20_000;

function observeMacro(build, source, name, calls) {
  const callAll = (macro, some) => some.map((call) => outcome(() => macro(...call)));
  const bounded = build.compile(source, { maxIterations }).macros[name];
  const boundedCalls = callAll(bounded, calls);
  // Without a budget, the others could run for long.
  const brief = calls.filter((_, index) => boundedCalls[index].error?.code !== "iteration-limit");
  const [stop] = calls[0];
  const elements = calls.filter(([, ...args]) => !outcome(() => bounded(stop, ...args)).error);
  const mixed = calls.filter(([, ...args]) => outcome(() => bounded(stop, ...args)).error?.code !== "iteration-limit");
  const map = (macro, rows, length) => {
    const column = (position) => Float64Array.from({ length }, (_, index) => rows[index % rows.length][position]);
    return rows.length > 0 && outcome(() => macro.map(stop, column(1), column(2)));
  };
  const observe = (macro) => ({
    calls: callAll(macro, brief),
    map: map(macro, mixed, mixed.length),
    longMap: map(macro, elements, longMap),
  });
  return {
    diagnostics: byCode(build.check(source)),
    bounded: boundedCalls,
    trace: outcome(() => [...bounded.trace(...calls[0])]),
    unoptimised: callAll(build.compile(source, { optimize: false }).macros[name], brief),
    live: observe(build.compile(source).macros[name]),
    module: observe(loadModule(build.transpile(source, { format: "cjs", batch: true })).macros[name]),
  };
}

export async function macroCases(release, { count, seed }) {
  const { sample, tuple, array, programs, printProgram, stops, inputs } = await loadGenerators(release);
  const someCalls = array(tuple(stops, inputs, inputs), { minLength: 13, maxLength: 13 });
  return sample(tuple(programs, someCalls), { seed, numRuns: count }).map(([program, calls], index) => {
    const name = `M${program.length - 1}`;
    const source = printProgram(program);
    const spell = (value) => (Object.is(value, -0) ? "-0" : value);
    const notes = calls.map((call, at) => `# call ${at}: ${name}(${call.map(spell).join(", ")})\n`);
    const observe = (build) => observeMacro(build, source, name, calls);
    return { name: `macro-${index}.hmd`, source: source + notes.join(""), observe };
  });
}

/** The random models report to probes through XSUB. What they tell them is compared too. */
function observeProbed(build, source, seed) {
  const probes = [];
  const probe = (name) => [name, (...args) => void probes.push([name, ...args])];
  const externals = Object.fromEntries(["clock", "waited", "units", "places"].map(probe));
  return { probes, ...observeModel(build, source, { seed, externals }) };
}

export async function modelCases(release, { count, seed }) {
  const { sample, tuple, nat, randomShop, randomPlant } = await loadGenerators(release);
  return Object.entries({ shop: randomShop, plant: randomPlant }).flatMap(([kind, models]) =>
    sample(tuple(models, nat()), { seed, numRuns: Math.ceil(count / 2) }).map(([source, runSeed], index) => ({
      name: `${kind}-${index}-seed-${runSeed}.sim`,
      source,
      observe: (build) => observeProbed(build, source, runSeed),
    })),
  );
}
