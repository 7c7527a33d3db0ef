// Shows how soon a large network starts, and that a trip costs by its segments and not by the size of the network.
import { compileModel } from "../../dist/model/index.js";
import { cpuSeconds, figure, printTable, times } from "./measure.js";

const rounds = 3;
const vehicles = 50;
const stations = 20;
const spacing = 10;

/** A grid of nodes. Loads go round some stations in its first columns, each `span` segments from the next. */
function grid(rows, columns, span, runLength) {
  const paths = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (column > 0) paths.push(`path N${row}_${column - 1} to N${row}_${column} length ${spacing}`);
      if (row > 0) paths.push(`path N${row - 1}_${column} to N${row}_${column} length ${spacing}`);
    }
  }
  const names = Array.from({ length: stations }, (_, index) => `S${index}`);
  const nodeOf = (index) => `N${(index >> 1) % rows}_${(index % 2) * span}`;
  return `
    run ${runLength}
    entity Load
    network Floor
      ${paths.join("\n")}
      ${names.map((name, index) => `interface ${name} at ${nodeOf(index)}`).join("\n")}
    end_network
    resource Truck units ${vehicles} on Floor speed ${spacing}
    ${names
      .map(
        (name, index) => `
          location ${name} capacity inf
          arrival Load at ${name} quantity 2
          process Load at ${name}
            WAIT E(1)
          routing 1
            Load to ${names[index ^ 1]} do MOVE WITH Truck THEN FREE
          end_process`,
      )
      .join("")}`;
}

function seconds(work) {
  const start = cpuSeconds();
  const result = work();
  return { result, taken: cpuSeconds() - start };
}

function nanosecondsPerSegment(model, seed) {
  const { result, taken } = seconds(() => model.run({ seed }));
  return (taken * 1e9) / (result.replications[0].resources.Truck.distance / spacing);
}

export function benchNetworks() {
  const start = seconds(() => compileModel(grid(25, 40, 39, 100)).run());
  printTable(
    "Compiling a network and making the first trips, in a new process",
    ["Nodes", "Vehicles", "Time (ms)"],
    [["1,000", vehicles, figure(start.taken * 1e3)]],
  );
  const cases = [
    [10, 10, 9],
    [25, 40, 9],
    [100, 100, 9],
    [25, 40, 39],
  ];
  const models = cases.map((shape) => compileModel(grid(...shape, 15_000)));
  const best = cases.map(() => Infinity);
  for (let seed = 1; seed <= rounds; seed++) {
    models.forEach((model, index) => {
      best[index] = Math.min(best[index], nanosecondsPerSegment(model, seed));
    });
  }
  printTable(
    "The cost of one segment of a trip",
    ["Nodes", "Segments in a trip", "Time (ns)", "Against the first"],
    cases.map(([rows, columns, span], index) => [
      (rows * columns).toLocaleString("en-US"),
      span,
      figure(best[index]),
      times(best[index] / best[0]),
    ]),
  );
}
