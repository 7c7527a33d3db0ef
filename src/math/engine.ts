// Whether the engine's function is the same as ours, as Node's are.

type MathFunction = (...operands: number[]) => number;

/** Two correct libraries differ on several arguments in a hundred, so this many leave no doubt. */
const trials = 2000;

const verdicts = /* @__PURE__ */ new Map<MathFunction, boolean>();

/** Compares the two over the sizes that their methods tell apart, once in a process. */
export function isSameFunction(ours: MathFunction, engines: MathFunction): boolean {
  if (!verdicts.has(ours)) verdicts.set(ours, agree(ours, engines));
  return verdicts.get(ours) as boolean;
}

function agree(ours: MathFunction, engines: MathFunction): boolean {
  const sizes = [1, 1, 2, 0.3, 5, 30, 700, 1e-3, 1e5];
  let [x, y] = [1, 1];
  for (let trial = 1; trial <= trials; trial++) {
    if (!Object.is(ours(x, y), engines(x, y))) return false;
    y = x;
    x = (((trial * Math.SQRT2) % 2) - 1) * (sizes[trial % sizes.length] as number);
  }
  return true;
}
