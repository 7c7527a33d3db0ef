import { readdirSync, readFileSync } from "node:fs";
import { Session } from "node:inspector";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import { allGeneratedPositionsFor, LEAST_UPPER_BOUND, TraceMap } from "@jridgewell/trace-mapping";
import { expect, onTestFinished, test } from "vitest";
import { transpile } from "../../src/index.js";
import { macro } from "../macro/support/backends.js";
import { root } from "../support/cli.js";

const placesOf = (map, line) =>
  allGeneratedPositionsFor(new TraceMap(map), { source: map.sources[0], line, column: 0, bias: LEAST_UPPER_BOUND });

const examples = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".hmd"));

test.each(examples)("unoptimised, every clause and statement of %s has a place for a breakpoint", (name) => {
  const source = readFileSync(join(root, "examples", name), "utf8");
  const { map } = transpile(source, { filename: name, optimize: false });
  expect(map).toMatchObject({ version: 3, sources: [name], sourcesContent: [source] });
  const goesOn = (text = "") => /^[^#]*[,[(+-]$/.test(text);
  // A constant is worked out while compiling, and leaves no code.
  const isUnmapped = (text, index, lines) =>
    !/^\s*(#|const |end_macro|[\])]|$)/.test(text) &&
    !goesOn(lines[index - 1]) &&
    placesOf(map, index + 1).length === 0;
  expect(source.split("\n").filter(isUnmapped)).toEqual([]);
});

test.each([
  ["a clause of a loop", "first : $1|+= sin($0)|*= $1", 3, 4],
  ["a claimed clause", "first : cos($1)|+= sin($0)", 2, 1],
  ["a stopping test", "+= $1|term : above : $0, 5", 3, 3],
  ["a clause below rexec", "last : $1|rexec|*= %0", 4, 5],
  ["last", "+= $1|last : *= 4", 3, 1],
])("a breakpoint on %s stops each time that it runs", (name, clauses, line, times) => {
  const { code, map } = transpile(macro(clauses), { format: "cjs" });
  const exports = {};
  runInThisContext(`(exports) => {\n${code}}`, { filename: name })(exports);

  const session = new Session();
  session.connect();
  onTestFinished(() => session.disconnect());
  let stops = 0;
  session.on("Debugger.paused", () => {
    stops++;
    session.post("Debugger.resume");
  });
  session.post("Debugger.enable");
  // The protocol counts lines from 0, which makes up for the line in front of the code.
  for (const place of placesOf(map, line)) {
    session.post("Debugger.setBreakpointByUrl", { url: name, lineNumber: place.line, columnNumber: place.column });
  }
  exports.M(5, 2);
  expect(stops).toBe(times);
});
