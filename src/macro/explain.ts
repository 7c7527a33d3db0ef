// Which way each macro of a file is run, and why. It asks the same stages that the compiler does.
import { SourceFile } from "../source/source-file.js";
import { analyse } from "./analyse.js";
import { type Macro, precisionObstacle } from "./check/program.js";
import { interleave } from "./ir/lanes/interleave.js";
import type { Variant } from "./ir/lower/machine.js";
import { isObstacle } from "./ir/obstacle.js";
import { buildRoutine } from "./ir/routine.js";
import { type Compilation, planLongCall, planSweep } from "./ir/vectors/choose.js";
import { type CompileOptions, resolveOptions } from "./options.js";

export interface Path {
  readonly use: "map to a count" | "map to a precision" | "one long call";
  /** `vectors` are WebAssembly. `lanes` are several elements in one loop of JavaScript, and `plain` is one at a time. */
  readonly path: "vectors" | "lanes" | "plain";
  /** How many elements run together. */
  readonly elements: number;
  /** The path and its reasons, as a phrase. */
  readonly text: string;
}

export interface Explanation {
  readonly macro: string;
  readonly line: number;
  readonly paths: readonly Path[];
}

/** @throws {CompileError} if the source has errors. */
export function explain(source: string, options: CompileOptions = {}): Explanation[] {
  const settings = resolveOptions(options);
  const { program } = analyse(new SourceFile(source, settings.filename), settings);
  const compilation = { program, settings };
  return Array.from(program.macros.values(), (macro) => ({
    macro: macro.name,
    line: program.file.locate(macro.span.start).line,
    paths: [
      mapPath(macro, "count", compilation),
      ...(precisionObstacle(macro) ? [] : [mapPath(macro, "precision", compilation)]),
      longCallPath(macro, compilation),
    ],
  }));
}

function mapPath(macro: Macro, stop: Variant["stop"], compilation: Compilation): Path {
  const { program, settings } = compilation;
  const use = `map to a ${stop}` as const;
  const plan = planSweep(macro, stop, compilation);
  const interleaved = interleave(buildRoutine(macro, { stop, traced: false }, program, settings), macro.span, settings);
  const inJavaScript = isObstacle(interleaved) ? "one element at a time" : `${interleaved.lanes} lanes`;
  if (!isObstacle(plan)) {
    const elements = 2 * plan.vectors;
    const text = `vectors, ${elements} elements at a time${plan.finishApart ? " until the last ends" : ""}`;
    return { use, path: "vectors", elements, text: `${text}; for little work, ${inJavaScript}` };
  }
  const text = `JavaScript, ${inJavaScript}: ${plan.obstacle}`;
  const portable = planSweep(macro, stop, { program, settings: { ...settings, math: "portable" } });
  const hint = isObstacle(portable) ? "" : "; with portable math (--math portable) it runs on vectors";
  if (!isObstacle(interleaved)) return { use, path: "lanes", elements: interleaved.lanes, text: text + hint };
  const second = interleaved.obstacle === plan.obstacle ? "" : `, and ${interleaved.obstacle}`;
  return { use, path: "plain", elements: 1, text: text + second + hint };
}

function longCallPath(macro: Macro, compilation: Compilation): Path {
  const planned = planLongCall(macro, compilation);
  const common = { use: "one long call", elements: 1 } as const;
  return isObstacle(planned)
    ? { ...common, path: "plain", text: `JavaScript: ${planned.obstacle}` }
    : { ...common, path: "vectors", text: "vectors, without branches, if those prove unpredictable" };
}

/** A heading for each macro, and a line for each of its uses. */
export function formatExplanations(explanations: readonly Explanation[], filename?: string): string {
  const blocks = explanations.map(({ macro, line, paths }) => [
    `${macro} (${filename ? `${filename}:` : "line "}${line})`,
    ...paths.map(({ use, text }) => `  ${use.padEnd(20)}${text}`),
  ]);
  return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
}
