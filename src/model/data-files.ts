// Which files a model reads, for whoever has to bring them to it.
import { ProblemLog } from "../source/problem.js";
import type { SourceFile } from "../source/source-file.js";
import { readSyntax } from "./analyse.js";
import type { Syntax } from "./syntax/read.js";

/**
 * The paths as the model writes them, with those that only a scenario names. They come from the syntax alone, so a model
 * with errors has them too.
 */
export function filesRead(file: SourceFile): string[] {
  const baseline = readSyntax(file, new Map(), new ProblemLog());
  const variants = (baseline?.table.scenarios ?? []).map(({ texts }) => {
    const byName = new Map([...texts].map(([parameter, { text }]) => [parameter.name.text, text]));
    return readSyntax(file, byName, new ProblemLog());
  });
  return [...new Set([baseline, ...variants].flatMap(pathsIn))];
}

function pathsIn(syntax: Syntax | undefined): string[] {
  return (syntax?.declarations ?? []).flatMap((node) => {
    if (node.kind === "import" || node.kind === "arrival file") return node.path.value || [];
    return (node.kind === "file" && node.mode === "read" && node.path) || [];
  });
}
