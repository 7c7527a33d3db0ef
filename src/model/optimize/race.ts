// Picks the best of some candidates by spending replications only on those that might still be it: a race (Maron and
// Moore), with paired tests. Where the budget cannot carry them all, the weaker go, as in successive halving.
import { log2 } from "../../math/index.js";
import type { Logbook, Steps } from "./logbook.js";
import { estimatorOf, rank, type Sample } from "./sample.js";

/** High, since each candidate is tested again and again. */
const confidence = 0.99;
/** A candidate that cannot be better by this share of the objective is not worth more replications. */
const indifference = 0.001;
const growth = 1.5;

/** Stops spending at `limit`. Undefined if every entrant faults. */
export function* race(logbook: Logbook, entrants: readonly Sample[], limit: number): Steps<Sample | undefined> {
  let field = entrants;
  let safest: Sample | undefined;
  /** Those that were dropped for being worse than another. They return should that one's feasibility come into doubt. */
  let beaten: { readonly loser: Sample; readonly victor: Sample }[] = [];
  for (;;) {
    const doubted = new Set(
      field.filter((sample) => sample.fault !== undefined || !sample.isClearlyFeasible(confidence)),
    );
    const ranked = rank([...field, ...beaten.flatMap(({ loser, victor }) => (doubted.has(victor) ? loser : []))]);
    beaten = beaten.filter(({ victor }) => !doubted.has(victor));
    const possible = ranked.filter((sample) => sample.isClearlyFeasible(confidence) !== false);
    const standard = possible.find((sample) => sample.isClearlyFeasible(confidence));
    safest = standard ?? safest;
    const losers = new Set(
      possible.filter((sample) => standard && sample !== standard && !mightBeat(sample, standard)),
    );
    for (const loser of losers) beaten.push({ loser, victor: standard as Sample });
    field = possible.filter((sample) => !losers.has(sample));

    const isDecided = field.length === (standard ? 1 : 0);
    const count = Math.ceil(growth * field.reduce((least, sample) => Math.min(least, sample.count), Infinity));
    const kept = isDecided ? [] : affordable(field, count, limit - logbook.spent);
    if (kept.length === 0) {
      const [winner] = rank([...field, ...(safest ? [safest] : [])]);
      // What the budget could not carry is better than nothing, should all that it did carry have dropped out.
      return winner?.violation === 0 ? winner : rank(entrants)[0];
    }
    yield* logbook.extend(kept, count);
    field = kept;
  }
}

function mightBeat(sample: Sample, standard: Sample): boolean {
  return sample.handicap(standard, confidence)[0] < -indifference * Math.abs(estimatorOf(standard.costs).mean);
}

/** The best that can be brought to `count` replications, with enough left to halve them down to one. */
function affordable(ranked: readonly Sample[], count: number, left: number): Sample[] {
  const share = left / Math.max(Math.ceil(log2(ranked.length)), 1);
  let cost = 0;
  return ranked.filter((sample, place) => {
    const needed = Math.max(count - sample.count, 0);
    if (needed > 0 && cost + needed > (place < 2 ? left : share)) return false;
    cost += needed;
    return true;
  });
}
