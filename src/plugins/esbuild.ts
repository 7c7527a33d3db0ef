import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Location, OnLoadArgs, OnLoadResult, PartialMessage, Plugin } from "esbuild";
import { escapeSource } from "../js/source-map.js";
import type { Diagnostic, Note } from "../source/diagnostic.js";
import { sourcePattern } from "../source/extensions.js";
import type { SourceFile } from "../source/source-file.js";
import { loadFile, runtimePath, wantedBy } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";
import { withInlineMap } from "./source-maps.js";

export type { PluginOptions };

/** Lets an esbuild build import macro files and models. */
export default function mexec(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: "mexec",
    setup(build) {
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      build.onLoad({ filter: sourcePattern, namespace: "file" }, (args) => load(args, root, options));
    },
  };
}

function load(args: OnLoadArgs, root: string, options: PluginOptions): OnLoadResult | undefined {
  if (args.with?.type) return undefined;
  const { path } = args;
  const wants = wantedBy(args.suffix);
  if (wants === "url") return { contents: readFileSync(path), loader: "file" };
  const settings = { ...options, format: "esm", runtimeModule: runtimePath } as const;
  const { file, module, diagnostics } = loadFile({ path, wants }, root, settings);
  const messages = (wanted: Diagnostic["severity"]) =>
    diagnostics.filter(({ severity }) => severity === wanted).map((diagnostic) => toMessage(diagnostic, file));
  return {
    contents: module ? withInlineMap(module, escapeSource(basename(path))) : "",
    loader: "js",
    watchFiles: [path],
    errors: messages("error"),
    warnings: messages("warning"),
  };
}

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
