// Compiles one source to the contents of its output files.
import { basename, dirname, relative, sep } from "node:path";
import type { EmittedModule, ModuleFormat, SourceMap } from "../../js/emitted.js";
import { escapeSource } from "../../js/source-map.js";
import { languageOf } from "../../languages.js";
import { CompileError, type Diagnostic, formatDiagnostic } from "../../source/diagnostic.js";
import type { Source } from "../sources.js";
import type { BuildFlags, Target } from "./targets.js";
import { type OutputFile, signature } from "./write.js";

type MappedCode = Pick<EmittedModule, "code" | "map">;

const header = `// ${signature}. Edit the source file, not this one.\n`;

/** Prints the source's warnings. @throws {CompileError} if it has errors. */
export async function emit({ source, types, module }: Target, text: string, flags: BuildFlags): Promise<OutputFile[]> {
  const emitted = transpileSource(source, text, flags);
  const declarations = { path: types, text: header + emitted.types };
  if (!module) return [declarations];

  const { code, map } = flags.minify ? await minify(emitted, flags.format) : emitted;
  const linkedMap = {
    x_generator: signature,
    ...map,
    file: basename(module.code),
    sources: [relativeUrl(dirname(module.map), source.path)],
    // One empty line of mappings, for the header.
    mappings: `;${map.mappings}`,
  };
  const link = `//# sourceMappingURL=${encodeURIComponent(basename(module.map))}\n`;
  // The module comes last, so that whatever watches it finds the rest in place.
  return [
    declarations,
    { path: module.map, text: `${JSON.stringify(linkedMap)}\n` },
    { path: module.code, text: header + code + link },
  ];
}

/** The module knows its source by a portable name, while diagnostics give the path that the user can open. */
function transpileSource({ path, name }: Source, text: string, flags: BuildFlags): EmittedModule {
  const { strict, optimize, maxIterations, format, batch, vectorize, math } = flags;
  const atPath = (diagnostic: Diagnostic): Diagnostic => ({
    ...diagnostic,
    filename: path,
    notes: diagnostic.notes.map((note) => ({ ...note, filename: path })),
  });
  try {
    const emitted = languageOf(path, text).transpile(text, {
      filename: name,
      strict,
      optimize,
      maxIterations,
      format,
      batch,
      vectorize,
      math,
    });
    for (const warning of emitted.warnings) console.error(formatDiagnostic(atPath(warning)));
    return emitted;
  } catch (error) {
    throw error instanceof CompileError ? new CompileError(error.diagnostics.map(atPath)) : error;
  }
}

/** Shortens names and drops spaces, but rewrites no expression: a constant folded here might differ on another engine. */
async function minify({ code, map }: MappedCode, format: ModuleFormat): Promise<MappedCode> {
  const { minify: shorten } = await import("terser");
  const minified = await shorten(code, {
    ecma: 2022,
    module: format === "esm",
    toplevel: true,
    compress: false,
    format: { preserve_annotations: true },
    sourceMap: { content: JSON.stringify(map) },
  });
  const { mappings, names } = JSON.parse(minified.map as string) as SourceMap;
  return { code: `${minified.code}\n`, map: { ...map, names, mappings } };
}

function relativeUrl(folder: string, path: string): string {
  return escapeSource(relative(folder, path).replaceAll(sep, "/"));
}
