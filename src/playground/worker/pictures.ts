// The numbers for the heat map, the orbit diagram and the phase plot.
import { isMacroError, reasonAt } from "../../macro/runtime/batch.js";
import type { Table } from "../../macro/runtime/sequences.js";
import type { Extent } from "../../plot/scale.js";
import { formatNumber } from "../../source/wording.js";
import { type Job, limits, type Quantity } from "../protocol.js";
import { evaluate, evaluateRange, evaluateWhole, nameOf, prepareCall } from "./fields.js";
import { inChunks } from "./replies.js";

/** Cells of the finest grid along the side of a cell of each grid. */
const coarseness = [24, 6, 1];

export const heat: Job<"heat"> = (request, send) => {
  // A map may be full of points that never settle, and by default each would take a hundred million iterations.
  const isToPrecision = !Number.isInteger(evaluate(request.stop, "The stop"));
  const { macro, stop, args } = prepareCall(request, isToPrecision ? limits.heatIterations : undefined);
  const [x, y] = [evaluateRange(request.x, "range", request.columns), evaluateRange(request.y, "range", request.rows)];

  for (const size of coarseness) {
    const grid = { x, y, columns: Math.ceil(request.columns / size), rows: Math.ceil(request.rows / size) };
    const values = new Float64Array(grid.columns * grid.rows);
    let failures = 0;
    let firstFailure: string | undefined;
    const compute = (start: number, end: number): void => {
      const cells = new Float64Array(end - start);
      const xs = cells.map((_, index) => middleOf((start + index) % grid.columns, grid.columns, x));
      const ys = cells.map((_, index) =>
        middleOf(grid.rows - 1 - Math.floor((start + index) / grid.columns), grid.rows, y),
      );
      const { results, errors, failed } = macro.tryMap(
        stop,
        ...args.with(request.x.position - 1, xs).with(request.y.position - 1, ys),
      );
      values.set(results, start);
      failures += failed;
      const [error] = errors;
      if (!error) return;
      const place = (position: number, inputs: Float64Array): string =>
        `${nameOf(macro, position)} = ${formatNumber(inputs[error.element] as number)}`;
      firstFailure ??= reasonAt(error, `at ${place(request.x.position, xs)}, ${place(request.y.position, ys)}`);
    };
    inChunks(values.length, compute, (start, end) =>
      send({ grid, start, values: values.slice(start, end), isFinest: size === 1, failures, firstFailure }),
    );
  }
};

function middleOf(cell: number, cells: number, [low, high]: Extent): number {
  return low + ((high - low) * (cell + 0.5)) / cells;
}

export const orbit: Job<"orbit"> = (request, send) => {
  const { macro, args } = prepareCall(request);
  const { columns, swept, quantity } = request;
  const extent = evaluateRange(swept, "range", columns);
  const iterations = evaluateWhole(request.iterations, "The number of iterations", 1, limits.orbitIterations);
  const last = evaluateWhole(request.last, "The number of last states", 1, limits.orbitStates);
  let [x, y]: [number[], number[]] = [[], []];
  let failures = 0;
  let firstFailure: string | undefined;

  function follow(input: number): void {
    try {
      const table = macro.table(iterations, ...args.with(swept.position - 1, input));
      for (const value of columnOf(table, quantity).subarray(-last)) {
        x.push(input);
        y.push(value);
      }
    } catch (error) {
      if (!isMacroError(error)) throw error;
      failures++;
      firstFailure ??= `${error.reason} (at ${nameOf(macro, swept.position)} = ${formatNumber(input)})`;
    }
  }
  inChunks(
    columns,
    (start, end) => {
      for (let column = start; column < end; column++) follow(middleOf(column, columns, extent));
    },
    (_start, end) => {
      send({ extent, x: Float64Array.from(x), y: Float64Array.from(y), share: end / columns, failures, firstFailure });
      [x, y] = [[], []];
    },
  );
};

export const phase: Job<"phase"> = (request, send) => {
  const { macro, stop, args } = prepareCall(request);
  const table = macro.table(stop, ...args);
  // The first state has none before it.
  const first = request.x === "&0" || request.y === "&0" ? 1 : 0;
  const shown = (quantity: Quantity): Float64Array =>
    columnOf(table, quantity).slice(first, first + limits.phasePoints);
  send({ x: shown(request.x), y: shown(request.y), total: Math.max(0, table.state.length - first) });
};

function columnOf({ state, variables }: Table, quantity: Quantity): Float64Array {
  if (quantity === "@0") return state.map((_, index) => index + 1);
  if (quantity === "&0") return state.map((_, index) => state[index - 1] ?? Number.NaN);
  return quantity === "$0" ? state : (variables[quantity] as Float64Array);
}
