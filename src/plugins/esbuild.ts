import { readFileSync } from "node:fs";
import type { Location, OnLoadArgs, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { sourcePattern } from "../languages.js";
import type { Diagnostic, Note } from "../source/diagnostic.js";
import type { SourceFile } from "../source/source-file.js";
import { createCore, type Host } from "./core.js";
import { wantedBy } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

type OnLoad = Parameters<PluginBuild["onLoad"]>[1];

/** Lets an esbuild build import macro files and models. */
export default function mexec(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: "mexec",
    setup(build) {
      const core = createCore(options, { root: () => build.initialOptions.absWorkingDir ?? process.cwd(), report });
      const onLoad: PluginBuild["onLoad"] = (_everyFile, load) =>
        build.onLoad({ filter: sourcePattern, namespace: "file" }, (args) => loadThrough(load, args));
      return createEsbuildPlugin(() => core)(undefined).setup({ ...build, onLoad });
    },
  };
}

/** Adds what unplugin's adapter has no words for: assets, import attributes, and messages with their source line. */
async function loadThrough(load: OnLoad, args: OnLoadArgs): Promise<OnLoadResult | undefined> {
  if (args.with.type) return undefined;
  if (wantedBy(args.suffix) === "url") return { contents: readFileSync(args.path), loader: "file" };
  const { errors = [], warnings = [], ...result } = (await load(args)) ?? {};
  const unpack = (message: PartialMessage): PartialMessage => message.detail;
  return { ...result, errors: errors.map(unpack), warnings: warnings.map(unpack) };
}

const report: Host["report"] = (context, diagnostics, { file }) => {
  for (const diagnostic of diagnostics) {
    const packed = { message: diagnostic.message, meta: toMessage(diagnostic, file) };
    if (diagnostic.severity === "error") context.error(packed);
    else context.warn(packed);
  }
};

function toMessage(diagnostic: Diagnostic, file: SourceFile): PartialMessage {
  const { message, suggestion, notes } = diagnostic;
  return {
    text: message,
    location: toLocation(diagnostic, file),
    notes: [
      ...(suggestion === undefined ? [] : [{ text: `help: ${suggestion}` }]),
      ...notes.map((note) => ({ text: note.message, location: toLocation(note, file) })),
    ],
    detail: diagnostic,
  };
}

/** esbuild counts columns from 0, in UTF-8 bytes. */
function toLocation({ filename, line, column, endLine, endColumn }: Note, file: SourceFile): Partial<Location> {
  const lineText = file.lineText(line);
  const marked = lineText.slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  const before = lineText.slice(0, column - 1);
  return { file: filename, line, column: Buffer.byteLength(before), length: Buffer.byteLength(marked), lineText };
}
