// The files that a study writes.
import { messageOf, withCommas } from "../kernel/fault.js";
import { maxCharacters } from "../kernel/limits.js";
import { type ExportedSheet, isWorkbook, maxExportedCells, maxExportedSheets, type Tables } from "../kernel/tables.js";
import { SettingError } from "../run/errors.js";
import type { ReplicationOutcome } from "../run/replication.js";
import type { RunOptions } from "./options.js";
import type { StudyResult } from "./results.js";

export type Delivery = Pick<StudyResult, "files" | "workbooks">;

/** The text of a model's files, put together from its replications in their order. */
export class Writings {
  protected readonly texts = new Map<string, string>();

  add({ written }: ReplicationOutcome): void {
    for (const { path, text, wasReset } of written) {
      const whole = wasReset ? text : (this.texts.get(path) ?? "") + text;
      if (whole.length > maxCharacters) {
        const limit = withCommas(maxCharacters);
        throw new SettingError("too-much-output", `With this many replications, ${path} exceeds ${limit} characters.`);
      }
      this.texts.set(path, whole);
    }
  }

  deliver(writeFile: RunOptions["writeFile"]): Delivery {
    if (writeFile) for (const [path, text] of this.texts) writeFile(path, text);
    return { files: Object.fromEntries(writeFile ? [] : this.texts) };
  }
}

/** The files of a model that also exports arrays. */
export class WritingsAndExports extends Writings {
  /** By path, and then by what a later sheet must share to replace one. */
  readonly #sheets = new Map<string, Map<string, ExportedSheet>>();
  readonly #tables: Tables | undefined;
  /** How many replications are sure to come. Under `until`, their number is only a cap. */
  readonly #certain: number;
  readonly #first: number;
  /** With those of the replications that are sure to come, so that too many are refused after the first. */
  #cells = 0;
  /** Likewise, for each workbook: how many sheets it will have, by their scenario and name. */
  readonly #sheetCounts = new Map<string, Map<string, number>>();

  constructor({ tables, replications = 1, firstReplication = 1, until }: RunOptions & { readonly until?: unknown }) {
    super();
    this.#certain = until === undefined ? replications : 1;
    this.#first = firstReplication;
    this.#tables = tables;
  }

  override add(outcome: ReplicationOutcome): void {
    super.add({ ...outcome, written: outcome.written.filter(({ sheet }) => !sheet) });
    for (const { path, sheet } of outcome.written) {
      if (!sheet) continue;
      const sheets = this.#sheets.get(path) ?? new Map<string, ExportedSheet>();
      const key = JSON.stringify([
        sheet.name,
        sheet.top,
        sheet.left,
        sheet.scenario,
        sheet.isFinal || sheet.replication,
      ]);
      if (!sheets.has(key)) this.#count(path, sheet);
      this.#sheets.set(path, sheets.set(key, sheet));
    }
  }

  override deliver(writeFile: RunOptions["writeFile"]): Delivery {
    const workbooks: [string, Uint8Array][] = [];
    for (const [path, sheets] of this.#sheets) {
      const content = this.#write(path, [...sheets.values()]);
      if (typeof content === "string") this.texts.set(path, content);
      else workbooks.push([path, content]);
    }
    return { ...super.deliver(writeFile), ...(workbooks.length > 0 && { workbooks: Object.fromEntries(workbooks) }) };
  }

  #count(path: string, sheet: ExportedSheet): void {
    const refuse = (limit: number, unit: string): never => {
      const excess = `With ${path}, the exports exceed ${withCommas(limit)} ${unit}`;
      throw new SettingError("too-much-output", `${excess}; \`final\` keeps only the last replication's.`);
    };
    this.#cells += this.#copiesOf(sheet) * sheet.rows.length * (sheet.rows[0]?.length ?? 0);
    if (this.#cells > maxExportedCells) refuse(maxExportedCells, "cells");
    if (!isWorkbook(path) || sheet.isFinal) return;
    const counts = this.#sheetCounts.get(path) ?? new Map<string, number>();
    const copies = Math.max(this.#certain, sheet.replication - this.#first + 1);
    this.#sheetCounts.set(path, counts.set(JSON.stringify([sheet.scenario, sheet.name.toLowerCase()]), copies));
    if ([...counts.values()].reduce((sum, count) => sum + count) > maxExportedSheets)
      refuse(maxExportedSheets, "sheets");
  }

  #copiesOf({ isFinal, replication }: ExportedSheet): number {
    if (isFinal || replication >= this.#first + this.#certain) return 1;
    return replication === this.#first ? this.#certain : 0;
  }

  #write(path: string, sheets: readonly ExportedSheet[]): string | Uint8Array {
    try {
      return (this.#tables as Tables).write(path, sheets);
    } catch (cause) {
      throw new SettingError("unwritable-file", `Cannot write ${path}: ${messageOf(cause)}.`);
    }
  }
}
