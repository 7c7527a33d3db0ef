import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import type { MappedModule } from "./load.js";

/** Among mexec's own files, whose frames test runners and debuggers pass over. Nothing is written there. */
const generatedFolder = fileURLToPath(new URL("../generated", import.meta.url));

/** The code, ending in a map that knows the file by `url`. */
export function withInlineMap({ code, map }: MappedModule, url: string): string {
  if (!map) return code;
  const encoded = Buffer.from(JSON.stringify({ ...map, sources: [url] })).toString("base64");
  return `${code}//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}

/**
 * Maps the code that comes from no clause, such as the helpers, to a second source: the generated code itself.
 * A test runner takes an unmapped position for one in the file, and shows whatever macro stands on that line.
 */
export function mapEveryLine(module: MappedModule): MappedModule {
  const { code, map } = module;
  if (!map) return module;
  const mapped = decode(map.mappings);
  const lines = code.split("\n").map((_, line) => {
    const segments = mapped[line] ?? [];
    if (segments[0]?.[0] !== 0) segments.unshift([0, 1, line, 0]);
    return segments;
  });
  const [path = ""] = map.sources;
  const sources = [path, join(generatedFolder, `${basename(path)}.js`)];
  return { code, map: { ...map, sources, sourcesContent: [...map.sourcesContent, code], mappings: encode(lines) } };
}
