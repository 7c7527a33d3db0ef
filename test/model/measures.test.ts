import { describe, expect, test } from "vitest";
import { checkModel, compileModel, renderReport, transpileModel } from "../../src/model/index.js";
import { csvFiles } from "../../src/model/report/csv.js";
import { codes, fault, output, run, startingWith } from "./support/models.js";

/** Parts come at 0, 10, 20, 30 and 40. The nth is cut for n minutes. */
function shop(declarations = "", logic = "") {
  return `
    run 50
    entity Part, Spare
    location Mill
    location Rack capacity 4
    resource Smith cost 60 per hr
    resource Helper units 2 cost 30 per hr
    variable Made integer
    arrival Part at Mill every 10 occurrences 5
    process Part at Mill
      INC Made
      USE Smith FOR Made
      ${logic}
    routing 1
      Part to EXIT
    end_process
    ${declarations}`;
}

describe("OBSERVE", () => {
  test("records values of either sign, under labels that are worked out", () => {
    const { logs } = run(shop("", 'OBSERVE "Off", Made - 4\nOBSERVE "Kind " $ Made MOD 2, Made'));
    expect(logs.Off).toMatchObject({ count: 5, sum: -5, minimum: -3, maximum: 1, average: -1 });
    expect(logs.Off.percentiles).toMatchObject({ p50: -1, p99: 1 });
    expect([logs["Kind 1"].sum, logs["Kind 0"].sum]).toEqual([9, 6]);
  });

  test("shares its logs with LOG, and is allowed in termination logic", () => {
    const { logs } = run(shop('termination\nOBSERVE "T", 100\nend_termination', 'LOG "T", CLOCK() - Made'));
    expect(logs.T).toMatchObject({ count: 6, sum: 115 });
    expect(codes(startingWith('OBSERVE "T", 1'))).toEqual(["not-allowed-here"]);
  });

  test("leaves out what is about a moment before the figures began", () => {
    // The third part comes at 20 and leaves at 23.
    const logic = 'OBSERVE "Came", Made AT CLOCK() - Made\nOBSERVE "Left", Made';
    const { logs } = run(shop("warmup 21", logic));
    expect([logs.Came.sum, logs.Left.sum]).toEqual([9, 12]);
    expect(run(shop("warmup 20", logic)).logs.Came.sum).toBe(12);
  });

  test.each([
    ['OBSERVE "T", 1 AT CLOCK() + 1', "out-of-range", /from 0 to the clock, not 2\./],
    ['OBSERVE "T", 1 AT -1', "out-of-range", /not -1\./],
    ['OBSERVE "T", 1e308 * 10', "out-of-range", /finite/],
    ['WHILE 1 DO { INC Made  OBSERVE "Job " $ Made, 1 }', "too-many-labels", /"Job 10002".* 10,000 labels/],
  ])("%s is a fault", (logic, code, reason) => {
    expect(fault(shop("", logic))).toMatchObject({ code, line: 13, reason: expect.stringMatching(reason) });
  });

  test("a study refuses labels that never repeat", () => {
    const model = compileModel(shop("", "INT n = 0\nWHILE n < 900 DO { INC n  OBSERVE $ RAND(1e9), 1 }"));
    expect(() => model.run({ replications: 50 })).toThrow(/With this many replications.*10,000 labels/);
  });

  test("a log that a replication lacks has a sum of 0 there", () => {
    const source = shop("", 'IF Made = 1 AND RAND(1) < 0.5 THEN OBSERVE "__proto__", 6');
    const { summary, replications } = compileModel(source).run({ replications: 20 });
    const written = replications.filter(({ logs }) => Object.hasOwn(logs, "__proto__")).length;
    const [{ sum, average }] = Object.values(summary.logs);
    expect([sum.count, average.count, average.mean]).toEqual([20, written, 6]);
    expect(sum.mean).toBeCloseTo((6 * written) / 20, 12);
    expect(written).toBeLessThan(20);
  });
});

