// Shows that a thousand stations written with `for` compile and run as fast as the same stations written out.
import { compileModel } from "../../dist/model/index.js";
import { assertSame, cpuSeconds, figure, printTable, times } from "./measure.js";

const stations = 1000;
const rounds = 7;

const station = (here, next, index) => `
  location Mill${here} capacity inf
  process Job at Mill${here}
    WAIT E(Minutes[${index}])
  routing 1
    Job to Mill${next}
  end_process`;

const line = (middle) => `
  entity Job
  array Minutes[${stations}] real = ${Array.from({ length: stations }, (_, index) => 1 + (index % 5))}
  arrival Job at Mill1 every E(2) occurrences 1000
  ${middle}
  location Mill${stations + 1}
  process Job at Mill${stations + 1}
  routing 1
    Job to EXIT
  end_process`;

export function benchRepetition() {
  const writtenOut = Array.from({ length: stations }, (_, index) => station(index + 1, index + 2, index + 1));
  const forms = [
    ["Written out", line(writtenOut.join(""))],
    ["With `for`", line(`for k = 1 to ${stations}${station("{k}", "{k + 1}", "k")}\nend_for`)],
  ].map(([name, source]) => ({ name, source, compile: Infinity, run: Infinity }));
  for (let round = 0; round < rounds; round++) {
    for (const form of forms) {
      const start = cpuSeconds();
      // Another comment each time, so that no compilation is found in the cache.
      const model = compileModel(`${form.source} // ${round}`);
      const compiled = cpuSeconds();
      form.time = model.run().replications[0].entities.Job.averageTimeInSystem;
      form.compile = Math.min(form.compile, compiled - start);
      form.run = Math.min(form.run, cpuSeconds() - compiled);
    }
  }
  const [first, second] = forms;
  assertSame("The time in the system", second.time, first.time);
  printTable(
    "A line of 1,000 stations, and 1,000 jobs",
    ["Model", "Compile (ms)", "Against the first", "Run (ms)", "Against the first"],
    forms.map(({ name, compile, run }) => [
      name,
      figure(compile * 1e3),
      times(compile / first.compile),
      figure(run * 1e3),
      times(run / first.run),
    ]),
  );
}
