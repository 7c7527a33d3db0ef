import type { ScenarioResult } from "../runtime/study/results.js";
import { type FigureSummary, Summarizer } from "../runtime/study/summary.js";

interface SavedFigures {
  readonly title: string;
  /** Made on demand, since one replication can save very many. */
  readonly summary: () => FigureSummary;
}

/** What REPORT saved: over the replications, or else all of the only one, or of the first in an older result. */
export function savedReports({ summary, replications }: ScenarioResult): SavedFigures[] {
  if (replications.length > 1 && summary.reports) {
    return summary.reports.map((report) => ({ title: report.title, summary: () => report }));
  }
  return (replications[0]?.reports ?? []).map((report) => ({
    title: report.title,
    summary: () => new Summarizer().add(report).summary(),
  }));
}
