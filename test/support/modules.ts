// What the tests of precompiled modules share: sample files, and ways to run and inspect the output.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { againstHangs, root } from "./cli.js";

/** `Ratio(2, 0.5)` fails in the clause on line 12, where the call starts at column 8. */
export const mathFile = `# N!
macro Fact
    last : 1
    rexec
    *= %0
end_macro

# Calls Fact with $1 as its stop.
macro Ratio
    first : 1
    *= 1
    += mexec(Fact, $1)
end_macro

macro Unused
    += stirling2($1, @0) * 424242
end_macro
`;

/** The error is on line 2, at column 8. */
export const brokenFile = "macro Bad\n    += sine(1)\nend_macro\n";

export const constantFile = (value: number) => `macro Value\n    ${value}\nend_macro\n`;

/** Compiles, with the warning `stack-never-pushed` on line 2. */
export const warningFile = "macro Empty\n    += _A\nend_macro\n";

export function node(args: string[], cwd: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", ...againstHangs });
  return { status, stdout, stderr };
}

/** TypeScript's complaints about `files`, in strict mode, with the declarations of packages checked too. */
export function typeErrors(cwd: string, files: string[], resolution: "nodenext" | "bundler", flags: string[] = []) {
  const modes = ["--module", resolution === "bundler" ? "preserve" : "nodenext", "--moduleResolution", resolution];
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = node([tsc, "--noEmit", "--strict", ...modes, ...flags, ...files], cwd);
  return stdout + stderr;
}

/** Every file below `folder` with its text, by its path from there. */
export function readTree(folder: string): Record<string, string> {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
}

/**
 * Three parts, `Gap` apart, each pressed for `Work`: the run ends at 2 * Gap + Work, which is 24.
 * With `Cell` set to 3 it fails on line 11.
 */
export const pressModel = `entity Part
location Press capacity inf
array Extra[2] real
parameter Gap = 10 from 1 to 100
parameter Work = 4
parameter Cell = 1
scenario Doubled
    Work = 2 * 4
end_scenario
process Part at Press
    WAIT Work + Extra[Cell]
routing 1
    Part to EXIT
end_process
arrival Part at Press every Gap occurrences 3
`;
