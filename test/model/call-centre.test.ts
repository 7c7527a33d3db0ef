// The example, through the command line: against Erlang A, on threads, and as the terminal shows it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { cli, root, scratchFolder } from "../support/cli.js";

const example = join(root, "examples/call-centre.sim");
const forecast = readFileSync(join(root, "examples/call-centre.csv"), "utf8");

/** The share of calls that are answered within 20 seconds, at a steady rate per minute, by Erlang A. */
function serviceLevel(rate: number, agents: number) {
  const [service, hangUp, longest, steps] = [1 / 4, 1 / 3, 40, 400];
  const weights = [1];
  for (let calls = 1; calls < agents + longest; calls++)
    weights.push((weights.at(-1) * rate) / (Math.min(calls, agents) * service + Math.max(calls - agents, 0) * hangUp));
  // The chance of being answered in time with so many ahead, by small steps of the time that is left.
  let answered = new Array(longest).fill(0);
  for (let step = 0; step < steps; step++) {
    answered = answered.map((own, ahead) => {
      const advance = agents * service + ahead * hangUp;
      return own + (advance * (answered[ahead - 1] ?? 1) - (advance + hangUp) * own) / (3 * steps);
    });
  }
  const sum = (terms: number[]) => terms.reduce((total, term) => total + term);
  return sum(weights.map((weight, calls) => weight * (answered[calls - agents] ?? 1))) / sum(weights);
}

test("hours whose load is steady have the service level of Erlang A", () => {
  const { summary } = compileModel(readFileSync(example)).run({ replications: 20, readFile: () => forecast });
  const calls = Array.from(forecast.matchAll(/,(\d+)$/gm), ([, count]) => Number(count));
  for (const [hour, agents] of Object.entries({ 2: 2, 10: 8, 11: 8, 15: 8 })) {
    const days = calls.filter((_, index) => index % 24 === Number(hour));
    const answered = days.reduce((sum, count) => sum + count * serviceLevel(count / 60, agents), 0);
    const { logs, resources } = summary.periods[hour];
    const error = logs.On_Time.average.deviation / Math.sqrt(20);
    expect(error).toBeLessThan(0.015);
    const expected = answered / days.reduce((sum, count) => sum + count);
    expect(Math.abs(logs.On_Time.average.mean - expected), hour).toBeLessThan(3 * error);
    expect(resources.Agent.averageOnDuty.mean).toBeCloseTo(agents, 6);
  }
  // Thirty blocks of four hours a day, at 24 an hour, and a little overtime.
  expect(summary.measures.Wages.mean / (30 * 4 * 5 * 24)).toBeCloseTo(1, 3);
});

test("threads give the same measures and periods", () => {
  const options = { replications: 6, runLength: "3 hr", readFile: () => forecast };
  const { stdout } = cli(["simulate", example, "--replications", "6", "--run", "3 hr", "--threads", "2", "--json"]);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(compileModel(readFileSync(example)).run(options))));
});

test("the terminal begins with the measures, and ends with the periods or their extremes", () => {
  const model = `
    start "Mon 08:00"
    run 30
    parameter Length = 10
    parameter Gain = 1
    period Length
    scenario Twice
      Gain = 2
    end_scenario
    entity Tick
    location Here
    arrival Tick at Here every 1 occurrences 30 do
      OBSERVE "Time", Gain * CLOCK()
    end_arrival
    process Tick at Here
    routing 1
      Tick to EXIT
    end_process
    measure Best = max(periods.*.logs.Time.average)
    measure Never = 1 / 0`;
  const cwd = scratchFolder({ "m.sim": model });
  const shown = (...flags: string[]) => cli(["simulate", "m.sim", ...flags], { cwd }).stdout.replace(/ +/g, " ");
  const plain = shown();
  expect(plain).toMatch(/^The run.*\n\nMeasures Value Replications with a value\nBest 24.5 1\nNever - 0\n/);
  expect(plain).toMatch(/\nMon 08:00 4.5\nMon 08:10 14.5\nMon 08:20 24.5\n$/);
  expect(shown("--set", "Length=1")).toMatch(/\nTime 0 Mon 08:00 29 Mon 08:29\n$/);
  expect(shown("--compare")).toMatch(/\nBest 24.5 49 \+24.5\n.*\nMon 08:20 24.5 49 \+24.5\n$/s);
});
