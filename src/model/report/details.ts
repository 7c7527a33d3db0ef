// All the figures, for looking up: the tables, what REPORT saved, and the messages.
import type { ScenarioResult } from "../runtime/study/results.js";
import type { FigureSummary } from "../runtime/study/summary.js";
import { marginText, meanText, numberText, plural } from "./format.js";
import { periodTable } from "./intervals.js";
import { aside, type Content, disclosure, html, type Markup, section, wideTable } from "./markup.js";
import { allTables, listedUnits, type Row, savedReports, type Table } from "./tables.js";

const maxOpenRows = 30;
const maxRows = 2000;
const maxSavedReports = 20;
const maxSavedRows = 100;
const figuresPerSheet = 10;
const maxMessages = 200;
const maxMessageLength = 2000;

export function tablesSection({ summary, replications }: ScenarioResult, timeUnit: string, level: string): Content {
  const tables = tablesOf(summary, maxRows);
  const means = replications.length > 1 && ` Each figure is a mean, with half the width of its ${level} interval.`;
  return tables.length > 0 && section("Tables", [`Times are in ${timeUnit}.`, means], tables);
}

function tablesOf(summary: FigureSummary, limit: number): Markup[] {
  return allTables(summary).map((table) => {
    const rows = table.rows.slice(0, limit);
    const cut = rows.length < table.rows.length && `These are the first ${plural(limit, "row")}.`;
    const isOpen = rows.length <= maxOpenRows;
    const label = html`${table.title} <small>${!isOpen && plural(table.rows.length, "row")}</small>`;
    return disclosure(label, [figureTable({ ...table, rows }), aside(cut)], { isOpen });
  });
}

function figureTable({ title, subject, columns, rows }: Table): Markup {
  const withUnits = rows.flatMap((row) => [row, ...listedUnits(row).listed]);
  const described = columns.map(({ heading, scale }, index) => {
    // All cells of such a column leave room for a margin, so that its means line up.
    const hasMargins = withUnits.some(({ cells }) => marginText(cells[index], scale));
    return { heading, scale, index, hasMargins };
  });
  function build(shown: readonly (typeof described)[number][]): [Content, Content] {
    const line = ({ name, cells }: Row, kind: "whole" | "unit"): Markup => {
      const figures = shown.map(({ scale, index, hasMargins }) => {
        const margin = hasMargins && html`<small>${marginText(cells[index], scale)}</small>`;
        return html`<td>${meanText(cells[index], scale)}${margin}</td>`;
      });
      return html`<tr${kind === "unit" && html` class="unit"`}><th scope="row">${name}</th>${figures}</tr>`;
    };
    const body = rows.map((row) => {
      if (withUnits.length > 2 * maxRows) return line(row, "whole");
      const { listed, note } = listedUnits(row);
      const rest = note && html`<tr class="unit"><th>${note}</th><td colspan="${shown.length}"></td></tr>`;
      return [line(row, "whole"), listed.map((unit) => line(unit, "unit")), rest];
    });
    const headings = shown.map(
      ({ heading, hasMargins }) => html`<th${hasMargins && html` class="margined"`}>${heading}</th>`,
    );
    return [html`<tr><th>${subject}</th>${headings}</tr>`, body];
  }
  return wideTable({ label: title, columns: described, perSheet: figuresPerSheet, build });
}

export function savedReportsSection(result: ScenarioResult, timeUnit: string): Content {
  const saved = savedReports(result);
  if (saved.length === 0) return undefined;
  const count = result.replications.length;
  const periods = saved.slice(0, maxSavedReports).map(({ title, summary }) => {
    const figures = summary();
    const { clock } = figures;
    const rarity = clock.count < count && `, in ${plural(clock.count, "replication")}`;
    const label = html`${title || "Report"} <small>at ${numberText(clock.mean)} ${timeUnit}${rarity}</small>`;
    return { label, summary: figures };
  });
  const reports = periods.map(({ label, summary }) => disclosure(label, tablesOf(summary, maxSavedRows)));
  const note = `What REPORT saved${count > 1 ? ", as means over the replications" : ""}${firstOf(periods, saved)}.`;
  return section("Saved reports", note, [periods.length > 1 && periodTable(periods), reports]);
}

export function messagesSection({ replications: [first] }: ScenarioResult): Content {
  if (!first || first.output.length === 0) return undefined;
  const shown = first.output.slice(0, maxMessages);
  const lines = shown.map((text) => (text.length > maxMessageLength ? `${text.slice(0, maxMessageLength)}…` : text));
  const note = `What the model displayed in replication ${first.replication}${firstOf(shown, first.output)}.`;
  return section("Messages", note, html`<pre class="scroll" tabindex="0">${lines.join("\n")}</pre>`);
}

function firstOf(shown: readonly unknown[], all: readonly unknown[]): string {
  return shown.length < all.length ? `: the first ${shown.length} of ${all.length.toLocaleString("en-US")}` : "";
}
