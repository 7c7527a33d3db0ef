// The models of the simulation benchmarks. Jobs arrive one a minute on average.
// simpy_models.py and simscript.js hold the same systems for the peers.

const step = (at, logic, to) => `
  process ALL at ${at}
    ${logic}
  routing 1
    ALL to ${to}
  end_process`;

const jobsAt = (location, jobs) => `
  entity Job
  arrival Job at ${location} every E(1) occurrences ${jobs}`;

/** M/M/1 at a load of 0.8. */
export const queue = (jobs) => `
  location Queue capacity inf queue fifo
  location Desk
  ${jobsAt("Queue", jobs)}
  ${step("Queue", "", "Desk")}
  ${step("Desk", "WAIT E(0.8, 2)", "EXIT")}`;

export const queueForResource = (jobs) => `
  location Desk capacity inf
  resource Clerk
  ${jobsAt("Desk", jobs)}
  ${step("Desk", "USE Clerk FOR E(0.8, 2)", "EXIT")}`;

/** Stations with no room between them, so that a job that is done blocks its station until the next is free. */
export function line(jobs, { stations = 5, time = 0.4 } = {}) {
  const names = Array.from({ length: stations }, (_, index) => `Station_${index + 1}`);
  return `
    location Queue capacity inf queue fifo
    ${names.map((name) => `location ${name}`).join("\n")}
    ${jobsAt("Queue", jobs)}
    ${step("Queue", "", names[0])}
    ${names.map((name, index) => step(name, `WAIT E(${time}, 2)`, names[index + 1] ?? "EXIT")).join("")}`;
}

/** Three jobs in ten are rush orders, which take the lathe (a location) and the inspector (a resource) from others. */
export const shop = (jobs) => `
  entity Job, Rush
  attribute Rank integer
  location Rack capacity inf
  location Lathe
  location Bench capacity inf
  resource Inspector
  arrival Job at Rack every E(1 / 0.7) occurrences ${0.7 * jobs}
  arrival Rush at Rack every E(1 / 0.3) occurrences ${0.3 * jobs} do
    Rank = 100
  end_arrival
  ${step("Rack", "", "Lathe, Rank")}
  ${step("Lathe", "WAIT E(0.75, 2)", "Bench")}
  ${step("Bench", "USE Inspector, Rank FOR E(0.6, 3)", "EXIT")}`;

/** A desk whose queue stays as long as it starts, since each job that is served is followed by a new one. */
export const backlog = (waiting) => `
  entity Job
  location Queue capacity inf queue fifo
  location Desk
  arrival Job at Queue quantity ${waiting} every 1 occurrences 1
  ${step("Queue", "", "Desk")}
  ${step("Desk", "ORDER 1 Job TO Queue WAIT E(1)", "EXIT")}`;
