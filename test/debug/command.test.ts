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
