// Long runs against the steady states that theory gives.
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";

const study = (source) => compileModel(`warmup 300\nrun 10000\n${source}`).run({ replications: 10 }).summary;

/** Theory lies within four standard errors, and those are small enough for that to mean something. */
function agrees({ mean, deviation, count }, theory) {
  const error = deviation / Math.sqrt(count);
  expect(Math.abs(mean - theory)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.035 * theory);
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const poissonSum = (load, terms) =>
  Array.from({ length: terms }, (_, k) => load ** k / factorial(k)).reduce((a, b) => a + b);
const erlangB = (servers, load) => load ** servers / factorial(servers) / poissonSum(load, servers + 1);
const erlangC = (servers, load) => erlangB(servers, load) / (1 - (load / servers) * (1 - erlangB(servers, load)));

const station = (name, units, service, routing) => `
  location ${name}_Queue capacity inf queue fifo
  location ${name} units ${units}
  process Job at ${name}_Queue
  routing 1
    Job to ${name}
  end_process
  process Job at ${name}
    WAIT ${service}
  routing 1
    ${routing}
  end_process`;

const queue = (units, service) =>
  `entity Job\narrival Job at Desk_Queue every E(1)${station("Desk", units, service, "Job to EXIT")}`;

test("M/M/1", () => {
  const { entities, locations } = study(queue(1, "E(0.6, 2)"));
  agrees(entities.Job.averageTimeInSystem, 0.6 / 0.4);
  agrees(entities.Job.averageTimeInOperation, 0.6);
  agrees(locations.Desk.utilization, 0.6);
  agrees(locations.Desk.states.idle, 0.4);
  agrees(locations.Desk_Queue.averageContents, 0.36 / 0.4);
  agrees(locations.Desk_Queue.states.empty, 1 - 0.36);
});

test("M/M/3, with a location's units and with a resource's", () => {
  const wait = erlangC(3, 2) / (3 / 2 - 1);
  const { locations } = study(queue(3, "E(2, 2)"));
  agrees(locations.Desk_Queue.averageTimePerEntry, wait);
  agrees(locations.Desk.averageContents, 2);

  const { entities, resources } = study(`
    entity Job
    location Hall capacity inf
    resource Clerk units 3
    arrival Job at Hall every E(1)
    process Job at Hall
      USE Clerk FOR E(2, 2)
    routing 1
      Job to EXIT
    end_process`);
  agrees(entities.Job.averageTimeWaiting, wait);
  agrees(resources.Clerk.utilization, 2 / 3);
  agrees(resources.Clerk.averageTimePerUse, 2);
});

test.each(["E(3, 2)", "U(3, 2, 2)"])("Erlang's loss formula, which holds for service times of %s", (service) => {
  const { Trunk } = study(`
    entity Call
    location Trunk units 4
    arrival Call at Trunk every E(1)
    process Call at Trunk
      WAIT ${service}
    routing 1
      Call to EXIT
    end_process`).locations;
  agrees(Trunk.failedArrivals, 10000 * erlangB(4, 3));
  // Lines are tried in order, so each carries what the ones before it lose, less what it loses too.
  for (let line = 1; line <= 4; line++) {
    agrees(Trunk.byUnit[`Trunk.${line}`].utilization, 3 * (erlangB(line - 1, 3) - erlangB(line, 3)));
  }
});

test.each([
  ["0.6", 0],
  ["U(0.6, 0.6, 2)", 1.2 ** 2 / 12],
  ["ER(0.6, 3, 2)", 0.6 ** 2 / 3],
  ["L(0.6, 0.4, 2)", 0.4 ** 2],
])("M/G/1 with service times of %s waits as Pollaczek and Khinchine say", (service, variance) => {
  const { locations } = study(queue(1, service));
  agrees(locations.Desk_Queue.averageTimePerEntry, (variance + 0.6 ** 2) / (2 * (1 - 0.6)));
});

test("three classes with preemptive priority, whose service resumes", () => {
  const classes = [
    { name: "Urgent", priority: 200, rate: 0.2, time: 0.5 },
    { name: "Soon", priority: 100, rate: 0.4, time: 0.5 },
    { name: "Later", priority: 0, rate: 0.25, time: 1 },
  ];
  const parts = classes.map(
    ({ name, priority, rate, time }) => `
      entity ${name}
      arrival ${name} at Hall every E(${1 / rate})
      process ${name} at Hall
        USE Server, ${priority} FOR E(${time}, 2)
      routing 1
        ${name} to EXIT
      end_process`,
  );
  const { entities } = study(`location Hall capacity inf\nresource Server${parts.join("")}`);
  let [load, residualWork] = [0, 0];
  for (const { name, rate, time } of classes) {
    const above = load;
    load += rate * time;
    residualWork += rate * time ** 2;
    agrees(entities[name].averageTimeInSystem, (time + residualWork / (1 - load)) / (1 - above));
    agrees(entities[name].averageTimeInOperation, time);
  }
});

const network = [
  "entity Job\narrival Job at Cut_Queue every E(2)",
  station("Cut", 1, "E(0.8, 2)", "Job to Weld_Queue 0.5\nJob to Test_Queue 0.5"),
  station("Weld", 1, "E(1.2, 3)", "Job to Test_Queue"),
  station("Test", 2, "E(1.6, 4)", "Job to Cut_Queue 0.2\nJob to EXIT 0.8"),
].join("");

test("a Jackson network with rework", () => {
  // The traffic equations give 0.625 a minute to Cut and Test, and half of that to Weld.
  const loads = { Cut: 0.625 * 0.8, Weld: 0.3125 * 1.2, Test: 0.625 * 1.6 };
  const present = loads.Cut / (1 - loads.Cut) + loads.Weld / (1 - loads.Weld) + loads.Test + erlangC(2, loads.Test);
  const { entities, locations } = study(network);
  for (const [name, load] of Object.entries(loads)) agrees(locations[name].averageContents, load);
  agrees(entities.Job.averageInSystem, present);
  agrees(entities.Job.averageTimeInSystem, present / 0.5);
});

test("Little's law is exact for a run that starts and ends empty", () => {
  const [{ clock, entities, locations }] = compileModel(
    network.replace("every E(2)", "every E(2) occurrences 3000"),
  ).run().replications;
  const { exits, averageInSystem, averageTimeInSystem, averageTimeInOperation } = entities.Job;
  const contents = (names) => names.reduce((sum, name) => sum + locations[name].averageContents, 0);
  expect(exits).toBe(3000);
  expect(averageInSystem).toBeCloseTo((exits / clock) * averageTimeInSystem, 9);
  expect(contents(Object.keys(locations))).toBeCloseTo((exits / clock) * averageTimeInSystem, 9);
  expect(contents(["Cut", "Weld", "Test"])).toBeCloseTo((exits / clock) * averageTimeInOperation, 9);
});