describe("measure", () => {
  const logic = 'OBSERVE "Cut time", Made\nIF Made > 9 THEN OBSERVE "Rare", 1';
  const declarations = "parameter Price = 7\nparameter Capacity = 3\nmacro Crew = Smith AND Helper\nmacro Where = Rack";

  test.each([
    ["Price * entities.Part.exits - 2 ^ 3", 27],
    ["-variables.made.VALUE", -5],
    ["sum(resources.*.costs.total)", 100],
    ["mean(resources.*.utilization)", 0.15],
    ["sum(resources.*.workTime / resources.*.units) + 1", 16],
    ["max(locations.*.capacity, resources.*.units)", 4],
    ["sum(max(0, 3 - resources.*.units))", 3],
    ["min(locations.*.capacity / max(locations.*.capacity))", 0.25],
    ["sum(1, 2, 3) + mean(1, 2)", 7.5],
    ["sum(locations.Mill.states.*)", 1],
    ["logs[\"Cut time\"].sum + logs['Cut time'].maximum", 20],
    ['resources.Helper.byUnit["Helper.2"].units + resources.Helper.byUnit.Helper.1.units', 2],
    // A macro stands for the name of an element, but not for a figure or a group.
    ["locations.Where.capacity + Capacity + resourceGroups.Crew.units", 10],
    // What has no value is left out by a star, and spoils any other formula.
    ["min(entities.*.averageTimeInSystem)", 3],
    ["sum(locations.*.states.operation)", 0.3],
    ["min(entities.Spare.averageTimeInSystem, 1)", null],
    ["logs.Rare.average", null],
    ["logs.Rare.count + logs.Rare.sum", 0],
    ["1 / 0", null],
    ["measuredTime +\n clock", 100],
  ])("%s is %s", (formula, value) => {
    const { measures, warnings } = run(shop(`${declarations}\nmeasure M = ${formula}`, logic));
    expect(measures.M).toEqual(value === null ? null : expect.closeTo(value, 12));
    expect(warnings).toEqual([]);
  });

  test("builds on earlier ones, follows parameters, and is saved by REPORT", () => {
    const measures =
      "measure A = Price * entities.Part.exits\nmeasure __proto__ = A + measures.a\nmeasure C = sum(measures.*)";
    const source = shop(`parameter Price = 7\n${measures}`, "IF Made = 3 THEN REPORT");
    const result = run(source, { set: { Price: 2 } });
    expect(Object.values(result.measures)).toEqual([10, 20, 30]);
    expect(Object.values(run(source).reports[0].measures)).toEqual([14, 28, 42]);
  });

  test("a label is held to the quoted ends of those that are computed", () => {
    const logic = 'termination\nOBSERVE "Wait_" $ 1, 2\nOBSERVE 1 $ "_Cost", 3\nend_termination';
    const model = (label) => `${logic}\nmeasure M = logs["${label}"].sum`;
    expect(["wait_1", "1_cost", "Wait_2"].map((label) => run(model(label)).measures.M)).toEqual([2, 3, 0]);
    for (const label of ["Wiat_1", "1_Cots"]) expect(() => run(model(label))).toThrow("unknown-name");
  });

  test.each([
    ["Nope + 1", "unknown-name", "Nope"],
    ["Made", "wrong-kind", "Made"],
    ["M + 1", "later-measure", "M"],
    ["measures.Later", "later-measure", "Later"],
    ["entites.Part.exits", "unknown-figure", "entites"],
    ["entities.Prat.exits", "unknown-name", "Prat"],
    ["entities.Mill.exits", "wrong-kind", "Mill"],
    ["entities.Part.exit", "unknown-figure", "exit"],
    ["entities.Part.exits.mean", "unknown-figure", "mean"],
    ["entities.Part", "unknown-figure", "entities.Part"],
    ["sum(resources.*.utilisation)", "unknown-figure", "utilisation"],
    ["logs.Rear.average", "unknown-name", "Rear"],
    ["sum(periods.*.entities.Part.exits)", "unknown-figure", "periods"],
    ["resources.Smith.overtime", "unknown-figure", "overtime"],
    ["resources.*.units", "invalid-formula", "resources.*.units"],
    ["sum(resources.*.units * entities.*.exits)", "invalid-formula", "entities.*.exits"],
    ["average(1, 2)", "invalid-formula", "average"],
    ["2 ** 3", "invalid-formula", "**"],
    ["1 +", "unexpected-token", "+"],
    ["abs(1, 2)", "unexpected-token", ","],
  ])("%s is refused, once and in place", (formula, code, text) => {
    const source = shop(`measure M = ${formula}\nmeasure Later = 1`, logic);
    const found = checkModel(source).map((it) => [
      it.code,
      source.split("\n")[it.line - 1].slice(it.column - 1, it.endColumn - 1),
    ]);
    expect(found).toEqual([[code, text]]);
  });

  test("can be repeated by for, with the counter in names, labels and numbers of periods", () => {
    const measures = `
      period 25
      for k = 1 to 2
        measure Half{k} = periods[k].entities.Part.exits
        measure Odd{k} = k * logs.Kind{k}.sum + Half{k}
      end_for`;
    const { measures: values } = run(shop(measures, 'OBSERVE "Kind" $ 2 - Made MOD 2, Made'));
    expect(values).toEqual({ Half1: 3, Odd1: 9 + 3, Half2: 2, Odd2: 2 * 6 + 2 });
  });

  test("a figure that only the run can tell to be missing gives a warning", () => {
    const { measures, warnings } = run(shop("measure M = locations.Mill.states.full"));
    expect(measures.M).toBeNull();
    expect(warnings).toEqual([
      { code: "unknown-figure", message: expect.stringMatching(/M \(line 17\).*states\.full/) },
    ]);
  });

  const coin = shop(
    `parameter Bet = 1 from 1 to 5
     scenario More
       Bet = 3
     end_scenario
     measure Gain = Bet * (6 - Bet) + logs.Luck.average
     measure Seldom = logs.Head.average`,
    'OBSERVE "Luck", U(0, 1)\nIF Made = 1 AND RAND(1) < 0.5 THEN OBSERVE "Head", 2',
  );

  test("is summarised without the replications in which it has no value, and comes first", () => {
    const comparison = compileModel(coin).compare({ replications: 12 });
    const [baseline, more] = comparison.scenarios;
    const heads = baseline.replications.filter(({ measures }) => measures.Seldom !== null).length;
    expect(heads).toBeLessThan(12);
    expect(baseline.summary.measures.Seldom).toMatchObject({ count: heads, mean: 2 });
    expect(more.differences.measures.Gain.mean).toBeCloseTo(4, 12);
    const [table, ...others] = csvFiles(comparison.scenarios);
    expect([table.name, [...table.lines][2].trim()]).toEqual(["measures.csv", `Baseline,Seldom,2,0,${heads},`]);
    for (const { lines } of others) expect([...lines].join("")).not.toMatch(/null|NaN/);
    const page = renderReport(comparison);
    expect(page.indexOf("Gain")).toBeLessThan(page.indexOf("exits"));
  });

  test("serves in until and in optimize, by its name alone", () => {
    const model = compileModel(coin);
    expect(model.run({ until: "gain=0.1" }).precision[0].isMet).toBe(true);
    const { best } = model.optimize({
      vary: "Bet",
      maximize: "Gain",
      subjectTo: "sum(logs.*.count) >= 5",
      budget: 100,
    });
    expect(best.parameters).toEqual({ Bet: 3 });
    expect(() => model.run({ until: "Gian=1" })).toThrow("did you mean `Gain`?");
    expect(() => model.run({ until: "sum(resources.*.unit)=1" })).toThrow("did you mean `units`?");
  });

  test("needs no parser in a module, and costs a model with LOG alone nothing", () => {
    expect(transpileModel(coin).code).not.toContain("is no function");
    expect(transpileModel(shop("", 'LOG "T", 0')).code).not.toMatch(/periodGrid|evaluateFormula|too-many-labels/);
  });
});

test("the new words are still names", () => {
  const source = `
    variable Measure integer = 2
    variable Period integer = 1
    variable Observe real = 3
    entity Repeat
    location At capacity inf
    cycle Day quantity
      Period hr, 1
    end_cycle
    arrival Repeat at At occurrences 1
    process Repeat at At
      Observe
      Observe + Measure
      Period
      Observe = Observe + 1
      OBSERVE "Still", Observe
      DISPLAY CLOCK()
    routing 1
      Repeat to EXIT
    end_process`;
  expect(output(source)).toEqual(["9"]);
  expect(output(startingWith("Observe(4)", "subroutine Observe(integer n)\nDISPLAY n\nend_subroutine"))).toEqual(["4"]);
  expect(run("parameter Period = 5\nrun 10\nperiod Period\nmeasure M = sum(periods.*.to)").measures.M).toBe(15);
});
