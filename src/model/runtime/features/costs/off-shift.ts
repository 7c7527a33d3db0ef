// An entity that the end of a shift or a break has displaced goes on accruing its location's rate. This stops that, or
// else warns where it comes to much.
import { Level } from "../../kernel/level.js";
import { numberText } from "../../kernel/numbers.js";
import type { RunWarning } from "../../kernel/settings.js";
import { type Entity, entityOf } from "../../plant/entity.js";
import { listenToChanges } from "../../plant/hooks.js";
import type { Location, LocationUnit } from "../../plant/location.js";
import type { Simulation } from "../../plant/simulation.js";
import { sumOf } from "../../results/collect.js";
import type { Figures } from "../../results/figures.js";
import { type Ledger, Period } from "../../results/period.js";
import { contestOver } from "../preemption/contest.js";
import { Absence } from "../shifts/absence.js";
import { type Account, costOver } from "./books.js";
import { Costs } from "./costs.js";

/** `review` hears of a unit after each event in which it has gone down or come back. */
function followAbsences(
  sim: Simulation,
  locations: readonly Location[],
  review: (unit: LocationUnit, isAbsent: boolean, displaced: Entity[]) => void,
): void {
  const followed = new Set<LocationUnit | undefined>(locations.flatMap(({ units, contest }) => (contest ? units : [])));
  const changed = new Set<LocationUnit>();
  function reviewChanged(): void {
    for (const unit of changed) {
      const { outages, displaced } = contestOver(unit);
      const isAbsent = outages.some((outage) => outage instanceof Absence);
      const entities: Entity[] = [];
      for (let ticket = displaced.first; ticket; ticket = ticket.behind) entities.push(entityOf(ticket.item));
      review(unit, isAbsent, entities);
    }
    changed.clear();
  }
  listenToChanges(sim, (kind, subject) => {
    if (kind === "service" && followed.has(subject)) changed.add(subject);
    else if (kind === "settle" && changed.size > 0) reviewChanged();
  });
}

/** `skip_off_shift_costs`. It follows `keepCosts`. */
export function skipOffShiftCosts(sim: Simulation, locations: readonly Location[]): void {
  const costs = sim.part(Costs);
  followAbsences(sim, locations, (_, isAbsent, displaced) => {
    for (const entity of displaced) costs.open(entity).isDisplaced = !isAbsent;
    // The costs have heard of this event's end already, so they must read these accounts again.
    costs.hear("settle", undefined);
  });
}

/** Up to this share of a location's cost may arise while it is absent, without a warning. */
const toleratedShare = 0.1;

class OffShiftLedger implements Ledger {
  /** What each unit is being charged while it is absent. */
  readonly #rates = new Map<LocationUnit, Level>();
  readonly #warning: RunWarning = { code: "off-shift-cost", message: "" };

  constructor(
    readonly sim: Simulation,
    readonly locations: readonly Location[],
  ) {
    followAbsences(sim, locations, (unit, isAbsent, displaced) => {
      const rate = this.#rates.get(unit) ?? new Level();
      this.#rates.set(unit, rate);
      rate.set(isAbsent ? sumOf(displaced, ({ account }) => (account as Account).operationRate) : 0, sim.clock);
    });
  }

  restart(): void {
    for (const rate of this.#rates.values()) rate.restart(this.sim.clock);
  }

  /** Each report takes back the warning of the one before, so only that of the final figures stands. */
  report(figures: Figures): void {
    const { warnings, clock } = this.sim;
    if (warnings.includes(this.#warning)) warnings.splice(warnings.indexOf(this.#warning), 1);
    const lines = this.locations.flatMap(({ name, units }) => {
      const total = figures.locations[name]?.costs?.total ?? 0;
      const part = sumOf(units, (unit) => costOver(this.#rates.get(unit)?.area(clock) ?? 0, 1));
      return Math.abs(part) > toleratedShare * Math.abs(total)
        ? `  ${name}: ${roundedText(part)} of ${roundedText(total)}`
        : [];
    });
    if (lines.length === 0) return;
    const heading =
      "Over a tenth of a location's cost arose off shift or on break, for work that stood interrupted. " +
      "Declare `skip_off_shift_costs` to leave that out.";
    this.#warning.message = [heading, ...lines].join("\n");
    warnings.push(this.#warning);
  }
}

function roundedText(cost: number): string {
  return numberText(Math.round(cost * 100) / 100);
}

/** For the locations that have a rate and a shift. It follows `keepCosts`. */
export function watchOffShiftCosts(sim: Simulation, locations: readonly Location[]): void {
  sim.part(Period).ledgers.push(new OffShiftLedger(sim, locations));
}
