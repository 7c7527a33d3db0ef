// Whether the engine's function is the same as ours, as Node's are.
import { powerOfTwo } from "./primitives.js";

type MathFunction = (...operands: number[]) => number;

/** Libraries with different methods differ on several arguments in a hundred. */
const trials = 4000;

const verdicts = /* @__PURE__ */ new Map<MathFunction, boolean>();

/** Compares the two over the sizes that their methods tell apart, once in a process. */
export function isSameFunction(ours: MathFunction, engines: MathFunction): boolean {
  if (!verdicts.has(ours)) verdicts.set(ours, agree(ours, engines));
  return verdicts.get(ours) as boolean;
}

function agree(ours: MathFunction, engines: MathFunction): boolean {
  let [x, y] = [1, 1];
  for (let trial = 1; trial <= trials; trial++) {
    if (!Object.is(ours(x, y), engines(x, y))) return false;
    y = x;
    x = probe(trial);
  }
  return true;
}

/** Later versions of fdlibm differ from ours only for tiny arguments, or beside a multiple of pi / 2, so half are such. */
function probe(trial: number): number {
  const share = ((trial * Math.SQRT2) % 2) - 1;
  const step = trial >> 2;
  switch (trial % 4) {
    case 0:
      return share * powerOfTwo((step % 131) - 64);
    case 1:
      return (Math.PI / 2) * (1 + (step % 7) * (step % 11)) * (1 + share * powerOfTwo(-16 - (step % 37)));
    default:
      return share * powerOfTwo((step % 11) - 1);
  }
}
