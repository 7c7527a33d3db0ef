import type { Host } from "../model/runtime/kernel/host.js";
import { isWorkbook } from "../model/runtime/kernel/tables.js";
import { createTables } from "../model/tables/tables.js";
import { decode } from "../source/decode.js";
import * as workbooks from "../table/workbook/index.js";

const tables = createTables(() => workbooks);

/** Gives a model its files from memory, by the paths that it names. `absence` is the reason given for any other. */
export function hostWith(files: ReadonlyMap<string, Uint8Array>, absence: string): Host {
  const texts = new Map<string, string>();
  function readFile(path: string): string | Uint8Array {
    const bytes = files.get(path);
    if (!bytes) throw new Error(absence);
    if (isWorkbook(path)) return bytes;
    const text = texts.get(path) ?? decode(bytes);
    texts.set(path, text);
    return text;
  }
  return { readFile, tables };
}
