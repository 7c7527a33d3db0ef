import type { Binding, Bindings } from "../check/elements.js";
import * as ir from "../ir.js";
import type { TextArray } from "../runtime/features/data/indirect.js";
import type { Name } from "../syntax/tree.js";

/** What each kind of name is in the running model. An entity attribute is only its index, and has no slot. */
export interface Held {
  entity: ir.Gives<"addEntityType">;
  location: ir.Gives<"addLocation">;
  resource: ir.Gives<"addResource">;
  variable: ir.Gives<"addVariable">;
  attribute: ir.Gives<"addLocationAttribute">;
  array: ir.Gives<"addArray">;
  distribution: ir.Gives<"addDistribution">;
  table: ir.Gives<"addTable">;
  file: ir.Gives<"addFile">;
  calendar: ir.Gives<"addCalendar">;
  cycle: ir.Gives<"addCycle">;
  network: ir.Gives<"addNetwork">;
  "called downtime": ir.Gives<"addCalledDowntime">;
  subroutine: ir.Takes<"activate">[2];
  local: number;
  argument: number;
  label: never;
}

/** Gives each name of the model its slot, and collects the constants that logic refers to. */
export class Slots {
  /** Constants that depend on nothing, and that all logic shares. They are defined first. */
  readonly first: ir.Statement[] = [];
  /** What comes once the model's data, locations and resources exist. */
  readonly later: ir.Statement[] = [];
  readonly #slots = new Map<Binding | string, ir.Slot<never>>();

  constructor(private readonly bindings: Bindings) {}

  of<Kind extends keyof Held>(binding: Binding & { readonly kind: Kind }): ir.Slot<Held[Kind]> {
    return this.#slot(binding, binding.kind === "called downtime" ? "called" : binding.kind);
  }

  named<Kind extends keyof Held>(name: Name, ...kinds: readonly Kind[]): ir.Slot<Held[Kind]> {
    return this.of<Kind>(this.bindings.known(name, ...kinds));
  }

  ofTexts(array: Binding & { readonly kind: "array" }): ir.Slot<TextArray> {
    return this.#slot(array, "array");
  }

  /** An array of expressions is also a subroutine, from an offset to the value of that cell. */
  formulaOf({ name }: Binding & { readonly kind: "array" }): ir.Slot<Held["subroutine"]> {
    return this.#slot(`formula ${name.key}`, "formula");
  }

  /** The model's one constant for `key`, whose first word is the stem of its name. */
  shared<Type>(key: string, value: ir.Expression<Type>): ir.Slot<Type> {
    const isNew = !this.#slots.has(key);
    const slot: ir.Slot<Type> = this.#slot(key, key.split(" ")[0] as string);
    if (isNew) this.first.push(ir.define(slot, value));
    return slot;
  }

  constant<Type>(stem: string, value: ir.Expression<Type>): ir.Slot<Type> {
    const slot = ir.slot<Type>(stem);
    this.later.push(ir.define(slot, value));
    return slot;
  }

  #slot(key: Binding | string, stem: string): ir.Slot<never> {
    const slot = this.#slots.get(key) ?? ir.slot<never>(stem);
    this.#slots.set(key, slot);
    return slot;
  }
}
