// The close search: a pattern search (Hooke and Jeeves; Torczon) in which each poll is a race. The wide search finds
// the best for a few replications, and this walks from there to the best for many.
import { within } from "./dimension.js";
import type { Logbook, Steps } from "./logbook.js";
import type { Point, Question } from "./question.js";
import { race } from "./race.js";
import { rank, type Sample } from "./sample.js";

/** The first stride, as a share of each range. */
const firstStride = 1 / 16;
/** Each poll may spend this share of what is left. */
const pollShare = 1 / 4;
const maxPairMoves = 40;
/** The most that another parameter gives way in a trade, in tenths of its step. */
const maxConcession = 200;

export function* refine(logbook: Logbook, limit: number): Steps<void> {
  const { question } = logbook;
  const pollLimit = (): number => logbook.spent + Math.floor(pollShare * (limit - logbook.spent));
  let centre = yield* race(logbook, logbook.samples, pollLimit());
  const visited = new Set([centre]);
  let stride = firstStride;
  while (centre && logbook.spent + logbook.firstCount <= limit) {
    const steps = question.dimensions.map(({ count }) => Math.max(Math.round(stride * count), 1));
    let winner: Sample | undefined = centre;
    for (const moves of [singleMoves(steps), trades(question, centre.point, steps), pairMoves(steps, visited.size)]) {
      const neighbours: Sample[] = yield* logbook.admit(reachable(question, centre.point, moves), limit);
      if (neighbours.length === 0) continue;
      winner = (yield* race(logbook, [centre, ...neighbours], pollLimit())) ?? rank(logbook.samples)[0];
      if (winner !== centre) break;
    }
    if (visited.has(winner)) {
      if (steps.every((step) => step === 1)) return;
      stride /= 2;
    }
    visited.add(winner);
    centre = winner;
  }
}

function singleMoves(steps: readonly number[]): Point[] {
  return steps.flatMap((step, dimension) =>
    [step, -step].map((move) => steps.map((_, other) => (other === dimension ? move : 0))),
  );
}

/** A step that the constraints on parameters rule out, with the least change of another parameter that allows it. */
function trades(question: Question, centre: Point, steps: readonly number[]): Point[] {
  const isAllowed = (move: Point): boolean => question.misfit(moved(question, centre, move)) === 0;
  const barred = singleMoves(steps).filter((move) => !isAllowed(move));
  const found = barred.flatMap((move) =>
    singleMoves(steps.map((step, dimension) => (move[dimension] === 0 ? Math.ceil(step / 10) : 0))).flatMap((unit) => {
      for (let count = 1; count <= maxConcession; count++) {
        const trade = move.map((step, dimension) => step + count * (unit[dimension] as number));
        if (isAllowed(trade)) return [trade];
      }
      return [];
    }),
  );
  return found.filter((_, index) => index % Math.ceil(found.length / maxPairMoves) === 0);
}

/** Along a ridge or a constraint, no parameter can change alone. If there are too many pairs, they take turns. */
function pairMoves(steps: readonly number[], turn: number): Point[] {
  const singles = singleMoves(steps);
  const pairs = singles.flatMap((first, index) =>
    singles
      .slice(2 * Math.floor(index / 2) + 2)
      .map((second) => first.map((move, dimension) => move + (second[dimension] as number))),
  );
  const period = Math.ceil(pairs.length / maxPairMoves);
  return pairs.filter((_, index) => (Math.floor(index / 4) + turn) % period === 0);
}

function reachable(question: Question, centre: Point, moves: readonly Point[]): Point[] {
  return moves
    .map((move) => moved(question, centre, move))
    .filter((point) => point.join() !== centre.join() && question.misfit(point) === 0);
}

/** It stops at the ends of the ranges. */
function moved({ dimensions }: Question, centre: Point, move: Point): Point {
  return dimensions.map((dimension, index) => within(dimension, (centre[index] as number) + (move[index] as number)));
}
