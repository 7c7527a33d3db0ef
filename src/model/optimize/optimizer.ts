// The course of an optimisation: find candidates, race them, and run the winner again on random numbers that had no
// part in choosing it.
import { backlogIn } from "../run-length/warmup.js";
import { SettingError } from "../runtime/run/errors.js";
import { evolve } from "./evolve.js";
import type { Assessment, Candidate, Optimization, OptimizeProgress } from "./interface.js";
import { Interruption, Logbook, type Steps } from "./logbook.js";
import type { Point, Question } from "./question.js";
import { race } from "./race.js";
import { refine } from "./refine.js";
import { rank, Sample } from "./sample.js";

/** Of the budget less the confirmation: the most that enumerating may take, and where each part of a search ends. */
const shares = { enumeration: 0.6, evolution: 0.4, refinement: 0.85 };
const maxConfirmations = 100;
/** The most points that are looked through for those that meet the constraints on parameters. */
const maxScanned = 200_000;

export class Optimizer {
  readonly question: Question;
  readonly #logbook: Logbook;
  readonly #confirmations: number;
  /** Every allowed point, if they are few enough to try them all. */
  readonly #enumeration: readonly Point[] | undefined;
  #winner: Sample | undefined;
  #confirmation: Sample | undefined;

  constructor(question: Question) {
    const { budget } = question;
    this.question = question;
    this.#confirmations = Math.min(Math.max(Math.floor(budget / 10), 2), maxConfirmations);
    const available = budget - this.#confirmations;
    const least = budget >= 300 ? 5 : budget >= 100 ? 3 : 2;
    this.#enumeration = allowedPoints(question, (shares.enumeration * available) / least);
    // With replications to spare, a rare event is less likely to be missed at the start.
    const roomy = this.#enumeration ? Math.floor(available / 4 / this.#enumeration.length) : 0;
    this.#logbook = new Logbook(question, Math.max(least, Math.min(roomy, 10)));
  }

  *steps(): Steps<Optimization> {
    try {
      yield* this.#explore();
      yield* this.#decide();
      return this.#result(false);
    } catch (thrown) {
      if (!(thrown instanceof Interruption)) throw thrown;
      return this.#result(true);
    }
  }

  get progress(): OptimizeProgress {
    const leader = this.#leader();
    return {
      replications: this.#logbook.spent,
      budget: this.question.budget,
      leader: leader?.violation === 0 ? this.#assess(leader) : null,
    };
  }

  *#explore(): Steps<void> {
    const logbook = this.#logbook;
    const available = this.question.budget - this.#confirmations;
    if (this.#enumeration) {
      yield* logbook.admit(this.#enumeration, available);
    } else {
      yield* evolve(logbook, Math.floor(shares.evolution * available));
      yield* refine(logbook, Math.floor(shares.refinement * available));
    }
    if (logbook.samples.length > 0) return;
    throw new SettingError("no-candidate", "No setting was found that meets the constraints on the parameters.");
  }

  /** A winner that faults on the fresh numbers gives way to the next. */
  *#decide(): Steps<void> {
    const logbook = this.#logbook;
    const { budget, plan } = this.question;
    for (;;) {
      const winner = yield* race(logbook, logbook.samples, budget - this.#confirmations);
      this.#winner = winner;
      const count = Math.min(this.#confirmations, budget - logbook.spent);
      if (!winner || winner.violation > 0 || count < 2) return;
      const seed = plan.settings.seed < Number.MAX_SAFE_INTEGER ? plan.settings.seed + 1 : 0;
      const fresh = new Sample(this.question, winner.point, seed);
      yield* logbook.extend([fresh], count);
      if (fresh.fault === undefined) {
        if (fresh.isObserved) this.#confirmation = fresh;
        return;
      }
      winner.fault = `With seed ${seed}: ${fresh.fault}`;
      this.#winner = undefined;
    }
  }

  /** Until there is a winner, the best of those that have been studied most. */
  #leader(): Sample | undefined {
    if (this.#winner) return this.#winner;
    const ranked = rank(this.#logbook.samples);
    const feasible = ranked.filter(({ violation }) => violation === 0);
    const most = feasible.reduce((largest, { count }) => Math.max(largest, count), 0);
    return feasible.find(({ count }) => 2 * count >= most);
  }

  #assess(sample: Sample): Assessment {
    const { confidence } = this.question;
    const backlog = backlogIn(sample.headcounts);
    return {
      parameters: this.question.parametersAt(sample.point),
      objective: sample.objective(confidence),
      constraints: sample.constraints(confidence),
      ...(sample.warning !== undefined && { warning: sample.warning }),
      ...(backlog && { backlog }),
    };
  }

  #describe(sample: Sample, best: Sample | undefined): Candidate {
    const { confidence } = this.question;
    const { fault } = sample;
    if (fault !== undefined) return { ...this.#assess(sample), status: "failed", difference: null, fault };
    const isPossible = best !== undefined && sample.isClearlyFeasible(confidence) !== false;
    const isTied = isPossible && sample.handicap(best, confidence)[0] <= 0;
    const status = sample === best ? "best" : isTied ? "tied" : sample.violation > 0 ? "infeasible" : "worse";
    const difference = best && sample !== best ? sample.objective(confidence, best) : null;
    return { ...this.#assess(sample), status, difference };
  }

  #result(isInterrupted: boolean): Optimization {
    const { goal, objective, dimensions, budget, confidence, plan } = this.question;
    const { samples, spent } = this.#logbook;
    const leader = this.#leader();
    const best = leader?.violation === 0 ? leader : undefined;
    const listed = new Set([...rank(samples), ...samples.filter(({ fault }) => fault !== undefined)]);
    const order: readonly Candidate["status"][] = ["best", "tied", "worse", "infeasible", "failed"];
    return {
      best: best
        ? { ...this.#assess(this.#confirmation ?? best), confirmationSeed: this.#confirmation?.seed ?? null }
        : null,
      candidates: [...listed]
        .map((sample) => this.#describe(sample, best))
        .sort((left, right) => order.indexOf(left.status) - order.indexOf(right.status)),
      goal,
      objective,
      varied: dimensions.map(({ name, low, high, step, count }) => ({ name, low, high, step, count })),
      method: this.#enumeration ? "enumeration" : "search",
      replications: spent,
      budget,
      isInterrupted,
      timeUnit: plan.definition.timeUnit,
      seed: plan.settings.seed,
      confidence,
    };
  }
}

/** Undefined if there are more than `limit`. */
function allowedPoints(question: Question, limit: number): Point[] | undefined {
  const total = question.dimensions.reduce((product, { count }) => product * count, 1);
  if (total > maxScanned) return undefined;
  const points: Point[] = [];
  for (let number = 0; number < total && points.length <= limit; number++) {
    let rest = number;
    const point = question.dimensions.map(({ count }) => {
      const index = rest % count;
      rest = Math.floor(rest / count);
      return index;
    });
    if (question.misfit(point) === 0) points.push(point);
  }
  return points.length <= limit ? points : undefined;
}
