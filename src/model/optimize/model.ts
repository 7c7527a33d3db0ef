// `model.optimize`: the whole optimisation on the calling thread.

import { checkOptionTypes, type OptionTypes, sharedOptions } from "../runtime/study/check-options.js";
import type { Opener } from "../tables/open.js";
import type { Optimization, OptimizeOptions } from "./interface.js";
import { Optimizer } from "./optimizer.js";
import { type Observation, Problem } from "./problem.js";

// An optimisation shows nothing of its runs, and writes no file.
const { timeline, onOutput, onPrompt, writeFile, ...inherited } = sharedOptions;

const types: OptionTypes<keyof OptimizeOptions> = {
  vary: undefined,
  minimize: "string",
  maximize: "string",
  subjectTo: undefined,
  budget: undefined,
  onProgress: "function",
  signal: "object",
  seed: undefined,
  scenario: undefined,
  ...inherited,
};

export function optimize(open: Opener, options: OptimizeOptions): Optimization {
  checkOptionTypes(options, "optimize", types);
  const { externals, readFile, onProgress, signal } = options;
  const { baseline, variants, tables } = open(options);
  const problem = new Problem(baseline, variants, options);
  const optimizer = new Optimizer(problem);
  const steps = optimizer.steps();
  let step = steps.next();
  while (!step.done) {
    const observations: Observation[] = [];
    for (const trial of step.value) {
      if (!signal?.aborted) observations.push(problem.observe(trial, { externals, readFile, tables }));
    }
    step = steps.next(observations);
    onProgress?.(optimizer.progress);
  }
  return step.value;
}
