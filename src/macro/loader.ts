import * as js from "../js/builders.js";
import { load } from "../js/load.js";
import { print } from "../js/print.js";
import type { CheckedProgram } from "./check/program.js";
import { calleeTable, withCallees } from "./generate/program.js";
import { Unit } from "./generate/unit.js";
import type { Settings } from "./options.js";
import type { Accelerator } from "./origin.js";
import * as runtime from "./runtime/index.js";

const helpers = { ...runtime };

/** Loads the parts of one program. A function that nested calls lead to is generated once, for all of them. */
export class Loader {
  /** By the compiler's names for them. Each part adds those that it was the first to need. */
  readonly #callees: Record<string, unknown> = {};

  constructor(
    readonly program: CheckedProgram,
    readonly settings: Settings,
    readonly accelerator?: Accelerator,
  ) {}

  /** Generates, prints and loads a part, with the helpers and the callees that it turns out to use. */
  load<Loaded>(generate: (unit: Unit) => js.Statement[]): Loaded {
    const unit = new Unit(this.program, this.settings);
    const code = print(js.program(withCallees(generate(unit), unit, (name) => name in this.#callees)));
    const bindings: Record<string, unknown> = Object.fromEntries(
      [...unit.helpers].map((name) => [name, helpers[name]]),
    );
    if (unit.callees.size > 0) bindings[calleeTable.name] = this.#callees;
    return load(code, bindings);
  }
}
