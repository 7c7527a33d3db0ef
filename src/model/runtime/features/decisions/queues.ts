// The queuing rules: in which order the occupants of a unit leave.

import { KeyedLine } from "../../kernel/keyed-line.js";
import { WaitingLine } from "../../kernel/waiting-line.js";
import type { Actor } from "../../plant/actor.js";
import type { Claim } from "../../plant/claims.js";
import { entityOf } from "../../plant/entity.js";
import type { Discipline, Location } from "../../plant/location.js";
import type { ActorKey } from "./decisions.js";

/** First in, first out, or with a `sense` of -1 last in. */
class ByAge implements Discipline {
  readonly line = new WaitingLine<Claim>();

  constructor(readonly sense: 1 | -1) {}

  lineFor(): WaitingLine<Claim> {
    return this.line;
  }

  overtakes(): boolean {
    return this.sense < 0;
  }

  orderOf(age: number): number {
    return this.sense * age;
  }
}

export function queueByAge({ units }: Location, rule: "fifo" | "lifo"): void {
  for (const unit of units) unit.discipline = new ByAge(rule === "fifo" ? 1 : -1);
}

export function queueByType({ units }: Location): void {
  for (const unit of units) {
    const lines: WaitingLine<Claim>[] = [];
    function lineFor(task: Actor): WaitingLine<Claim> {
      const { index } = entityOf(task).type;
      lines[index] ??= new WaitingLine();
      return lines[index];
    }
    unit.discipline = { lineFor, overtakes: () => false, orderOf: (age) => age };
  }
}

export function queueByKey({ units }: Location, key: ActorKey): void {
  for (const unit of units) {
    const line = new KeyedLine<Claim>(({ task }) => key(task));
    unit.discipline = { lineFor: () => line, overtakes: (task, head) => key(task) < head.key, orderOf: (age) => age };
  }
}
