// Optimisation problems whose true objective is known from a formula. `value` gives it for any setting, and NaN for
// one that breaks a constraint.

/** The mean number waiting in an M/M/c queue with an offered `load`, by Erlang's C formula. */
function waitingInErlangQueue(servers, load) {
  if (servers <= load) return Infinity;
  let blocking = 1;
  for (let count = 1; count <= servers; count++) blocking = (load * blocking) / (count + load * blocking);
  const delayed = blocking / (1 - (load / servers) * (1 - blocking));
  return (delayed * load) / (servers - load);
}

const range = (low, high, step = 1) =>
  Array.from({ length: Math.round((high - low) / step) + 1 }, (_, index) => low + index * step);

const callCentre = `
  warmup 30
  run 200
  entity Call
  location Line capacity inf
  resource Agent units Agents
  parameter Agents = 10 from 1 to 30
  attribute Talk real
  arrival Call at Line every E(0.5) do
    Talk = E(4, 2)
  end_arrival
  process Call at Line
    USE Agent FOR Talk
  routing 1
    Call to EXIT
  end_process`;

const staffingCost = ({ Agents }) => 3 * (8 + waitingInErlangQueue(Agents, 8)) + 2 * Agents;

export const staffing = {
  name: "Staffing, by Erlang C",
  source: callCentre,
  options: { vary: "Agents", minimize: "3 * entities.Call.averageInSystem + 2 * Agents" },
  value: staffingCost,
  best: Math.min(...range(1, 30).map((Agents) => staffingCost({ Agents }))),
};

const fewestAgents = ({ Agents }) => (waitingInErlangQueue(Agents, 8) / 2 <= 0.2 ? Agents : Number.NaN);

export const serviceLevel = {
  name: "The fewest agents for a mean wait",
  source: callCentre,
  options: { vary: "Agents", minimize: "Agents", subjectTo: "entities.Call.averageTimeWaiting <= 0.2" },
  value: fewestAgents,
  best: range(1, 30).find((Agents) => fewestAgents({ Agents }) > 0),
};

/**
 * A reorder point and a quantity, under Poisson demand of 2 with a lead time of 5. The inventory position is uniform
 * from Reorder + 1 to Reorder + Quantity, and the stock is that less the demand in one lead time (Hadley and Whitin).
 */
function inventoryCost({ Reorder, Quantity }) {
  let total = 30 * 2;
  for (const position of range(Reorder + 1, Reorder + Quantity)) {
    let chance = Math.exp(-10);
    for (let demand = 0; demand < 60; chance *= 10 / ++demand) {
      total += chance * (Math.max(position - demand, 0) + 9 * Math.max(demand - position, 0));
    }
  }
  return total / Quantity;
}

export const inventory = {
  name: "An inventory policy",
  source: `
    warmup 50
    run 300
    entity Demand
    location Counter capacity inf
    parameter Reorder = 10 from 0 to 40
    parameter Quantity = 10 from 1 to 60
    variable Position integer = Reorder + Quantity
    variable Stock integer = Reorder + Quantity
    variable Cost real
    subroutine Change(integer amount)
      Stock = Stock + amount
      IF Stock > 0 THEN Cost = Stock ELSE Cost = -9 * Stock
    end_subroutine
    arrival Demand at Counter every E(0.5)
    process Demand at Counter
      Change(-1)
      DEC Position
      IF Position = Reorder THEN
      BEGIN
        INC Position, Quantity
        LOG "Orders", 0
        WAIT 5
        Change(Quantity)
      END
    routing 1
      Demand to EXIT
    end_process`,
  options: {
    vary: ["Reorder", "Quantity"],
    minimize: "variables.Cost.average + 30 * logs.Orders.count / measuredTime",
  },
  value: inventoryCost,
  best: Math.min(
    ...range(0, 40).flatMap((Reorder) => range(1, 60).map((Quantity) => inventoryCost({ Reorder, Quantity }))),
  ),
};

// Five M/M/1 stations in a row, each with a speed to buy. By Jackson's theorem each holds 1 / (speed - 1) jobs.
const prices = [0.5, 1, 2, 3, 4];
const speeds = prices.map((_, index) => `Speed${index + 1}`);
const stations = speeds.map(
  (speed, index) => `
    parameter ${speed} = 2.0 from 1.05 to 5
    location Hall${index} capacity inf
    resource Machine${index}
    process Job at Hall${index}
      USE Machine${index} FOR E(1, ${index + 2}) / ${speed}
    routing 1
      Job to ${index + 1 < speeds.length ? `Hall${index + 1}` : "EXIT"}
    end_process`,
);
const line = `warmup 30\nrun 150\nentity Job\narrival Job at Hall0 every E(1)\n${stations.join("\n")}`;
const bill = speeds.map((speed, index) => `${prices[index]} * ${speed}`).join(" + ");
const jobsAt = (setting) => speeds.reduce((sum, speed) => sum + 1 / (setting[speed] - 1), 0);
const billAt = (setting) => speeds.reduce((sum, speed, index) => sum + prices[index] * setting[speed], 0);
const rootSum = prices.reduce((sum, price) => sum + Math.sqrt(price), 0);
const priceSum = prices.reduce((sum, price) => sum + price);

export const fiveSpeeds = {
  name: "Five speeds",
  source: line,
  options: { vary: speeds, minimize: `entities.Job.averageInSystem + ${bill}` },
  value: (setting) => jobsAt(setting) + billAt(setting),
  best: priceSum + 2 * rootSum,
};

// Kleinrock's square-root assignment of a fixed sum.
export const fixedSum = {
  name: "Five speeds for a fixed sum",
  source: line,
  options: { vary: speeds, minimize: "entities.Job.averageInSystem", subjectTo: `${bill} <= 22` },
  value: (setting) => (billAt(setting) <= 22 + 1e-9 ? jobsAt(setting) : Number.NaN),
  best: rootSum ** 2 / (22 - priceSum),
};

/** By what share of the best value a setting misses it. */
export const shortfall = ({ value, best }, setting) => value(setting) / best - 1;
