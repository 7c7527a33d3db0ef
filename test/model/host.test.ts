import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { fault, jobs, output, run, startingWith } from "./support/models.js";

const files =
  'file In read "in.txt"\nfile Out write "out.csv"\nfile Lib library "lib.dll"\nvariable X real\nvariable K integer';
const written = (logic: string, options = {}) => compileModel(startingWith(logic, files)).run(options).files["out.csv"];

test("WRITE separates and quotes, WRITELINE ends the line, XWRITE adds nothing", () => {
  const logic =
    'WRITE Out, "a \\"b\\"" WRITE Out, 1.5 WRITELINE Out, 3.14159, 3, 2 XWRITE Out, "n=" $ 2 WRITELINE Out, $ 7';
  expect(written(logic)).toBe('"a ""b""",1.5,  3.14\nn=2"7"\n');
});

test("writing carries on across replications and past CLOSE, until RESET", () => {
  expect(written("WRITELINE Out, 1 CLOSE Out WRITELINE Out, 2", { replications: 2 })).toBe("1\n2\n1\n2\n");
  expect(written("WRITE Out, 0 RESET (Out) WRITELINE Out, 1", { replications: 3 })).toBe("1\n");
});

test("writeFile gets each file once, whole", () => {
  const calls: string[][] = [];
  expect(written("XWRITE Out, 1", { replications: 2, writeFile: (...args) => calls.push(args) })).toBeUndefined();
  expect(calls).toEqual([["out.csv", "11"]]);
});

test("READ takes the next number, and passes over words and comments", () => {
  const readFile = () => "size: 12.5,-3 // 99.\r\n# 98\nnext . 2e3";
  const logic = "READ In, K DISPLAY K WHILE X <> 2000 DO { READ In, X DISPLAY X } RESET In READ In, X DISPLAY X";
  expect(output(startingWith(logic, files), { readFile })).toEqual(["12", "-3", "0", "2000", "12.5"]);
  expect(fault(startingWith("WHILE 1 DO READ In, X", files), { readFile }).code).toBe("end-of-file");
  expect(fault(startingWith("READ In, X", files)).code).toBe("unreadable-file");
});

test("XSUB calls an external function by name or number, with numbers and strings", () => {
  const externals = { size: (text: string, extra: number) => text.length + extra, 2: () => undefined };
  const logic = 'DISPLAY XSUB(Lib, "si" $ "ze", "ab" $ 1, 0.5) $ XSUB(Lib, 2)\nXSUB(Lib, 2)';
  expect(output(startingWith(logic, files), { externals })).toEqual(["3.50"]);
});

test.each([
  ["toString", "unknown-external"],
  ["throws", "external-failed"],
  ["promises", "external-failed"],
])("XSUB of %s is a fault", (name, code) => {
  const externals = { throws: () => JSON.parse("{"), promises: async () => 1 };
  expect(fault(startingWith(`X = XSUB(Lib, "${name}")`, files), { externals }).code).toBe(code);
});

test("PROMPT asks the host, and keeps the value without one", () => {
  const source = startingWith('K = 4 PROMPT "How many " $ K, K, "few": 1, "many": K * 2 DISPLAY K', files);
  const asked: unknown[] = [];
  expect(output(source, { onPrompt: (prompt) => asked.push(prompt) + 6.5 })).toEqual(["7"]);
  const choices = [
    { label: "few", value: 1 },
    { label: "many", value: 8 },
  ];
  expect(asked).toEqual([{ message: "How many 4", value: 4, choices }]);
  expect(output(source)).toEqual(["4"]);
});

test("onOutput hears each message as it is shown", () => {
  const heard: unknown[] = [];
  run(jobs("", { A: [3, 'TRACE "here"'] }), { onOutput: (...args) => heard.push(args) });
  expect(heard).toEqual([["here", { kind: "trace", clock: 3, replication: 1 }]]);
});

test("LOG records the clock less its argument", () => {
  const { logs } = run(jobs("", { A: [3, 'LOG "age", 1 WAIT 4 LOG "age", 1'] }));
  const percentiles = { p50: 2, p90: 6, p95: 6, p99: 6 };
  expect(logs).toEqual({ age: { count: 2, minimum: 2, maximum: 6, average: 4, sum: 8, percentiles } });
});
