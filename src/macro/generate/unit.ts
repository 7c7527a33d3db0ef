import * as js from "../../js/builders.js";
import type { SourceFile, Span } from "../../source/source-file.js";
import type { CheckedProgram, Definition, Macro } from "../check/program.js";
import type { Settings } from "../options.js";
import type { Site } from "../runtime/faults.js";
import type * as runtime from "../runtime/index.js";

export type Helper = keyof typeof runtime;

/** The functions of one macro are named after its ordinal: `macro3`, `macro3Count`, `macro3Precision`, ... */
export function functionName(macro: Macro, role = ""): js.Identifier {
  return js.id(`macro${macro.ordinal}${role}`);
}

export function definitionName({ kind, ordinal }: Definition): js.Identifier {
  return js.id(`${kind}${ordinal}`);
}

/** What an error names: a macro, a function or a constant. */
export type Owner = Pick<Macro, "name" | "span">;

/** The parameter that tells a routine where it was called. */
export const callerSite = js.id("site");

export function siteOf(macro: Owner | undefined, span: Span, file: SourceFile): Site {
  const { line, column } = file.locate(span.start);
  return { macro: macro?.name ?? "", filename: file.filename, line, column };
}

/** Where a call of a macro leads: to one of its routines, or to the entry that chooses between them. */
export interface Callee {
  readonly macro: Macro;
  readonly role: "Count" | "Precision" | "Nested";
}

/** What the functions of one piece of generated code have in common: what they call, and the places they blame. */
export class Unit {
  readonly helpers = new Set<Helper>();
  /** The functions that its calls of macros and its stored constants lead to, by name. It may be iterated while it grows. */
  readonly callees = new Map<string, Callee | Definition>();
  readonly #sites = new Map<string, js.Identifier>();
  #undeclaredSites: js.Statement[] = [];

  constructor(
    readonly program: CheckedProgram,
    readonly settings: Settings,
  ) {}

  helper(name: Helper): js.Identifier {
    this.helpers.add(name);
    return js.id(name);
  }

  callHelper(name: Helper, args: readonly js.Expression[] = []): js.CallExpression {
    return js.call(this.helper(name), args);
  }

  callee(macro: Macro, role: Callee["role"]): js.Identifier {
    const name = functionName(macro, role);
    this.callees.set(name.name, { macro, role });
    return name;
  }

  definition(definition: Definition): js.Identifier {
    const name = definitionName(definition);
    this.callees.set(name.name, definition);
    return name;
  }

  /** A constant that tells an error where it happened. A statement has no macro. */
  site(macro: Owner | undefined, span: Span): js.Identifier {
    // A clause and the call it starts with begin together, but blame different macros.
    const key = `${span.start} ${macro?.span.start}`;
    const known = this.#sites.get(key);
    if (known) return known;

    const name = js.id(`site${this.#sites.size + 1}`);
    const fields = Object.entries(siteOf(macro, span, this.program.file)).map(([field, value]) => [
      field,
      js.literal(value),
    ]);
    this.#sites.set(key, name);
    this.#undeclaredSites.push(js.declare("const", name, js.object(Object.fromEntries(fields))));
    return name;
  }

  /** `functions`, under the declarations of the sites that they were the first to use. */
  section(functions: readonly js.Statement[]): js.Statement[] {
    const sites = this.#undeclaredSites;
    this.#undeclaredSites = [];
    return [...sites, ...functions];
  }
}
