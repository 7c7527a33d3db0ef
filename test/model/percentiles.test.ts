import fc from "fast-check";
import { expect, test } from "vitest";
import { compileModel, renderReport } from "../../src/model/index.js";
import { Histogram } from "../../src/model/runtime/kernel/histogram.js";
import { cli } from "../support/cli.js";
import { search } from "../support/search.js";
import { jobs } from "./support/models.js";

const percents = [50, 90, 95, 99];

function histogramOf(values) {
  const histogram = new Histogram();
  for (const value of values) histogram.record(value);
  return histogram;
}

test("a percentile is within 1% of the one that sorting gives, for any sign and size", () => {
  const value = fc.oneof(
    fc.integer({ min: -2000, max: 2000 }).map((whole) => whole / 7),
    fc.tuple(fc.integer(), fc.integer({ min: -290, max: 290 })).map(([digits, power]) => digits * 10 ** power),
  );
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 300, size: "max" }), (values) => {
      const found = histogramOf(values).percentiles(values.length);
      const sorted = values.toSorted((left, right) => left - right);
      for (const percent of percents) {
        const exact = sorted[Math.ceil((percent * values.length) / 100) - 1];
        expect(Math.abs(found[`p${percent}`] - exact)).toBeLessThanOrEqual(0.01 * Math.abs(exact));
      }
    }),
    search(100),
  );
});

test("memory follows the spread of the values, and not their number", () => {
  const values = Array.from({ length: 200_000 }, (_, index) => 1 + index / 196);
  expect(histogramOf(values).bins).toHaveLength(10 * 128);
});

const stepping = `entity Part, Idle
  location Shop capacity inf
  variable N integer
  attribute Start real
  arrival Part at Shop every 200 occurrences 100
  process Part at Shop
    INC N
    Start = CLOCK()
    WAIT N
    LOG "Ahead", CLOCK() + N
    LOG "Stay", Start
  routing 1
    Part to EXIT
  end_process`;

test("entities and logs have percentiles, which begin afresh after the warm-up", () => {
  const [{ entities, logs }] = compileModel(stepping).run().replications;
  expect(entities.Part.timeInSystemPercentiles).toEqual({ p50: 50, p90: 90, p95: 95, p99: 99 });
  expect(logs.Ahead.percentiles).toEqual({ p50: -51, p90: -11, p95: -6, p99: -2 });
  const [warm] = compileModel(`warmup 15999\n${stepping}`).run().replications;
  expect([warm.entities.Part.timeInSystemPercentiles, warm.logs.Stay.percentiles]).toEqual(
    Array(2).fill({ p50: 90, p90: 98, p95: 99, p99: 100 }),
  );
});

test("the time in an M/M/1 queue is exponential", () => {
  const source = `run 20000\nentity Job\nlocation Hall capacity inf\nresource Clerk\narrival Job at Hall every E(1)
    process Job at Hall\nUSE Clerk FOR E(0.5, 2)\nrouting 1\nJob to EXIT\nend_process`;
  const { timeInSystemPercentiles } = compileModel(source).run({ replications: 5 }).summary.entities.Job;
  for (const percent of percents) {
    expect(timeInSystemPercentiles[`p${percent}`].mean / -Math.log(1 - percent / 100)).toBeCloseTo(1, 1);
  }
});

test("a replication with nothing to rank is left out of the summary", () => {
  const source = jobs("run 10", { A: [0, 'WAIT 6 * GETREPLICATIONNUM() LOG "Done", 0'] });
  const { replications, summary } = compileModel(source).run({ replications: 2 });
  expect(replications[1].entities.A.timeInSystemPercentiles.p50).toBe(0);
  expect([summary.entities.A.timeInSystemPercentiles.p50, summary.logs.Done.percentiles.p99]).toMatchObject(
    Array(2).fill({ count: 1, mean: 6 }),
  );
});

test("they are printed, and the report draws their histograms", () => {
  expect(cli(["simulate", "-"], { input: stepping }).stdout).toMatch(
    /\nTime in system +50% within .*\nPart +50 +90 +95 +99\nIdle +- .*\nStay +100 +1 +100 +50\.5 +50 +90 +95 +99 +5050\n/s,
  );
  const page = renderReport(compileModel(stepping).run({ timeline: true, replications: 2 }));
  expect(Array.from(page.matchAll(/Histogram of (\w+): median (\S+),/g), ([, name, median]) => [name, median])).toEqual(
    [
      ["Part", "50"],
      ["Ahead", "-51"],
      ["Stay", "50"],
    ],
  );
  expect(page).toContain("<title>40 to 45: 5%</title>");
});

test("a histogram names the times of the tables and the JSON, and not those of its pooled bars", () => {
  // The one time is 10 in the first replication and 20 in the second. Pooled, 95% would be within 20.
  const model = compileModel(jobs("", { A: [0, "WAIT 10 * GETREPLICATIONNUM()"] }));
  expect(renderReport(model.run({ timeline: true, replications: 2 }))).toContain("A: median 15, 95% within 15");
});
