// Compiles one source to the contents of its output files.
import { basename, dirname, relative, sep } from "node:path";
import type { EmittedModule, ModuleFormat } from "../../js/emitted.js";
import { languageOf } from "../../languages.js";
import { CompileError, type Diagnostic, formatDiagnostic } from "../../source/diagnostic.js";
import type { Source } from "./sources.js";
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
  const { strict, optimize, maxIterations, format, batch } = flags;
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
    });
    for (const warning of emitted.warnings) console.error(formatDiagnostic(atPath(warning)));
    return emitted;
  } catch (error) {
    throw error instanceof CompileError ? new CompileError(error.diagnostics.map(atPath)) : error;
  }
}

async function minify({ code, map }: MappedCode, format: ModuleFormat): Promise<MappedCode> {
  const [{ transform }, { default: remapping }] = await Promise.all([
    import("esbuild"),
    import("@jridgewell/remapping"),
  ]);
  const minified = await transform(code, { minify: true, format, target: "es2022", sourcemap: "external" });
  const { mappings, names } = remapping([minified.map, map], () => null);
  return { code: minified.code, map: { ...map, names: [...names], mappings: mappings as string } };
}

/** A map's sources are URLs, in which these few characters of a file name would mean something else. */
function relativeUrl(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/").replace(/[%#?]/g, encodeURIComponent);
}
