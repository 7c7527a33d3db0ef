import { describe, expect, test } from "vitest";
import { checkModel, compileModel, renderReport } from "../../src/model/index.js";
import { csvFiles } from "../../src/model/report/csv.js";
import { fault, run } from "./support/models.js";

/** A part comes every 10 minutes from 0, and keeps the one smith for 4. */
function shop(declarations: string, logic = "") {
  return `${declarations}
    entity Part
    location Mill capacity 5
    resource Smith
    arrival Part at Mill every 10 ${declarations.includes("run") ? "" : "occurrences 5"}
    process Part at Mill
      REAL came = CLOCK()
      USE Smith FOR 4
      OBSERVE "Came", came AT came
      ${logic}
    routing 1
      Part to EXIT
    end_process`;
}

const bounds = ({ periods }) => periods.map(({ from, to }) => `${from}-${to}`).join(" ");
const entries = ({ periods }) => periods.map(({ locations }) => locations.Mill.entries);
const sums = ({ periods }, label = "Came") => periods.map(({ logs }) => logs[label]?.sum);

test("a period has the figures of its own span", () => {
  const { periods, periodGrid } = run(shop("run 30\nperiod 12", 'LOG "Stay", came'));
  expect(periodGrid).toEqual({ length: 12 });
  // The second part comes at 10 and leaves at 14.
  expect(periods[0]).toEqual({
    from: 0,
    to: 12,
    logs: { Came: { count: 2, sum: 10, average: 5, maximum: 10 }, Stay: { count: 1, sum: 4, average: 4, maximum: 4 } },
    locations: { Mill: { entries: 2, averageContents: 0.5, maximumContents: 1 } },
    resources: { Smith: { utilization: 0.5, averageOnDuty: 1 } },
    entities: { Part: { exits: 1 } },
  });
  // The third leaves at 24, on the boundary.
  expect(periods.map(({ entities }) => entities.Part.exits)).toEqual([1, 1, 1]);
  expect(periods[2].resources.Smith.utilization).toBe(0);
});

test.each([
  ["a boundary belongs to the later span, and the end to the last", "run 40\nperiod 20", "", "0-20 20-40", [2, 3]],
  ["a warm-up cuts the first short", "warmup 12\nrun 33\nperiod 20", "", "12-20 20-40 40-45", [1, 2, 1]],
  ["a warm-up on a boundary leaves no empty period", "warmup 20\nrun 25\nperiod 20", "", "20-40 40-45", [2, 1]],
  ["a run without a length ends with its last part", "period 20", "", "0-20 20-40 40-44", [2, 2, 1]],
  ["STOP ends the last", "run 1e9\nperiod 20", "IF came = 20 THEN STOP", "0-20 20-24", [2, 1]],
  ["STOP in the warm-up keeps them", "warmup 99\nrun 9\nperiod 20", "IF came = 20 THEN STOP", "0-20 20-24", [2, 1]],
  ["WARMUP drops those before it", "run 25\nperiod 20", "IF came = 20 THEN WARMUP", "24-40 40-49", [2, 1]],
  ["a run of no time has one", "run 0\nperiod 20", "", "0-0", [1]],
  ["repeat pools", "run 95\nperiod 20 repeat 40", "", "0-20 20-40", [6, 4]],
  ["repeat gives the end to the last span", "run 80\nperiod 20 repeat 40", "", "0-20 20-40", [4, 5]],
  ["repeat lists only what was measured", "warmup 45\nrun 30\nperiod 20 repeat 60", "", "0-20 40-60", [2, 1]],
  ["decimal lengths meet their boundaries", "run 0.3\nperiod 0.1", "", "0-0.1 0.1-0.2 0.2-0.3", [1, 0, 0]],
])("%s", (_, declarations, logic, spans, counts) => {
  const result = run(shop(declarations, logic));
  expect([bounds(result), entries(result)]).toEqual([spans, counts]);
});

