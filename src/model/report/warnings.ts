import type { RunWarning } from "../runtime/kernel/settings.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import { plural } from "./format.js";

/** The first warning of each kind in each scenario, with where it arose and how many replications share it. */
export function distinctWarnings(results: readonly ScenarioResult[]): RunWarning[] {
  return results.flatMap(({ scenario, replications }) => {
    const kinds = new Map<string, { message: string; first: number; others: number }>();
    for (const { replication, warnings } of replications) {
      for (const { code, message } of warnings) {
        const kind = kinds.get(code);
        if (kind) kind.others++;
        else kinds.set(code, { message, first: replication, others: 0 });
      }
    }
    return [...kinds].map(([code, { message, first, others }]) => {
      const which = `Replication ${first}${others > 0 ? ` (and ${plural(others, "other")})` : ""}: `;
      const origin = (results.length > 1 ? `${scenario}: ` : "") + (replications.length > 1 ? which : "");
      return { code, message: origin + message };
    });
  });
}
