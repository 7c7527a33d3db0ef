import { compile } from "../../dist/index.js";
import { callerOf, kernels, sourceOf } from "./kernels.js";
import { assertSame, figure, geometricMean, printTable, race, times } from "./measure.js";

function checkedCaller(what, run, kernel, tolerance) {
  const caller = callerOf(run, kernel.scalar);
  const expected = callerOf(kernel.byHand, kernel.scalar)();
  for (const [index, value] of caller().entries())
    assertSame(`${what} on ${kernel.name}`, value, expected[index], tolerance);
  return caller;
}

const compiled = (kernel) => checkedCaller("mexec", compile(sourceOf(kernel)).macros.Kernel, kernel);

export function benchScalar() {
  const rows = kernels.flatMap((kernel) => {
    const { name, byHand, shortCut } = kernel;
    const best = race({
      mexec: compiled(kernel),
      byHand: callerOf(byHand, kernel.scalar),
      ...(shortCut && { shortCut: checkedCaller("The short cut", shortCut.run, kernel) }),
    });
    const row = (label, other) => [label, figure(1000 * best.mexec), figure(1000 * other), times(best.mexec / other)];
    return [row(name, best.byHand), ...(shortCut ? [row(`... by hand, ${shortCut.name}`, best.shortCut)] : [])];
  });
  printTable("Single calls beside hand-written JavaScript", ["Kernel", "mexec (µs)", "By hand (µs)", "Ratio"], rows);
}

export async function benchPeers() {
  const { peers } = await import("./peers.js");
  const expressible = kernels.filter(({ formula }) => formula);
  const ratios = expressible.map((kernel) =>
    peers.map(({ name, ways }) => {
      // A peer may reorder operations, so its last digits may differ.
      const callers = ways(kernel.formula, kernel.scalar.stop).map((run) => checkedCaller(name, run, kernel, 1e-9));
      const { mexec, ...others } = race({ mexec: compiled(kernel), ...callers }, { time: 15 });
      return Math.min(...Object.values(others)) / mexec;
    }),
  );
  const means = peers.map((_, peer) => times(geometricMean(ratios.map((row) => row[peer]))));
  printTable(
    "How many times as long the peers take",
    ["Kernel", ...peers.map(({ name }) => name)],
    [...expressible.map(({ name }, row) => [name, ...ratios[row].map(times)]), ["Geometric mean", ...means]],
  );
}
