import { expect, test } from "vitest";
import { checkModel, compileModel } from "../../../src/model/index.js";
import { fault, output, run } from "../support/models.js";
import { agrees, estimateOf } from "./support.js";

const model = (form: string, rows: string, clauses: string, rest = "") => `
  entity Job
  location Door capacity inf
  cycle Rush ${form}\n${rows.replaceAll(";", "\n")}\nend_cycle
  arrival Job at Door cycle Rush ${clauses}
  process ALL at Door\nDISPLAY CLOCK()\nrouting 1\nALL to EXIT\nend_process
  ${rest}`;

function countsBy(step: number, times: string[], length = 0) {
  const counts = new Array(length).fill(0);
  for (const time of times)
    counts[Math.floor(Number(time) / step)] = (counts[Math.floor(Number(time) / step)] ?? 0) + 1;
  return Array.from(counts, (count) => count ?? 0);
}

test.each([
  ["percent", "10, 25; 20, 0; 30, 75", "quantity 8", [2, 0, 6]],
  ["percent cumulative", "0, 0; 10, 25; 20, 25; 30, 100", "quantity 8", [2, 0, 6]],
  // Due by each end: 1.5, 3, 4.5 and 10.
  ["percent", "10, 15; 20, 15; 30, 15; 40, 55", "quantity 10.9", [2, 1, 2, 5]],
  ["percent", "10, 33.3; 20, 33.3; 30, 33.3", "quantity 3000", [1000, 1000, 1000]],
  ["quantity", "10, 0.1; 20, 0.7; 30, 0.7", "", [0, 1, 1]],
  ["quantity", "10, 1; 20, 1; 30, 1", "quantity 0.5", [1, 0, 1]],
  ["quantity cumulative", "10, 2; 1200 sec, 5", "first 10 occurrences 2", [0, 2, 3, 2, 3]],
  ["quantity", "10, 2; 20, 5", "every 30 occurrences 2", [2, 5, 0, 2, 5]],
  ["quantity", "10, 2; 20, 5", "every 10 occurrences 3", [2, 7, 7, 5]],
  ["quantity", "10, 1", "quantity 1 + CLOCK() / 10 occurrences 3", [1, 2, 3]],
  ["quantity", "10, 1", "occurrences 0", []],
])("a cycle of %s, %s, with %s", (form, rows, clauses, counts) => {
  expect(countsBy(10, output(model(form, rows, clauses)))).toEqual(counts);
});

test("cycles without end need a run length, and one that stops early by default is warned of", () => {
  expect(output(model("quantity", "10, 2", "occurrences inf", "run 100"))).toHaveLength(20);
  expect(fault(model("quantity", "10, 2", "every 10")).code).toBe("endless-run");
  expect(run(model("quantity", "10, 2", "", "run 100")).warnings).toMatchObject([{ code: "single-cycle" }]);
  expect(run(model("quantity", "10, 2", "occurrences 1", "run 100")).warnings).toEqual([]);
});

const atNine = (logic: string) =>
  `initialization\nACTIVATE Later()\nend_initialization\nsubroutine Later()\nWAIT 9 ${logic}\nend_subroutine`;

test.each([
  ["warmup 10\nrun 10", 1],
  ["warmup 9\nrun 10", 0],
  ["warmup 5\nrun 100", 1],
  ["warmup 50", 0],
  [`run 10\n${atNine("WARMUP")}`, 0],
  [`run 11\n${atNine("WARMUP")}`, 1],
  [`warmup 1\nrun 15\n${atNine("RESET STATS")}`, 0],
  [`start "Mon"\nrun until "Mon 00:15"\n${atNine("WARMUP")}`, 0],
])("one cycle of 10 is warned of if the run lasts until 20, warm-up included: %j", (length, count) => {
  const { warnings } = run(model("quantity", "10, 2", "", length));
  expect(warnings.filter(({ code }) => code === "single-cycle")).toHaveLength(count);
});

test("a first moment, arrival logic, other rows and a full location", () => {
  const others =
    "entity Van\narrival Van at Door every 7 occurrences 3\narrival Van at Door cycle Rush every 5 occurrences 2";
  const clauses = 'first "Mon 00:20" do\nDISPLAY "in"\nend_arrival';
  const lines = output(model("quantity", "10, 2", clauses, others));
  expect(lines.map((line) => (line === "in" ? line : Number(line) >= 20))).toEqual([
    ...Array(7).fill(false),
    ...["in", true, "in", true],
  ]);
  const closed = model("quantity", "0, 3; 10, 2", "", "downtime Door every 99 first 0\nWAIT 50\nend_downtime");
  expect(run(closed).locations.Door.failedArrivals).toBe(5);
});

test("its own stream keeps the times, whatever else is drawn", () => {
  const times = (clauses: string, rest = "") => output(model("poisson", "10, 9", clauses, rest));
  const noise = "variable V real = RAND(1)";
  expect(times("stream 5", noise)).toEqual(times("stream 5"));
  expect(times("", noise)).not.toEqual(times(""));
});

