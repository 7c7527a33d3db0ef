import * as js from "../../js/builders.js";
import { Scope } from "../../js/scope.js";
import type { SourceFile } from "../../source/source-file.js";
import type { Helper, Slot, Takes } from "../ir.js";
import * as runtime from "../runtime/index.js";
import type { SourcePlace } from "../runtime/plant/simulation.js";
import { describePass, outermostUse, type Place } from "../syntax/token.js";

/** The identifiers that mean the same throughout generated code. */
export const fixed = {
  sim: js.id("sim"),
  task: js.id("task"),
  depth: js.id("depth"),
  parameters: js.id("parameters"),
  state: js.id("state"),
  dispatch: js.id("dispatch"),
  locals: js.id("locals"),
} as const;

/** An expression for each parameter of a helper. */
export type CodeFor<Types> = { [Index in keyof Types]: js.Expression } & js.Expression[];

/** Hands out what generated code refers to: identifiers for slots, helpers of the runtime, and site numbers. */
export class Names {
  readonly helpers = new Map<Helper, js.Identifier>();
  /** Site 0 is the start of the file. */
  readonly sites: SourcePlace[] = [[1, 1]];
  readonly #file: SourceFile;
  readonly #scope = new Scope();
  readonly #identifiers = new Map<Slot, js.Identifier>();
  readonly #ofSlots = new Set<js.Identifier>();
  readonly #siteNumbers = new Map<Place, number>();

  constructor(file: SourceFile) {
    this.#file = file;
    for (const name of [...Object.keys(fixed), ...Object.keys(runtime)]) this.#scope.fresh(name);
  }

  of(slot: Slot): js.Identifier {
    const known = this.#identifiers.get(slot);
    if (known) return known;
    const identifier = this.#scope.fresh(slot.stem);
    this.#identifiers.set(slot, identifier);
    this.#ofSlots.add(identifier);
    return identifier;
  }

  isSlot(identifier: js.Identifier): boolean {
    return this.#ofSlots.has(identifier);
  }

  /** The names of the slots met so far. */
  handedOut(): Set<string> {
    return new Set(Array.from(this.#ofSlots, ({ name }) => name));
  }

  helper(helper: Helper): js.Identifier {
    if (!this.helpers.has(helper)) this.helpers.set(helper, js.id(helper));
    return this.helpers.get(helper) as js.Identifier;
  }

  call<Name extends Helper>(helper: Name, args: CodeFor<Takes<Name>>): js.Expression {
    return js.call(this.helper(helper), args);
  }

  site(place: Place): js.Expression {
    const number = this.#siteNumbers.get(place) ?? this.sites.push(this.#locate(place)) - 1;
    this.#siteNumbers.set(place, number);
    return js.literal(number);
  }

  #locate(place: Place): SourcePlace {
    const { line, column } = this.#file.locate(outermostUse(place).start);
    const pass = describePass(place);
    if (!place.expansion) return pass ? [line, column, pass] : [line, column];
    const inner = this.#file.locate(place.start);
    const inText = `in the text of ${place.expansion.macro} at ${inner.line}:${inner.column}`;
    return [line, column, pass ? `${inText}, ${pass}` : inText];
  }
}
