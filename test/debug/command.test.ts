import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";

const model = `entity Gear
location Mill capacity 9
variable Done integer
array Times[1] expression
import Times from "times.csv"
arrival Gear at Mill every 2 occurrences 3
process Gear at Mill
  WAIT Times[1]
  INC Done DISPLAY "done " $ Done
routing 1
  Gear to EXIT
end_process`;

function simulate(flags: string, source = model) {
  const cwd = scratchFolder({ "m.sim": source, "times.csv": "1 + 2\n" });
  return { cwd, ...cli(["simulate", "m.sim", ...flags.split(" ")], { cwd }) };
}

test("--trace is narrowed as the event log is, and stands in order among the messages, above the same figures", () => {
  const { stdout, cwd } = simulate("--trace --entity 2 --from 3 --events e.csv");
  const [trace, ...figures] = stdout.split("\n\n");
  expect(trace).toBe(`done 1
           5  Gear #2 at Mill                 9: INC Done  -> Done = 2
           5  Gear #2 at Mill                 9: DISPLAY "done " $ Done
done 2
           5  Gear #2 at Mill                10: routing 1
           5  Gear #2 at Mill                11: Gear to EXIT
done 3`);
  const plain = simulate("--entity 2 --from 3 --events e.csv");
  expect(plain.stdout).toBe(["done 1\ndone 2\ndone 3", ...figures].join("\n\n"));
  expect(readFileSync(join(cwd, "e.csv"), "utf8")).toBe(readFileSync(join(plain.cwd, "e.csv"), "utf8"));
});

test("a long trace of several replications comes whole and in order, from any number of threads", () => {
  const { stdout } = simulate(
    "--trace --replications 2 --threads 2",
    model.replace("occurrences 3", "occurrences 1500"),
  );
  const counts = Array.from(stdout.matchAll(/-> Done = (\d+)/g), ([, count]) => Number(count));
  expect(counts).toEqual(Array.from({ length: 3000 }, (_, index) => (index % 1500) + 1));
});

test("the statement of a fault is the last line", () => {
  const { stdout, status } = simulate("--trace", model.replace("INC Done", "Done = 1 / Done"));
  expect([status, stdout.trimEnd().split("\n").at(-1)]).toEqual([1, expect.stringMatching(/9: Done = 1 \/ Done$/)]);
});

test("--trace cannot be mixed into JSON", () => {
  expect(simulate("--trace --json")).toMatchObject({ status: 2, stdout: "" });
});

test("a trace, a log or a film that has been narrowed to nothing says so", () => {
  // The last gear comes at 4, and takes 3.
  expect(simulate("--trace --events e.csv --animate a.html --from 50").stderr).toBe(
    "note: the trace is empty: no statement was traced within --from 50\n" +
      "note: e.csv has no rows: nothing happened within --from 50\n" +
      "note: a.html has nothing to play: the run ended at 7 min, before --from\n",
  );
  expect(simulate("--trace --events e.csv --animate a.html --from 5").stderr).toBe("");
});

test("a film of a healthy first run is not passed off as that of a later fault or deadlock", () => {
  const later = (statement) => model.replace("INC Done", `IF GETREPLICATIONNUM() = 3 THEN ${statement}`);
  const flags = "--replications 4 --animate a.html --events e.csv";
  const advice = (trouble) =>
    `note: a.html plays only the first run, which has no ${trouble}; to watch the ${trouble}, animate its run alone, with --replication 3\n`;
  const faulty = later("Done = 1 / Done");
  expect(simulate(flags, faulty).stderr).toContain(`the run up to here is in e.csv\n  ${advice("fault")}`);
  expect(simulate("--replication 3 --animate a.html", faulty).stderr).toMatch(/up to here is in a\.html\n$/);
  const stuck = `resource Tool\n${later("BEGIN GET Tool GET Tool END")}`;
  expect(simulate(flags, stuck).stderr).toContain(advice("deadlock"));
});
