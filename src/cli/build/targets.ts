// Decides where each source's output goes.
import { join, parse, resolve } from "node:path";
import type { ModuleFormat } from "../../js/emitted.js";
import { Failure } from "../failure.js";
import type { MacroFlags } from "../macro-file.js";
import type { Source } from "../sources.js";

export interface BuildFlags extends MacroFlags {
  outDir?: string;
  format: ModuleFormat;
  batch?: boolean;
  minify?: boolean;
  typesOnly?: boolean;
  watch?: boolean;
}

export interface Target {
  readonly source: Source;
  readonly types: string;
  /** Missing with `--types-only`. */
  readonly module?: { readonly code: string; readonly map: string };
}

/** @throws {Failure} if an output would replace an input or another output. */
export function planTargets(sources: readonly Source[], flags: BuildFlags): Target[] {
  const targets = sources.map((source) => planTarget(source, flags));
  const inputs = new Set(sources.map(({ path }) => fileKey(path)));
  const writers = new Map<string, Source>();
  for (const target of targets) {
    const { source } = target;
    for (const output of outputsOf(target)) {
      const key = fileKey(output);
      if (inputs.has(key)) throw new Failure(`error: building ${source.path} would write over the input ${output}`);
      const rival = writers.get(key);
      if (rival) throw new Failure(`error: ${rival.path} and ${source.path} would both be built to ${output}`);
      writers.set(key, source);
    }
  }
  return targets;
}

/** The main output comes first. */
export function outputsOf({ types, module }: Target): string[] {
  return module ? [module.code, module.map, types] : [types];
}

function planTarget(source: Source, { outDir, format, typesOnly }: BuildFlags): Target {
  const { dir, name, ext } = parse(outDir === undefined ? source.path : join(outDir, source.name));
  const stem = join(dir, name);
  // Where TypeScript looks for the types of `import "./math.hmd"`: math.d.hmd.ts.
  if (typesOnly) return { source, types: `${stem}.d${ext}.ts` };
  const [code, types] = format === "cjs" ? [`${stem}.cjs`, `${stem}.d.cts`] : [`${stem}.js`, `${stem}.d.ts`];
  return { source, types, module: { code, map: `${code}.map` } };
}

/** Names that differ only in case or in Unicode form are one file on macOS or Windows. */
function fileKey(path: string): string {
  return resolve(path).normalize().toLowerCase();
}
