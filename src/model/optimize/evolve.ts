// The wide search: differential evolution (Storn and Price), current-to-best, from a Latin hypercube. Every candidate
// gets the same few replications, so among them the objective is a fixed function, free of noise.
import { pow } from "../../math/index.js";
import { within } from "./dimension.js";
import type { Logbook, Steps } from "./logbook.js";
import type { Point, Question } from "./question.js";
import { rank, type Sample } from "./sample.js";

/** Uniform, from 0 up to 1. */
type Random = () => number;

const crossover = 0.9;
/** The share of the population towards which the rest is drawn. */
const eliteShare = 0.25;
const attemptsPerChild = 30;
const maxRepairs = 2000;
/** How many parameters one step of a repair changes, on average. */
const dimensionsPerRepair = 1.5;

export function* evolve(logbook: Logbook, limit: number): Steps<void> {
  const { question, firstCount } = logbook;
  const random = randomFrom(question.plan.settings.seed);
  const size = Math.max(Math.min(Math.round(Math.sqrt(limit / firstCount)), 10 * question.dimensions.length), 2);
  let population: Sample[] = [];
  while (logbook.spent + firstCount <= limit) {
    const ranked = rank(population);
    const isThin = ranked.length < Math.min(size, 4);
    const proposals = isThin
      ? hypercube(question, size, random)
      : ranked.map((parent) => childOf(parent.point, ranked, logbook, random));
    const points = proposals.filter((point) => point !== undefined);
    if (points.every((point) => logbook.has(point))) return;
    const arrivals = yield* logbook.admit(points, limit);
    // A child competes with its parent alone, which keeps the population spread out.
    population = isThin
      ? [...new Set([...ranked, ...arrivals])]
      : ranked.map((parent, index) => {
          const child = arrivals.find(({ point }) => point === proposals[index]);
          return (child && rank([parent, child])[0]) ?? parent;
        });
  }
}

/** A point that is new and allowed, if one turns up. */
function childOf(parent: Point, ranked: readonly Sample[], logbook: Logbook, random: Random): Point | undefined {
  const { dimensions } = logbook.question;
  const pick = (share: number): Point => (ranked[Math.floor(random() * share * ranked.length)] as Sample).point;
  for (let attempt = 0; attempt < attemptsPerChild; attempt++) {
    const [elite, first, second] = [pick(eliteShare), pick(1), pick(1)];
    const weight = 0.4 + 0.5 * random();
    const child = dimensions.map((dimension, index) => {
      const [own = 0, aim = 0, from = 0, to = 0] = [parent, elite, first, second].map((point) => point[index]);
      if (random() > crossover) return own;
      return within(dimension, Math.floor(own + weight * (aim - own + to - from) + random()));
    });
    if (!logbook.has(child) && logbook.question.misfit(child) === 0) return child;
  }
  return undefined;
}

/** Each dimension is cut into `size` stretches, and each stretch gets one point. */
function hypercube(question: Question, size: number, random: Random): (Point | undefined)[] {
  const columns = question.dimensions.map(({ count }) =>
    Array.from({ length: size }, (_, stretch) => ({
      index: Math.floor(((stretch + random()) / size) * count),
      key: random(),
    }))
      .sort((left, right) => left.key - right.key)
      .map(({ index }) => index),
  );
  return Array.from({ length: size }, (_, row) =>
    repaired(
      question,
      columns.map((column) => column[row] as number),
      random,
    ),
  );
}

/** Walks at random, in strides of every size, until the constraints on parameters alone hold. */
function repaired(question: Question, start: Point, random: Random): Point | undefined {
  let [point, misfit] = [start, question.misfit(start)];
  for (let attempt = 0; attempt < maxRepairs && misfit > 0; attempt++) {
    const moved = question.dimensions.map((dimension, index) => {
      const stays = random() * point.length >= dimensionsPerRepair;
      const stride = stays ? 0 : Math.floor(pow(dimension.count, random())) * (random() < 0.5 ? -1 : 1);
      return within(dimension, (point[index] as number) + stride);
    });
    const movedMisfit = question.misfit(moved);
    if (movedMisfit <= misfit) [point, misfit] = [moved, movedMisfit];
  }
  return misfit === 0 ? point : undefined;
}

/** A Weyl sequence through the finaliser of MurmurHash3. It is apart from the model's streams. */
function randomFrom(seed: number): Random {
  let state = Math.imul(seed, 0x2c1b3c6d) + Math.floor(seed / 2 ** 32);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const first = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
    return ((second ^ (second >>> 16)) >>> 0) / 2 ** 32;
  };
}
