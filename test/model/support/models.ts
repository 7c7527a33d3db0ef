import { expect } from "vitest";
import { checkModel, compileModel, type RunOptions, SimulationError } from "../../../src/model/index.js";
import { precompile } from "./backends.js";

/** Runs the model live. Unless the options could tell, its standalone module is run too, and must give the same. */
export function run(source: string, options?: RunOptions) {
  const result = compileModel(source, { filename: "test.sim" }).run(options);
  if (isRepeatable(source, options)) expect(precompile(source, { filename: "test.sim" }).run(options)).toEqual(result);
  return result.replications[0];
}

function isRepeatable(source: string, { set, ...options }: RunOptions = {}) {
  const hasCallbacks = Object.values(options).some((value) => ["function", "object"].includes(typeof value));
  return !set && !hasCallbacks && !/sysclock/i.test(source);
}

export function output(source: string, options?: RunOptions) {
  return run(source, options).output;
}

/** A model whose only logic is its initialization. */
export function startingWith(logic: string, declarations = "") {
  return `${declarations}\ninitialization\n${logic}\nend_initialization\n`;
}

export function codes(source: string) {
  return checkModel(source).map(({ code }) => code);
}

/** The code of each diagnostic, with the text that it marks. */
export function marked(source: string) {
  const lines = source.split("\n");
  return checkModel(source).map((it) => [it.code, lines[it.line - 1].slice(it.column - 1, it.endColumn - 1)]);
}

export function fault(source: string, options?: RunOptions) {
  try {
    run(source, options);
  } catch (error) {
    if (error instanceof SimulationError) return error;
    throw error;
  }
  throw new Error("The model ran without a fault.");
}

/** `Say "text"` displays the clock, the entity's type and the text. */
export const say = 'macro Say = DISPLAY CLOCK() $ " " $ ENT(ENTITY()) $ " " $';

/** Entities that each arrive once, run their own logic in a hall of unlimited room, and exit. */
export function jobs(declarations: string, cast: Record<string, [arrival: number, logic: string]>) {
  const parts = Object.entries(cast).map(
    ([name, [arrival, logic]]) => `
      entity ${name}
      arrival ${name} at Hall first ${arrival}
      process ${name} at Hall
        ${logic}
      routing 1
        ${name} to EXIT
      end_process`,
  );
  return [say, "location Hall capacity inf", declarations, ...parts].join("\n");
}

/** Entities that each arrive once and ask for `Press` with a priority. Each works there for its time, and says so. */
export function press(declarations: string, cast: Record<string, [arrival: number, priority: number, logic: string]>) {
  const parts = Object.entries(cast).map(
    ([name, [arrival, priority, logic]]) => `
      entity ${name}
      arrival ${name} at Hall first ${arrival}
      process ${name} at Hall
      routing 1
        ${name} to Press, ${priority}
      end_process
      process ${name} at Press
        ${logic}
        Say "done"
      routing 1
        ${name} to EXIT
      end_process`,
  );
  return [say, "location Hall capacity inf", ...parts, declarations].join("\n");
}

/** A downtime that says when it begins and ends. */
export function downtime(head: string, logic: string, label = "") {
  return `
    downtime ${head}
      DISPLAY CLOCK() $ " down${label}"
      ${logic}
      DISPLAY CLOCK() $ " up${label}"
    end_downtime`;
}
