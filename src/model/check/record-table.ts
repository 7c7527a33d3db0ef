// What the compiler can tell of which process record an entity meets next.
import * as ir from "../ir.js";
import { nextRecord } from "../runtime/plant/records.js";
import type { ProcessDeclaration } from "../syntax/tree.js";
import type { Element, Elements } from "./elements.js";

export interface RecordEntry {
  readonly node: ProcessDeclaration;
  readonly slot: ir.Slot;
  /** Its place among the process and preemption records, from 1. */
  readonly number: number;
  /** None for ALL. */
  readonly entity: Element | undefined;
}

export class RecordTable {
  readonly entries: readonly RecordEntry[];
  readonly #byLocation = new Map<ir.Slot | undefined, RecordEntry[]>();

  constructor(nodes: readonly ProcessDeclaration[], elements: Elements) {
    this.entries = nodes.map((node, index) => ({
      node,
      slot: { stem: "record" },
      number: index + 1,
      entity: node.entity && elements.find(node.entity),
    }));
    for (const { slot } of elements.table("location")) this.#byLocation.set(slot, []);
    for (const entry of this.entries) {
      const { kind, location } = entry.node;
      if (kind === "preemption") continue;
      const lists = location ? [this.#byLocation.get(elements.find(location)?.slot)] : this.#byLocation.values();
      for (const list of lists) list?.push(entry);
    }
  }

  /** The record after `current` for an entity at a location. If its `type` is not known, that must make no difference. */
  next(location: ir.Slot, type: Element | undefined, current?: RecordEntry): ir.Expression | undefined {
    const entries = this.#byLocation.get(location) ?? [];
    const first = entries.find(({ number }) => number > (current?.number ?? 0)) ?? entries[0];
    const found = type ? nextRecord(entries, type, current) : first?.entity ? undefined : first;
    return found && ir.read(found.slot);
  }
}