test("an observation goes back to the period of its AT", () => {
  expect(sums(run(shop("run 26\nperiod 11")))).toEqual([10, 20, undefined]);
  expect(sums(run(shop("run 46\nperiod 11 repeat 22")))).toEqual([10 + 30, 20 + 40]);
  expect(sums(run(shop("warmup 12\nrun 14\nperiod 11")))).toEqual([20, undefined]);
});

test("termination logic acts in the last period", () => {
  const logic = 'termination\nOBSERVE "End", 1\nORDER 2 Part TO Mill\nend_termination';
  const result = run(shop(`run 9\nperiod 3\n${logic}`));
  expect(sums(result, "End")).toEqual([undefined, undefined, 1]);
  expect(entries(result)).toEqual([1, 0, result.locations.Mill.entries - 1]);
});

test("REPORT WITH RESET saves the periods that it ends", () => {
  const result = run(shop("run 45\nperiod 20", "IF came = 20 THEN REPORT WITH RESET"));
  expect([bounds(result.reports[0]), bounds(result)]).toEqual(["0-20 20-24", "24-40 40-45"]);
});

test("time off duty has no utilization, and a timeline changes no maximum", () => {
  const source = shop(`start "Mon 00:00"\nrun 3 hr\nperiod 1 hr
    calendar Early
      work Mon 00:00 to 01:30
    end_calendar
    shift Early for Smith
    measure Least = min(periods.*.resources.Smith.utilization)`);
  const result = run(source, { timeline: true });
  expect(result.periods.map(({ resources }) => resources.Smith.averageOnDuty)).toEqual([1, 0.5, 0]);
  expect(result.periods.map(({ locations }) => locations.Mill.maximumContents)).toEqual([1, 3, 5]);
  expect(result.measures.Least).toBe(0.4);
  expect(compileModel(source).run().summary.periods[2].resources.Smith.utilization.count).toBe(0);
});

