import * as js from "../../js/builders.js";
import type { Span } from "../../source/source-file.js";
import type { CheckedProgram, Macro } from "../check/program.js";
import type { Settings } from "../options.js";
import type * as runtime from "../runtime/index.js";

export type Helper = keyof typeof runtime;

/** The functions of one macro are named after its ordinal: `macro3`, `macro3Count`, `macro3Precision`, ... */
export function functionName(macro: Macro, role = ""): js.Identifier {
  return js.id(`macro${macro.ordinal}${role}`);
}

/** What the functions of one piece of generated code have in common: their helpers, and the places they blame. */
export class Unit {
  readonly helpers = new Set<Helper>();
  readonly #sites = new Map<number, js.Identifier>();
  #undeclaredSites: js.Statement[] = [];

  constructor(
    readonly program: CheckedProgram,
    readonly settings: Settings,
  ) {}

  helper(name: Helper): js.Identifier {
    this.helpers.add(name);
    return js.id(name);
  }

  callHelper(name: Helper, args: readonly js.Expression[] = []): js.Expression {
    return js.call(this.helper(name), args);
  }

  /** A constant that tells an error where it happened. */
  site(macro: Macro, span: Span): js.Identifier {
    // A clause and the call it starts with begin together, but blame different macros.
    const key = span.start * (this.program.macros.size + 1) + macro.ordinal;
    const known = this.#sites.get(key);
    if (known) return known;

    const name = js.id(`site${this.#sites.size + 1}`);
    const { file } = this.program;
    const { line, column } = file.locate(span.start);
    const fields = js.object({
      macro: js.literal(macro.name),
      filename: js.literal(file.filename),
      line: js.literal(line),
      column: js.literal(column),
    });
    this.#sites.set(key, name);
    this.#undeclaredSites.push(js.declare("const", name, fields));
    return name;
  }

  /** `functions`, under the declarations of the sites that they were the first to use. */
  section(functions: readonly js.Statement[]): js.Statement[] {
    const sites = this.#undeclaredSites;
    this.#undeclaredSites = [];
    return [...sites, ...functions];
  }
}