test("times are uniform within an interval", () => {
  const times = output(model("quantity", "10, 0; 30, 4000", "")).map((time) => (Number(time) - 10) / 20);
  const distance = Math.max(...times.map((time, rank) => Math.abs(time - (rank + 0.5) / times.length)));
  // Kolmogorov's bound at 1 percent.
  expect(distance).toBeLessThan(1.63 / Math.sqrt(times.length));
});

test.each(["poisson; 20, 2; 40, 30", "poisson cumulative; 20, 2; 40, 32"])("counts of `%s` are Poisson", (text) => {
  const [form, ...rows] = text.split(";");
  const source = model(form, rows.join(";"), "quantity 1.5 occurrences 1200");
  const counts = countsBy(10, compileModel(source).run().replications[0].output, 4800);
  const halves = [0, 1, 2, 3].map((half) => counts.filter((_, index) => index % 4 === half));
  for (const [half, mean] of [1.5, 1.5, 22.5, 22.5].entries()) {
    agrees(estimateOf(halves[half]), mean);
    agrees(estimateOf(halves[half].map((count) => (count - mean) ** 2)), mean, 0.06);
  }
  const products = estimateOf(halves[2].map((count, index) => (count - 22.5) * (halves[3][index] - 22.5)));
  expect(Math.abs(products.mean)).toBeLessThan((4 * products.deviation) / Math.sqrt(products.count));
});

test.each([
  ["percent", "10, 50; 20, 40", "come to 90, not 100"],
  ["percent", "10, 50; 20, 100", "add `cumulative`"],
  ["quantity", "10, 5; 10, 5", "must rise"],
  ["quantity", "0, 5", "must rise"],
  ["quantity", "10, -1", "cannot be -1"],
  ["poisson cumulative", "10, 5; 20, 4", "cannot fall"],
])("a cycle of %s, %s is refused", (form, rows, message) => {
  const [{ line, ...diagnostic }] = checkModel(model(form, rows, "quantity 5"));
  expect(diagnostic).toMatchObject({ code: "invalid-table", message: expect.stringContaining(message) });
  expect(line).toBe(4 + rows.split(";").length);
});

test("what only the run can tell is a fault", () => {
  expect(fault(model("quantity", "10, V", "", "variable V real = -1")).code).toBe("invalid-table");
  expect(fault(model("poisson", "10, 1", "quantity V", "variable V real = -1")).code).toBe("out-of-range");
  expect(checkModel(model("quantity", "10, 1", "quantity inf"))).toMatchObject([{ severity: "error" }]);
});

const fromArray = (array: string, cycle: string, rest = "") =>
  model("@", "", "occurrences 1", `array Rates${array}\n${rest}`).replace(/@\s+end_cycle/, cycle);

test.each([
  ["[3] integer = 2, 0, 5", "quantity from Rates every 10", "", [2, 0, 5]],
  ["[2, 2] real = 1, 2, 3, 4", "quantity from Rates every 600 sec", "", [1, 2, 3, 4]],
  ["[3] real = 1, 1, 4", "quantity cumulative from Rates every Step", "parameter Step = 10", [1, 0, 3]],
  ["[2] real", "quantity from Rates every 10", "initialization\nRates[2] = 3\nend_initialization", [0, 3]],
])("a cycle from the array %s, %s", (array, cycle, rest, counts) => {
  expect(countsBy(10, output(fromArray(array, cycle, rest)))).toEqual(counts);
});

test("a cycle from an array draws what its rows would, written out", () => {
  const rows = model("poisson", "20 min, 7; 40 min, 0.5; 60 min, 31", "occurrences 1", "time_unit hr");
  const times = output(fromArray("[3] real = 7, 0.5, 31", "poisson from Rates every 20 min", "time_unit hr"));
  expect(times.length).toBeGreaterThan(20);
  expect(times).toEqual(output(rows));
});

test("a cell that no cycle can have is named, and so is one that changes too late", () => {
  const negative = fault(fromArray("[2, 2] real = 1, 2, -3", "poisson from Rates every 10"));
  expect(negative.reason).toContain("cannot be -3. See Rates[2, 1].");
  const late = fromArray("[2] real = 1, 1", "quantity from Rates every 10", atNine("Rates[2] = 5"));
  expect(run(late).warnings).toMatchObject([{ code: "doubtful-data", message: expect.stringContaining("Rates[2]") }]);
  const slot = fromArray("[2] real", "poisson from Rates every T", "parameter T = 1");
  expect(fault(slot, { set: { T: 0 } }).code).toBe("out-of-range");
});

test.each([
  ["[2] real", "poisson from Rates", "Expected `every`"],
  ["[2] real", "poison from Rates every 5", "Expected `percent`"],
  ["[2] real", "poisson from Rate every 5", "`Rate`"],
  ["[2] string", "poisson from Rates every 5", "array of numbers"],
  ["[2] real", "poisson from Rates every 0", "above 0"],
  ["[2] real", "poisson from Rates every 5\nend_cycle", "no `end_cycle`"],
  ["[2] real", "poisson from Rates every 5\n10, 2\nend_cycle", "no rows of its own"],
])("one error for the array %s in a cycle %j", (array, cycle, message) => {
  expect(checkModel(fromArray(array, cycle)).map((it) => it.message)).toEqual([expect.stringContaining(message)]);
});