describe("limits", () => {
  test.each([
    ["period 0", "above 0"],
    ["period 20 repeat 50", "a whole number of periods, not 2.5"],
    ["period 1 sec repeat 1 wk", "20,000 periods"],
    ["period 1\nperiod 2", "`period`"],
    ["period 1 repaet 2", "`repeat`"],
    ["period 1\nmeasure M = periods[0].to", "from 1"],
  ])("%s is refused", (declarations, words) => {
    expect(checkModel(shop(declarations)).map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    ["run 1e12\nperiod 10", /20,000 periods.*clock 4 min/],
    ["run 1e12\nperiod 10 repeat 20", /1,000,000 spans/],
    ["period 1e-300", /20,000 periods/],
  ])("%s is a quick fault", (declarations, reason) => {
    expect(fault(shop(declarations))).toMatchObject({
      code: "too-many-periods",
      reason: expect.stringMatching(reason),
    });
  });

  test("a parameter is checked as the run begins, and a long warm-up does not count", () => {
    expect(fault(shop("parameter T = 5\nperiod T"), { set: { T: -1 } }).code).toBe("out-of-range");
    expect(run(shop("warmup 30000\nrun 3\nperiod 1")).periods).toHaveLength(3);
  });
});

describe("over replications", () => {
  test("periods are matched by their time, where runs differ in extent", () => {
    const logic = "IF came = 20 * First THEN WARMUP";
    const source = shop("variable First integer = RAND(2)\nrun 30\nperiod 20", logic);
    const { summary, replications } = compileModel(source).run({ replications: 16 });
    const early = replications.filter(({ clock }) => clock === 34).length;
    expect(early % 16).not.toBe(0);
    expect(summary.periods.map(({ from }) => from.count)).toEqual([early, 16, 16 - early]);
    expect(summary.periods[2].logs.Came.sum.mean).toBe(90);
    expect(summary.periods[1].logs.Came.sum.mean).toBeCloseTo((50 * early + 30 * (16 - early)) / 16, 12);
  });

  test("scenarios are set against each other period by period, in CSV and in the report too", () => {
    const scenarios = "parameter K = 1\nscenario Twice\nK = 2\nend_scenario";
    const source = shop(`start "Mon 08:00"\nrun 40\nperiod 20\n${scenarios}`, 'OBSERVE "<b>", K * came');
    const comparison = compileModel(source).compare({ replications: 2 });
    const { periods } = comparison.scenarios[1].differences;
    expect(periods.map(({ from, logs }) => [from.mean, logs["<b>"].sum.mean])).toEqual([
      [0, 10],
      [20, 50],
    ]);
    const lines = [...csvFiles(comparison.scenarios).find(({ name }) => name === "periods.csv").lines];
    expect(lines.map((line) => line.trim())).toContain("Twice,2,20,40,logs['<b>'].sum,2,100,0,100,100,50,50,50");
    expect(renderReport(comparison)).toContain("&lt;b&gt; average by period, from 10 (Mon 08:00) to 50 (Mon 08:20)");
  });

  test("the service level of each period is that of Erlang C", () => {
    // Three agents, calls of one minute, and a rate of 1 and then of 2 a minute, for 2,000 minutes each.
    const source = `
      run 20000
      period 2000 repeat 4000
      entity Call
      location Line capacity inf
      resource Agent units 3
      cycle Load poisson
        2000, 2000
        4000, 4000
      end_cycle
      arrival Call at Line cycle Load occurrences inf
      process Call at Line
        REAL came = CLOCK()
        GET Agent
        OBSERVE "On_Time", CLOCK() - came <= 0.5 AT came
        WAIT E(1)
        FREE ALL
      routing 1
        Call to EXIT
      end_process`;
    const { periods } = compileModel(source).run({ replications: 10 }).summary;
    const waiting = [1 / 11, 4 / 9];
    for (const [index, { logs, resources }] of periods.entries()) {
      const rate = index + 1;
      const { mean, deviation } = logs.On_Time.average;
      const error = deviation / Math.sqrt(10);
      expect(error).toBeLessThan(0.005);
      expect(Math.abs(mean - (1 - waiting[index] * Math.exp(-0.5 * (3 - rate))))).toBeLessThan(4 * error);
      expect(resources.Agent.utilization.mean).toBeCloseTo(rate / 3, 1);
    }
    expect(periods).toHaveLength(2);
  });
});

describe("a last period in which nobody is served", () => {
  const centre = (counts: string, head: string) => `${head}
    entity Call
    location Line capacity inf
    array Plan[2] integer = ${counts}
    resource Agent staffing Plan every 60
    arrival Call at Line every 5
    process Call at Line
      REAL came = CLOCK()
      USE Agent FOR 1
      OBSERVE "On_Time", CLOCK() - came <= 2 AT came
    routing 1
      Call to EXIT
    end_process`;

  test("gets a warning, since it cannot be the worst", () => {
    const { measures, warnings } = run(
      centre("1, 0", "run 119\nperiod 60\nmeasure Worst = min(periods.*.logs.On_Time.average)"),
    );
    expect(measures).toEqual({ Worst: 1 });
    expect(warnings).toEqual([{ code: "unobserved-period", message: expect.stringContaining("from clock 60 min on") }]);
  });

  test.each([
    ["all are served", "1, 1", "run 119\nperiod 60"],
    [
      "only a REPORT finds it so",
      "1, 0",
      "run 179\nperiod 60\ninitialization\nACTIVATE Look()\nend_initialization\nsubroutine Look()\nWAIT 119\nREPORT\nend_subroutine",
    ],
    ["only nine wait", "1, 0", "run 104\nperiod 60"],
    ["an earlier span is pooled with it", "1, 0", "run 239\nperiod 60 repeat 120"],
  ])("is no concern if %s", (_, counts, head) => {
    expect(run(centre(counts, head)).warnings).toEqual([]);
  });
});

test.each(["E(60)", "60 repeat 60 * TRUNC(RAND(3) + 1)"])("a period cannot be %s", (times) => {
  expect(checkModel(`period ${times}`).map(({ message }) => message)).toEqual([expect.stringContaining("be random")]);
});
