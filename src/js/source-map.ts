import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { type Generator, generate, type State } from "astring";
import type * as ES from "estree";
import { SourceFile } from "../source/source-file.js";
import type { SourceMap } from "./emitted.js";
import { layout } from "./print.js";

/** Prints a program, and maps each node marked by `js.from` to its place in `file`. */
export function printWithMap(program: ES.Program, file: SourceFile): { code: string; map: SourceMap } {
  // Astring's own mappings cover names and literals only, and a breakpoint needs the start of a statement.
  const marks: { generated: number; original: number }[] = [];
  const marking = Object.fromEntries(
    Object.entries(layout).map(([type, printPlainly]) => [
      type,
      function (this: Generator, node: ES.Node, state: State): void {
        if (node.range) marks.push({ generated: state.output.length, original: node.range[0] });
        (printPlainly as (node: ES.Node, state: State) => void).call(this, node, state);
      },
    ]),
  ) as Generator;
  const code = generate(program, { generator: marking });

  const output = new SourceFile(code);
  const lines: SourceMapSegment[][] = [];
  for (const mark of marks) {
    const generated = output.locate(mark.generated);
    const { line, column } = file.locate(mark.original);
    while (lines.length < generated.line) lines.push([]);
    const segments = lines[generated.line - 1] as SourceMapSegment[];
    const last = segments.at(-1);
    if (last?.[2] !== line - 1 || last[3] !== column - 1)
      segments.push([generated.column - 1, 0, line - 1, column - 1]);
  }
  const mappings = encode(lines);
  return { code, map: { version: 3, sources: [file.filename], sourcesContent: [file.text], names: [], mappings } };
}

/** A source map's sources are URLs, in which these few characters of a path would mean something else. */
export function escapeSource(path: string): string {
  return path.replace(/[%#?]/g, encodeURIComponent);
}
