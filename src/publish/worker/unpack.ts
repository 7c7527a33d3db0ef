import type { Host } from "../../model/runtime/kernel/host.js";
import type { Tables } from "../../model/runtime/kernel/tables.js";
import { createTables } from "../../model/tables/tables.js";
import { SourceFile } from "../../source/source-file.js";
import type { PackedModel } from "../publication.js";

/** A worker only ever meets one model. */
let tables: Promise<Tables> | undefined;

export async function unpack(model: PackedModel): Promise<{ file: SourceFile; host: Host }> {
  const contents = new Map(
    model.files.map(([path, content]) => [path, typeof content === "string" ? content : bytesOf(content.base64)]),
  );
  function readFile(path: string): string | Uint8Array {
    const content = contents.get(path);
    if (content === undefined)
      throw new Error(`this page holds only ${[...contents.keys()].join(", ") || "the model"}`);
    return content;
  }
  tables ??= loadTables(model.workbookLibrary);
  return { file: new SourceFile(model.text, model.filename), host: { readFile, tables: await tables } };
}

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

async function loadTables(library: string | undefined): Promise<Tables> {
  if (library === undefined) return createTables();
  return (await import(URL.createObjectURL(new Blob([library], { type: "text/javascript" })))).tables;
}
